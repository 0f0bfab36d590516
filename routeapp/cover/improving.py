"""The work that lowers one block's cost.

The LP settles what the search cannot: which way the long loops run, and where the truck crosses
town. The search mends what the rounding spoils. Each new tour gives the best one its better places.
"""

import itertools
import math
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.cover.block import Block
from routeapp.cover.bound.dive import aversion_to, dive, loyalty_to
from routeapp.cover.bound.first_order import FirstOrder
from routeapp.cover.graph.circulation import visits
from routeapp.cover.graph.instance import hops_from
from routeapp.cover.search.anneal import TourAnnealer, new_annealer
from routeapp.cover.steps import Steps, unless


class CoolingRun(NamedTuple):
    """One run of the search: its steps for each set, and its first temperature."""

    effort: float
    hot: float


FIRST_RUN = CoolingRun(effort=0.45, hot=0.03)
# A small block gets more for each set, or chance would decide how good its first tour is.
FIRST_STEPS, MAX_FIRST_EFFORT = 600, 2
LARGE_GAIN = 0.1
MAX_EFFORT = 200
# After a fresh dive: first where the rounding changed the flow, and then everywhere.
MENDING = CoolingRun(effort=10, hot=0.05)
# Each run, and the share by which a tour may be dearer than the best one to be given it.
POLISHING = (
    (CoolingRun(effort=1.5, hot=0.05), math.inf),
    (CoolingRun(effort=5, hot=0.1), 0.025),
    (CoolingRun(effort=25, hot=0.3), 0.01),
)
# After a loyal dive, where the tour has changed.
POLISHING_CHANGES = (CoolingRun(effort=30, hot=0.15), CoolingRun(effort=120, hot=0.5))
REHEATING = CoolingRun(effort=20, hot=0.55)
REHEATED_VERTICES = 12_000

# Rounds of a dive. The first is quick, for short time limits. Most stay near the best tour, and
# now and then a slow one starts afresh.
FIRST_ROUNDS, LOYAL_ROUNDS, FRESH_ROUNDS = 10, 16, 32


def improve(block: Block, rng: np.random.Generator, is_first: bool) -> Steps[None]:
    """Search for better tours of a block until it is solved. One worker of several is the first."""
    steps = _search_and_dive(block, rng, is_first)
    while not block.solved:
        yield next(steps)


def _search_and_dive(block: Block, rng: np.random.Generator, is_first: bool) -> Steps[None]:
    annealer = yield from new_annealer(block.instance)
    if is_first:
        yield from _search_first(block, annealer, rng)
    yield from _search_until_guided(block, annealer, rng)
    if is_first:
        yield from _dive_afresh(block, annealer, FIRST_ROUNDS, rng)
        yield from _dive_afresh(block, annealer, FRESH_ROUNDS, rng)
    for number in itertools.count(0 if is_first else 1):
        yield from _dive_loyally(block, annealer, rng)
        yield from _reheat(block, annealer, rng)
        # Fresh dives grow rarer: they follow turns 0, 1, 4, 9 and so on.
        if math.isqrt(number) ** 2 == number:
            bias = aversion_to(block.flow) if math.isqrt(number) % 2 == 0 else 0.0
            yield from _dive_afresh(block, annealer, FRESH_ROUNDS, rng, bias)


def _search_first(block: Block, annealer: TourAnnealer, rng: np.random.Generator) -> Steps[None]:
    """Short runs, for as long as each takes a large bite out of the greedy tour."""
    effort = min(FIRST_STEPS / block.instance.set_count, MAX_FIRST_EFFORT)
    effort = max(effort, FIRST_RUN.effort)
    while not block.is_searched:
        before = block.cost
        yield from _polish(block, annealer, block.flow, FIRST_RUN._replace(effort=effort), rng)
        block.is_searched = block.cost >= (1 - LARGE_GAIN) * before


def _search_until_guided(
    block: Block, annealer: TourAnnealer, rng: np.random.Generator
) -> Steps[None]:
    """Ever longer runs, until there is an LP to dive from. A small block never has one."""
    effort, first = 1, block.flow
    while block.guide is None:
        # Once the runs are long, half of them start afresh: the best tour may be a dead end.
        afresh = effort == MAX_EFFORT and rng.random() < 0.5
        hot = rng.uniform(0.1, 0.6) if effort > 3 else FIRST_RUN.hot
        run = annealer.anneal(first if afresh else block.flow, effort, hot, rng)
        if (flow := (yield from unless(run, lambda: block.guide is not None))) is not None:
            yield from block.offer(flow)
        effort = min(effort + 1 + effort // 4, MAX_EFFORT)


def _guide(block: Block) -> FirstOrder:
    assert block.guide is not None
    return block.guide.copy()


def _dive_afresh(
    block: Block,
    annealer: TourAnnealer,
    rounds: int,
    rng: np.random.Generator,
    bias: Floats | float = 0.0,
) -> Steps[None]:
    """Polishing ends early if the tour is too far behind the best one to catch up."""
    instance, program = block.instance, _guide(block)
    flow = yield from dive(program, rounds, rng, bias)
    rounded = np.bincount(instance.tails, np.abs(flow - program.flow), instance.vertex_count) > 0.5
    flow = yield from _polish(block, annealer, flow, MENDING, rng, where=rounded)
    for cooling, most_behind in POLISHING[: 2 if rounds == FIRST_ROUNDS else None]:
        if flow @ instance.costs <= (1 + most_behind) * block.cost:
            flow = yield from _polish(block, annealer, flow, cooling, rng)


def _dive_loyally(block: Block, annealer: TourAnnealer, rng: np.random.Generator) -> Steps[None]:
    instance, best = block.instance, block.flow
    flow = yield from dive(_guide(block), LOYAL_ROUNDS, rng, loyalty_to(instance, best, rng))
    changed = visits(instance, flow) != visits(instance, best)
    for cooling in POLISHING_CHANGES:
        flow = yield from _polish(block, annealer, flow, cooling, rng, where=changed)


def _reheat(block: Block, annealer: TourAnnealer, rng: np.random.Generator) -> Steps[None]:
    """Shake the best tour; on a large block, one district of it."""
    instance = block.instance
    hops = hops_from(instance, rng.integers(instance.vertex_count, size=1))
    district = hops <= np.quantile(hops, min(REHEATED_VERTICES / instance.vertex_count, 1))
    yield from _polish(block, annealer, block.flow, REHEATING, rng, where=district)


def _polish(
    block: Block,
    annealer: TourAnnealer,
    flow: Ints,
    cooling: CoolingRun,
    rng: np.random.Generator,
    where: Bools | None = None,
) -> Steps[Ints]:
    flow = yield from annealer.anneal(flow, cooling.effort, cooling.hot, rng, where)
    yield from block.offer(flow)
    return flow
