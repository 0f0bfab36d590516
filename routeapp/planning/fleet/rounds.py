"""Puts the search's rounds on the map, as an itinerary."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache

import numpy as np

from routeapp.driving.graph import NONE
from routeapp.fleet import problem
from routeapp.fleet.problem import FleetTrip
from routeapp.planning.fleet.problem.formulation import FleetFormulation, vertices_of
from routeapp.planning.fleet.problem.jobs import JobRow
from routeapp.planning.fleet.problem.pickups import Pickup
from routeapp.planning.fleet.problem.roads import TypeRoads
from routeapp.planning.tour.serving import ArcRound, PlacedStop, StopPlan
from routeapp.project.week import RoundKey
from routeapp.route.itinerary import Itinerary, LeftOut, Round, Tipping


def itinerary_of(
    posed: FleetFormulation,
    planned: Iterable[problem.FleetRound],
    undone: Sequence[tuple[Pickup, str]],
) -> Itinerary:
    """Put a plan's rounds on the map. `undone` has the pickups left out, each with the reason.

    Raises `LookupError` if no way leads from one visit to the next.
    """
    model, weekdays = posed.model, posed.model.project.settings.fleet.weekdays
    left_out = LeftOut(
        points={row: reason for pickup, reason in undone for row in pickup.points},
        streets={street: why for pickup, why in undone for street in pickup.streets(model)},
    )
    rows = _without_shared_corners(posed.rows, [pickup for pickup, _ in undone])
    on_the_map = cache(lambda kind, trips: _round_of(posed.roads[kind], rows, trips))
    rounds = [
        on_the_map(slot.vehicle_type, trips)._replace(round_key=posed.named(round_key))
        for slot, trips in posed.rounds(planned)
        for round_key in posed.calendar.round_keys(slot, rows[trips[0].visits[0].job].job.fraction)
    ]

    def board_order(one_round: Round) -> tuple[int, int, int, str]:
        round_key = one_round.round_key or RoundKey()
        return weekdays.index(round_key.day), round_key.truck, round_key.shift, round_key.week

    return Itinerary(model.depot, sorted(rounds, key=board_order), left_out)


def _without_shared_corners(rows: list[JobRow], undone: list[Pickup]) -> list[JobRow]:
    """Leave a street out at all its corners, since those that are served share all of its waste."""
    lost = {
        (pickup.fraction, requirement.demand)
        for pickup in undone
        for requirement in pickup.requirements
        if not requirement.points
    }

    def trimmed(pickup: Pickup) -> Pickup:
        requirements = (
            requirement
            for requirement in pickup.requirements
            if (pickup.fraction, requirement.demand) not in lost
        )
        return pickup if pickup.is_a_pass else pickup._replace(requirements=tuple(requirements))

    return [row._replace(pickup=trimmed(row.pickup)) for row in rows] if lost else rows


def _round_of(roads: TypeRoads, rows: Sequence[JobRow], trips: tuple[FleetTrip, ...]) -> Round:
    routing = roads.graph.routing
    walk = roads.paths.walk([routing.start, *vertices_of(trips), routing.end], _loops(rows, trips))
    drives = roads.graph.drives[walk.arcs]
    driven = np.append(0, np.cumsum(drives != NONE))
    arcs_before = iter(driven[walk.arcs_before[1:]].tolist())

    stops: list[PlacedStop] = []
    lifting: dict[int, list[int]] = defaultdict(list)
    passes, tippings = {}, []
    for number, (visits, tip) in enumerate(trips):
        before = None
        for visit in visits:
            pickup, done = rows[visit.job].pickup, next(arcs_before)
            stop = StopPlan(pickup.node, pickup.requirements, pickup.pinned)
            if pickup.is_a_pass:
                passes[done - 1] = pickup.requirements[0]
                lifting[done - 1] += pickup.points
            elif not (stop.requirements or stop.pinned):
                continue
            elif before == (pickup.node, done, pickup.schedule.hours):
                stops[-1] = stops[-1]._replace(stop=_together(stops[-1].stop, stop))
            else:
                stops.append(PlacedStop(stop, done, number))
            before = pickup.node, done, pickup.schedule.hours
        tippings.append(Tipping(roads.graph.tips[tip], next(arcs_before)))
    service = ArcRound(drives[drives != NONE].astype(np.int64), stops, passes, tippings)
    at_kerbs: Mapping[int, Sequence[int]] = dict(lifting)
    return service.as_round(roads.model)._replace(lifting=at_kerbs)


def _together(first: StopPlan, second: StopPlan) -> StopPlan:
    return StopPlan(
        first.node, first.requirements + second.requirements, first.pinned or second.pinned
    )


def _loops(rows: Sequence[JobRow], trips: tuple[FleetTrip, ...]) -> set[int]:
    """Return the places in the walk at which the truck comes round for another pass."""
    loops, place = set(), 0
    for visits, _ in trips:
        for index, (job, vertex) in enumerate(visits):
            previous = visits[index - 1]
            is_again = index > 0 and vertex == previous.vertex and rows[job].job.passing
            if is_again and rows[job].job.pass_key != rows[previous.job].job.pass_key:
                loops.add(place + index + 1)
        place += len(visits) + 1
    return loops
