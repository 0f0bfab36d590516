"""How hot loops are compiled.

Kernels allocate nothing: their callers pass every array. That lets numba drop reference counting,
which would otherwise cost more than the work in a short function over a tuple of arrays.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_INNER: dict[str, Any] = {"no_cpython_wrapper": True, **_OPTIONS}

plain = cast(Callable[[int], int], np.int64)
"""Wraps a constant argument. Numba would otherwise compile the callee anew for each value."""


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It runs without the GIL, and is cached on disk."""
    return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))


def inner(function: Function) -> Function:
    """Compile a function that only kernels call."""
    return cast(Function, numba.njit(forceinline=True, **_INNER)(function))


def outlined(function: Function) -> Function:
    """Like `inner`, for a rare path that should not be copied into each of its callers."""
    return cast(Function, numba.njit(**_INNER)(function))
