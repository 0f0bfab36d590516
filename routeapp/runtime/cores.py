"""How many processor cores a search may keep busy."""

import os
import sys

MOST_CORES = 256
USUAL_CORES = 8
"""Without a setting. Each further worker holds a copy of the search's state."""


def usable_cores(at_most: int | None = None) -> int:
    """Count the cores that this process is allowed to run on, up to the setting."""
    if sys.platform == "linux":
        available = len(os.sched_getaffinity(0))
    else:
        available = os.cpu_count() or 1
    return min(available, at_most or USUAL_CORES)
