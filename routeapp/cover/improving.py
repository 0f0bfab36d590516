"""The work that lowers one block's cost."""

import itertools

import numpy as np

from routeapp.cover.block import Block
from routeapp.cover.bound.dive import dive
from routeapp.cover.search.anneal import new_annealer
from routeapp.cover.steps import Steps

# Rounds of a dive. The first is quick, for short time limits. Most stay near the best tour, and
# now and then a slow one starts afresh.
FIRST_ROUNDS, LOYAL_ROUNDS, FRESH_ROUNDS = 24, 16, 90
FRESH_EVERY, FIRST_FRESH = 12, 3
# Search steps for each set, and the temperature. The short run takes most of the gain at once.
POLISH = ((5, 0.1), (30, 0.2))
MAX_EFFORT = 200


def improve(block: Block, rng: np.random.Generator, first_dive: int = 0) -> Steps[None]:
    """Ends as soon as the block is solved, and not before."""
    steps = _search_and_dive(block, rng, first_dive)
    while not block.solved:
        yield next(steps)


def _search_and_dive(block: Block, rng: np.random.Generator, first_dive: int) -> Steps[None]:
    """Search alone until there is an LP to dive from; then dive and polish, over and over.

    The LP settles what the search cannot: which way the long loops run, and where the truck
    crosses town. The search mends what the rounding spoils.
    """
    annealer = yield from new_annealer(block.instance)
    sets, effort, first = block.instance.set_count, 1, block.flow
    # A first dive takes long on a large block, so one short run comes before it in any case.
    while block.guide is None or (effort == 1 and first_dive == 0):
        # Once the runs are long, half of them start afresh: the best tour may be a dead end.
        afresh = effort == MAX_EFFORT and rng.random() < 0.5
        flow, hot = first if afresh else block.flow, rng.uniform(0.1, 0.6)
        block.offer((yield from annealer.anneal(flow, effort, hot, rng)))
        effort = min(effort + 1 + effort // 4, MAX_EFFORT)
    for number in itertools.count(first_dive):
        program = block.guide.copy()
        if number == 0 or number % FRESH_EVERY == FIRST_FRESH:
            flow = yield from dive(program, FRESH_ROUNDS if number else FIRST_ROUNDS, rng)
        else:
            flow = yield from dive(program, LOYAL_ROUNDS, rng, like=block.flow)
        for effort, hot in POLISH:
            flow = yield from annealer.anneal(flow, effort, hot, rng)
            block.offer(flow)
