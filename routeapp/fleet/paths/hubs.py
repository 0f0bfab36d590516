"""Tables of paths on a graph that has no small hierarchy, such as a city of even blocks.

Many paths there are about as cheap as each other, so that hardly a shortcut can be spared. A table
is then exact only near each source. Beyond that it has the cheapest path by way of a hub, whose
paths to all vertices are kept. That is a real path, and so never too cheap.
"""

import heapq
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from routeapp.arrays import Bools, Ints
from routeapp.cover.compiled import allocating_kernel
from routeapp.fleet.paths.dijkstra import TimedStar
from routeapp.fleet.problem import UNLIMITED
from routeapp.runtime.progress import Watcher

_HUBS = 128
_HUBS_NEAR = 6
"""The search from some sources goes on until each has met so many."""
_SOURCES_AT_ONCE = 16
_DURATION_BITS = 28
"""A label is one number: its cost, and below that so many bits of its duration."""
_FAR = 2**61
_DEAREST = (_FAR >> _DURATION_BITS) - 1
_SLOWEST = (1 << _DURATION_BITS) - 1


class Hubs(NamedTuple):
    star: TimedStar
    weights: Ints
    """Of the star's arcs, as labels."""
    number: Ints
    """Of each vertex among the hubs, or -1."""
    labels: Ints
    """A row for each hub, and a column for each vertex."""

    @classmethod
    def of(
        cls,
        star: TimedStar,
        sites: Sequence[int],
        paths_from: Callable[[int], tuple[Ints, Ints]],
        watcher: Watcher,
    ) -> "Hubs":
        """Take the sites, and then again and again the vertex that is farthest from all hubs.

        `paths_from` gives the costs and the durations from one vertex to all.
        """
        count = len(star.first) - 1
        index, labels = np.full(count, -1), np.empty((len(sites) + _HUBS, count), dtype=np.int64)
        is_a_junction, nearest = np.diff(star.first) > 2, np.full(count, _FAR)
        rng = np.random.default_rng(0)
        for number in range(len(labels)):
            watcher.check()
            # A draw that leans to far vertices follows the streets, where the farthest would not.
            drawn = rng.choice(np.flatnonzero(is_a_junction) if is_a_junction.any() else count, 8)
            hub = sites[number] if number < len(sites) else drawn[(nearest[drawn] % _FAR).argmax()]
            index[hub], labels[number] = number, _packed(*paths_from(int(hub)))
            nearest = np.minimum(nearest, labels[number])
        return cls(star, _packed(star.cost, star.duration), index, labels)

    def fill(
        self,
        matrices: Sequence[NDArray[Any]],
        sources: Sequence[int],
        targets: Sequence[int],
        watcher: Watcher,
    ) -> None:
        """Write the costs into the first matrix, and the durations into the second, if any.

        It is quickest if sources that follow each other lie near one another.
        """
        rows, columns = np.array(sources, dtype=np.int64), np.array(targets, dtype=np.int64)
        from_hubs = np.ascontiguousarray(self.labels[:, columns])
        labels = np.full((len(self.number), _SOURCES_AT_ONCE), _FAR)
        for first in range(0, len(rows), _SOURCES_AT_ONCE):
            watcher.check()
            some = rows[first : first + _SOURCES_AT_ONCE]
            found = _rows(self.star, self.weights, self.number, from_hubs, labels, some, columns)
            for matrix, part in zip(
                matrices, (found >> _DURATION_BITS, found & _SLOWEST), strict=False
            ):
                matrix[first : first + len(some)] = np.where(found < _FAR, part, UNLIMITED)


def _packed(costs: Ints, durations: Ints) -> Ints:
    labels = np.minimum(costs, _DEAREST) << _DURATION_BITS | np.minimum(durations, _SLOWEST)
    return np.where(costs < UNLIMITED, labels, _FAR)


@allocating_kernel
def _rows(
    star: TimedStar,
    weights: Ints,
    hub_index: Ints,
    from_hubs: Ints,
    labels: Ints,
    sources: Ints,
    targets: Ints,
) -> Ints:
    """Return the labels from each source to each target. `labels` is blank working space."""
    is_touched, hubs = _spread(star, weights, hub_index, labels, sources)
    found = np.empty((len(sources), len(targets)), dtype=np.int64)
    for row in range(len(sources)):
        for column, target in enumerate(targets):
            found[row, column] = labels[target, row] if is_touched[target] else _FAR
        for hub in hubs:
            there, onward = labels[hub, row], from_hubs[hub_index[hub]]
            for column in range(len(targets)):
                found[row, column] = min(found[row, column], there + onward[column])
    for vertex in np.flatnonzero(is_touched):
        labels[vertex] = _FAR
    return found


@allocating_kernel
def _spread(
    star: TimedStar, weights: Ints, hub_index: Ints, labels: Ints, sources: Ints
) -> tuple[Bools, list[int]]:
    """Search from all sources at once, with a label for each. Return what it has met.

    A vertex is scanned again when any of its labels falls, which is seldom if the sources lie close
    (Yanagisawa, 2010). The inner loop compiles to vector instructions.
    """
    is_touched, is_queued, is_met = np.zeros((3, len(hub_index)), dtype=np.bool_)
    queue, hubs_of_source = [(0, source) for source in sources], np.zeros(len(sources))
    hubs: list[int] = []
    for row, source in enumerate(sources):
        labels[source, row], is_touched[source] = 0, True
    has_enough = False
    while queue and not has_enough:
        _, vertex = heapq.heappop(queue)
        is_queued[vertex] = False
        if hub_index[vertex] >= 0 and not is_met[vertex]:
            is_met[vertex] = True
            hubs.append(vertex)
            hubs_of_source += labels[vertex, : len(sources)] < _FAR
            has_enough = hubs_of_source.min() >= _HUBS_NEAR
        for out in range(star.first[vertex], star.first[vertex + 1]):
            head, weight, changes, least = star.head[out], weights[out], 0, _FAR
            own, others = labels[vertex], labels[head]
            for row in range(len(own)):
                label = min(own[row] + weight, others[row])
                changes |= label ^ others[row]
                others[row], least = label, min(least, label)
            if changes and not is_queued[head]:
                is_queued[head] = is_touched[head] = True
                heapq.heappush(queue, (least, head))
    return is_touched, hubs
