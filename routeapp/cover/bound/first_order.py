"""The LP to within about a part in a thousand, by a primal-dual gradient method.

This is PDHG in its reflected Halpern form, restarted every round. A step costs two sparse products
and one solve with a fixed Laplacian, so it reaches sizes that the simplex method cannot.
"""

import copy
from typing import NamedTuple, Self

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.cover.bound.certificate import (
    Prices,
    certified_bound,
    feasible_prices,
    reduced_costs,
)
from routeapp.cover.bound.laplacian import Factor, factorise, solve_in_place
from routeapp.cover.bound.relaxation import Relaxation
from routeapp.cover.bound.row_sums import Bundles, bundled, multiply, padded
from routeapp.cover.compiled import inner, kernel
from routeapp.cover.graph.instance import Instance
from routeapp.cover.steps import Steps, slices

STEPS_PER_ROUND = 100
# An arc whose reduced cost equals its cost loses this much flow in a step.
FLOW_STEP = 0.12
# The method converges if the steps of the potentials and of the tolls share a budget of 1.
POTENTIAL_SHARE = 0.2
WORK_PER_CALL = 30_000_000


class Variables(NamedTuple):
    """The flows, the tolls or the potentials. `slope` is where the others pull them."""

    step: Floats
    anchor: Floats
    point: Floats
    slope: Floats
    result: Floats


class Program(NamedTuple):
    """One round's LP. Vertices are numbered as in the factor."""

    tails: Ints
    heads: Ints
    costs: Floats
    bonus: Floats
    demands: Floats
    arcs_of_cuts: Bundles
    cuts_of_arcs: Bundles
    factor: Factor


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
        """Return a copy for another thread.

        It is shallow: arrays are replaced, never written to.
        """
        return copy.copy(self)

    def optimise(self, steps: int = STEPS_PER_ROUND, pace: float = 1.0) -> Steps[None]:
        """Take so many primal-dual steps. At a higher pace, flows move faster and prices slower."""
        self.rounds += 1
        program, place = self._program(), self._factor.place
        in_place = np.empty(len(place))
        in_place[place] = self.prices.potentials
        flows = _starting_at(self.flow, self._flow_steps * pace)
        tolls = _starting_at(self.prices.tolls, self._toll_steps() / pace)
        potentials = _starting_at(in_place, np.full(len(place), POTENTIAL_SHARE / pace))
        reflected = padded(self.flow)
        work = len(program.arcs_of_cuts.columns) + 10 * len(self.flow)
        for start, end in slices(steps, WORK_PER_CALL // work):
            _iterate(program, flows, tolls, potentials, reflected, start, end)
            yield
        self.flow = flows.result
        self.prices = Prices(potentials.result[place], tolls.result)

    def bound(self) -> float:
        prices = feasible_prices(self.instance, self.cuts, self.prices)
        reduced = reduced_costs(self.instance, self.cuts, prices)
        return certified_bound(self.cuts, prices.tolls, reduced, self.low, self.high)

    def _program(self) -> Program:
        instance, place = self.instance, self._factor.place
        return Program(
            tails=place[instance.tails],
            heads=place[instance.heads],
            costs=instance.costs.astype(np.float64),
            bonus=self.bonus,
            demands=self.cuts.demands,
            arcs_of_cuts=bundled(self.cuts.matrix),
            cuts_of_arcs=bundled(self.cuts.matrix.T.tocsr()),
            factor=self._factor,
        )

    def _toll_steps(self) -> Floats:
        """Long cuts get small steps, so that they do not slow the short ones that they overlap."""
        cuts = self.cuts.matrix
        shares = 1 / (cuts @ np.ones(cuts.shape[1]))
        overlap = cuts @ (self._flow_steps * (shares @ cuts))
        steps: Floats = (1 - POTENTIAL_SHARE) * shares / overlap
        return steps


def _starting_at(start: Floats, step: Floats) -> Variables:
    return Variables(
        step=step,
        anchor=start,
        point=padded(start),
        slope=padded(start),
        result=start.copy(),
    )


@inner
def _advance(side: Variables, index: int, result: float, weight: float) -> float:
    """Reflect the point in the result, and pull it towards the anchor. Returns the reflection."""
    reflection = 2 * result - side.point[index]
    side.result[index] = result
    side.point[index] = reflection + weight * (side.anchor[index] - reflection)
    return float(reflection)


@inner
def _move_flows(
    program: Program, flows: Variables, potentials: Floats, reflected: Floats, weight: float
) -> None:
    for arc in range(len(program.costs)):
        climb = potentials[program.tails[arc]] - potentials[program.heads[arc]]
        moved = flows.point[arc] + flows.step[arc] * (flows.slope[arc] + climb - program.costs[arc])
        moved += min(flows.step[arc] * program.bonus[arc], max(1 - moved, 0.0))
        reflected[arc] = _advance(flows, arc, max(moved, 0.0), weight)


@inner
def _move_tolls(program: Program, tolls: Variables, weight: float) -> None:
    for cut in range(len(program.demands)):
        moved = tolls.point[cut] + tolls.step[cut] * (program.demands[cut] - tolls.slope[cut])
        _advance(tolls, cut, max(moved, 0.0), weight)


@inner
def _move_potentials(program: Program, potentials: Variables, flow: Floats, weight: float) -> None:
    """Move the vertices' potentials by the change that would level every imbalance."""
    change = potentials.slope
    for vertex in range(len(change)):
        change[vertex] = 0
    for arc in range(len(program.costs)):
        change[program.tails[arc]] -= flow[arc]
        change[program.heads[arc]] += flow[arc]
    solve_in_place(program.factor, change)
    for vertex in range(len(potentials.step)):
        moved = potentials.point[vertex] + potentials.step[vertex] * change[vertex]
        _advance(potentials, vertex, moved, weight)


@kernel
def _iterate(
    program: Program,
    flows: Variables,
    tolls: Variables,
    potentials: Variables,
    reflected: Floats,
    start: int,
    end: int,
) -> None:
    for iteration in range(start, end):
        weight = 1 / (iteration + 2)
        multiply(program.cuts_of_arcs, tolls.point, flows.slope)
        _move_flows(program, flows, potentials.point, reflected, weight)
        multiply(program.arcs_of_cuts, reflected, tolls.slope)
        _move_tolls(program, tolls, weight)
        _move_potentials(program, potentials, reflected, weight)
