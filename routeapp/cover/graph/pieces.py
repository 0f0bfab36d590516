"""Joins the separate loops of a circulation by round trips where they come closest."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra, minimum_spanning_tree

from routeapp.arrays import Ints
from routeapp.cover.graph.dijkstra import shortest_paths
from routeapp.cover.graph.instance import ROOT, Arcs, Instance, simple_arcs
from routeapp.cover.steps import Steps
from routeapp.graphs import adjacency

# The way back is measured for this many of the shortest ways from one piece to another.
TRIES_PER_PAIR = 8


def join_pieces(instance: Instance, flow: Ints) -> Steps[Ints]:
    """The flow, plus a round trip for each edge of a minimum spanning tree on its pieces."""
    count, used = instance.vertex_count, flow > 0
    support = adjacency(count, instance.tails[used], instance.heads[used])
    piece = connected_components(support, directed=False)[1].astype(np.int64)
    starts, ends = _short_links(instance, np.union1d(instance.tails[used], [ROOT]), piece)
    if not len(starts):
        return flow
    legs = np.column_stack((starts, ends))
    paths = yield from shortest_paths(instance, legs.ravel(), legs[:, ::-1].ravel())
    trip_of = paths.owners // 2
    # Ranks serve as weights, so the tree's entries say which trips it took.
    order = np.argsort(np.bincount(trip_of, instance.costs[paths.items]), kind="stable")
    links = Arcs(piece[starts[order]], piece[ends[order]], np.arange(1, len(order) + 1))
    tails, heads, ranks = (values[simple_arcs(links)] for values in links)
    tree = minimum_spanning_tree(csr_array((ranks, (tails, heads)), shape=(count, count)))
    taken = np.isin(trip_of, order[tree.data.astype(np.int64) - 1])
    return flow + np.bincount(paths.items[taken], minlength=len(flow))


def _short_links(instance: Instance, visited: Ints, piece: Ints) -> tuple[Ints, Ints]:
    """Pairs of visited vertices, in different pieces, with a short path from one to the other."""
    count, tails, heads = instance.vertex_count, instance.tails, instance.heads
    graph = csr_array((instance.costs, (tails, heads)), shape=(count, count))
    (since, _, start), (until, _, end) = (
        dijkstra(each, indices=visited, min_only=True, return_predecessors=True)
        for each in (graph, graph.T)
    )
    starts, ends = start[tails].astype(np.int64), end[heads].astype(np.int64)
    pairs = piece[starts] * count + piece[ends]
    order = np.lexsort((since[tails] + instance.costs + until[heads], pairs))
    order = order[(piece[starts] != piece[ends])[order]]
    place = np.arange(len(order)) - np.searchsorted(pairs[order], pairs[order])
    best = order[place < TRIES_PER_PAIR]
    return starts[best], ends[best]
