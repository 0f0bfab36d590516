"""How hot loops are compiled.

Kernels allocate nothing: their callers pass every array. That lets numba drop reference counting,
which would otherwise cost more than the work in a short function over a tuple of arrays.
"""

import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_INNER: dict[str, Any] = {"no_cpython_wrapper": True, **_OPTIONS}

plain = cast(Callable[[int], int], np.int64)
"""Wraps a constant argument. Numba would otherwise compile the callee anew for each value."""


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It runs without the GIL, and is cached on disk.

    The cache is beside the source, or in the user's cache folder if that is read-only.
    """
    # Numba names a cache file after the function, and misses changes to callees in other files.
    function.__qualname__ += f"_{_source_checksum():08x}"
    return _cached(function, _OPTIONS)


def allocating_kernel(function: Function) -> Function:
    """Like `kernel`, for one that needs lists or arrays of its own and calls no other file."""
    return _cached(function, {})


def _cached(function: Function, options: dict[str, Any]) -> Function:
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, **options)(function))
    except RuntimeError:
        # There is no folder to write to, so every run compiles.
        return cast(Function, numba.njit(nogil=True, **options)(function))


def inner(function: Function) -> Function:
    """Compile a function that only kernels call."""
    return cast(Function, numba.njit(forceinline=True, **_INNER)(function))


def outlined(function: Function) -> Function:
    """Like `inner`, for a rare path that should not be copied into each of its callers."""
    return cast(Function, numba.njit(**_INNER)(function))


@cache
def _source_checksum() -> int:
    """Of the files that hold compiled code, or the tuples that it reads."""
    sources = (path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py")))
    marks = (b"@kernel", b"@inner", b"NamedTuple")
    return zlib.crc32(b"".join(text for text in sources if any(mark in text for mark in marks)))
