"""Checks that each demand is collected as its rule says, and nothing else is."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, compress
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Bools, Ints, either_way, sums
from routeapp.arrays.ragged import Groups, marked, row_of_each
from routeapp.demand.fractions import fraction_index, street_fractions
from routeapp.project.notices import Notice
from routeapp.project.truck_types import limits_of
from routeapp.route.check.checked_map import CheckedMap
from routeapp.route.check.naming import about_streets
from routeapp.route.route import Route, Stop
from routeapp.streets.positions import reverse
from routeapp.words import Message


class Taken(NamedTuple):
    """One entry for each demand at each stop that takes it."""

    demand: Ints
    node: Ints


class StreetWaste(NamedTuple):
    """What a route does about one fraction of the streets' waste."""

    taken: Taken
    served: frozenset[int]
    """The streets from which it is collected as their rule demands."""


def street_waste(checked: CheckedMap, route: Route) -> list[StreetWaste]:
    """Return what a route collects of each fraction that streets have."""
    found = []
    for _, _, parts in rounds_by_street_fraction(route):
        taken = taken_at_stops(checked, [stop for part in parts for stop in part.stops])
        found.append(StreetWaste(taken, _served_streets(checked, _emptied(checked, parts), taken)))
    return found


def rounds_by_street_fraction(route: Route) -> Iterator[tuple[int, float, Sequence[Route]]]:
    """Yield each fraction that streets have: its index, its share of their waste, its rounds."""
    project = route.project
    if not project.settings.fleet.in_use:
        yield 0, 1.0, [route]
        return
    names = [shift.round_key.fraction for shift in route.shifts] or [""]
    indices = [fraction_index(project, name) for name in names]
    for index, _, share in street_fractions(project):
        yield index, share, list(compress(route.by_truck, (other == index for other in indices)))


def taken_at_stops(checked: CheckedMap, stops: list[Stop]) -> Taken:
    nodes = checked.links.nodes_at_each([stop.position for stop in stops])
    listed, index_of = [stop.demands for stop in stops], checked.demand.index_of
    demand = np.array([index_of.get(key, -1) for key in chain.from_iterable(listed)], np.int64)
    return Taken(demand[demand >= 0], nodes[row_of_each(listed)][demand >= 0])


def _emptied(checked: CheckedMap, parts: Sequence[Route]) -> Bools:
    """Mark the directed links of the passes that count as collecting.

    That of a truck that lifts on one side does only if the other side has a pass too, or if that
    truck cannot drive the other way.
    """
    count = len(checked.may_drive)
    passed, counted, halves = np.zeros(count, bool), np.zeros(count, bool), np.zeros(count, bool)
    opposite = reverse(np.arange(count))
    for part in parts:
        collecting = np.array([step.kerbside for step in part.steps], dtype=bool)
        own = marked(count, checked.links.along(part.moves.take(collecting))[0])
        passed |= own
        if (both_ways := one_sided_reach(checked, part)) is None:
            counted |= own
        else:
            counted |= own & ~both_ways[opposite]
            halves |= own
    counted |= halves & passed[opposite]
    return counted


def one_sided_reach(checked: CheckedMap, part: Route) -> Bools | None:
    """Mark the directed links that a round's truck can drive; None if it lifts on both sides."""
    fleet, truck = part.project.settings.fleet, part.round_key.truck
    if not limits_of(fleet, truck).truck_type.one_side:
        return None
    return checked.reach_of_types[fleet.type_index(truck)]


def _served_streets(checked: CheckedMap, emptied: Bools, taken: Taken) -> frozenset[int]:
    """Return the streets whose rule is met by the `emptied` links and what is `taken` at stops."""
    for dead_end, entry in _at_entrances(checked, taken):
        if _near_enough(checked, int(taken.demand[entry]), dead_end):
            emptied[dead_end] = emptied[reverse(np.array(dead_end))] = True
    entries, ends = np.nonzero(checked.street_ends[taken.demand] == taken.node[:, None])
    stops = np.zeros((len(checked.demand), 2), dtype=bool)
    stops[taken.demand[entries], ends] = True
    met = met_at_the_kerb(checked, emptied) | met_at_corners(checked, stops)
    return frozenset(checked.demand.street[met].tolist())


def met_at_the_kerb(checked: CheckedMap, passed: Bools) -> Bools:
    """Mark the demands that passes along these directed links would collect."""
    on_link = checked.demand_on_link
    lined = np.flatnonzero(on_link >= 0)
    passes, may_drive = passed.reshape(-1, 2)[lined], checked.may_drive.reshape(-1, 2)[lined]
    each_way = checked.demand.each_way
    lacking = ~passes.any(axis=1) | (each_way[on_link[lined]] & (may_drive & ~passes).any(axis=1))
    met: Bools = sums(on_link[lined], lacking, len(checked.demand)) == 0
    return met


def met_at_corners(checked: CheckedMap, stops: Bools) -> Bools:
    """Mark the demands that stops would collect. `stops` marks their streets' two ends."""
    demand, limit_m = checked.demand, checked.project.settings.max_walk_m
    length_m = checked.links.shapes.length_m[demand.street]
    return demand.in_walking_range(stops & demand.open_corners, length_m, limit_m)


def _at_entrances(checked: CheckedMap, taken: Taken) -> Iterator[tuple[list[int], int]]:
    """Yield the links of each dead end that is collected at its entrance, and that entry."""
    on_street = Groups(checked.demand.street[taken.demand], len(checked.project.network.streets))
    for dead_end in checked.turning.narrow_dead_ends.values():
        for entry in on_street.of(int(checked.links.street[dead_end[0] // 2])):
            if taken.node[entry] == checked.tail_node[dead_end[-1]]:
                yield dead_end, entry


def _near_enough(checked: CheckedMap, demand: int, dead_end: list[int]) -> bool:
    """Tell whether all of a demand in a dead end is within the walking limit of its entrance."""
    limit_m = checked.project.settings.max_walk_m
    if limit_m is None or checked.demand.rule[demand] != "corner":
        return True
    moves = checked.links.directed.take(np.array(dead_end))
    lined = moves.take(checked.demand_on_link[np.array(dead_end) // 2] == demand)
    return bool(np.all(np.abs(lined.to_m - moves.from_m[-1]) <= limit_m))


def collection_violations(
    checked: CheckedMap, route: Route, fractions: list[StreetWaste], served: frozenset[int]
) -> Iterator[Notice]:
    """Check that the streets to collect, and only those, are served and listed as they are."""
    demand, about = checked.demand, partial(about_streets, checked.project)
    wanted, listed = set(demand.street.tolist()), route.covered | route.unreachable.keys()
    taken = Taken(*map(np.concatenate, zip(*(waste.taken for waste in fractions), strict=True)))

    missed = (wanted - served - route.unreachable.keys()) | (route.covered & wanted - served)
    yield from about(missed, "missed", "streets-not-collected-by-rule")
    picked = {step.street for step in route.steps if step.kerbside and not step.lifts}
    if checked.model.layout.points:  # A second pass along a kerb finds its points gone.
        picked -= set(checked.model.demand.streets_with_waste.tolist())
    picked.update(street for stop in route.stops for street in stop.streets)
    yield from about((listed | picked) - wanted, "not-wanted", "streets-not-to-be-collected")
    unlisted = (served - route.covered) | (served & route.unreachable.keys())
    yield from about(unlisted, "reach", "streets-not-listed-as-covered")

    at_an_end = checked.street_ends[taken.demand] == taken.node[:, None]
    in_place = either_way(at_an_end & demand.corners[taken.demand])
    in_place[[entry for _, entry in _at_entrances(checked, taken)]] = True
    astray = set(demand.street[taken.demand[~in_place]].tolist())
    yield from about(astray, "stop", "streets-taken-at-wrong-stop")
    if any(len(stop.streets) < len(stop.demands) for stop in route.stops):
        yield Notice("not-wanted", Message("stop-takes-unknown-waste"))
