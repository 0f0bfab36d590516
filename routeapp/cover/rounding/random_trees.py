"""Random spanning trees, each as likely as the product of its edges' weights."""

from bisect import bisect

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.linalg import splu

from routeapp.arrays import Floats, Ints
from routeapp.cover.graph.instance import grouped
from routeapp.cover.steps import Steps, slices

# Asadpour et al.'s epsilon: an edge may be this much likelier than its share.
EXCESS = 0.2


def edge_probabilities(vertex_count: int, ends: Ints, weights: Floats) -> Steps[Floats]:
    """Return each edge's chance of being in a random tree.

    By Kirchhoff, that is its weight times its effective resistance.
    """
    count = len(weights)
    incidence = csr_array(
        (np.repeat([1.0, -1.0], count), (np.tile(np.arange(count), 2), ends.ravel())),
        shape=(count, vertex_count),
    )[:, 1:]
    laplacian = splu(((incidence.T * weights) @ incidence).tocsc())
    resistances = []
    for start, end in slices(count, 200):
        currents = incidence[start:end].toarray().T
        resistances.append(np.sum(currents * laplacian.solve(currents), axis=0))
        yield
    probabilities: Floats = weights * np.concatenate(resistances)
    return probabilities


def entropy_weights(vertex_count: int, ends: Ints, shares: Floats) -> Steps[Floats]:
    """Find weights under which no edge's probability is above its share by more than EXCESS."""
    weights = shares.copy()
    while True:
        ratios = (yield from edge_probabilities(vertex_count, ends, weights)) / shares
        if ratios.max() <= 1 + EXCESS:
            return weights
        weights /= np.maximum(ratios / (1 + EXCESS / 2), 1)


def random_tree(
    vertex_count: int, ends: Ints, weights: Floats, rng: np.random.Generator
) -> Steps[Ints]:
    """Draw the edges of one tree, by Wilson's loop-erased random walks."""
    incident = grouped(ends.ravel(), np.tile(np.arange(len(weights)), 2), vertex_count)
    edges = [incident.at(vertex).tolist() for vertex in range(vertex_count)]
    totals = [np.cumsum(weights[around]).tolist() for around in edges]
    both_ends = ends.sum(axis=0).tolist()
    in_tree, way_out = [True] + [False] * (vertex_count - 1), [0] * vertex_count
    for first in range(vertex_count):
        vertex = first
        while not in_tree[vertex]:
            draw = rng.random() * totals[vertex][-1]
            way_out[vertex] = edges[vertex][bisect(totals[vertex], draw)]
            vertex = both_ends[way_out[vertex]] - vertex
            yield
        vertex = first
        while not in_tree[vertex]:
            in_tree[vertex] = True
            vertex = both_ends[way_out[vertex]] - vertex
    return np.array(way_out[1:])
