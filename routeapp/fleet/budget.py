"""What a search may spend, and the clock by which it shares that out."""

import time
from collections.abc import Callable
from dataclasses import dataclass

from routeapp.runtime.cores import usable_cores
from routeapp.runtime.progress import Watcher

ITERATION_S = 0.02
"""An iteration is the work that takes about so long, as in the search for a single tour."""
_COUNTED_WIDTH = 2
_OUT_OF_REACH = 10
"""An iteration limit that stands for so many times the time limit is not reached on any machine."""


@dataclass(frozen=True)
class Budget:
    """With an `iteration_limit` that is reached in time, a seed always gives the same plan."""

    time_limit_s: float
    seed: int = 0
    should_stop: Callable[[], bool] | None = None
    iteration_limit: int | None = None
    cores: int | None = None
    """The most that the search keeps busy. None leaves that to the machine."""


class Clock:
    """Tells real time; or, under an iteration limit, the time that the work done stands for.

    In the second case nothing that a search decides depends on the machine, but for when it has
    to give up.
    """

    def __init__(self, budget: Budget) -> None:
        self._should_stop = budget.should_stop
        self._deadline = time.monotonic() + budget.time_limit_s
        self._counted_s: float | None = None
        self._end = self._deadline
        self.width = usable_cores(budget.cores)
        """The number of searches that are planned to run side by side."""
        limit = budget.iteration_limit
        if limit is not None and limit * ITERATION_S < _OUT_OF_REACH * budget.time_limit_s:
            self._counted_s, self._end, self.width = 0.0, limit * ITERATION_S, _COUNTED_WIDTH
        self.watcher = Watcher(should_stop=self.must_end)

    def now(self) -> float:
        return time.monotonic() if self._counted_s is None else self._counted_s

    def after(self, share: float) -> float:
        """Return the moment at which this share of what is left will have gone."""
        now = self.now()
        return now + min(share, 1) * max(self._end - now, 0)

    def count(self, nominal_s: float) -> None:
        """Note work that is done. Only the thread that hands it out may call this."""
        if self._counted_s is not None:
            self._counted_s += nominal_s

    def must_end(self) -> bool:
        """Tell whether the real time is up, or a stop is asked for."""
        return time.monotonic() > self._deadline or bool(self._should_stop and self._should_stop())

    def is_past(self, moment: float) -> bool:
        return self.now() >= moment or self.must_end()

    def stopwatch(self) -> Callable[[float], float]:
        """Start timing one search.

        The function returned takes the nominal seconds of its work so far, and gives the time used.
        """
        if self._counted_s is not None:
            return lambda nominal_s: nominal_s
        began = time.monotonic()
        return lambda _nominal_s: time.monotonic() - began
