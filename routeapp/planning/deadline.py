"""When a search has to end, for the whole plan to keep its time limit."""

import math
import time

_LEAST_SEARCH_S = 0.3
"""After the first tour, however late that came."""
_FINISHING_PER_PREPARING = 0.4
"""Until it is measured: the last route takes about this share of what costs and rules did."""


class Deadline:
    """The clock runs from its making, but not while the solver is compiled."""

    def __init__(self, limit_s: float) -> None:
        self._began, self._limit_s = time.monotonic(), limit_s
        self._compiling_since: float | None = None
        self._earliest_end = math.inf
        self.finishing_s = 0.0
        """What is kept back to price and check the last route."""

    def note_prepared(self) -> None:
        """Record that costs and rules are worked out, which tells how long finishing will take."""
        self.finishing_s = _FINISHING_PER_PREPARING * (time.monotonic() - self._began)

    def note_compiling(self, is_compiling: bool) -> None:
        now = time.monotonic()
        if self._compiling_since is not None:
            self._began += now - self._compiling_since
        self._compiling_since = now if is_compiling else None

    def note_tour(self) -> None:
        """Record that the search has a tour to give, so that it may be ended."""
        self._earliest_end = min(self._earliest_end, time.monotonic() + _LEAST_SEARCH_S)

    def search_s(self) -> float:
        """Return the time for a search that starts now. It always gets a moment."""
        return max(self._end() - time.monotonic(), min(self._limit_s, _LEAST_SEARCH_S))

    def is_near(self) -> bool:
        """Tell whether a route that is made now for display would hold up the last one."""
        is_compiling = self._compiling_since is not None
        return not is_compiling and time.monotonic() + self.finishing_s >= self._end()

    def has_passed(self) -> bool:
        return time.monotonic() >= max(self._end(), self._earliest_end)

    def _end(self) -> float:
        return self._began + self._limit_s - self.finishing_s
