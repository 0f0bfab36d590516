"""Cutting-plane loops: solve, add the cuts that the solution violates, and solve again."""

from collections.abc import Callable

import numpy as np

from routeapp.cover.bound.connectivity import violated_cuts
from routeapp.cover.bound.first_order import FirstOrder
from routeapp.cover.bound.parity import parity_cuts
from routeapp.cover.bound.relaxation import Relaxation
from routeapp.cover.bound.simplex import Simplex
from routeapp.cover.steps import Steps

# A little capacity on every arc ("creep") brings out the cuts with few arcs first.
CREEP = (0.1, 0.02, 0.0)
ROUGH_CREEP = 0.02
# In most first-order rounds a search for a cut gives up after this many vertices.
SHORT_REACH = 100
FULL_REACH_EVERY = 4
SHORT_PARITY_CUT, LONGEST_PARITY_CUT = 60, 600
# A round's new parity cuts have no more entries than there are arcs, or than this.
MIN_ENTRIES = 20_000
# Over these rounds the pace falls from the first to the second, and parity cuts grow longer.
EARLY_ROUNDS = 60
PACES = (1.0, 0.4)


def solve_exactly(program: Simplex, on_bound: Callable[[float], None]) -> Steps[None]:
    """Solve the paper's LP to its optimum, by adding violated cuts."""
    while True:
        yield from program.optimise()
        on_bound(program.bound())
        program.drop_idle(rounds=5)
        for creep in CREEP:
            if (yield from add_connectivity(program, creep)):
                break
        else:
            return


def solve_roughly(program: FirstOrder, on_bound: Callable[[float], None]) -> Steps[None]:
    """Solve the paper's LP roughly: until four rounds of cuts gain under 0.3%."""
    before = -np.inf
    while True:
        for _ in range(FULL_REACH_EVERY):
            yield from rough_round(program)
        on_bound(bound := program.bound())
        if bound - before <= 0.003 * abs(bound):
            return
        before = bound


def rough_round(program: FirstOrder, rng: np.random.Generator | None = None) -> Steps[None]:
    """Separate, with parity cuts too if given random numbers, then take some steps.

    The first rounds take long steps and short parity cuts, and later ones the reverse.
    """
    instance, rounds = program.instance, program.rounds
    program.drop_idle(rounds=3)
    if rounds:
        turn, phase = divmod(rounds, FULL_REACH_EVERY)
        reach = SHORT_REACH if phase else instance.vertex_count
        creep = ROUGH_CREEP if not phase and turn % 2 == 0 else 0.0
        program.add((yield from violated_cuts(instance, program.flow + creep, 0.05, reach)))
        if rng:
            longest = np.interp(rounds, (0, EARLY_ROUNDS), (SHORT_PARITY_CUT, LONGEST_PARITY_CUT))
            yield from add_parity(program, rng, round(longest))
    yield from program.optimise(pace=float(np.interp(rounds, (0, EARLY_ROUNDS), PACES)))


def add_connectivity(program: Relaxation, creep: float = 0.0) -> Steps[int]:
    cuts = yield from violated_cuts(program.instance, program.flow + creep, program.tolerance)
    return program.add(cuts)


def add_parity(
    program: Relaxation, rng: np.random.Generator, longest: int = LONGEST_PARITY_CUT // 2
) -> Steps[int]:
    cuts = yield from parity_cuts(
        program.balance, program.cuts, program.flow, 20 + longest // 2, rng
    )
    # An inexact flow seems to violate any cut of large demand, and such cuts breed larger ones.
    resolved = cuts.demands * program.tolerance <= 1
    cuts = cuts[resolved & (cuts.lengths <= longest)]
    return program.add(cuts.deepest(program.flow, max(len(program.flow), MIN_ENTRIES)))
