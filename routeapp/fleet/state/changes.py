"""Counts a plan's changes from the reference plan, and finds the price that keeps them in bounds.

The annealer sees one cluster at a time, so it cannot hold a limit on the whole plan. It pays a
price for each change instead, which moves after every sweep: a Lagrangian multiplier.
"""

import numpy as np

from routeapp.fleet.problem import ChangeLimit
from routeapp.fleet.state.rounds import Rounds, by_stream

_SETTLED = 100.0
_FIRST = 4.0
_LEAST = 0.05
"""In costs of an average address: where none are allowed, where some are, and the lowest."""
_AIM = 0.98
"""Of what is allowed. A plan that is just over it would be of no use."""
_STEEPEST_FALL = 0.4
_STEEPEST_RISE = 2.0
_HIGHEST = 1e4


def count_changed(plan: Rounds) -> int:
    """Add up the sizes of the jobs that have changed, each once however often it is done."""
    changed = 0
    for stream, rounds in by_stream(plan).items():
        of_jobs = np.zeros(stream.count, dtype=np.int64)
        for planned in rounds:
            np.maximum.at(of_jobs, planned.jobs, planned.changes)
        changed += int(of_jobs.sum())
    return changed


class ChangePrice:
    """What the annealer pays for one visit to one address in another round than before."""

    def __init__(self, limit: ChangeLimit, address_cost: float) -> None:
        self._allowed, self._address_cost = limit.allowed, address_cost
        self._factor = _FIRST if limit.allowed else _SETTLED
        self.least = _LEAST * address_cost
        """A change that saves less is not worth making, even where it is allowed."""

    @property
    def value(self) -> float:
        return self._factor * self._address_cost

    def adapt(self, changed: int, unavoidable: int) -> None:
        """Follow a sweep that left so many changed, of which some were needed to keep limits."""
        aim = max(_AIM * self._allowed, unavoidable)
        if changed > aim:
            rise = min(changed / aim, _STEEPEST_RISE) if aim else _STEEPEST_RISE
            self._factor = min(self._factor * rise**2, _HIGHEST)
        elif unavoidable < self._allowed:
            self._factor = max(self._factor * max(changed / aim, _STEEPEST_FALL) ** 0.5, _LEAST)
