"""The tour cover's linear program over a changing list of cuts, whichever method solves it."""

from abc import ABC, abstractmethod

import numpy as np

from routeapp.arrays import Bools, Floats
from routeapp.cover.bound.certificate import Prices, most_uses
from routeapp.cover.bound.cuts import Cuts, balance_matrix
from routeapp.cover.graph.instance import Instance
from routeapp.cover.steps import Steps


class Relaxation(ABC):
    """Minimise the cost of a circulation that meets the cuts and lies between `low` and `high`."""

    tolerance: float
    """A cut that is short by less than this counts as met."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.balance = balance_matrix(instance)
        self.cuts = Cuts(self.balance[:0], np.zeros(0))
        self.low = np.zeros(instance.arc_count)
        self.high = np.full(instance.arc_count, float(most_uses(instance)))
        self.flow: Floats = np.zeros(instance.arc_count)
        self.prices = Prices(np.zeros(instance.vertex_count), np.zeros(0))
        self._idle_rounds = np.zeros(0, dtype=np.int64)
        self._signature = np.floor(np.random.default_rng(0).random(instance.arc_count) * 2**40)

    @abstractmethod
    def optimise(self) -> Steps[None]:
        """Bring `flow` and `prices` up to date."""

    @abstractmethod
    def bound(self) -> float:
        """Return a bound on every tour between `low` and `high`.

        It holds whatever the prices are.
        """

    def add(self, cuts: Cuts) -> int:
        """Add those that are new, and say how many were."""
        known, offered = (rows.slack(self._signature) for rows in (self.cuts, cuts))
        distinct = np.sort(np.unique(offered, return_index=True)[1])
        new = distinct[~np.isin(offered[distinct], known)]
        if len(new):
            self._append(cuts[new])
        return len(new)

    def drop_idle(self, rounds: int) -> None:
        """Drop the cuts that have been slack and free of toll at this many calls in a row."""
        idle = (self.prices.tolls <= 0) & (self.cuts.slack(self.flow) > self.tolerance)
        self._idle_rounds = (self._idle_rounds + 1) * idle
        if np.any(self._idle_rounds >= rounds):
            self._keep(self._idle_rounds < rounds)

    def _append(self, cuts: Cuts) -> None:
        self.cuts += cuts
        self.prices = self.prices._replace(tolls=np.append(self.prices.tolls, np.zeros(len(cuts))))
        self._idle_rounds = np.append(self._idle_rounds, np.zeros(len(cuts), dtype=np.int64))

    def _keep(self, kept: Bools) -> None:
        self.cuts = self.cuts[kept]
        self.prices = self.prices._replace(tolls=self.prices.tolls[kept])
        self._idle_rounds = self._idle_rounds[kept]
