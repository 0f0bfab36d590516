"""The method `best`: one job raises the bound while another lowers the cost."""

from collections.abc import Iterator

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.cover.block import Block
from routeapp.cover.bound.branching import BranchAndCut
from routeapp.cover.bound.cuts import set_cuts
from routeapp.cover.bound.cutting import rough_round, solve_exactly, solve_roughly
from routeapp.cover.bound.dive import dive
from routeapp.cover.bound.first_order import FirstOrder
from routeapp.cover.bound.simplex import Simplex
from routeapp.cover.graph.circulation import euler_walk, mend
from routeapp.cover.graph.instance import Instance
from routeapp.cover.graph.reduction import reduce
from routeapp.cover.method import Solver
from routeapp.cover.rounding.paper import round_flow
from routeapp.cover.search.anneal import Annealer, new_annealer
from routeapp.cover.steps import Steps, in_turn

EXACT_ARCS = 1000
PAPER_VERTICES = 8000


class BestSolver(Solver):
    def __init__(self, whole: Instance, first: Ints, seed: int) -> None:
        super().__init__(whole, first, seed)
        self._blocks: list[Block] = []
        self._guides: dict[Block, FirstOrder] = {}

    def phases(self) -> Iterator[list[Steps[None]]]:
        yield [self._prepare()]
        self.stage = "Improving the route"
        yield [self._prove(self.rng.spawn(1)[0]), self._improve(self.rng)]

    def flow(self) -> Ints:
        if not self._blocks:
            return self.first
        return self._reduction.lift([block.flow for block in self._blocks])

    def bound(self) -> float:
        return sum(block.bound for block in self._blocks)

    def _prepare(self) -> Steps[None]:
        self._reduction = yield from reduce(self.whole)
        walk = self.whole.tails[euler_walk(self.whole, self.first)]
        flows = yield from self._reduction.project(walk)
        blocks = []
        for part, flow in zip(self._reduction.blocks, flows, strict=True):
            blocks.append(Block(part.instance, (yield from mend(part.instance, flow))))
        self._blocks = blocks
        if not blocks:
            self.first = self.first * 0

    def _prove(self, rng: np.random.Generator) -> Steps[None]:
        relaxed: dict[Block, Floats] = {}
        jobs = []
        for block in sorted(self._blocks, key=lambda block: block.instance.arc_count):
            instance = block.instance
            if instance.arc_count == instance.vertex_count:
                relaxed[block] = np.ones(instance.arc_count)
                block.offer(np.ones(instance.arc_count, dtype=np.int64))
                block.prove(block.cost)
            elif instance.arc_count < EXACT_ARCS or instance.members.sizes.max() == 1:
                exact = Simplex(instance)
                exact.add(set_cuts(instance))
                yield from solve_exactly(exact, block.prove)
                relaxed[block] = exact.flow
                jobs.append(BranchAndCut(block, exact, rng).run())
            else:
                rough = FirstOrder(instance)
                rough.add(set_cuts(instance))
                yield from solve_roughly(rough, block.prove)
                relaxed[block] = rough.flow
                self._guides[block] = rough.copy()
                jobs.append(self._cut(block, rough, rng))
        if self.whole.vertex_count <= PAPER_VERTICES:
            jobs.append(self._round([relaxed[block] for block in self._blocks]))
        yield from in_turn(jobs)

    def _round(self, relaxed: list[Floats]) -> Steps[None]:
        flow = yield from round_flow(self.whole, self._reduction.lift(relaxed))
        flows = yield from self._reduction.project(self.whole.tails[euler_walk(self.whole, flow)])
        for block, part in zip(self._blocks, flows, strict=True):
            if part @ block.instance.costs < block.cost:
                block.offer((yield from mend(block.instance, part)))
        self.paper_flow = flow

    def _cut(self, block: Block, program: FirstOrder, rng: np.random.Generator) -> Steps[None]:
        while not block.solved:
            for _ in range(6):
                yield from rough_round(program, rng)
            block.prove(program.bound())
            self._guides[block] = program.copy()

    def _improve(self, rng: np.random.Generator) -> Steps[None]:
        annealers: dict[Block, Annealer] = {}
        effort = 10
        while unsolved := [block for block in self._blocks if not block.solved]:
            for block in unsolved:
                if block not in annealers:
                    annealers[block] = yield from new_annealer(block.instance)
                flow = block.flow
                if guide := self._guides.pop(block, None):
                    flow = yield from dive(guide, 40, rng)
                count = effort * block.instance.set_count
                block.offer((yield from annealers[block].anneal(flow, count, 0.2, rng)))
            effort = min(2 * effort, 200)
