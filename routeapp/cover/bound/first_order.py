"""The LP to within about a part in a thousand, by a primal-dual gradient method.

This is PDHG in its reflected Halpern form, restarted every round. A step costs two sparse products
and one solve with a fixed Laplacian, so it reaches sizes that the simplex method cannot.
"""

import copy
from typing import NamedTuple, Self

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
from routeapp.cover.bound.laplacian import Factor, factorise, solve_in_place
from routeapp.cover.bound.relaxation import Relaxation
from routeapp.cover.compiled import inner, kernel
from routeapp.cover.graph.instance import Instance
from routeapp.cover.steps import Steps, slices

STEPS_PER_ROUND = 100
# An arc whose reduced cost equals its cost loses this much flow in a step.
FLOW_STEP = 0.12
# The method converges if the steps of the potentials and of the tolls share a budget of 1.
POTENTIAL_SHARE = 0.2


class Variables(NamedTuple):
    """The flows or the prices. They move along `pull + matrix @ other side`, within limits."""

    matrix: Sparse
    pull: Floats
    bonus: Floats
    step: Floats
    low: Floats
    high: Floats
    anchor: Floats
    point: Floats
    reflected: Floats
    result: Floats


class FirstOrder(Relaxation):
    """`bonus` is taken off each arc's cost for its first unit of flow. Bounds ignore it."""

    tolerance = 0.02

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.rounds = 0
        self.bonus: Floats = np.zeros(instance.arc_count)
        costs = instance.costs.astype(np.float64)
        self.typical_cost = float(np.median(costs[costs > 0])) if costs.any() else 1.0
        self._flow_steps = FLOW_STEP / np.maximum(costs, 0.1 * self.typical_cost)
        self._factor = factorise(self.balance, self._flow_steps)

    def copy(self) -> Self:
        """Arrays are replaced and never written to, so a copy can go to another thread."""
        return copy.copy(self)

    def optimise(self, steps: int = STEPS_PER_ROUND) -> Steps[None]:
        self.rounds += 1
        primal, dual = self._sides()
        scratch = np.empty(self.instance.vertex_count)
        for start, end in slices(steps, 6_000_000 // len(dual.matrix.values)):
            _iterate(primal, dual, self._factor, scratch, start, end)
            yield
        self.flow = primal.result
        count = self.instance.vertex_count
        self.prices = Prices(dual.result[:count], dual.result[count:])

    def bound(self) -> float:
        prices = feasible_prices(self.instance, self.cuts, self.prices)
        reduced = reduced_costs(self.instance, self.cuts, prices)
        return certified_bound(self.cuts, prices.tolls, reduced, self.low, self.high)

    def _sides(self) -> tuple[Variables, Variables]:
        count, cuts = self.instance.vertex_count, self.cuts.matrix
        rows = vstack((self.balance, cuts), format="csr")
        # Long cuts get small steps, so that they do not slow the short ones that they overlap.
        shares = 1 / cuts.sum(axis=1)
        toll_steps = (1 - POTENTIAL_SHARE) * shares / (cuts @ (self._flow_steps * (shares @ cuts)))
        primal = _starting_at(
            self.flow,
            matrix=by_rows(rows.T.tocsr()),
            pull=-self.instance.costs.astype(np.float64),
            bonus=self.bonus,
            step=self._flow_steps,
            low=self.low,
            high=self.high,
        )
        dual = _starting_at(
            np.concatenate(self.prices),
            matrix=by_rows(-rows),
            pull=np.concatenate((np.zeros(count), self.cuts.demands)),
            bonus=np.zeros(rows.shape[0]),
            step=np.concatenate((np.full(count, POTENTIAL_SHARE), toll_steps)),
            low=np.concatenate((np.full(count, -np.inf), np.zeros(len(self.cuts)))),
            high=np.full(rows.shape[0], np.inf),
        )
        return primal, dual


def _starting_at(
    start: Floats,
    matrix: Sparse,
    pull: Floats,
    bonus: Floats,
    step: Floats,
    low: Floats,
    high: Floats,
) -> Variables:
    return Variables(
        matrix=matrix,
        pull=pull,
        bonus=bonus,
        step=step,
        low=low,
        high=high,
        anchor=start,
        point=start.copy(),
        reflected=start.copy(),
        result=start.copy(),
    )


@inner
def _move(side: Variables, other: Floats) -> None:
    first, indices, values = side.matrix
    for row in range(len(side.point)):
        slope = side.pull[row]
        for at in range(first[row], first[row + 1]):
            slope += values[at] * other[indices[at]]
        moved = side.point[row] + side.step[row] * slope
        moved += min(side.step[row] * side.bonus[row], max(1 - moved, 0))
        side.result[row] = min(max(moved, side.low[row]), side.high[row])
        side.reflected[row] = 2 * side.result[row] - side.point[row]


@inner
def _spread_potentials(dual: Variables, factor: Factor, scratch: Floats) -> None:
    """Turn the imbalance at each vertex into the change of potentials that would level it."""
    for vertex in range(len(scratch)):
        scratch[factor.place[vertex]] = dual.result[vertex] - dual.point[vertex]
    solve_in_place(factor, scratch)
    for vertex in range(len(scratch)):
        dual.result[vertex] = dual.point[vertex] + scratch[factor.place[vertex]]
        dual.reflected[vertex] = 2 * dual.result[vertex] - dual.point[vertex]


@inner
def _pull_to_anchor(side: Variables, weight: float) -> None:
    for row in range(len(side.point)):
        side.point[row] = side.reflected[row] + weight * (side.anchor[row] - side.reflected[row])


@kernel
def _iterate(
    primal: Variables, dual: Variables, factor: Factor, scratch: Floats, start: int, end: int
) -> None:
    for iteration in range(start, end):
        _move(primal, dual.point)
        _move(dual, primal.reflected)
        _spread_potentials(dual, factor, scratch)
        _pull_to_anchor(primal, 1 / (iteration + 2))
        _pull_to_anchor(dual, 1 / (iteration + 2))
