"""Shares the compiling of the kernels among the processes of a parallel run."""

from contextlib import suppress

from filelock import FileLock, Timeout

from routeapp.runtime.kernels import compile_all

PACKAGES = ("cover", "fleet", "review.matching")
"""Those that have kernels. In this order, two processes get about the same share."""


def compile_each_once(lock_folder):
    """Compile what no other process has begun, and then wait for the rest and load it."""
    waiting = list(PACKAGES)
    for is_blocking in (False, True):
        for package in tuple(waiting):
            lock = FileLock(lock_folder / f"{package}.lock", blocking=is_blocking)
            with suppress(Timeout), lock:
                compile_all(f"routeapp.{package}.warmup:KERNELS")
                waiting.remove(package)
