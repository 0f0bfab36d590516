"""Cutting-plane loops: solve, add the cuts that the solution violates, and solve again."""

from collections.abc import Callable

import numpy as np

from routeapp.cover.bound.connectivity import violated_cuts
from routeapp.cover.bound.cuts import Cuts
from routeapp.cover.bound.first_order import FirstOrder
from routeapp.cover.bound.parity import parity_cuts
from routeapp.cover.bound.relaxation import Relaxation
from routeapp.cover.bound.simplex import Simplex
from routeapp.cover.steps import Steps

# A little capacity on every arc ("creep") brings out the cuts with few arcs first.
CREEP = (0.1, 0.02, 0.0)
# In most first-order rounds a search for a cut gives up after this many vertices.
SHORT_REACH = 100
FULL_REACH_EVERY = 4
SHORT_PARITY_CUT, LONGEST_PARITY_CUT = 60, 300
EARLY_ROUNDS = 40
TIGHT = 1.1


def solve_exactly(program: Simplex, on_bound: Callable[[float], None]) -> Steps[None]:
    """The optimum of the paper's LP."""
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
    """The paper's LP, until four rounds gain under 0.3%."""
    before = -np.inf
    while True:
        for _ in range(4):
            yield from rough_round(program)
        on_bound(bound := program.bound())
        if bound - before <= 0.003 * abs(bound):
            return
        before = bound


def rough_round(program: FirstOrder) -> Steps[None]:
    """Add connectivity cuts, then take some steps."""
    program.drop_idle(rounds=3)
    if program.rounds:
        reach = SHORT_REACH if program.rounds % 3 else program.instance.vertex_count
        creep = 0.0 if program.rounds % 2 == 0 else CREEP[0]
        program.add((yield from violated_cuts(program.instance, program.flow + creep, 0.1, reach)))
    yield from program.optimise()


def parity_round(program: FirstOrder, rng: np.random.Generator) -> Steps[None]:
    """Add connectivity and parity cuts, then take some steps.

    The first rounds take long steps and short cuts, and later ones the reverse.
    """
    instance, flow = program.instance, program.flow
    progress = min(program.rounds / EARLY_ROUNDS, 1)
    program.drop_idle(rounds=3)
    if program.rounds:
        # Cuts that are only just met cost the LP nothing, but parity cuts can be made of them.
        tight = yield from violated_cuts(instance, flow / TIGHT, 0.05, SHORT_REACH)
        program.add(tight[tight.slack(flow) < -0.05])
        if program.rounds % FULL_REACH_EVERY == 2:
            program.add((yield from violated_cuts(instance, flow, 0.05)))
        longest = round(np.interp(progress, (0, 1), (SHORT_PARITY_CUT, LONGEST_PARITY_CUT)))
        yield from add_parity(program, rng, longest, also_from=tight)
    yield from program.optimise(pace=1 - progress / 2)


def add_connectivity(program: Relaxation, creep: float = 0.0) -> Steps[int]:
    cuts = yield from violated_cuts(program.instance, program.flow + creep, program.tolerance)
    return program.add(cuts)


def add_parity(
    program: Relaxation,
    rng: np.random.Generator,
    longest: int = LONGEST_PARITY_CUT,
    also_from: Cuts | None = None,
) -> Steps[int]:
    rows = program.cuts if also_from is None else program.cuts + program.new_among(also_from)
    cuts = yield from parity_cuts(program.balance, rows, program.flow, rng)
    # An inexact flow seems to violate any cut of large demand, and such cuts breed larger ones.
    resolved = cuts.demands * program.tolerance <= 1
    return program.add(cuts[resolved & (np.diff(cuts.matrix.indptr) <= longest)])
