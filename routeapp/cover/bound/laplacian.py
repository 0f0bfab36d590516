"""Solves with the graph's Laplacian, so that one step can move potentials across a whole city."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, diags_array, tril
from scipy.sparse.csgraph import dijkstra
from scipy.sparse.linalg import splu

from routeapp.arrays import Floats, Ints
from routeapp.cover.bound.certificate import Sparse, by_rows
from routeapp.cover.compiled import inner
from routeapp.cover.graph.instance import ROOT

# Street graphs have narrow breadth-first levels and factor at once. Wider ones would fill in.
MAX_LEVEL = 1500
MAX_LEVEL_PER_ROOT = 20


class Factor(NamedTuple):
    """L D L' of the matrix with vertex v moved to `place[v]`. `lower` omits L's unit diagonal."""

    lower: Sparse
    pivots: Floats
    place: Ints


def factorise(balance: csr_array, weights: Floats) -> Factor:
    """Factorise a definite matrix that is no smaller than the Laplacian with these arc weights."""
    laplacian = (balance * weights) @ balance.T
    levels = dijkstra(abs(laplacian), indices=ROOT, unweighted=True).astype(np.int64)
    degrees = laplacian.diagonal()
    if np.bincount(levels).max() > max(MAX_LEVEL, MAX_LEVEL_PER_ROOT * len(levels) ** 0.5):
        matrix = diags_array(2 * degrees)
    else:
        matrix = laplacian + diags_array(degrees * (levels == 0))
    options = {"SymmetricMode": True, "PanelSize": 2, "Relax": 1}
    factors = splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options)
    lower = by_rows(csr_array(tril(factors.L, -1)))
    return Factor(lower, factors.U.diagonal(), factors.perm_c.astype(np.uint32))


@inner
def solve_in_place(factor: Factor, vector: Floats) -> None:
    """Solve the factorised system for a vector, which is in the factor's order."""
    first, indices, values = factor.lower
    for row in range(len(factor.pivots)):
        total = vector[row]
        for at in range(first[row], first[row + 1]):
            total -= values[at] * vector[indices[at]]
        vector[row] = total
    for row in range(len(factor.pivots)):
        vector[row] /= factor.pivots[row]
    for row in range(len(factor.pivots) - 1, -1, -1):
        total = vector[row]
        for at in range(first[row], first[row + 1]):
            vector[indices[at]] -= values[at] * total
