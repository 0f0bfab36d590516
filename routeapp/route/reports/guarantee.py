"""What is proven of a route's cost, and no more."""

import math

from routeapp.route.route import Route
from routeapp.words import Message


def guarantee(route: Route) -> Message:
    """Say how far a route's cost can be above the best possible, as a clause."""
    if route.violations:
        return Message("guarantee-rules-broken")
    return guarantee_of_gap(route.gap, route.optimal, for_one_truck=route.bound_trucks == 1)


def guarantee_of_gap(gap: float | None, optimal: bool, *, for_one_truck: bool = False) -> Message:
    """Say what a gap proves. `for_one_truck` is for a bound that more trucks might beat."""
    if optimal:
        return Message("guarantee-optimal-for-one-truck" if for_one_truck else "guarantee-optimal")
    if gap is None:
        return Message("guarantee-none-for-one-truck" if for_one_truck else "guarantee-none")
    return Message(
        "guarantee-gap-for-one-truck" if for_one_truck else "guarantee-gap",
        percent=gap_percent(gap),
    )


def gap_percent(gap: float) -> float:
    """Return a gap in per cent, rounded up to a tenth so that 'at most' stays true."""
    return max(math.ceil(gap * 1000), 1) / 10
