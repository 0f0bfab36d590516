"""Long work is written as a generator that yields every few hundredths of a second.

Whoever drives it can stop it at any yield, or interleave two jobs in a fixed order.
"""

from collections.abc import Generator, Iterator
from typing import TypeAlias, TypeVar

Result = TypeVar("Result")
Steps: TypeAlias = Generator[None, None, Result]


def finish(steps: Steps[Result]) -> Result:
    """Run to the end without a pause."""
    while True:
        try:
            next(steps)
        except StopIteration as end:
            result: Result = end.value
            return result


def slices(count: int, size: int) -> Iterator[tuple[int, int]]:
    """Cut `range(count)` into (start, end) pairs of at most `size`."""
    size = max(size, 1)
    return ((start, min(start + size, count)) for start in range(0, count, size))


def in_turn(jobs: list[Steps[None]]) -> Steps[None]:
    """One step of each job, round and round, until all have ended."""
    while jobs:
        for job in list(jobs):
            try:
                next(job)
            except StopIteration:
                jobs.remove(job)
            yield
