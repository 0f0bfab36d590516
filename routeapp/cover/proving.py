"""The work that raises one block's lower bound."""

from itertools import islice

import numpy as np

from routeapp.cover.block import Block
from routeapp.cover.bound.branching import BranchAndCut
from routeapp.cover.bound.cuts import set_cuts
from routeapp.cover.bound.cutting import rough_round, solve_exactly, solve_roughly
from routeapp.cover.bound.first_order import FirstOrder
from routeapp.cover.bound.simplex import Simplex
from routeapp.cover.steps import Steps

# Smaller blocks go straight to the simplex method. Larger ones are not expected to be proven
# optimal, and come to it late; the largest never do.
ROUGH_ARCS, PROVABLE_ARCS, BRANCHING_ARCS = 300, 4000, 8000
# With single vertices as sets the LP is nearly a network flow, which suits the simplex method.
ROUGH_POSTMAN_ARCS = 40_000
# Costs of wildly different sizes make first-order rounds creep, so a small block's are capped.
STEPS_BEFORE_BRANCHING = 500
ROUNDS_PER_GUIDE = 4
SETTLING_STEPS, SETTLING_PACE = 200, 0.3


def prove(block: Block, rng: np.random.Generator, with_paper: bool) -> Steps[None]:
    """Raise a block's bound: by the paper's LP, parity cuts, and branching if it is small.

    Unless the paper's own flow is wanted, parity cuts are added from the start.
    """
    if block.relaxed is not None:
        return
    instance, cuts = block.instance, set_cuts(block.instance)
    is_postman = instance.members.sizes.max() == 1
    if instance.arc_count >= (ROUGH_POSTMAN_ARCS if is_postman else ROUGH_ARCS):
        rough = FirstOrder(instance)
        rough.add(cuts)
        if instance.arc_count > PROVABLE_ARCS:
            yield from _prove_roughly(block, rough, 8, rng, with_paper)
        else:
            steps = _prove_roughly(block, rough, 3, rng, with_paper)
            yield from islice(steps, STEPS_BEFORE_BRANCHING)
        if instance.arc_count > BRANCHING_ARCS and not is_postman:
            return
        cuts += rough.cuts[rough.prices.tolls > 0]
    exact = Simplex(instance)
    exact.add(cuts)
    yield from solve_exactly(exact, block.prove)
    if block.relaxed is None:
        block.relaxed = exact.flow
    yield from BranchAndCut(block, exact, rng).run()


def _prove_roughly(
    block: Block, program: FirstOrder, patience: int, rng: np.random.Generator, with_paper: bool
) -> Steps[None]:
    """Add rounds of cuts until `patience` bounds in a row close under 2% of the gap in all."""
    if with_paper:
        yield from solve_roughly(program, block.prove)
        block.relaxed = program.flow
    bounds: list[float] = []
    while not block.solved:
        for _ in range(ROUNDS_PER_GUIDE):
            yield from rough_round(program, rng)
            block.prove(program.bound())
        block.guide = program.copy()
        yield from program.optimise(SETTLING_STEPS, SETTLING_PACE)
        block.prove(program.bound())
        bounds.append(block.bound)
        # Before the first dive the gap is mostly the tour's, so it counts as 5% at most.
        gap = min(block.cost - block.bound, 0.05 * block.cost)
        if len(bounds) > patience and bounds[-1] - bounds[-1 - patience] <= 0.02 * gap:
            return
