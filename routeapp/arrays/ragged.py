"""Rows of unequal length as flat arrays, so that one operation does the work of a loop."""

from collections.abc import Collection, Sequence
from itertools import chain, pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from routeapp.arrays import Bools, Ints, runs, starts_of

T = TypeVar("T")


class Entries(NamedTuple):
    """One for each value of each row."""

    row: Ints
    value: Ints

    @classmethod
    def of(cls, rows: Sequence[Collection[int]]) -> "Entries":
        return cls(row_of_each(rows), np.fromiter(chain.from_iterable(rows), np.int64))

    def take(self, indices: Ints | Bools) -> "Entries":
        return Entries(self.row[indices], self.value[indices])


class Groups:
    """The indices of an array of keys, looked up by key. One with a negative key is in no group."""

    def __init__(self, keys: Ints, key_count: int) -> None:
        grouped = np.flatnonzero(keys >= 0)
        self._members = grouped[np.argsort(keys[grouped], kind="stable")]
        self._sizes = np.bincount(keys[grouped], minlength=key_count)
        self._starts = starts_of(self._sizes)

    def of(self, key: int) -> list[int]:
        members: list[int] = self._members[self._starts[key] : self._starts[key + 1]].tolist()
        return members

    def of_each(self, keys: Ints) -> Entries:
        """Return a row for each of the keys, with the members of its group in rising order."""
        row, within = runs(self._sizes[keys])
        return Entries(row, self._members[self._starts[keys][row] + within])


def row_of_each(rows: Sequence[Collection[object]]) -> Ints:
    """Lay some rows end to end, and return the row of each value."""
    return np.repeat(np.arange(len(rows)), np.fromiter(map(len, rows), np.int64, len(rows)))


def as_rows(row: Ints, values: Sequence[T], row_count: int) -> list[tuple[T, ...]]:
    """Part values that lie end to end into rows. `row` has the row of each, and never falls."""
    starts, flat = starts_of(np.bincount(row, minlength=row_count)).tolist(), tuple(values)
    return [flat[start:end] for start, end in pairwise(starts)]


def marked(count: int, indices: Ints) -> Bools:
    """Tell for each of `count` indices whether it is among some. Negative ones mark nothing."""
    marks = np.zeros(count, dtype=bool)
    marks[indices[indices >= 0]] = True
    return marks
