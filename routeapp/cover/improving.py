"""The work that lowers one block's cost."""

import itertools

import numpy as np

from routeapp.cover.block import Block
from routeapp.cover.bound.dive import dive
from routeapp.cover.search.anneal import new_annealer
from routeapp.cover.steps import Steps

# Rounds of the first dives, which start afresh. A quick one comes first, for short time limits.
FRESH_DIVES = (24, 60)
LATER_DIVE = 30
FRESH_EVERY = 6
# Search steps for each set.
POLISH, MAX_EFFORT = 20, 200


def improve(block: Block, rng: np.random.Generator, dives: int = 0) -> Steps[None]:
    """Search alone until there is an LP to dive from; then dive and polish, over and over.

    The LP settles what the search cannot: which way the long loops run, and where the truck
    crosses town. The search mends what the rounding spoils. `dives` skips that many first dives.
    """
    if block.solved:
        return
    annealer = yield from new_annealer(block.instance)
    sets, effort = block.instance.set_count, 1
    while block.guide is None and not block.solved:
        hot = rng.uniform(0.1, 0.6)
        block.offer((yield from annealer.anneal(block.flow, effort * sets, hot, rng)))
        effort = min(effort + 1 + effort // 4, MAX_EFFORT)
    for number in itertools.count(dives):
        if block.solved or block.guide is None:
            return
        if number < len(FRESH_DIVES) or number % FRESH_EVERY == 0:
            rounds = FRESH_DIVES[min(number, len(FRESH_DIVES) - 1)]
            flow = yield from dive(block.guide.copy(), rounds, rng)
        else:
            flow = yield from dive(block.guide.copy(), LATER_DIVE, rng, like=block.flow)
        # The short search takes nearly all of the gain, and shows it sooner.
        for steps in (POLISH // 4, POLISH):
            flow = yield from annealer.anneal(flow, steps * sets, 0.1, rng)
            block.offer(flow)
