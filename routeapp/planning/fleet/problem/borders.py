"""Which pickups lie side by side along the roads. A river without a bridge is no border."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array, diags_array, triu
from scipy.sparse.csgraph import dijkstra

from routeapp.arrays import Ints, either_way
from routeapp.arrays.ragged import Entries, marked
from routeapp.driving.roads import Roads
from routeapp.fleet.problem import NO_BORDERS, Borders
from routeapp.fleet.state.streams import grouped
from routeapp.planning.fleet.problem.pickups import Pickup

_ACROSS_A_GAP = 0.5
"""The weight of a road that joins two pickups' junctions, and is not itself collected along."""


def borders_of(roads: Roads, pickups: Sequence[Pickup]) -> Borders:
    """Find those within each fraction. Parting one from the others at its junction weighs 1."""
    parts = [NO_BORDERS]
    for members in grouped(pickup.fraction for pickup in pickups).values():
        first, second, weight = _within_a_fraction(roads, [pickups[index] for index in members])
        parts.append(Borders(np.array(members)[first], np.array(members)[second], weight))
    return Borders(*map(np.concatenate, zip(*parts, strict=True)))


def _within_a_fraction(roads: Roads, pickups: Sequence[Pickup]) -> Borders:
    if len(pickups) < 2:
        return NO_BORDERS
    pickup, node = Entries.of([_nodes(roads, pickup) for pickup in pickups])
    node_count = roads.rules.links.node_count
    touches = csr_array((np.ones(len(node)), (pickup, node)), shape=(len(pickups), node_count))
    counts = np.bincount(node, minlength=node_count)
    at_junctions = touches @ diags_array(1 / np.maximum(counts - 1, 1)) @ touches.T
    shares = touches @ diags_array(1 / np.maximum(counts, 1))
    passed = np.array(
        [pickup.requirements[0].arcs[0] // 2 for pickup in pickups if pickup.is_a_pass], np.int64
    )
    across = shares @ _gaps(roads, np.flatnonzero(counts), passed) @ shares.T
    pairs = triu(at_junctions + _ACROSS_A_GAP * (across + across.T), k=1).tocoo()
    return Borders(pairs.row.astype(np.int64), pairs.col.astype(np.int64), pairs.data)


def _nodes(roads: Roads, pickup: Pickup) -> set[int]:
    if pickup.is_a_pass:
        arc = pickup.requirements[0].arcs[0]
        return {
            roads.endpoint_node.item(roads.tail[arc]),
            roads.endpoint_node.item(roads.head[arc]),
        }
    streets = [
        roads.demand.street[requirement.demand]
        for requirement in pickup.requirements
        if not requirement.points
    ]
    return {pickup.node, *roads.rules.links.shapes.ends[streets].ravel().tolist()}


def _gaps(roads: Roads, touched: Ints, passed: Ints) -> csr_array:
    """Count, for each two touched nodes, the roads on which their surroundings meet."""
    count = roads.rules.links.node_count
    open_sections = either_way(roads.drivable.reshape(-1, 2))
    arcs = 2 * np.flatnonzero(open_sections & ~marked(len(open_sections), passed))
    tail, head = roads.endpoint_node[roads.tail[arcs]], roads.endpoint_node[roads.head[arcs]]
    graph = csr_array((roads.moves.length_m[arcs], (tail, head)), shape=(count, count))
    _, _, nearest = dijkstra(
        graph, directed=False, indices=touched, min_only=True, return_predecessors=True
    )
    meet = (nearest[tail] >= 0) & (nearest[tail] != nearest[head])
    ends = nearest[tail[meet]], nearest[head[meet]]
    return csr_array((np.ones(len(ends[0])), ends), shape=(count, count))
