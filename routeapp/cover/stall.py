"""When a search has gained nothing for so long that it may as well end.

It has stalled when the gap has kept its size for the patience, and for as long again as it had run
before. That is processor time, which a busy machine does not use up.
"""

import math
import time

STALLED_GAP = 0.99
"""A gap that keeps this much of its size has not shrunk."""
PATIENCE_S = 20.0
"""For two workers. More of them do not bring the next bound any sooner."""
PATIENCE_ARCS = 50_000
"""Beyond this size patience grows in proportion, as does the wait for a first bound and dive."""


class StallWatch:
    """Its clock runs from its making."""

    def __init__(self, arc_count: int, cores: int) -> None:
        self._patience_s = PATIENCE_S * max(arc_count / PATIENCE_ARCS, 1) * max(cores / 2, 1)
        self._began = time.process_time()
        self._last_gain_s = 0.0
        self._gap_to_beat = math.inf

    def note(self, gap: float) -> None:
        """Record the gap, which is the cost less the bound, as it is now."""
        if gap < self._gap_to_beat:
            self._gap_to_beat = STALLED_GAP * gap
            self._last_gain_s = time.process_time() - self._began

    def has_stalled(self) -> bool:
        return time.process_time() - self._began > self._patience_s + 2 * self._last_gain_s
