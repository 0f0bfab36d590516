"""Which jobs lie side by side, as a symmetric sparse matrix of weights."""

from typing import Any, TypeAlias

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from routeapp.arrays import Floats, Ints
from routeapp.fleet.problem import Borders

Matrix: TypeAlias = Any
"""One of scipy's sparse arrays, by rows."""

_ORDER_WEIGHT = 0.01
"""Between jobs that follow each other. It holds the graph together where borders do not."""
_DISTANT_SHARE = 0.1
"""What a border counts as between two jobs that only come near it."""


def border_matrix(borders: Borders, count: int) -> Matrix:
    pairs = (borders.weight, (borders.first, borders.second))
    one_way = sparse.csr_array(pairs, shape=(count, count), dtype=float)
    return without_diagonal(one_way + one_way.T)


def without_diagonal(matrix: Matrix) -> Matrix:
    result = sparse.csr_array(matrix - sparse.diags_array(matrix.diagonal()))
    result.eliminate_zeros()
    return result


def membership(members: Ints, groups: Ints, shape: tuple[int, int]) -> Matrix:
    """Build the matrix of how often each member is in each group."""
    return sparse.csr_array((np.ones(len(members)), (members, groups)), shape=shape)


class Neighbourhood:
    """The borders, and the order of the jobs. It is connected."""

    def __init__(self, borders: Matrix) -> None:
        count = borders.shape[0]
        order = Borders(
            np.arange(count - 1), np.arange(1, count), np.full(count - 1, _ORDER_WEIGHT)
        )
        self.weights: Matrix = borders + border_matrix(order, count)
        self._lengths = self.weights.copy()
        self._lengths.data = 1 + 1 / (10 * self._lengths.data)

    def nearest(self, members: Ints) -> tuple[Floats, Ints]:
        """Return how far every job is from the nearest of some members, and which one that is."""
        far, _, nearest = dijkstra(
            self._lengths, indices=members, min_only=True, return_predecessors=True
        )
        return far, nearest

    def among(self, members: Ints) -> Matrix:
        """Return the weights among some sorted jobs. Each stands for the others nearest to it."""
        count = self.weights.shape[0]
        owners = np.searchsorted(members, self.nearest(members)[1])
        cells = membership(np.arange(count), owners, (count, len(members)))
        distant = without_diagonal(cells.T @ self.weights @ cells)
        return self.weights[members][:, members] + _DISTANT_SHARE * distant
