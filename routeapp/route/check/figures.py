"""Checks the figures that a route gives against those of its itinerary, priced anew."""

import math
from collections.abc import Iterator
from dataclasses import fields, is_dataclass

from routeapp.project.notices import Notice
from routeapp.route.route import Route
from routeapp.words import Listing, Message, Quantity, fact_of

_PARTS = {
    "steps": "wrong-figures-of-steps",
    "stops": "wrong-figures-of-stops",
    "shifts": "wrong-figures-of-shifts",
    "fuel_l": "wrong-figures-of-fuel",
}
"""The code that names each of these fields of a route."""
_PRICED = (*_PARTS, "cost", "duration_s")
BOUND_SLACK = 1e-9
"""The share of a cost by which rounding may lift a bound above it."""


def figure_violations(given: Route, priced: Route) -> Iterator[Notice]:
    """Check that a given route has the figures of the same itinerary, priced anew."""
    unit = given.project.settings.cost_unit
    wrong = [name for name in _PRICED if not _agree(getattr(given, name), getattr(priced, name))]
    if "cost" in wrong:
        costs = Quantity(given.cost, unit), Quantity(priced.cost, unit)
        yield Notice("figures", Message("cost-given-wrongly", given=costs[0], priced=costs[1]))
    elif "duration_s" in wrong:
        times = Quantity(given.duration_s, "s"), Quantity(priced.duration_s, "s")
        yield Notice("figures", Message("time-given-wrongly", given=times[0], priced=times[1]))
    elif wrong:
        parts = Listing(tuple(Message(_PARTS[name]) for name in wrong), "and")
        yield Notice("figures", Message("figures-given-wrongly", parts=parts))


def bound_violations(route: Route) -> Iterator[Notice]:
    """Check that a route's bounds, and its claim to be the best, fit its cost and its trucks."""
    bound, slack = route.lower_bound, BOUND_SLACK * abs(route.cost)
    if bound is not None and not 0 <= bound <= route.cost + slack:
        yield Notice("bound", Message("bound-above-cost"))
    if route.optimal and (bound is None or bound < route.cost - slack):
        yield Notice("bound", Message("optimal-without-proof"))
    if (route.least_trucks or 0) > route.truck_count > 0 and not route.violations:
        yield Notice("bound", Message("fewer-trucks-than-bound"))
    fleet = route.project.settings.fleet
    if bound is not None and route.project.settings.turns == "legal" and fleet.in_use:
        for_one_truck = route.bound_trucks == 1 or fleet.trucks == 1 or not route.shifts
        if len(route.shifts) > 1 or not for_one_truck:
            yield Notice("bound", Message("bound-for-several-trucks"))


def _agree(given: object, priced: object) -> bool:
    """Tell whether two values are the same, at any depth, but for rounding and language."""
    if isinstance(given, float | int) and isinstance(priced, float):
        return math.isclose(given, priced, rel_tol=1e-9, abs_tol=1e-6)
    if given == priced:
        return True
    if isinstance(priced, Message):  # A step's hours, which may be worded in another language.
        if isinstance(given, Message):
            return fact_of(given) == fact_of(priced)
        return bool(given)  # An earlier release stored a sentence, which no logic can read.
    if is_dataclass(given) and is_dataclass(priced):
        names = (field.name for field in fields(given))
        return all(_agree(getattr(given, name), getattr(priced, name)) for name in names)
    if isinstance(given, tuple) and isinstance(priced, tuple) and len(given) == len(priced):
        return all(map(_agree, given, priced))
    return False
