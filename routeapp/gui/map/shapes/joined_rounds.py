"""Some of a route's rounds as one route, to draw and to play."""

from collections.abc import Sequence
from dataclasses import replace

from routeapp.route.route import Route, Shift, Step, Stop


def joined(parts: Sequence[Route]) -> Route:
    """Join some of a route's `by_truck`. The stops are not numbered as the route's own are."""
    if len(parts) == 1:
        return parts[0]
    steps: list[Step] = []
    stops: list[Stop] = []
    shifts: list[Shift] = []
    for part in parts:
        driven, tipped = len(steps), sum(len(shift.trips) for shift in shifts)
        steps += part.steps
        stops += (
            replace(stop, steps_before=stop.steps_before + driven, trip=stop.trip + tipped)
            for stop in part.stops
        )
        trips = tuple(
            replace(
                trip,
                first_step=trip.first_step + driven,
                last_step=trip.last_step + driven,
                tip_step=trip.tip_step + driven,
            )
            for trip in part.trips
        )
        shifts.append(replace(part.shifts[0], trips=trips))
    return replace(
        parts[0],
        steps=tuple(steps),
        stops=tuple(stops),
        shifts=tuple(shifts),
        cost=sum(part.cost for part in parts),
        duration_s=sum(part.duration_s for part in parts),
        fuel_l=sum(part.fuel_l for part in parts),
        covered=frozenset[int]().union(*(part.covered for part in parts)),
    )
