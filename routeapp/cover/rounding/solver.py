"""The methods `paper` and `asadpour`: solve the LP, then round it."""

import time
from collections.abc import Iterator
from functools import partial

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.cover.bound.cuts import set_cuts
from routeapp.cover.bound.cutting import solve_exactly, solve_roughly
from routeapp.cover.bound.first_order import FirstOrder
from routeapp.cover.bound.relaxation import Relaxation
from routeapp.cover.bound.simplex import Simplex
from routeapp.cover.graph.instance import Instance
from routeapp.cover.graph.reduction import reduce
from routeapp.cover.method import Solver
from routeapp.cover.options import SolveOptions
from routeapp.cover.rounding.asadpour import thin_tree_tour
from routeapp.cover.rounding.cycle_covers import repeated_cycle_covers
from routeapp.cover.rounding.paper import round_flow
from routeapp.cover.steps import Steps
from routeapp.words import Message

# From this size on, first-order rounds find the cuts faster than the simplex method's do.
SEEDED_ARCS = 1500
# The rest of the time is kept for the rounding.
LP_SHARE = 0.4


class RoundingSolver(Solver):
    """If the exact LP runs out of time, the first-order flow is rounded in its place.

    If that has not settled either, the result is a valid tour but is not called the paper's.
    """

    def __init__(self, whole: Instance, first: Ints, options: SolveOptions) -> None:
        super().__init__(whole, first, options.seed)
        self._method = options.method
        self._lp_deadline = time.monotonic() + LP_SHARE * options.time_limit_s
        self._rounded: Ints | None = None
        self._bounds: list[float] = []
        self._lp_settled = self.unfinished = True

    def phases(self) -> Iterator[list[Steps[None]]]:
        yield [self._solve()]

    def flow(self) -> Ints:
        return self.first if self._rounded is None else self._rounded

    def bound(self) -> float:
        return sum(self._bounds)

    def _solve(self) -> Steps[None]:
        reduction = yield from reduce(self.whole)
        self.stage = Message("computing-bound")
        blocks = [block.instance for block in reduction.blocks]
        self._bounds = [0.0] * len(blocks)
        flows = {}
        for number in np.argsort([block.arc_count for block in blocks], kind="stable"):
            flows[number] = yield from self._relax(blocks[number], number)
        relaxed = reduction.lift([flows[number] for number in range(len(blocks))])

        self.stage = Message("rounding-to-route")
        if self._method == "paper":
            self._rounded = yield from round_flow(self.whole, relaxed, repeated_cycle_covers)
            self.paper_flow = self._rounded if self._lp_settled else None
        else:
            tour_of = partial(thin_tree_tour, rng=self.rng)
            self._rounded = yield from round_flow(self.whole, relaxed, tour_of)
        self.unfinished = not self._lp_settled

    def _relax(self, block: Instance, number: int) -> Steps[Floats]:
        def prove(bound: float) -> None:
            self._bounds[number] = max(self._bounds[number], bound)

        exact = Simplex(block)
        fallback: Relaxation = exact
        settled = False
        if block.arc_count >= SEEDED_ARCS:
            fallback = rough = FirstOrder(block)
            rough.add(set_cuts(block))
            settled = yield from self._in_time(solve_roughly(rough, prove))
            exact.add(rough.cuts[rough.prices.tolls > 0])
        exact.add(set_cuts(block))
        finished = yield from self._in_time(solve_exactly(exact, prove))
        self._lp_settled &= settled or finished
        return exact.flow if finished else fallback.flow

    def _in_time(self, steps: Steps[None]) -> Steps[bool]:
        for _ in steps:
            if time.monotonic() > self._lp_deadline:
                return False
            yield
        return True
