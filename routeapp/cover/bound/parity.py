"""Zero-half cuts (Caprara and Fischetti): add up rows, halve the sum, and round up.

The LP likes to drive half of a street each way. These cuts know that a tour cannot. A sum gives a
violated cut if its demand is odd, and the slack of its rows and the flow on its odd columns come
to less than 1. Such sums are sought by Gaussian elimination modulo 2, heaviest column first.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, eye_array, hstack, vstack

from routeapp.arrays import Floats, Ints
from routeapp.cover.bound.cuts import Cuts
from routeapp.cover.compiled import inner, kernel
from routeapp.cover.steps import Steps, slices

END = -1
# A sum of weight w gives a cut that is short by (1 - w) / 2.
MAX_WEIGHT = 0.5
MAX_SLACK = 0.3
NEGLIGIBLE = 2e-3


class Sums(NamedTuple):
    """Each sum lists its odd columns by rank, heaviest first. A row's slack is a column too.

    Sums wait in linked lists, `front[column]` then `behind[sum]`, under their first column.
    """

    columns: Ints
    sizes: Ints
    odd: Ints
    front: Ints
    behind: Ints
    violated: Ints
    weights: Floats


def parity_cuts(
    balance: csr_array, cuts: Cuts, flow: Floats, longest: int, rng: np.random.Generator
) -> Steps[Cuts]:
    """Find violated parity cuts, as sums of the LP's rows.

    A sum is given up when its rows and odd columns number more than `longest`.
    """
    slack = np.maximum(cuts.slack(flow), 0)
    tight = slack < MAX_SLACK
    rows = vstack((balance, cuts.matrix[tight]), format="csr")
    demands = np.concatenate((np.zeros(balance.shape[0]), cuts.demands[tight]))
    used = np.flatnonzero(flow > NEGLIGIBLE)
    weights = np.concatenate((flow[used], np.zeros(balance.shape[0]), slack[tight]))
    # Shuffling near ties finds other cuts in each round.
    order = np.argsort(-np.minimum(weights, 1) * (1 + 0.05 * rng.random(len(weights))))
    system = hstack((rows[:, used], eye_array(len(demands))), format="csr")[:, order]
    yield
    sums = _new_sums(system, demands, weights[order], longest)
    for start, end in slices(int(np.sum(weights > NEGLIGIBLE)), 5000):
        _eliminate(sums, start, end, MAX_WEIGHT)
        yield

    found = np.flatnonzero(sums.violated)
    listed = np.arange(sums.columns.shape[1]) < sums.sizes[found, None]
    owners, parts = np.nonzero(listed)[0], order[sums.columns[found][listed]] - len(used)
    halves = csr_array(
        (np.full(np.count_nonzero(parts >= 0), 0.5), (owners[parts >= 0], parts[parts >= 0])),
        shape=(len(found), len(demands)),
    )
    matrix = (halves @ rows).ceil()
    matrix.eliminate_zeros()
    return Cuts(matrix, np.ceil(halves @ demands))


def _new_sums(system: csr_array, demands: Floats, weights: Floats, longest: int) -> Sums:
    system.data %= 2
    system.eliminate_zeros()
    system.sort_indices()
    count = len(demands)
    sizes = np.diff(system.indptr).astype(np.int64)
    short = np.flatnonzero(sizes <= longest)
    # The last row is scratch space for a merge.
    columns = np.empty((count + 1, longest), dtype=np.int32)
    owners = np.repeat(np.arange(count), sizes)
    places = np.arange(len(owners)) - system.indptr[owners]
    fits = places < longest
    columns[owners[fits], places[fits]] = system.indices[fits]

    waiting = short[np.argsort(columns[short, 0], kind="stable")]
    leads = columns[waiting, 0]
    front, behind = np.full(len(weights), END), np.full(count, END)
    front[leads[::-1]] = waiting[::-1]
    behind[waiting[:-1]] = np.where(leads[1:] == leads[:-1], waiting[1:], END)
    odd = demands.astype(np.int64) % 2
    return Sums(columns, sizes, odd, front, behind, np.zeros(count, dtype=np.int64), weights)


@inner
def _add(sums: Sums, pivot: int, target: int) -> float:
    """Add the pivot to the target. Returns the new weight; infinite if the sum grew too long."""
    columns, scratch = sums.columns, len(sums.columns) - 1
    left, right, size, weight = 0, 0, 0, 0.0
    while left < sums.sizes[pivot] or right < sums.sizes[target]:
        one = columns[pivot, left] if left < sums.sizes[pivot] else len(sums.weights)
        other = columns[target, right] if right < sums.sizes[target] else len(sums.weights)
        left += one <= other
        right += other <= one
        if one != other:
            if size == columns.shape[1]:
                return np.inf
            columns[scratch, size] = min(one, other)
            weight += sums.weights[min(one, other)]
            size += 1
    for at in range(size):
        columns[target, at] = columns[scratch, at]
    sums.sizes[target] = size
    sums.odd[target] ^= sums.odd[pivot]
    return weight


@kernel
def _eliminate(sums: Sums, start: int, end: int, limit: float) -> None:
    for column in range(start, end):
        pivot = target = sums.front[column]
        while target != END:
            if sums.sizes[target] < sums.sizes[pivot]:
                pivot = target
            target = sums.behind[target]
        following = sums.front[column]
        while following != END:
            target, following = following, sums.behind[following]
            if target == pivot:
                continue
            weight = _add(sums, pivot, target)
            if sums.odd[target] and weight < limit:
                sums.violated[target] = 1
            elif weight < np.inf:
                lead = sums.columns[target, 0]
                sums.behind[target], sums.front[lead] = sums.front[lead], target
