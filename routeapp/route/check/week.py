"""Checks a week's round keys, and that everything is collected on its days and by its truck."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import product

import numpy as np

from routeapp.demand.fractions import fraction_index, fractions_of
from routeapp.demand.schedules import Schedule
from routeapp.driving.model import DrivingModel
from routeapp.project.calendar.weekdays import WEEK_NAMES
from routeapp.project.notices import Notice, ViolationKind
from routeapp.project.truck_types import limits_of
from routeapp.project.week import RoundKey
from routeapp.route.check.checked_map import CheckedMap
from routeapp.route.check.collection import (
    met_at_corners,
    rounds_by_street_fraction,
    taken_at_stops,
)
from routeapp.route.check.naming import about_points, about_streets
from routeapp.route.route import Route
from routeapp.words import Message


def round_key_violations(model: DrivingModel, route: Route) -> Iterator[Notice]:
    """Check that the fleet has each round's truck, day, shift and fraction, and that none clash."""
    project, fleet = route.project, route.project.settings.fleet
    round_keys, fractions = [shift.round_key for shift in route.shifts], fractions_of(project)

    def about(round_key: RoundKey, kind: ViolationKind, code: str) -> Notice:
        return Notice(kind, Message(code, round=round_key.name_in(fleet)), rounds=(round_key,))

    if max((key.truck for key in round_keys), default=0) > (fleet.truck_count or np.inf):
        yield Notice("trucks", Message("route-takes-too-many-trucks", number=route.truck_count))
    of_trucks: dict[int, list[RoundKey]] = defaultdict(list)
    for round_key in round_keys:
        for earlier in filter(round_key.clashes_with, of_trucks[round_key.truck]):
            message = Message("two-rounds-at-once", round=earlier.title_in(fleet))
            yield Notice("trucks", message, rounds=(earlier,))
        of_trucks[round_key.truck].append(round_key)
    names = {round_key.fraction for round_key in round_keys}
    index_of = {name: fraction_index(project, name) for name in names}
    for round_key in round_keys:
        fraction = index_of[round_key.fraction]
        if round_key.day not in fleet.weekdays:
            yield about(round_key, "day", "round-on-a-day-off")
        if round_key.shift > len(fleet.starts_s):
            yield about(round_key, "shift", "round-in-unknown-shift")
        if round_key.fraction != fractions[fraction].name:
            yield about(round_key, "not-wanted", "round-of-unknown-fraction")
        elif round_key.every_weeks != model.schedules.cycle_weeks(fraction):
            yield about(round_key, "day", "round-in-wrong-cycle")
        if not limits_of(fleet, round_key.truck).truck_type.takes(round_key.fraction):
            yield about(round_key, "trucks", "truck-type-refuses-fraction")


def schedule_violations(checked: CheckedMap, route: Route) -> Iterator[Notice]:
    """Check that every street and point is collected on its days, and by its truck."""
    if not route.shifts:
        return
    model, off_day, astray = checked.model, set[int](), set[int]()
    for index, _, parts in rounds_by_street_fraction(route) if len(checked.demand) else ():
        off_day.update(_streets_off_their_days(checked, index, parts))
        astray.update(_streets_with_another_truck(model, index, parts))
    yield from about_streets(model.project, off_day, "day", "streets-off-their-day")
    yield from about_streets(model.project, astray, "given", "streets-by-another-truck")
    of_points: dict[int, set[RoundKey]] = defaultdict(set)
    for part in route.by_truck:
        round_key = part.round_key
        for lift in part.lifts:
            of_points[lift.point].add(round_key)
    if of_points:
        yield from _point_violations(model, of_points)


def _collected_streets(model: DrivingModel, part: Route) -> set[int]:
    """Return those whose own waste a round collects, and not that of points along them."""
    streets = {step.street for step in part.steps if step.kerbside}
    streets.update(*(stop.streets for stop in part.stops))
    ids, wanted = model.project.network.streets.ids, model.roads.demand.index_of
    return {street for street in streets if ids[street] in wanted}


def _streets_with_another_truck(
    model: DrivingModel, fraction: int, parts: Sequence[Route]
) -> Iterator[int]:
    schedules = model.schedules.of_street(fraction)
    for part in parts:
        for street in _collected_streets(model, part):
            truck = schedules[street].truck
            if truck and truck != part.round_key.truck and _is_within_reach(model, truck, street):
                yield street


def _streets_off_their_days(
    checked: CheckedMap, fraction: int, parts: Sequence[Route]
) -> Iterator[int]:
    """Yield those of which a piece is not collected on a pattern of its schedule.

    What is due once may be shared between any days that will do.
    """
    model, weekdays = checked.model, checked.project.settings.fleet.weekdays
    schedules, due = (
        model.schedules.of_street(fraction),
        model.schedules.street_collections(fraction),
    )
    for part in parts:
        dates = _dates([part.round_key])
        for street in _collected_streets(model, part):
            if due[street] == 1 and dates not in _calendars(schedules[street], weekdays):
                yield street
    if (due[checked.demand.street] > 1).any():
        for street, ways in (
            *_kerb_round_keys(checked, parts),
            *_corner_round_keys(checked, parts),
        ):
            allowed = _calendars(schedules[street], weekdays)
            if due[street] > 1 and not any(allowed.issuperset(map(_dates, way)) for way in ways):
                yield street


_Ways = list[list[set[RoundKey]]]
"""The ways to divide a piece of street into requirements, each with the rounds that do each
requirement.
"""


def _kerb_round_keys(checked: CheckedMap, parts: Sequence[Route]) -> Iterator[tuple[int, _Ways]]:
    """Yield each link that is collected, as its street and its ways: whole, or side by side."""
    fleet = checked.project.settings.fleet
    made: dict[int, tuple[set[RoundKey], set[RoundKey]]] = defaultdict(lambda: (set(), set()))
    for part in parts:
        collecting = np.array([step.kerbside for step in part.steps], dtype=bool)
        for directed in checked.links.along(part.moves.take(collecting))[0].tolist():
            link, direction = divmod(directed, 2)
            made[link][direction].add(part.round_key)
    one_sided = {
        p.round_key for p in parts if limits_of(fleet, p.round_key.truck).truck_type.one_side
    }
    may_be_by_side = any(truck_type.one_side for truck_type in fleet.types)
    for link, (forward, backward) in made.items():
        if (demand := checked.demand_on_link.item(link)) < 0:
            continue
        sides = [side for side in (forward, backward) if side]
        at_once = (forward | backward) - one_sided  # Such a pass serves both sides.
        whole = [side | at_once for side in sides]
        if checked.demand.each_way[demand]:
            ways = [sides]
        else:
            ways = [whole, sides] if may_be_by_side else [whole]
        yield checked.demand.street.item(demand), ways


def _corner_round_keys(checked: CheckedMap, parts: Sequence[Route]) -> Iterator[tuple[int, _Ways]]:
    """Yield each street that is taken at stops, with its way: whole, or end by end."""
    made: dict[int, dict[int, set[RoundKey]]] = defaultdict(lambda: defaultdict(set))
    for part in parts:
        taken = taken_at_stops(checked, list(part.stops))
        for demand, node in zip(taken.demand.tolist(), taken.node.tolist(), strict=True):
            made[demand][node].add(part.round_key)
    at_start = np.tile([True, False], (len(checked.demand), 1))
    one_will_do = met_at_corners(checked, at_start) | met_at_corners(checked, ~at_start)
    for demand, at_nodes in made.items():
        ends = list(at_nodes.values())
        yield (
            checked.demand.street.item(demand),
            [[set().union(*ends)] if one_will_do[demand] else ends],
        )


def _point_violations(model: DrivingModel, made: dict[int, set[RoundKey]]) -> Iterator[Notice]:
    project, fleet, demand = model.project, model.project.settings.fleet, model.layout.points
    assert demand is not None
    names, weekdays = [fraction.name for fraction in fractions_of(project)], fleet.weekdays
    off_day, mixed, astray = [], [], []
    dates_of = cache(_dates)
    for row, round_keys in made.items():
        schedule, fraction = model.schedules.of_point[row], names[demand.fraction[row]]
        if dates_of(frozenset(round_keys)) not in _calendars(schedule, weekdays):
            off_day.append(row)
        if any(key.fraction != fraction for key in round_keys):
            mixed.append(row)
        if (truck := schedule.truck) and any(key.truck != truck for key in round_keys):
            takes_it = limits_of(fleet, truck).truck_type.takes(fraction)
            if takes_it and _is_within_reach(model, truck, demand.street.item(row)):
                astray.append(row)
    yield from about_points(project, off_day, "day", "points-off-their-days")
    yield from about_points(project, mixed, "load", "points-in-another-fraction")
    yield from about_points(project, astray, "given", "points-by-another-truck")


_Dates = frozenset[tuple[int, int]]
"""Days of four weeks, each as the index of its week and its weekday."""


def _dates(round_keys: Iterable[RoundKey]) -> _Dates:
    return frozenset((week, round_key.day) for round_key in round_keys for week in round_key.weeks)


@lru_cache(maxsize=1024)
def _calendars(schedule: Schedule, weekdays: tuple[int, ...]) -> frozenset[_Dates]:
    """Return every set of dates that keeps a schedule."""
    return frozenset(
        frozenset(product(range(first, len(WEEK_NAMES), schedule.every_weeks), pattern))
        for first in schedule.first_weeks
        for pattern in schedule.patterns(weekdays)
    )


def _is_within_reach(model: DrivingModel, truck: int, street: int) -> bool:
    """Tell whether a truck can drive all that any can of a street. If not, another may step in."""
    arcs = model.roads.arcs_of(street)
    own = model.of_truck(truck).members.usable_arcs[arcs]
    return bool((own >= model.members.usable_arcs[arcs]).all())
