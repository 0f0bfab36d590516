"""Remembers the legs that were looked up: a plan keeps most of them from sweep to sweep."""

import numpy as np

from routeapp.arrays import Ints
from routeapp.fleet.problem import Distances, Leg

_SOURCE_SHIFT = 32


class LegCache:
    """May be used from several threads."""

    def __init__(self, distances: Distances) -> None:
        self._distances = distances
        self._costs: dict[int, int] = {}
        self._durations: dict[int, int] = {}

    def one(self, source: int, target: int) -> Leg:
        key = (source << _SOURCE_SHIFT) + target
        if key in self._durations:
            return Leg(self._costs[key], self._durations[key])
        return self._distances.leg(source, target)

    def between(self, sources: Ints, targets: Ints) -> Ints:
        """Return a row of costs and one of durations, from each source to its own target."""
        keys = _keys(sources, targets)
        if new := [index for index, key in enumerate(keys) if key not in self._durations]:
            sources, targets = sources[new].astype(np.int64), targets[new].astype(np.int64)
            self.remember(sources, targets, self._distances.legs(sources, targets))
        rows = [list(map(known.__getitem__, keys)) for known in (self._costs, self._durations)]
        return np.array(rows, dtype=np.int64)

    def remember(self, sources: Ints, targets: Ints, legs: Ints) -> None:
        keys = _keys(sources, targets)
        self._costs.update(zip(keys, legs[0].tolist(), strict=True))
        self._durations.update(zip(keys, legs[1].tolist(), strict=True))


def _keys(sources: Ints, targets: Ints) -> list[int]:
    keys: list[int] = ((sources.astype(np.int64) << _SOURCE_SHIFT) + targets).tolist()
    return keys
