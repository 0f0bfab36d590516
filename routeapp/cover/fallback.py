"""A tour found without compiled code, to show and to keep while the kernels are being compiled.

It always drives on to the nearest vertex that meets a new set.
"""

import heapq
import math
from collections.abc import Callable, Iterator, Sequence

from routeapp.cover.check import check_tour
from routeapp.cover.graph.instance import ROOT, Instance, SubInstance
from routeapp.cover.problem import Problem
from routeapp.cover.tour import Tour
from routeapp.errors import StoppedError
from routeapp.words import tr

VERTICES_BETWEEN_STOPS = 20_000


def fallback_tour(
    problem: Problem,
    part: SubInstance,
    start: Sequence[int] | None,
    should_stop: Callable[[], bool],
) -> Tour:
    """Make a checked tour, with no bound, without compiled code.

    It follows `start`, and then meets the sets that are left.

    Raises StoppedError if it is stopped, unless the problem is small.
    """
    walk = _Walk(part.instance, should_stop)
    if start is not None:
        index_of = {vertex: index for index, vertex in enumerate(part.vertices.tolist())}
        is_closed = len(start) > 0 and start[-1] == problem.root
        for vertex in start[:-1] if is_closed else start:
            if vertex in index_of:
                walk.go_to(index_of[vertex])
    while walk.unmet:
        walk.go_to_a_new_set()
    walk.go_to(ROOT)
    arcs = part.arcs[walk.arcs]
    tour = Tour(arcs, cost=int(problem.graph.costs[arcs].sum()), lower_bound=0.0)
    check_tour(problem, tour)
    return tour


class _Walk:
    """A growing walk from the root. It works on lists, which Python reads faster than arrays."""

    def __init__(self, instance: Instance, should_stop: Callable[[], bool]) -> None:
        self.arcs: list[int] = []
        self.unmet = set(range(instance.set_count))
        self._end = ROOT
        self._tails = instance.tails.tolist()
        self._heads = instance.heads.tolist()
        self._costs = instance.costs.tolist()
        self._first_arc = instance.leaving.first.tolist()
        self._first_set = instance.sets_of.first.tolist()
        self._sets = instance.sets_of.items.tolist()
        self._via: dict[int, int] = {}
        """The arc by which the last search reached each vertex."""
        self._should_stop = should_stop
        self._searched = 0

    def go_to(self, target: int) -> None:
        self._extend(next(vertex for vertex in self._nearest_first() if vertex == target))

    def go_to_a_new_set(self) -> None:
        self._extend(next(filter(self._meets_a_new_set, self._nearest_first())))

    def _meets_a_new_set(self, vertex: int) -> bool:
        return not self.unmet.isdisjoint(self._sets_of(vertex))

    def _sets_of(self, vertex: int) -> list[int]:
        sets: list[int] = self._sets[self._first_set[vertex] : self._first_set[vertex + 1]]
        return sets

    def _nearest_first(self) -> Iterator[int]:
        """Yield the vertices, as Dijkstra's search from the walk's end settles them."""
        queue = [(0, self._end)]
        reached = {self._end: 0}
        self._via.clear()
        while queue:
            cost, vertex = heapq.heappop(queue)
            if cost > reached[vertex]:
                continue
            self._searched += 1
            if self._searched % VERTICES_BETWEEN_STOPS == 0 and self._should_stop():
                raise StoppedError(tr("stopped before there was a tour"))
            yield vertex
            for arc in range(self._first_arc[vertex], self._first_arc[vertex + 1]):
                head, offer = self._heads[arc], cost + self._costs[arc]
                if offer < reached.get(head, math.inf):
                    reached[head], self._via[head] = offer, arc
                    heapq.heappush(queue, (offer, head))

    def _extend(self, target: int) -> None:
        """Extend the walk to a vertex, along the path that the last search found."""
        path, vertex = [], target
        while vertex != self._end:
            self.unmet.difference_update(self._sets_of(vertex))
            path.append(self._via[vertex])
            vertex = self._tails[path[-1]]
        self.arcs += reversed(path)
        self._end = target
