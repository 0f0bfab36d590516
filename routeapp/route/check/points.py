"""Checks that each point is lifted as its rule says, or is listed with a true reason."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import partial

import numpy as np

from routeapp.arrays import Bools, Floats, Ints, either_way
from routeapp.demand.points import EITHER_WAY, PointDemand
from routeapp.demand.stopping import may_stop_at
from routeapp.driving.model import DrivingModel
from routeapp.project.notices import Notice
from routeapp.project.settings.point_defaults import volumes_l
from routeapp.project.truck_types import fits_every_truck
from routeapp.route.check.checked_map import CheckedMap
from routeapp.route.check.collection import one_sided_reach
from routeapp.route.check.naming import about_points
from routeapp.route.itinerary import LeftOut
from routeapp.route.route import Route
from routeapp.streets.positions import as_arrays
from routeapp.streets.roadside import forbids_stopping
from routeapp.streets.shapes import NO_NODE
from routeapp.streets.tags import is_off_ground
from routeapp.words import Message

_SLACK_M = 0.01


def point_violations(checked: CheckedMap, route: Route, in_reach: Bools) -> Iterator[Notice]:
    """Check every point's lifts, or its reason for having none.

    `in_reach` marks the directed links that a truck could surely drive on its way.
    """
    demand, points = checked.model.layout.points, checked.project.points
    if demand is None:
        if route.unserved:
            yield Notice("not-wanted", Message("points-listed-without-points"))
        return

    about = partial(about_points, checked.project)
    times = Counter(lift.point for lift in route.lifts)
    missed = set(range(len(points))) - times.keys() - route.unserved.keys()
    yield from about(missed, "missed", "points-not-collected-by-rule")
    too_often = _lifted_too_often(checked.model, demand, route, times)
    yield from about(too_often, "load", "points-lifted-too-often")
    unwanted = times.keys() & (demand.left_out.keys() | route.unserved.keys())
    yield from about(unwanted, "not-wanted", "points-not-to-be-collected")
    yield from about(_astray_at_kerbs(demand, route), "stop", "points-lifted-out-of-their-way")
    yield from about(_astray_at_stops(checked, demand, route), "stop", "points-at-wrong-stop")
    offside = _on_the_wrong_side(checked, demand, route)
    yield from about(offside, "stop", "points-lifted-from-wrong-side")
    servable = _wrongly_excused(checked, demand, route, in_reach)
    yield from about(servable, "reach", "points-wrongly-unserved")


def excused(route: Route) -> LeftOut:
    """Return what a route may leave undone though it is within reach."""
    return route.left_out if route.project.settings.fleet.plan_the_rest else LeftOut()


def _lifted_too_often(
    model: DrivingModel, demand: PointDemand, route: Route, times: Counter[int]
) -> Iterator[int]:
    """Yield those lifted on too many days; or twice on a day, though they fit every truck."""
    project, schedules = model.project, model.schedules
    occasions = defaultdict(set)
    for part in route.by_truck:
        for lift in part.lifts:
            occasions[lift.point].add(part.round_key.occasion)
    volume_l = volumes_l(project.points, project.point_defaults)
    fits = fits_every_truck(project.settings.fleet, demand.load_kg, volume_l)
    for row, days in occasions.items():
        schedule, cycle = schedules.of_point[row], schedules.cycle_weeks(demand.fraction.item(row))
        is_split = times[row] > len(days)
        if len(days) > schedule.times * cycle // schedule.every_weeks or (is_split and fits[row]):
            yield row


def _astray_at_kerbs(demand: PointDemand, route: Route) -> Ints:
    """Return the points that a step lifts without passing them on the side that they need."""
    rows = np.array([lift.point for step in route.steps for lift in step.lifts], dtype=np.int64)
    moves = route.moves.take(
        np.repeat(np.arange(len(route.steps)), [len(s.lifts) for s in route.steps])
    )
    offset_m, direction = demand.offset_m[rows], demand.direction[rows]
    passed = (moves.street == demand.street[rows]) & (
        (moves.from_m - offset_m) * (moves.to_m - offset_m) <= 0
    )
    on_its_side = (direction == EITHER_WAY) | (direction == ~moves.forward)
    return np.compress(~(passed & on_its_side & demand.at_the_kerb[rows]), rows)


def _on_the_wrong_side(checked: CheckedMap, demand: PointDemand, route: Route) -> Iterator[int]:
    """Yield the points that a side loader lifts across a road that it could drive the other way."""
    if not any(truck_type.one_side for truck_type in checked.project.settings.fleet.types):
        return
    link = checked.links.holding(demand.street, demand.offset_m)
    for part in route.by_truck:
        if (in_reach := one_sided_reach(checked, part)) is not None:
            for step in part.steps:
                for row, _, _, side, *_ in step.lifts:
                    is_offside = side not in (None, checked.project.settings.driving_side)
                    if is_offside and in_reach[2 * link[row] + step.forward]:
                        yield row


def _astray_at_stops(checked: CheckedMap, demand: PointDemand, route: Route) -> Iterator[int]:
    """Yield the points that are lifted at a stop which their rule does not allow."""
    candidates, limit_m = checked.model.layout.candidates, checked.project.settings.walk_limit_m
    stops = [stop for stop in route.stops if stop.lifts or stop.pinned]
    street, offset_m = as_arrays([stop.position for stop in stops])
    nodes, may_stop = checked.links.nodes_at(street, offset_m), _may_stop(checked, street, offset_m)
    for_carried = np.array(
        [s.pinned or any(demand.carried[lift.point] for lift in s.lifts) for s in stops], dtype=bool
    )
    nearest_m = np.full(len(demand), np.inf)
    if candidates:
        nearest_m = candidates.paths.to_the_nearest(
            street[for_carried], offset_m[for_carried], limit_m + 2 * _SLACK_M
        )
    entrances = {
        link // 2: checked.tail_node[dead_end[-1]]
        for dead_end in checked.turning.narrow_dead_ends.values()
        for link in dead_end
    }
    link = checked.links.holding(demand.street, demand.offset_m)
    carried, least_m = demand.carried.tolist(), nearest_m.tolist()
    # In a fleet the nearest stop may be another day's, and a point keeps the stop that it had.
    any_will_do = checked.project.settings.fleet.in_use
    for stop, node, allowed in zip(stops, nodes.tolist(), may_stop.tolist(), strict=True):
        for row, _, walk_m, *_ in stop.lifts:
            if carried[row]:
                is_nearest = any_will_do or abs(walk_m - least_m[row]) <= _SLACK_M
                is_right = (allowed or stop.pinned) and is_nearest and walk_m <= limit_m + _SLACK_M
            else:
                is_right = entrances.get(link[row]) == node
            if not is_right:
                yield row


def _may_stop(checked: CheckedMap, street: Ints, offset_m: Floats) -> Bools:
    """Mark the positions at which a truck may stand to load."""
    links, skipped = checked.links, checked.project.settings.skipped_classes
    along = ~links.where(forbids_stopping, skipped_classes=skipped)
    along &= ~links.where(is_off_ground)
    nodes = links.nodes_at(street, offset_m)
    at_a_node = may_stop_at(checked.project, links)[nodes]
    return np.where(nodes == NO_NODE, along[links.holding(street, offset_m)], at_a_node)


def _wrongly_excused(
    checked: CheckedMap, demand: PointDemand, route: Route, in_reach: Bools
) -> Ints:
    """Return the points that are listed as unserved, though a truck could serve them."""
    claimed = route.unserved.keys() - demand.left_out.keys() - excused(route).points.keys()
    rows = np.array(sorted(claimed), dtype=np.int64)
    passable = in_reach.reshape(-1, 2)[
        checked.links.holding(demand.street[rows], demand.offset_m[rows])
    ]
    direction = demand.direction[rows]
    passed = np.where(
        direction == EITHER_WAY, either_way(passable), passable[np.arange(len(rows)), direction]
    )
    servable = passed & demand.at_the_kerb[rows]
    if (candidates := checked.model.layout.candidates) and len(rows):
        nodes = checked.links.nodes_at(candidates.street, candidates.offset_m)
        reached = np.isin(nodes, checked.head_node[in_reach])
        limit_m = checked.project.settings.walk_limit_m
        walks_m = candidates.paths.to_the_nearest(
            candidates.street[reached], candidates.offset_m[reached], limit_m
        )
        servable |= walks_m[rows] <= limit_m - _SLACK_M
    return np.compress(servable, rows)
