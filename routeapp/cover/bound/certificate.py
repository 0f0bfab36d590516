"""A lower bound from any prices at all, so that it rests on no solver's tolerances or status."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from routeapp.arrays import Floats, Ints
from routeapp.cover.bound.cuts import Cuts
from routeapp.cover.compiled import inner, kernel, plain
from routeapp.cover.graph.instance import Instance, Star


class Sparse(NamedTuple):
    """A sparse matrix by rows. Unsigned indices spare numba a test for negative ones."""

    first: Ints
    indices: Ints
    values: Floats


def by_rows(matrix: csr_array) -> Sparse:
    return Sparse(matrix.indptr.astype(np.uint32), matrix.indices.astype(np.uint32), matrix.data)


class Prices(NamedTuple):
    """A potential for each vertex, and a toll of 0 or more for each cut."""

    potentials: Floats
    tolls: Floats


def reduced_costs(instance: Instance, cuts: Cuts, prices: Prices) -> Floats:
    climb = prices.potentials[instance.tails] - prices.potentials[instance.heads]
    reduced: Floats = instance.costs - climb - prices.tolls @ cuts.matrix
    return reduced


def most_uses(instance: Instance) -> int:
    """Return the most times that an optimal tour needs to use an arc.

    Some optimal tour is a chain of simple paths, one for each set and one back to the root.
    """
    return instance.set_count + 1


def certified_bound(cuts: Cuts, tolls: Floats, reduced: Floats, low: Floats, high: Floats) -> float:
    """Weak duality: no flow between `low` and `high` that meets the cuts costs less."""
    return float(tolls @ cuts.demands + reduced @ np.where(reduced > 0, low, high))


def feasible_prices(instance: Instance, cuts: Cuts, rough: Prices) -> Prices:
    """Find dual prices near the `rough` ones that leave no reduced cost below 0."""
    prices = Prices(rough.potentials.copy(), np.maximum(rough.tolls, 0))
    pending = np.ones(instance.vertex_count, dtype=np.int64)
    _lower_potentials(instance.entering, prices.potentials, pending)
    reduced = reduced_costs(instance, cuts, prices)
    _adjust_tolls(by_rows(cuts.matrix), by_rows(cuts.matrix.T.tocsr()), prices.tolls, reduced)
    return prices


@kernel
def _lower_potentials(entering: Star, potentials: Floats, pending: Ints) -> None:
    """Bellman and Ford's sweeps, until no arc costs less than the fall in potential along it."""
    changed = True
    while changed:
        changed = False
        for head in range(len(potentials)):
            if not pending[head]:
                continue
            pending[head] = 0
            for at in range(entering.first[head], entering.first[head + 1]):
                tail = entering.ends[at]
                if potentials[tail] > potentials[head] + entering.costs[at]:
                    potentials[tail] = potentials[head] + entering.costs[at]
                    pending[tail] = 1
                    changed = True


@inner
def _change_toll(rows: Sparse, tolls: Floats, reduced: Floats, cut: int, change: float) -> None:
    tolls[cut] += change
    for at in range(rows.first[cut], rows.first[cut + 1]):
        reduced[rows.indices[at]] -= change * rows.values[at]


@kernel
def _adjust_tolls(rows: Sparse, columns: Sparse, tolls: Floats, reduced: Floats) -> None:
    """Lower the tolls on overcharged arcs, then raise each toll as far as its arcs allow."""
    for arc in range(len(reduced)):
        for at in range(columns.first[arc], columns.first[arc + 1]):
            cut = plain(columns.indices[at])
            if reduced[arc] < 0 and tolls[cut] > 0:
                change = max(reduced[arc] / columns.values[at], -tolls[cut])
                _change_toll(rows, tolls, reduced, cut, change)
    for cut in range(len(tolls)):
        room = np.inf
        for at in range(rows.first[cut], rows.first[cut + 1]):
            room = min(room, reduced[rows.indices[at]] / rows.values[at])
        if room > 0:
            _change_toll(rows, tolls, reduced, cut, room)
