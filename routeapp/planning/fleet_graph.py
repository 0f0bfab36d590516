"""The graph on which a fleet is planned: the tour's own, with durations and with tips."""

from typing import NamedTuple

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.cover import Digraph
from routeapp.driving.roads import Roads
from routeapp.driving.snapping import NOTABLE_SNAP_M, nearest_first, require_on_map
from routeapp.errors import InputError
from routeapp.fleet.problem import Roadmap
from routeapp.planning.formulation import Formulation
from routeapp.streets.geo import LatLon
from routeapp.words import format_length


class FleetGraph(NamedTuple):
    roadmap: Roadmap
    drives: Ints
    """For each of the roadmap's edges, the arc that it drives, or -1."""
    node: Ints
    """For each of its vertices, the node that the truck is at, or -1."""


def milliseconds(duration_s: Floats) -> Ints:
    """Rounded up, so that a plan in whole numbers is also in time on the road."""
    return np.ceil(1000 * duration_s - 1e-6).astype(np.int64)


def fleet_graph(formulation: Formulation) -> FleetGraph:
    graph, roads, root = formulation.graph, formulation.roads, formulation.problem.root
    tails, heads, costs = graph.digraph.tails, graph.digraph.heads, graph.digraph.costs
    duration_s = np.where(graph.drives >= 0, roads.duration_s[graph.drives], 0)
    node = np.where(graph.spot >= 0, roads.spot_node[graph.spot], -1)
    tips = np.flatnonzero(np.isin(graph.spot, tip_spots(formulation) or graph.spot[root]))
    tipping = int(milliseconds(np.array(roads.project.settings.fleet.tipping_s)))
    if not formulation.lap:
        roadmap = Roadmap(
            graph.digraph, milliseconds(duration_s), root, root, tuple(tips.tolist()), tipping
        )
        return FleetGraph(roadmap, graph.drives, node)

    turning = (tails != root) & (heads != root)
    pairs = zip(graph.arc[tails[turning]].tolist(), graph.drives[turning].tolist(), strict=True)
    duration_s[turning] += formulation.turns.duration_s[
        [formulation.turns.index[pair] for pair in pairs]
    ]
    # The way home ends in a vertex of its own, so that no path leads through the depot's yard.
    end = len(node)
    edges = np.column_stack(
        [tails, np.where(heads == root, end, heads), costs, milliseconds(duration_s), graph.drives]
    )
    edges = np.vstack([edges, (root, end, 0, 0, -1)])
    # So does each arrival at a tip: the truck leaves it as it would have left the junction, and
    # the street that it came by lies behind it, not to be collected without driving it again.
    added = []
    for tip, arrival in enumerate(tips.tolist(), end + 1):
        onward = edges[edges[:, 0] == arrival]
        onward[:, 0] = tip
        added += [(arrival, tip, 0, 0, -1), onward]
    edges = np.vstack([edges, *added])
    count = end + 1 + len(tips)
    digraph = Digraph(count, edges[:, 0], edges[:, 1], edges[:, 2])
    roadmap = Roadmap(digraph, edges[:, 3], root, end, tuple(range(end + 1, count)), tipping)
    return FleetGraph(roadmap, edges[:, 4], np.concatenate([node, [-1], node[tips]]))


def tip_spots(formulation: Formulation) -> list[int]:
    """Each pinned tip's nearest junction that the depot's trucks can use."""
    roads, graph = formulation.roads, formulation.graph
    reachable = np.unique(graph.spot[(graph.spot >= 0) & formulation.members.usable])
    spots = []
    for location in roads.project.tips:
        require_on_map(roads.project.network, location, "The tip")
        spots.append(int(nearest_first(roads, location, reachable)[0]))
        _require_in_reach(roads, location, spots[-1], reachable)
    return spots


def _require_in_reach(roads: Roads, location: LatLon, spot: int, reachable: Ints) -> None:
    """A tip may be moved a little, or along a road that trucks can drive, and no further."""
    network = roads.project.network
    instead = network.location(roads.spot_node[spot])
    if location.distance_m(instead) <= NOTABLE_SNAP_M:
        return
    node = network.nearest(location, np.arange(len(network.node_ids)))
    beside = [index for index, street in enumerate(network.streets) if node in street.nodes]
    two_ended = np.isin(roads.tail, reachable) & np.isin(roads.head, reachable)
    if node == roads.spot_node[spot] or np.isin(beside, roads.street[two_ended]).any():
        return
    obstacles = "; ".join(roads.rules.obstacles(beside[0]))
    raise InputError(
        f"The tip at {location} is out of reach: no truck can get there from the depot and back"
        f"{f' ({obstacles}; that road can be opened)' if obstacles else ''}. The nearest junction "
        f"that would do is {instead}, {format_length(location.distance_m(instead))} away."
    )
