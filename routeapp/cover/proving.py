"""The work that raises one block's lower bound."""

import numpy as np

from routeapp.cover.block import Block
from routeapp.cover.bound.branching import BranchAndCut
from routeapp.cover.bound.cuts import set_cuts
from routeapp.cover.bound.cutting import rough_round, solve_exactly, solve_roughly
from routeapp.cover.bound.first_order import FirstOrder
from routeapp.cover.bound.simplex import Simplex
from routeapp.cover.steps import Steps

# Smaller blocks go straight to the simplex method, and larger ones never do.
ROUGH_ARCS, BRANCHING_ARCS = 300, 4000
ROUGH_POSTMAN_ARCS = 40_000
ROUNDS_PER_BOUND = 5
SETTLING_STEPS = 200


def prove(block: Block, rng: np.random.Generator) -> Steps[None]:
    """The paper's LP, then parity cuts, then branching if the block is small enough."""
    instance = block.instance
    if block.relaxed is not None:
        return
    cuts = set_cuts(instance)
    # With single vertices as sets the LP is nearly a network flow, and often has a whole optimum.
    is_postman = instance.members.sizes.max() == 1
    if instance.arc_count >= (ROUGH_POSTMAN_ARCS if is_postman else ROUGH_ARCS):
        rough = FirstOrder(instance)
        rough.add(cuts)
        yield from solve_roughly(rough, block.prove)
        block.relaxed = rough.flow
        may_branch = is_postman or instance.arc_count <= BRANCHING_ARCS
        yield from _cut_by_parity(block, rough, 3 if may_branch else 8, rng)
        if not may_branch:
            return
        cuts += rough.cuts[rough.prices.tolls > 0]
    exact = Simplex(instance)
    exact.add(cuts)
    yield from solve_exactly(exact, block.prove)
    if block.relaxed is None:
        block.relaxed = exact.flow
    yield from BranchAndCut(block, exact, rng).run()


def _cut_by_parity(
    block: Block, program: FirstOrder, patience: int, rng: np.random.Generator
) -> Steps[None]:
    """Until `patience` bounds in a row have closed under 2% of the gap between them."""
    bounds = [block.bound]
    while len(bounds) <= patience or (
        bounds[-1] - bounds[-1 - patience] > 0.02 * min(block.cost - block.bound, 0.05 * block.cost)
        and not block.solved
    ):
        block.guide = program.copy()
        for _ in range(ROUNDS_PER_BOUND):
            yield from rough_round(program, rng)
        yield from program.optimise(SETTLING_STEPS)
        block.prove(program.bound())
        bounds.append(block.bound)
