"""What the solver is asked: a digraph, a root, and sets of vertices to touch."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import Self

import numpy as np

from routeapp.arrays import Bools, Ints
from routeapp.errors import InputError
from routeapp.words import tr

# Shortest paths and the LP add costs up as floats, which are exact to 2**53.
MAX_TOTAL_COST = 2**52


def frozen_ints(values: object, name: str) -> Ints:
    """Make a read-only int64 copy. Fractions are refused rather than rounded."""
    array = np.asarray(values)
    if array.ndim != 1 or (array.size and array.dtype.kind not in "iu"):
        raise InputError(f"{name} must be a flat list of whole numbers")
    copy = array.astype(np.int64)
    copy.flags.writeable = False
    return copy


def _all_below(values: Ints, limit: int) -> bool:
    return bool(np.all((values >= 0) & (values < limit)))


@dataclass(frozen=True, eq=False)
class Digraph:
    """Arcs with whole costs of 0 or more. Loops and parallel arcs are allowed."""

    vertex_count: int
    tails: Ints
    heads: Ints
    costs: Ints

    def __post_init__(self) -> None:
        for name in ("tails", "heads", "costs"):
            object.__setattr__(self, name, frozen_ints(getattr(self, name), name))
        if not len(self.tails) == len(self.heads) == len(self.costs):
            raise InputError("tails, heads and costs differ in length; give one of each per arc")
        if not (
            _all_below(self.tails, self.vertex_count) and _all_below(self.heads, self.vertex_count)
        ):
            raise InputError(f"an arc ends outside vertices 0 to {self.vertex_count - 1}")
        if np.any(self.costs < 0):
            arc = int(np.argmin(self.costs))
            raise InputError(f"arc {arc} costs {self.costs[arc]}; use a cost of 0 or more")
        if self.costs.sum(dtype=np.float64) > MAX_TOTAL_COST:
            raise InputError(
                tr(
                    "the costs add up to more than {most:.1e}; use a larger unit of cost",
                    most=MAX_TOTAL_COST,
                )
            )

    @property
    def arc_count(self) -> int:
        return len(self.tails)


@dataclass(frozen=True, eq=False)
class Requirements:
    """A family of vertex sets. Set `i` is `members[starts[i]:starts[i + 1]]`."""

    starts: Ints
    members: Ints

    def __post_init__(self) -> None:
        for name in ("starts", "members"):
            object.__setattr__(self, name, frozen_ints(getattr(self, name), name))

    @classmethod
    def of(cls, sets: Iterable[Iterable[int]]) -> Self:
        distinct = [sorted(set(vertices)) for vertices in sets]
        starts = np.cumsum([0, *map(len, distinct)])
        return cls(starts, np.array(list(chain.from_iterable(distinct))))

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        members = self.members.tolist()
        return (tuple(members[start:end]) for start, end in pairwise(self.starts.tolist()))

    @property
    def sizes(self) -> Ints:
        return np.diff(self.starts)

    @property
    def owners(self) -> Ints:
        """Return the set that each entry of `members` belongs to."""
        return np.repeat(np.arange(len(self)), self.sizes)

    def met_by(self, visited: Bools) -> Bools:
        """Tell for each set whether it holds a vertex of this mask."""
        return np.bincount(self.owners[visited[self.members]], minlength=len(self)) > 0


@dataclass(frozen=True, eq=False)
class Problem:
    """Find the cheapest closed walk from `root` that visits a vertex of every requirement.

    The graph need not be strongly connected, and a set may hold vertices that are out of reach,
    as long as one of its vertices lies on a closed walk through the root.
    """

    graph: Digraph
    root: int
    requirements: Requirements

    def __post_init__(self) -> None:
        last = self.graph.vertex_count - 1
        if not 0 <= self.root <= last:
            raise InputError(f"the root is {self.root}; use a vertex from 0 to {last}")
        if not _all_below(self.requirements.members, last + 1):
            raise InputError(f"a requirement names a vertex outside 0 to {last}")
