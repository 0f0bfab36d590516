"""Branch and cut on the number of times that an arc is driven."""

import heapq
import itertools
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.cover.block import Block, whole_bound
from routeapp.cover.bound.certificate import reduced_costs
from routeapp.cover.bound.cutting import add_connectivity, add_parity
from routeapp.cover.bound.simplex import Simplex
from routeapp.cover.graph.circulation import mend
from routeapp.cover.steps import Steps

INTEGRAL = 1e-5
ROOT_PARITY_ROUNDS = 30
NODE_PARITY_ROUNDS = 1
CANDIDATES = 8
IDLE_ROUNDS = 10


class BranchLimit(NamedTuple):
    """An arc is driven at least `uses` times if `upward`, else at most."""

    arc: int
    uses: float
    upward: bool


class Node(NamedTuple):
    bound: float
    serial: int
    limits: tuple[BranchLimit, ...]


class BranchAndCut:
    """Takes the node of least bound first, so the block's bound rises as the tree grows."""

    def __init__(self, block: Block, program: Simplex, rng: np.random.Generator) -> None:
        self.block, self.program, self.rng = block, program, rng
        self._serials = itertools.count()
        self._low, self._high = program.low.copy(), program.high.copy()
        # Pseudo-costs: the rise in the bound for each unit that an arc was moved, down and up.
        self._gains = np.zeros((2, block.instance.arc_count))
        self._trials = np.zeros((2, block.instance.arc_count))

    def run(self) -> Steps[None]:
        block = self.block
        bound = yield from self._tighten(ROOT_PARITY_ROUNDS, root=True)
        self._root = bound, reduced_costs(block.instance, self.program.cuts, self.program.prices)
        # Rounding errors can keep a whole flow's bound just under its cost. Such a leaf stays open.
        nodes, leaves = [Node(bound, 0, ())], np.inf
        while nodes and not self._is_hopeless(nodes[0].bound):
            block.prove(min(nodes[0].bound, leaves))
            node = heapq.heappop(nodes)
            self._impose(node.limits)
            bound = max(node.bound, (yield from self._tighten(NODE_PARITY_ROUNDS)))
            if self._is_hopeless(bound):
                continue
            if len(self._fractional()):
                for child in (yield from self._branch(node._replace(bound=bound))):
                    heapq.heappush(nodes, child)
            else:
                whole = np.rint(self.program.flow).astype(np.int64)
                yield from block.offer((yield from mend(block.instance, whole)))
                leaves = min(leaves, bound)
        block.prove(min(block.cost, leaves))

    def _is_hopeless(self, bound: float) -> bool:
        return whole_bound(bound) >= self.block.cost

    def _fractional(self) -> Ints:
        flow = self.program.flow
        return np.flatnonzero(np.abs(flow - np.rint(flow)) > INTEGRAL)

    def _impose(self, limits: tuple[BranchLimit, ...]) -> None:
        """Put a node's limits on the LP, and limit each arc to what its reduced cost allows."""
        bound, reduced = self._root
        room = self.block.cost - bound + 1e-3
        self.program.low = self._low.copy()
        self.program.high = np.minimum(self._high, np.floor(room / np.maximum(reduced, 1e-9)))
        self.program.discard(self.program.high == 0)
        for arc, uses, upward in limits:
            if upward:
                self.program.low[arc] = uses
            else:
                self.program.high[arc] = min(uses, self.program.high[arc])

    def _tighten(self, parity_rounds: int, root: bool = False) -> Steps[float]:
        """Solve and cut until the flow is connected and the parity rounds are spent."""
        program = self.program
        while True:
            yield from program.optimise()
            bound = program.bound()
            if root:
                self.block.prove(min(bound, self.block.cost))
            if self._is_hopeless(bound):
                return bound
            program.drop_idle(IDLE_ROUNDS)
            added = yield from add_connectivity(program)
            if parity_rounds > 0 and len(self._fractional()):
                parity_rounds -= 1
                added += yield from add_parity(program, self.rng)
            if not added:
                return bound

    def _branch(self, node: Node) -> Steps[list[Node]]:
        """Try both sides of a few untried arcs, then split on the arc that promises most."""
        flow, value = self.program.flow, self.program.bound()
        arcs = self._fractional()
        moves = np.array([flow[arcs] % 1, 1 - flow[arcs] % 1])
        ranked = np.argsort(-self._promise(arcs, moves))[:CANDIDATES]
        for at in ranked[self._trials[0, arcs[ranked]] == 0]:
            for limit in _sides(arcs[at], flow):
                self._impose((*node.limits, limit))
                yield from self.program.optimise()
                rise = min(self.program.bound(), self.block.cost) - value
                self._gains[int(limit.upward), limit.arc] += rise / moves[int(limit.upward), at]
                self._trials[int(limit.upward), limit.arc] += 1
        arc = arcs[ranked[np.argmax(self._promise(arcs, moves)[ranked])]]
        return [
            Node(node.bound, -next(self._serials), (*node.limits, limit))
            for limit in _sides(arc, flow)
        ]

    def _promise(self, arcs: Ints, moves: Floats) -> Floats:
        """Score arcs for branching, by the product of the bound's expected rises.

        An untried arc is expected to rise by its cost.
        """
        trials, costs = self._trials[:, arcs], self.block.instance.costs[arcs]
        rates = np.where(trials > 0, self._gains[:, arcs] / np.maximum(trials, 1), costs)
        promise: Floats = np.prod(np.maximum(rates * moves, 1e-3), axis=0)
        return promise


def _sides(arc: int, flow: Floats) -> tuple[BranchLimit, BranchLimit]:
    return BranchLimit(arc, np.floor(flow[arc]), False), BranchLimit(arc, np.ceil(flow[arc]), True)
