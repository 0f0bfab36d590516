"""Random numbers for kernels. The state is the caller's, so that threads do not share a stream."""

import numpy as np

from routeapp.arrays import Ints
from routeapp.cover.compiled import inner


@inner
def _bits(state: Ints) -> int:
    """Draw the top 31 bits of Knuth's 64-bit linear congruential generator."""
    state[0] = state[0] * 6364136223846793005 + 1442695040888963407
    return int(state[0] >> 33) & 0x7FFFFFFF


@inner
def below(state: Ints, limit: int) -> int:
    return _bits(state) * limit >> 31


@inner
def uniform(state: Ints) -> float:
    """Strictly between 0 and 1."""
    return (_bits(state) + 0.5) / 2**31


def new_state(rng: np.random.Generator) -> Ints:
    return rng.integers(2**62, size=1)
