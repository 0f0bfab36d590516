"""Where something is along a street, and driving from one such point to another."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Literal, NamedTuple, TypeAlias, TypeVar

import numpy as np

from routeapp.arrays import Bools, Floats, Ints

Side: TypeAlias = Literal["right", "left"]

FORWARD, BACKWARD = 0, 1
"""The two columns of every array that has a value for each direction."""
_Directed = TypeVar("_Directed", int, Ints)


def reverse(directed: _Directed) -> _Directed:
    """Return the same link or arc in the other direction. The two are numbered 2n and 2n + 1."""
    return directed ^ 1


class Position(NamedTuple):
    """A point on a street. A junction has one on each of its streets: see `Streets.coincide`."""

    street: int
    offset_m: float
    """From the street's start."""
    side: Side | None = None
    """Seen going forward. None for something on the road itself, or at a junction."""


def as_arrays(positions: Sequence[Position]) -> tuple[Ints, Floats]:
    """Return the positions' streets, and their offsets."""
    streets = np.array([position.street for position in positions], dtype=np.int64)
    return streets, np.array([position.offset_m for position in positions], dtype=np.float64)


class Move(NamedTuple):
    """Driving along one street, between two offsets."""

    street: int
    from_m: float
    to_m: float

    @property
    def forward(self) -> bool:
        return self.to_m > self.from_m

    @property
    def start(self) -> Position:
        return Position(self.street, self.from_m)

    @property
    def end(self) -> Position:
        return Position(self.street, self.to_m)

    def reversed(self) -> "Move":
        return Move(self.street, self.to_m, self.from_m)


class Moves(NamedTuple):
    """Many moves, as arrays."""

    street: Ints
    from_m: Floats
    to_m: Floats

    @classmethod
    def of(cls, moves: Iterable[Move]) -> "Moves":
        street, from_m, to_m = np.fromiter(chain.from_iterable(moves), np.float64).reshape(-1, 3).T
        return cls(street.astype(np.int64), from_m, to_m)

    @property
    def forward(self) -> Bools:
        return self.to_m > self.from_m

    @property
    def length_m(self) -> Floats:
        return np.abs(self.to_m - self.from_m)

    def reversed(self) -> "Moves":
        return Moves(self.street, self.to_m, self.from_m)

    def take(self, indices: Ints | Bools) -> "Moves":
        return Moves(self.street[indices], self.from_m[indices], self.to_m[indices])

    def each(self) -> list[Move]:
        return list(map(Move, self.street.tolist(), self.from_m.tolist(), self.to_m.tolist()))
