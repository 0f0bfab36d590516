"""The method `best`: one worker raises the bound while the others lower the cost."""

from collections.abc import Iterator

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.cover.block import Block
from routeapp.cover.graph.circulation import euler_walk, mend
from routeapp.cover.graph.instance import Instance
from routeapp.cover.graph.reduction import reduce
from routeapp.cover.improving import improve
from routeapp.cover.method import Solver
from routeapp.cover.proving import prove
from routeapp.cover.rounding.paper import round_flow
from routeapp.cover.steps import Steps, in_turn
from routeapp.words import Message

# Above this size the paper's tour would take too much time from the bound.
PAPER_VERTICES = 8000
MAX_SHARE = 4
SEARCHED_SHARE = 0.9


class BestSolver(Solver):
    def __init__(self, whole: Instance, first: Ints, seed: int, workers: int) -> None:
        """Set up at least two workers, which may have to share a core."""
        super().__init__(whole, first, seed)
        self._workers = max(workers, 2)
        self._blocks: list[Block] | None = None

    def phases(self) -> Iterator[list[Steps[None]]]:
        yield [self._prepare()]
        self.stage = Message("improving-route")
        blocks = self._blocks or []
        bounding, *searching = self.rng.spawn(self._workers)
        with_paper = self._reduction.near.instance.vertex_count <= PAPER_VERTICES
        largest = max((block.instance.arc_count for block in blocks), default=1)
        sizes = {block: block.instance.arc_count / largest for block in blocks}
        # A small block's steps are short, and its proof soon makes the search needless.
        bounds = [
            (_prove_then_improve(block, bounding, with_paper), min(1 / size, MAX_SHARE))
            for block, size in sizes.items()
        ]
        if with_paper:
            bounds.append((self._paper_tour(blocks), MAX_SHARE))
        searches = [
            [(improve(block, rng, rng is searching[0]), size**0.5) for block, size in sizes.items()]
            for rng in searching
        ]
        yield [in_turn(jobs) for jobs in (bounds, *searches)]

    @property
    def is_worth_showing(self) -> bool:
        """Tell whether the greedy tour, half again as long as the best, has been searched once."""
        if self._blocks is None:
            return False
        searched = sum(block.cost for block in self._blocks if block.is_searched or block.solved)
        return searched >= SEARCHED_SHARE * sum(block.cost for block in self._blocks)

    def flow(self) -> Ints:
        if self._blocks is None:
            return self.first
        return self._reduction.lift([block.flow for block in self._blocks])

    def bound(self) -> float:
        return sum(block.bound for block in self._blocks or [])

    def _prepare(self) -> Steps[None]:
        self._reduction = yield from reduce(self.whole)
        flows = yield from self._on_blocks(self.first)
        parts = (part.instance for part in self._reduction.blocks)
        self._blocks = [Block(part, flow) for part, flow in zip(parts, flows, strict=True)]

    def _on_blocks(self, tour: Ints) -> Steps[list[Ints]]:
        flows = yield from self._reduction.project(self.whole.tails[euler_walk(self.whole, tour)])
        for number, part in enumerate(self._reduction.blocks):
            if part.instance.arc_count == part.instance.vertex_count:
                flows[number] = np.ones_like(flows[number])
            else:
                flows[number] = yield from mend(part.instance, flows[number])
        return flows

    def _paper_tour(self, blocks: list[Block]) -> Steps[None]:
        relaxed: list[Floats] = []
        for block in blocks:
            while block.relaxed is None:
                yield
            relaxed.append(block.relaxed)
        tour = yield from round_flow(self.whole, self._reduction.lift(relaxed))
        for block, flow in zip(blocks, (yield from self._on_blocks(tour)), strict=True):
            if flow @ block.instance.costs < block.cost:
                yield from block.offer(flow)
        self.paper_flow = tour


def _prove_then_improve(block: Block, rng: np.random.Generator, with_paper: bool) -> Steps[None]:
    yield from prove(block, rng, with_paper)
    if block.guide is not None:
        yield from improve(block, rng, is_first=False)
