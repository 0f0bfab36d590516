"""A digraph given as arrays of tails and heads, in the form that scipy's graph tools take."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from routeapp.arrays import Bools, Ints, runs


def adjacency(vertex_count: int, tails: Ints, heads: Ints) -> csr_array:
    return csr_array((np.ones(len(tails)), (tails, heads)), shape=(vertex_count, vertex_count))


def strong_parts(vertex_count: int, tails: Ints, heads: Ints) -> Ints:
    """Label each vertex, alike for those that can reach one another."""
    graph = adjacency(vertex_count, tails, heads)
    labels: Ints = connected_components(graph, connection="strong")[1]
    return labels


def on_closed_walks(vertex_count: int, tails: Ints, heads: Ints, root: int) -> Bools:
    """Mark the root, and the vertices that can be reached from it and can reach it."""
    parts = strong_parts(vertex_count, tails, heads)
    together: Bools = parts == parts[root]
    return together


def meeting_pairs(tails: Ints, heads: Ints) -> tuple[Ints, Ints]:
    """List every two arcs of which the second starts where the first ends, ordered by the first."""
    by_tail = np.argsort(tails, kind="stable")
    first = np.searchsorted(tails[by_tail], heads)
    before, within = runs(np.searchsorted(tails[by_tail], heads, side="right") - first)
    return before, by_tail[first[before] + within]
