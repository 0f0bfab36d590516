"""Checks that each demand is collected as its rule says, and nothing else is."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Set

import numpy as np

from routeapp.arrays import Bools, sums
from routeapp.driving.notices import Notice, ViolationKind
from routeapp.project.demand import longest_walk_m
from routeapp.route.check.ground import Ground
from routeapp.route.route import Route

_NAMES_LISTED = 3


def served_streets(ground: Ground, route: Route) -> frozenset[int]:
    emptied = np.zeros(len(ground.may_drive), dtype=bool)
    collecting = np.array([step.kerbside for step in route.steps], dtype=bool)
    emptied[ground.links.along(route.moves.take(collecting))[0]] = True
    stop_nodes = _stop_nodes(ground, route)
    for stub, demand, mouth in _mouths(ground):
        if mouth in stop_nodes.get(demand, ()) and _near_enough(ground, demand, stub):
            emptied[stub] = emptied[np.array(stub) ^ 1] = True
    met = met_at_the_kerb(ground, emptied)
    for index, nodes in stop_nodes.items():
        met[index] |= met_at_corners(ground, index, nodes)
    return frozenset(ground.demand.street[met].tolist())


def met_at_the_kerb(ground: Ground, passed: Bools) -> Bools:
    """For each demand, whether passes along these directed links would collect it."""
    on_link = ground.demand.on_links(ground.links)
    lined = np.flatnonzero(on_link >= 0)
    passes, may_drive = passed.reshape(-1, 2)[lined], ground.may_drive.reshape(-1, 2)[lined]
    each_way = ground.demand.each_way
    lacking = ~passes.any(axis=1) | (each_way[on_link[lined]] & (may_drive & ~passes).any(axis=1))
    met: Bools = sums(on_link[lined], lacking, len(ground.demand)) == 0
    return met


def met_at_corners(ground: Ground, demand: int, stops: Set[int]) -> bool:
    """Whether stops at these nodes would collect a demand."""
    if ground.demand.rule[demand] != "corner":
        return False
    stops_m = [offset_m for node, offset_m in ground.corners[demand] if node in stops]
    limit_m = ground.project.settings.max_walk_m
    if not stops_m or limit_m is None:
        return bool(stops_m)
    return longest_walk_m(ground.demand.spans_m[demand], stops_m) <= limit_m


def _mouths(ground: Ground) -> Iterator[tuple[list[int], int, int]]:
    """Each dead end that is served from its mouth: its links, its demand and that node."""
    demand_of = dict(zip(ground.demand.street.tolist(), range(len(ground.demand)), strict=True))
    for stub in ground.turning.long_stubs.values():
        if (street := int(ground.links.street[stub[0] // 2])) in demand_of:
            yield stub, demand_of[street], int(ground.tail_node[stub[-1]])


def _near_enough(ground: Ground, demand: int, stub: list[int]) -> bool:
    limit_m = ground.project.settings.max_walk_m
    if limit_m is None or ground.demand.rule[demand] != "corner":
        return True
    moves = ground.links.directed.take(np.array(stub))
    lined = moves.take(ground.demand.on_links(ground.links)[np.array(stub) // 2] == demand)
    return bool(np.all(np.abs(lined.to_m - moves.from_m[-1]) <= limit_m))


def collection_violations(ground: Ground, route: Route, served: frozenset[int]) -> Iterator[Notice]:
    demand, streets = ground.demand, ground.project.network.streets
    wanted, listed = set(demand.street.tolist()), route.covered | route.unreachable.keys()

    def about(found: Set[int], kind: ViolationKind, text: str) -> Iterator[Notice]:
        if found:
            names = [f"{streets[s].label} ({streets[s].id})" for s in sorted(found)[:_NAMES_LISTED]]
            more = f" and {len(found) - len(names):,} more" * (len(found) > len(names))
            yield Notice(kind, f"{text}: {', '.join(names)}{more}.", tuple(sorted(found)))

    missed = (wanted - served - route.unreachable.keys()) | (route.covered & wanted - served)
    yield from about(missed, "missed", "Streets that are not collected as their rule demands")
    picked = {step.street for step in route.steps if step.kerbside and not step.lifts}
    if ground.model.layout.points:  # A second pass along a kerb finds its points gone.
        picked -= set(ground.model.layout.streets_with_waste.tolist())
    picked.update(street for stop in route.stops for street in stop.streets)
    text = "Streets that the route collects or lists, but that are not those to collect"
    yield from about((listed | picked) - wanted, "not-wanted", text)
    text = "Streets that are collected, but that the route does not list as covered"
    yield from about((served - route.covered) | (served & route.unreachable.keys()), "reach", text)

    mouths = {(index, mouth) for _, index, mouth in _mouths(ground)}
    astray = {
        int(demand.street[index])
        for index, nodes in _stop_nodes(ground, route).items()
        for node in nodes - {corner for corner, _ in ground.corners[index]}
        if (index, node) not in mouths
    }
    yield from about(astray, "stop", "Streets whose waste is taken where it may not be put out")
    if any(len(stop.streets) < len(stop.demands) for stop in route.stops):
        yield Notice("not-wanted", "A stop takes waste that the project does not have.")


def _stop_nodes(ground: Ground, route: Route) -> Mapping[int, set[int]]:
    """For each demand that is taken at stops, their nodes."""
    nodes = ground.links.nodes_at_each([stop.position for stop in route.stops]).tolist()
    index_of, found = ground.demand.index_of, defaultdict(set)
    for stop, node in zip(route.stops, nodes, strict=True):
        for demand in stop.demands:
            if demand in index_of:
                found[index_of[demand]].add(node)
    return found
