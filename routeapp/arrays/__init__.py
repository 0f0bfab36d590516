"""Short names for the array types in annotations, and the layout of runs in a flat array."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Bools: TypeAlias = NDArray[np.bool_]
Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.signedinteger[Any]]


def starts_of(counts: Ints) -> Ints:
    """Lay runs of these lengths end to end. Return where each starts, and where the last ends."""
    return np.append(0, np.cumsum(counts)).astype(np.int64)


def runs(counts: Ints) -> tuple[Ints, Ints]:
    """Lay runs of these lengths end to end. Return each entry's run, and its index in that."""
    run = np.repeat(np.arange(len(counts)), counts)
    return run, np.arange(len(run)) - starts_of(counts)[run]


def either_way(per_direction: Bools) -> Bools:
    """Tell for each row whether it is true in either of its two directions."""
    return per_direction[:, 0] | per_direction[:, 1]


def sums(index: Ints, values: Floats | Ints | Bools, count: int) -> Floats:
    """Add up, for each of `count` indices, the values that have it."""
    return np.bincount(index, values, minlength=count).astype(np.float64)
