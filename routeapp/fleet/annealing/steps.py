"""The annealer's compiled loop."""

import math

from routeapp.cover.compiled import inner, kernel, plain
from routeapp.cover.search.rng import below, uniform
from routeapp.fleet.annealing.changes import priced, settle
from routeapp.fleet.annealing.orienting import orient_moved
from routeapp.fleet.annealing.recreate import recreate
from routeapp.fleet.annealing.rewire import rewire
from routeapp.fleet.annealing.ruin import ruin
from routeapp.fleet.annealing.state import Record, Searches

_REWIRINGS = 24
"""Tried in each step. Most are turned down at a glance."""
_STEPS_IN_ONE_PLACE = 32
"""Neighbours read the same parts of the tables, which are then in the processor's cache."""


@kernel
def anneal(searches: Searches, steps: int, temperature: float) -> None:
    """A step tries some rewirings near one consignment, and then ruins and recreates there."""
    search = searches[0]
    present, centre = priced(search), plain(0)
    for step in range(steps):
        if step % _STEPS_IN_ONE_PLACE == 0:
            centre = below(search.rng, search.cluster.consignments)
        centre = _any_near(search, centre)
        for _ in range(_REWIRINGS):
            allowance = -temperature * math.log(uniform(search.rng))
            if rewire(search, _any_near(search, centre), allowance):
                settle(search, priced(search) <= present + allowance)
                present = priced(search)
        most = present - temperature * math.log(uniform(search.rng))
        ruin(search, centre)
        is_whole = recreate(search, most)
        if is_whole:
            orient_moved(search)
        settle(search, is_whole and priced(search) <= most)
        present = priced(search)


@inner
def _any_near(search: Record, item: int) -> int:
    return plain(search.cluster.near[item, below(search.rng, search.cluster.neighbours)])
