"""A compiled search for cheapest paths that also adds up their durations.

scipy's has one weight only, cannot stop at its targets, and holds the interpreter while it runs.
Of equally cheap paths the quickest is taken, so a duration does not depend on who asks for it.
"""

import heapq
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numba import njit

from routeapp.arrays import Bools, Ints
from routeapp.cover.compiled import allocating_kernel
from routeapp.fleet.problem import UNLIMITED


class TimedArcs(NamedTuple):
    """Arcs with their costs and durations, in any order."""

    tail: Ints
    head: Ints
    cost: Ints
    duration: Ints

    @classmethod
    def joined(cls, parts: "Iterable[TimedArcs]") -> "TimedArcs":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def take(self, which: Ints | Bools) -> "TimedArcs":
        return TimedArcs(*(column[which] for column in self))

    def reversed(self) -> "TimedArcs":
        return self._replace(tail=self.head, head=self.tail)


class TimedStar(NamedTuple):
    """Arcs, with their costs and durations, grouped by the vertex that they leave."""

    first: Ints
    arc: Ints
    head: Ints
    cost: Ints
    duration: Ints

    @classmethod
    def of(cls, arcs: TimedArcs, vertex_count: int) -> "TimedStar":
        order = np.argsort(arcs.tail, kind="stable").astype(np.int64)
        first = np.zeros(vertex_count + 1, dtype=np.int64)
        np.cumsum(np.bincount(arcs.tail, minlength=vertex_count), out=first[1:])
        return cls(
            first=first,
            arc=order,
            head=arcs.head[order],
            cost=arcs.cost[order],
            duration=arcs.duration[order],
        )


class Labels(NamedTuple):
    """Working space that one search leaves for its caller to read and the next one wipes."""

    cost: Ints
    duration: Ints
    arc: Ints
    """By which the vertex is reached."""
    wanted: Bools
    touched: Ints
    """Their count, then the vertices that have a label."""

    @classmethod
    def blank(cls, count: int) -> "Labels":
        return cls(
            cost=np.full(count, UNLIMITED, dtype=np.int64),
            duration=np.full(count, UNLIMITED, dtype=np.int64),
            arc=np.full(count, UNLIMITED, dtype=np.int64),
            wanted=np.zeros(count, dtype=bool),
            touched=np.zeros(count + 1, dtype=np.int64),
        )


@allocating_kernel
def search(star: TimedStar, labels: Labels, source: int, targets: Ints, most: int) -> None:
    """Label vertices outward from `source` until all `targets`, or `most` vertices, are final."""
    for vertex in labels.touched[1 : labels.touched[0] + 1]:
        labels.cost[vertex] = labels.duration[vertex] = UNLIMITED
    labels.touched[0] = left = 0
    for vertex in targets:
        left += not labels.wanted[vertex]
        labels.wanted[vertex] = True
    _label(labels, source, 0, 0, -1)
    queue = [(0, 0, source)]
    while queue and left and most:
        cost, duration, vertex = heapq.heappop(queue)
        if cost > labels.cost[vertex] or duration > labels.duration[vertex]:
            continue
        left -= labels.wanted[vertex]
        most -= 1
        for out in range(star.first[vertex], star.first[vertex + 1]):
            head = star.head[out]
            offer = cost + star.cost[out], duration + star.duration[out]
            if offer < (labels.cost[head], labels.duration[head]):
                _label(labels, head, offer[0], offer[1], star.arc[out])
                heapq.heappush(queue, (offer[0], offer[1], head))
    for vertex in targets:
        labels.wanted[vertex] = False


@allocating_kernel
def search_pairs(
    star: TimedStar, labels: Labels, sources: Ints, targets: Ints, most: int, found: Ints
) -> None:
    """Write the cost and the duration from each source to its target into the rows of `found`.

    Consecutive pairs with one source share a search. One that ends at `most` vertices gives the
    best that it has seen.
    """
    first = 0
    for end in range(1, len(sources) + 1):
        if end == len(sources) or sources[end] != sources[first]:
            search(star, labels, sources[first], targets[first:end], most)
            for pair in range(first, end):
                found[0, pair] = labels.cost[targets[pair]]
                found[1, pair] = labels.duration[targets[pair]]
            first = end


@njit(inline="always")
def _label(labels: Labels, vertex: int, cost: int, duration: int, arc: int) -> None:
    if labels.cost[vertex] == UNLIMITED:
        labels.touched[0] += 1
        labels.touched[labels.touched[0]] = vertex
    labels.cost[vertex], labels.duration[vertex], labels.arc[vertex] = cost, duration, arc
