"""Some of a route's rounds as one route, to draw and to play."""

from collections.abc import Sequence
from dataclasses import replace

from routeapp.route.route import Route, Shift, Step, Stop


def joined(rounds: Sequence[Route]) -> Route:
    """Join some of a route's `by_truck`. The stops are not numbered as the route's own are."""
    if len(rounds) == 1:
        return rounds[0]
    steps: list[Step] = []
    stops: list[Stop] = []
    shifts: list[Shift] = []
    for round_route in rounds:
        driven, tipped = len(steps), sum(len(shift.trips) for shift in shifts)
        steps += round_route.steps
        stops += (
            replace(stop, steps_before=stop.steps_before + driven, trip=stop.trip + tipped)
            for stop in round_route.stops
        )
        trips = tuple(
            replace(
                trip,
                first_step=trip.first_step + driven,
                last_step=trip.last_step + driven,
                tip_step=trip.tip_step + driven,
            )
            for trip in round_route.trips
        )
        shifts.append(replace(round_route.shifts[0], trips=trips))
    return replace(
        rounds[0],
        steps=tuple(steps),
        stops=tuple(stops),
        shifts=tuple(shifts),
        cost=sum(round_route.cost for round_route in rounds),
        duration_s=sum(round_route.duration_s for round_route in rounds),
        fuel_l=sum(round_route.fuel_l for round_route in rounds),
        covered=frozenset[int]().union(*(round_route.covered for round_route in rounds)),
    )
