"""Joins the separate loops of a circulation where they come closest (Karp's patching).

Two loops become one if a vertex of each takes over the other's successor. On a turn graph that is
often free: the loops cross at a junction, and the truck need only turn another way.
"""

import numpy as np
from scipy.cluster.hierarchy import DisjointSet
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from routeapp.arrays import Ints
from routeapp.arrays.graphs import adjacency
from routeapp.cover.graph.dijkstra import NONE, shortest_paths
from routeapp.cover.graph.instance import Arcs, Instance, arcs_of
from routeapp.cover.steps import Steps

# The way back is measured for this many of the best ways from one piece to another.
TRIES_PER_PAIR = 12


def pieces_of(instance: Instance, flow: Ints) -> Ints:
    """Number each vertex's connected piece of the flow from 0 up, with NONE for the unvisited."""
    tails, heads = instance.tails[flow > 0], instance.heads[flow > 0]
    count, labels = connected_components(
        adjacency(instance.vertex_count, tails, heads), directed=False
    )
    visited = np.bincount(labels[tails], minlength=count) > 0
    piece: Ints = np.where(visited, np.cumsum(visited) - 1, NONE)[labels]
    return piece


def join_pieces(instance: Instance, flow: Ints, across_gaps: bool = True) -> Steps[Ints | None]:
    """Join a circulation's separate pieces into one, which visits all that they do.

    Without `across_gaps`, pieces are only joined where an arc links them, and None is returned if
    that is not enough.
    """
    before = instance.vertex_count
    while (last := (piece := pieces_of(instance, flow)).max()) > 0:
        if last >= before:
            return None
        links = _links_across_gaps(instance, piece) if across_gaps else arcs_of(instance)
        flow, before = (yield from _exchanged(instance, flow, piece, links)), last
    return flow


def _links_across_gaps(instance: Instance, piece: Ints) -> Arcs:
    """Find for each arc the shortest path over it from one visited vertex to another."""
    count, tails, heads = instance.vertex_count, instance.tails, instance.heads
    graph = csr_array((instance.costs, heads, instance.leaving.first), shape=(count, count))
    visited = np.flatnonzero(piece != NONE)
    (since, _, start), (until, _, end) = (
        dijkstra(matrix, indices=visited, min_only=True, return_predecessors=True)
        for matrix in (graph, graph.T)
    )
    costs = since[tails] + instance.costs + until[heads]
    return Arcs(start[tails].astype(np.int64), end[heads].astype(np.int64), costs.astype(np.int64))


def _exchanged(instance: Instance, flow: Ints, piece: Ints, links: Arcs) -> Steps[Ints]:
    """Kruskal's algorithm on the pieces. A link replaces an arc at each of its ends."""
    used = np.flatnonzero(flow)
    leaves, enters = np.zeros((2, instance.vertex_count), dtype=np.int64)
    leaves[instance.tails[used]] = enters[instance.heads[used]] = used
    best = _best_links(piece, links, instance.costs[leaves], instance.costs[enters])
    starts, ends = links.tails[best], links.heads[best]
    dropped = np.column_stack((leaves[starts], enters[ends]))
    paths = yield from shortest_paths(
        instance,
        sources=instance.tails[dropped].ravel(),
        targets=instance.heads[dropped[:, ::-1]].ravel(),
    )
    added_costs = np.bincount(paths.owners // 2, instance.costs[paths.items], len(best))
    order = np.argsort(added_costs - instance.costs[dropped].sum(axis=1), kind="stable")
    flow, joined = flow.copy(), DisjointSet(range(piece.max() + 1))
    pairs = zip(piece[starts[order]].tolist(), piece[ends[order]].tolist(), strict=True)
    for link, (one, other) in zip(order.tolist(), pairs, strict=True):
        if not joined.connected(one, other) and flow[dropped[link]].all():
            joined.merge(one, other)
            flow[dropped[link]] -= 1
            flow[paths.at(2 * link)] += 1
            flow[paths.at(2 * link + 1)] += 1
    return flow


def _best_links(piece: Ints, links: Arcs, leaving_cost: Ints, entering_cost: Ints) -> Ints:
    """Pick the links between each two pieces that add least over the arcs that they replace."""
    one, other = piece[links.tails], piece[links.heads]
    between = np.flatnonzero((one != other) & (one != NONE) & (other != NONE))
    tails, heads, costs = (values[between] for values in links)
    pairs = one[between] * len(piece) + other[between]
    order = np.lexsort((2 * costs - leaving_cost[tails] - entering_cost[heads], pairs))
    place = np.arange(len(order)) - np.searchsorted(pairs[order], pairs[order])
    best: Ints = between[order[place < TRIES_PER_PAIR]]
    return best
