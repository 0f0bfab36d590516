"""From a fractional flow to a tour, by making the arcs in use cheaper and the others dearer.

The push grows round by round while cuts are still added. Nothing is ever fixed, so the LP can
still turn a loop round or move a long transfer when a choice elsewhere calls for it.
"""

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.cover.bound.connectivity import violated_cuts
from routeapp.cover.bound.cutting import SHORT_PARITY_CUT, SHORT_REACH, add_parity
from routeapp.cover.bound.first_order import FirstOrder
from routeapp.cover.graph.circulation import balanced, mend
from routeapp.cover.graph.instance import Instance, hops_from
from routeapp.cover.graph.pieces import join_pieces
from routeapp.cover.steps import Steps

STEPS_PER_ROUND, PACE = 30, 1.5
# An arc's stake is its cost, up to this many typical costs: tolls could not keep up with more.
MAX_STAKE = 3
# These are fractions of the stake.
FIRST_PUSH, LAST_PUSH = 0.08, 0.8
LOYALTY, AVERSION = 0.3, 0.08
# Random leanings break ties, such as half a unit each way along a street.
LEANING, LATE_LEANING = 0.2, 0.5
VERTICES_PER_PATCH = (150, 1000)


def dive(
    program: FirstOrder, rounds: int, rng: np.random.Generator, bias: Floats | float = 0.0
) -> Steps[Ints]:
    """Find a tour near the LP's flow. The `bias` favours each arc by that share of its stake."""
    instance = program.instance
    stake = np.minimum(instance.costs, MAX_STAKE * program.typical_cost)
    leaning = rng.normal(0, LEANING, instance.arc_count)
    for number, push in enumerate(np.geomspace(FIRST_PUSH, LAST_PUSH, rounds)):
        used = np.minimum(program.flow, 1)
        if number > rounds / 2:
            leaning += rng.normal(0, LATE_LEANING, len(used)) * (np.abs(used - 0.5) < 0.25)
        program.bonus = stake * (push * (2 * used - 1 + leaning) + bias)
        yield from program.optimise(STEPS_PER_ROUND, PACE)
        if rounds_left := rounds - 1 - number:
            yield from _add_cuts(program, rounds_left, rng)
    flow = yield from balanced(instance, np.rint(program.flow).astype(np.int64))
    joined = yield from join_pieces(instance, flow)
    return (yield from mend(instance, flow if joined is None else joined))


def _add_cuts(program: FirstOrder, rounds_left: int, rng: np.random.Generator) -> Steps[None]:
    """Add the cuts that the flow violates. The dearer kinds of separation take turns."""
    instance = program.instance
    program.drop_idle(rounds=5)
    reach = instance.vertex_count if rounds_left % 3 == 2 else SHORT_REACH
    program.add((yield from violated_cuts(instance, program.flow, 0.2, reach)))
    if rounds_left % 3 == 0:
        yield from add_parity(program, rng, SHORT_PARITY_CUT)


def loyalty_to(instance: Instance, tour: Ints, rng: np.random.Generator) -> Floats:
    """Return a bias that holds a dive to a tour, except in scattered patches.

    The patches' gains can then be taken one by one.
    """
    count = instance.vertex_count
    centres = rng.choice(count, count // rng.integers(*VERTICES_PER_PATCH) + 1)
    hops = hops_from(instance, centres) + rng.random(count)
    held = hops > np.median(hops)
    return np.where(tour > 0, LOYALTY, -LOYALTY) * held[instance.tails].astype(np.float64)


def aversion_to(tour: Ints) -> Floats:
    """Return a bias against a tour's arcs, which decides close calls the other way.

    Left alone, dives from one LP repeat its mistakes.
    """
    return np.where(tour > 0, -AVERSION, AVERSION)
