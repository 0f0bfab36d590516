"""How hot loops are compiled.

Kernels allocate nothing: their callers pass every array. That lets numba drop reference counting,
which would otherwise cost more than the work in a short function over a tuple of arrays.
"""

import atexit
import shutil
import tempfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])

_CONFIG: Any = numba.config
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_INNER: dict[str, Any] = {"no_cpython_wrapper": True, **_OPTIONS}

plain = cast(Callable[[int], int], np.int64)
"""Wraps a constant argument. Numba would otherwise compile the callee anew for each value."""


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It runs without the GIL, and is cached on disk.

    The cache is beside the source, or in the user's cache folder if that is read-only.
    """
    # Numba names a cache file after the function, and misses changes to callees in other files.
    function.__qualname__ += f"_{_source_checksum(_folders_below(function.__module__)):08x}"
    return _cached(function, _OPTIONS)


def allocating_kernel(function: Function) -> Function:
    """Compile a kernel that needs lists or arrays of its own, and calls no other file."""
    return _cached(function, {})


def _cached(function: Function, options: dict[str, Any]) -> Function:
    compile_ = partial(numba.njit, function, nogil=True, **options)
    with suppress(RuntimeError):  # None of numba's own folders can be written to.
        return cast(Function, compile_(cache=True))
    with suppress(RuntimeError, OSError), _caching_in(_temporary_folder()):
        return cast(Function, compile_(cache=True))
    return cast(Function, compile_())


def cache_environment() -> dict[str, str]:
    """Return the variables with which a child writes its kernels where this process reads them."""
    folder = _temporary_folder() if _temporary_folder.cache_info().currsize else _CONFIG.CACHE_DIR
    return {"NUMBA_CACHE_DIR": folder}


@cache
def _temporary_folder() -> str:
    """Make a cache for this run, through which a child hands over what it has compiled."""
    folder = tempfile.mkdtemp(prefix="routeapp-compiled-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


@contextmanager
def _caching_in(folder: str) -> Iterator[None]:
    before, _CONFIG.CACHE_DIR = _CONFIG.CACHE_DIR, folder
    try:
        yield
    finally:
        _CONFIG.CACHE_DIR = before


def inner(function: Function) -> Function:
    """Compile a function that only kernels call."""
    return cast(Function, numba.njit(forceinline=True, **_INNER)(function))


def outlined(function: Function) -> Function:
    """Compile a rare path that only kernels call, without copying it into each caller."""
    return cast(Function, numba.njit(**_INNER)(function))


def _folders_below(module: str) -> tuple[str, ...]:
    """Return patterns for the folders whose compiled code a kernel in this module may call."""
    if module.startswith("routeapp.fleet."):
        return "cover/**", "fleet/annealing"
    return ("cover/**",)


@cache
def _source_checksum(folders: tuple[str, ...]) -> int:
    """Checksum the files that hold compiled code, or the tuples and records that it reads."""
    package = Path(__file__).parents[1]
    paths = (path for folder in folders for path in sorted(package.glob(f"{folder}/*.py")))
    sources = (path.read_bytes() for path in paths)
    marks = (b"@kernel", b"@inner", b"@outlined", b"@merged", b"NamedTuple", b"np.dtype(")
    return zlib.crc32(b"".join(text for text in sources if any(mark in text for mark in marks)))
