"""The LP to within a few parts in a thousand, by a primal-dual gradient method.

This is PDHG with Pock and Chambolle's diagonal steps, and Lu and Yang's reflected Halpern
iteration. A step costs two sparse products, so it reaches sizes that the simplex method cannot.
"""

import copy
from typing import NamedTuple

import numpy as np
from scipy.sparse import vstack

from routeapp.arrays import Floats
from routeapp.cover.bound.certificate import (
    Prices,
    Sparse,
    by_rows,
    certified_bound,
    feasible_prices,
    reduced_costs,
)
from routeapp.cover.bound.relaxation import Relaxation
from routeapp.cover.compiled import inner, kernel
from routeapp.cover.steps import Steps, slices

STEPS_PER_ROUND = 100
WEIGHT = 2.0


class Side(NamedTuple):
    """The flows or the prices. They move along `pull + matrix @ other side`, within limits."""

    matrix: Sparse
    pull: Floats
    step: Floats
    low: Floats
    high: Floats
    anchor: Floats
    point: Floats
    reflected: Floats
    result: Floats


class FirstOrder(Relaxation):
    tolerance = 0.02

    rounds = 0

    def copy(self) -> "FirstOrder":
        twin = copy.copy(self)
        twin.low = self.low.copy()
        return twin

    def optimise(self, steps: int = STEPS_PER_ROUND) -> Steps[None]:
        self.rounds += 1
        primal, dual = self._sides()
        for start, end in slices(steps, 15_000_000 // len(dual.matrix.values)):
            _iterate(primal, dual, start, end)
            yield
        self.flow = primal.result
        self.prices = Prices(*np.split(dual.result, [self.instance.vertex_count]))

    def bound(self) -> float:
        prices = feasible_prices(self.instance, self.cuts, self.prices)
        reduced = reduced_costs(self.instance, self.cuts, prices)
        return certified_bound(self.cuts, prices.tolls, reduced, self.low, self.high)

    def _sides(self) -> tuple[Side, Side]:
        count, costs = self.instance.vertex_count, self.instance.costs.astype(np.float64)
        rows = vstack((self.balance, self.cuts.matrix), format="csr")
        sizes = abs(rows)
        typical = max(float(np.median(costs)), 1.0)
        # Prices are in units of cost and flows are about 1; the steps make up for that, arc by arc.
        scale = WEIGHT * typical * np.sqrt(np.maximum(costs / typical, 0.1))
        primal = _side(
            by_rows(rows.T.tocsr()),
            -costs,
            1 / (scale * sizes.sum(axis=0)),
            self.low,
            self.high,
            self.flow,
        )
        dual = _side(
            by_rows(-rows),
            np.concatenate((np.zeros(count), self.cuts.demands)),
            1 / (sizes @ (1 / scale)),
            np.concatenate((np.full(count, -np.inf), np.zeros(len(self.cuts)))),
            np.full(rows.shape[0], np.inf),
            np.concatenate(self.prices),
        )
        return primal, dual


def _side(
    matrix: Sparse, pull: Floats, step: Floats, low: Floats, high: Floats, start: Floats
) -> Side:
    return Side(matrix, pull, step, low, high, start, start.copy(), start.copy(), start.copy())


@inner
def _move(side: Side, other: Floats) -> None:
    first, indices, values = side.matrix
    for row in range(len(side.point)):
        slope = side.pull[row]
        for at in range(first[row], first[row + 1]):
            slope += values[at] * other[indices[at]]
        moved = min(max(side.point[row] + side.step[row] * slope, side.low[row]), side.high[row])
        side.result[row] = moved
        side.reflected[row] = 2 * moved - side.point[row]


@inner
def _pull_to_anchor(side: Side, weight: float) -> None:
    for row in range(len(side.point)):
        side.point[row] = side.reflected[row] + weight * (side.anchor[row] - side.reflected[row])


@kernel
def _iterate(primal: Side, dual: Side, start: int, end: int) -> None:
    for iteration in range(start, end):
        _move(primal, dual.point)
        _move(dual, primal.reflected)
        _pull_to_anchor(primal, 1 / (iteration + 2))
        _pull_to_anchor(dual, 1 / (iteration + 2))
