"""Long work is written as a generator that yields every few hundredths of a second.

Whoever drives it can stop it at any yield, or interleave two jobs in a fixed order.
"""

import heapq
from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from typing import TypeAlias, TypeVar, cast

Result = TypeVar("Result")
Steps: TypeAlias = Generator[None, None, Result]


def finish(steps: Steps[Result]) -> Result:
    """Run to the end without a pause."""
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return cast(Result, end.value)


def unless(steps: Steps[Result], gives_up: Callable[[], bool]) -> Steps[Result | None]:
    """Run the steps and return their result, or None if they are given up at a pause."""
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return cast(Result, end.value)
        if gives_up():
            return None
        yield


def slices(count: int, size: int) -> Iterator[tuple[int, int]]:
    """Cut `range(count)` into (start, end) pairs of at most `size`."""
    size = max(size, 1)
    return ((start, min(start + size, count)) for start in range(0, count, size))


def in_turn(jobs: list[tuple[Steps[None], float]]) -> Steps[None]:
    """Interleave the jobs until all have ended. Each gets steps in proportion to its share."""
    due = [(0.0, number) for number in range(len(jobs))]
    while due:
        turn, number = heapq.heappop(due)
        job, share = jobs[number]
        with suppress(StopIteration):
            next(job)
            heapq.heappush(due, (turn + 1 / share, number))
        yield
