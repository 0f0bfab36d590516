"""Whether a route or an itinerary hangs together well enough to be priced and drawn at all."""

from collections.abc import Iterable
from itertools import chain, pairwise

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.project.calendar.weekdays import WEEK_DAYS, WEEK_NAMES
from routeapp.project.project import Project
from routeapp.route.itinerary import Itinerary, Round
from routeapp.route.route import Route
from routeapp.streets.network import StreetNetwork
from routeapp.streets.positions import Moves, as_arrays
from routeapp.streets.shapes import SHORTEST_HOP_M
from routeapp.words import Message


def flaw_in_route(route: Route) -> Message | None:
    """Return the first thing that keeps a route from hanging together, or None."""
    trips, street_count = route.trips, len(route.project.network.streets)
    if not all(shift.trips for shift in route.shifts):
        return Message("flaw-round-without-trip")
    joints = [0, *(trip.last_step for trip in trips)]
    if trips and [*(trip.first_step for trip in trips), len(route.steps)] != joints:
        return Message("flaw-trips-apart")
    if not all(trip.first_step <= trip.tip_step <= trip.last_step for trip in trips):
        return Message("flaw-tipping-outside-trip")
    if not all(0 <= stop.trip < max(len(trips), 1) for stop in route.stops):
        return Message("flaw-stop-without-trip")
    for part in route.by_truck if any(shift.pauses for shift in route.shifts) else ():
        events = len(part.steps) + len(part.stops) + len(part.trips)
        before = [pause.events_before for pause in part.pauses]
        if before != sorted(before) or not all(0 <= event < events for event in before):
            return Message("flaw-pause-misplaced")
    named = [*route.covered, *route.unreachable, *(s for stop in route.stops for s in stop.streets)]
    named += [street for notice in route.notices for street in notice.streets]
    if not all(0 <= street < street_count for street in named):
        return Message("flaw-names-unknown-street")
    lifted = (lift.point for lift in route.lifts)
    if not all(0 <= row < len(route.project.points) for row in (*lifted, *route.unserved)):
        return Message("flaw-names-unknown-point")
    return flaw_in_changes(route) or flaw_in(route.project, route.itinerary)


def flaw_in_changes(route: Route) -> Message | None:
    """Return the first thing that keeps a route's changes from being shown, or None."""
    if route.changes is None:
        return None
    if not _all_below(route.changes.streets, len(route.project.network.streets)):
        return Message("flaw-names-unknown-street")
    if not _all_below(route.changes.points, len(route.project.points)):
        return Message("flaw-names-unknown-point")
    return None


def flaw_in_cut_off(route: Route) -> Message | None:
    """Return a flaw if the groups that are cut off have a street that is not out of reach."""
    if all(street in route.unreachable for group in route.cut_off for street in group.streets):
        return None
    return Message("flaw-cut-off-in-reach")


def flaw_in(project: Project, itinerary: Itinerary) -> Message | None:
    """Return the first thing that keeps an itinerary from being priced, or None."""
    network, located = project.network, project.points.usable.tolist()
    carried = (
        row for truck_round in itinerary.rounds for stop in truck_round.stops for row in stop.points
    )
    passes = (
        rows for truck_round in itinerary.rounds for rows in (truck_round.lifting or {}).values()
    )
    if not all(0 <= row < len(located) and located[row] for row in chain(carried, *passes)):
        return Message("flaw-lifts-unknown-point")
    points, streets = itinerary.left_out
    if not (_all_below(points, len(located)) and _all_below(streets, len(network.streets))):
        return Message("flaw-leaves-out-unknown")
    moves = Moves.of(itinerary.moves())
    ends = ((moves.street, moves.from_m), (moves.street, moves.to_m))
    if not all(_on_the_map(network, *end) for end in ends):
        return Message("flaw-step-off-the-map")
    if (moves.length_m < SHORTEST_HOP_M / 2).any():
        return Message("flaw-step-without-length")
    if not _on_the_map(network, *as_arrays(list(itinerary.positions()))):
        return Message("flaw-site-off-the-map")
    return next(filter(None, map(_flaw_in_round, itinerary.rounds)), None)


def _all_below(indices: Iterable[int], count: int) -> bool:
    return all(0 <= index < count for index in indices)


def _on_the_map(network: StreetNetwork, street: Ints, offset_m: Floats) -> bool:
    if not ((street >= 0) & (street < len(network.streets))).all():
        return False
    return bool(np.all((offset_m >= 0) & (offset_m <= network.streets.shapes.length_m[street])))


def _flaw_in_round(truck_round: Round) -> Message | None:
    count = len(truck_round.moves)
    if not all(0 <= index < count for index in truck_round.collecting):
        return Message("flaw-collects-on-unknown-step")
    for events, code in (
        (truck_round.stops, "flaw-stop-misplaced"),
        (truck_round.tippings, "flaw-tipping-misplaced"),
    ):
        moments = [0, *(event.moves_before for event in events), count]
        if any(earlier > later for earlier, later in pairwise(moments)):
            return Message(code)
    if key := truck_round.round_key:
        if not (key.truck >= 1 and 1 <= key.day <= WEEK_DAYS):
            return Message("flaw-round-without-truck-or-day")
        if key.shift < 1:
            return Message("flaw-round-without-shift")
        if key.week not in ("", *WEEK_NAMES[: key.every_weeks]):
            return Message("flaw-week-outside-cycle")
    if not all(0 <= stop.trip < max(len(truck_round.tippings), 1) for stop in truck_round.stops):
        return Message("flaw-stop-without-trip")
    return None
