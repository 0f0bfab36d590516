"""Finds the private roads by which trucks reach their own depot and tips, and no others."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from routeapp.arrays import Bools, Floats, Ints, either_way
from routeapp.project.project import Project
from routeapp.project.road_rules import OwnRoads, RoadRules, road_rules_of
from routeapp.runtime.memo import remembered
from routeapp.streets.access import Vehicle
from routeapp.streets.links import Links
from routeapp.streets.network import StreetNetwork
from routeapp.streets.positions import Position, reverse
from routeapp.streets.private_roads import admits_its_owner, opens_for_its_owner

_PRIVATE_WEIGHT = 100
"""In choosing the way in, a metre of private road counts as so many of public road."""
_GATE_M = 5000.0
"""Likewise, a private gate."""


def as_owner_of_all(project: Project, public: RoadRules) -> RoadRules:
    """Return the rules for a truck that is let into every private road and through every gate."""
    vehicle, links = project.settings.vehicle, public.links
    admits = links.each_way(admits_its_owner, vehicle=vehicle)
    gates = _gates_with_keys(project.network, vehicle)
    return road_rules_of(project, links, OwnRoads(admits & ~public.admitted, gates))


@remembered(latest=2)
def _gates_with_keys(network: StreetNetwork, vehicle: Vehicle) -> frozenset[int]:
    barriers = network.barriers.items()
    return frozenset(node for node, tags in barriers if opens_for_its_owner(tags, vehicle))


def rules_with_own_roads(project: Project, links: Links, sites: list[Position]) -> RoadRules:
    """Return the rules with the private roads open that join each site to the main network.

    A link must end at each site.
    """
    public = road_rules_of(project, links)
    if not sites or not public.on_a_cycle.any():
        return public
    in_main_part = public.parts == np.argmax(np.bincount(public.parts[public.on_a_cycle, 0]))
    nodes = [links.node_at(site) for site in sites]
    apart = [node for node in nodes if not in_main_part[links.nodes == node].any()]
    if not apart:
        return public
    owner = as_owner_of_all(project, public)
    driven = np.zeros(links.nodes.size, dtype=bool)
    for node in apart:
        driven[list(_way_in_and_out(public, owner, node))] = True
    own = driven.reshape(-1, 2) & ~public.drivable
    passed = links.nodes.ravel()[driven].tolist()
    on_own_road = links.degrees(either_way(own)) > 0
    gates = frozenset(
        node
        for node in owner.own.gates.intersection(passed)
        if public.barriers[node].closed or on_own_road[node]
    )
    return road_rules_of(project, links, OwnRoads(own, gates))


def _way_in_and_out(public: RoadRules, owner: RoadRules, node: int) -> Iterator[int]:
    """Yield the directed links between a node and the largest public network in its reach."""
    at_site = (public.links.nodes == node) & owner.on_a_cycle[:, None]
    within = public.on_a_cycle & np.isin(owner.parts[:, 0], owner.parts[at_site])
    if not within.any():
        return
    main = within & (public.parts[:, 0] == np.argmax(np.bincount(public.parts[within, 0])))
    # The lightest of parallel links comes last, so that it is the one that `between` keeps.
    weights_m = _weights_m(public, owner).ravel()
    directed = np.flatnonzero(owner.drivable)
    directed = directed[np.argsort(-weights_m[directed])]
    endpoints = owner.endpoints.ravel()
    for tails, heads in ((directed, reverse(directed)), (reverse(directed), directed)):
        pairs = zip(endpoints[tails].tolist(), endpoints[heads].tolist(), strict=True)
        between = dict(zip(pairs, directed.tolist(), strict=True))
        size = int(endpoints.max()) + 1
        ends = tuple(np.array(list(between)).T)
        matrix = csr_array((weights_m[list(between.values())], ends), shape=(size, size))
        path = _shortest(matrix, owner.endpoints[at_site], owner.endpoints[main].ravel())
        yield from (between[pair] for pair in pairwise(path))


def _weights_m(public: RoadRules, owner: RoadRules) -> Floats:
    """Weigh each directed link so that a shortest path shuns private roads and gates."""
    length_m = public.links.length_m[:, None] * np.where(public.drivable, 1, _PRIVATE_WEIGHT)
    closed_gates = [node for node in owner.own.gates if public.barriers[node].closed]
    at_a_gate: Bools = np.isin(public.links.nodes, closed_gates)
    weights_m: Floats = length_m + _GATE_M * at_a_gate
    return weights_m


def _shortest(matrix: csr_array, sources: Ints, targets: Ints) -> list[int]:
    """Return the vertices of the shortest path from any of the sources to any of the targets."""
    distance, previous, _ = dijkstra(
        matrix, indices=np.unique(sources), return_predecessors=True, min_only=True
    )
    path = [int(targets[np.argmin(distance[targets])])]
    while previous[path[-1]] >= 0:
        path.append(int(previous[path[-1]]))
    return path[::-1]
