"""The cheapest paths on a routing graph, found when asked for. There is no matrix of all pairs."""

import threading
from collections.abc import Container, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from routeapp.arrays import Ints
from routeapp.cover import Digraph
from routeapp.fleet.paths.dijkstra import Labels, TimedArcs, TimedStar, search, search_pairs
from routeapp.fleet.paths.hierarchy import Hierarchy, contracted
from routeapp.fleet.paths.hubs import Hubs
from routeapp.fleet.problem import NO_LEG, Leg
from routeapp.runtime.progress import Watcher

Vertices: TypeAlias = Sequence[int] | Ints


@dataclass(frozen=True, eq=False)
class RoutingGraph:
    """Where the trucks drive. Each goes from `start`, by way of tips, to `end`."""

    graph: Digraph
    durations: Ints
    """Of each arc."""
    start: int
    end: int
    tips: tuple[int, ...]


class Walk(NamedTuple):
    """The cheapest way through some vertices."""

    arcs: Ints
    arcs_before: Ints
    """For each of the vertices, the number of arcs up to it."""


class _Tree(NamedTuple):
    """The cheapest paths from one vertex to all others, or from all others to it."""

    cost: Ints
    duration: Ints
    arc: Ints
    """At each vertex, the one on the way to the tree's root."""

    def leg(self, vertex: int) -> Leg:
        return Leg(self.cost.item(vertex), self.duration.item(vertex))

    def arcs_to_root(self, vertex: int, nearer_end: Ints) -> list[int]:
        if not self.leg(vertex).exists:
            raise LookupError("no path leads from one vertex of a walk to the next")
        arcs = []
        while (arc := self.arc.item(vertex)) >= 0:
            arcs.append(arc)
            vertex = nearer_end.item(arc)
        return arcs


class Paths:
    """May be used from several threads."""

    def __init__(self, routing: RoutingGraph) -> None:
        self.routing, graph = routing, routing.graph
        self._count = int(graph.vertex_count)
        self._arcs = TimedArcs(
            tail=graph.tails.astype(np.int64),
            head=graph.heads.astype(np.int64),
            cost=graph.costs.astype(np.int64),
            duration=routing.durations.astype(np.int64),
        )
        self._forward = TimedStar.of(self._arcs, self._count)
        backward = TimedStar.of(self._arcs.reversed(), self._count)
        self._local = threading.local()
        self._tables: Hierarchy | Hubs | None = None
        self._building = threading.Lock()
        # Every trip begins and ends at these few, so their whole trees are kept.
        self._from = {v: self._tree(self._forward, v) for v in (routing.start, *routing.tips)}
        self._to = {v: self._tree(backward, v) for v in (routing.end, *routing.tips)}

    def _labels(self) -> Labels:
        if not hasattr(self._local, "labels"):
            self._local.labels = Labels.blank(self._count)
        labels: Labels = self._local.labels
        return labels

    def _tree(self, star: TimedStar, source: int) -> _Tree:
        labels = self._labels()
        search(star, labels, source, np.arange(self._count), self._count)
        return _Tree(labels.cost.copy(), labels.duration.copy(), labels.arc.copy())

    def leg(self, source: int, target: int) -> Leg:
        if source in self._from:
            return self._from[source].leg(target)
        if target in self._to:
            return self._to[target].leg(source)
        return Leg(*self._searched(_array([source]), _array([target]))[:, 0].tolist())

    def legs(self, sources: Vertices, targets: Vertices) -> Ints:
        """Return a row of costs and one of durations, from each source to its own target."""
        sources, targets = _array(sources), _array(targets)
        found = np.empty((2, len(sources)), dtype=np.int64)
        is_known = np.zeros(len(sources), dtype=bool)
        for trees, roots, others in ((self._to, targets, sources), (self._from, sources, targets)):
            for root, tree in trees.items():
                in_tree = roots == root
                found[:, in_tree] = tree.cost[others[in_tree]], tree.duration[others[in_tree]]
                is_known |= in_tree
        found[:, ~is_known] = self._searched(sources[~is_known], targets[~is_known])
        return found

    def _searched(self, sources: Ints, targets: Ints) -> Ints:
        found = np.empty((2, len(sources)), dtype=np.int64)
        search_pairs(self._forward, self._labels(), sources, targets, self._count, found)
        return found

    def loop(self, vertex: int) -> Leg:
        """Return the cheapest drive that leaves a vertex and comes back to it."""
        return self._loop(vertex)[0]

    def _loop(self, vertex: int) -> tuple[Leg, int]:
        """Return the loop and its first arc."""
        star, loops = self._forward, [(NO_LEG, -1)]
        for out in range(star.first[vertex], star.first[vertex + 1]):
            back = self.leg(star.head.item(out), vertex)
            whole = Leg(back.cost + star.cost.item(out), back.duration + star.duration.item(out))
            loops.append((whole, star.arc.item(out)))
        return min(loops)

    def _arcs_of_loop(self, vertex: int) -> list[int]:
        loop, first_arc = self._loop(vertex)
        if not loop.exists:
            raise LookupError("no path leads from a vertex of a walk back to it")
        return [first_arc, *self._arcs_between(self._arcs.head.item(first_arc), vertex)]

    def _arcs_between(self, source: int, target: int) -> list[int]:
        if source in self._from:
            return self._from[source].arcs_to_root(target, self._arcs.tail)[::-1]
        if target in self._to:
            return self._to[target].arcs_to_root(source, self._arcs.head)
        labels = self._labels()
        search(self._forward, labels, source, _array([target]), self._count)
        tree = _Tree(labels.cost, labels.duration, labels.arc)
        return tree.arcs_to_root(target, self._arcs.tail)[::-1]

    def walk(self, vertices: Sequence[int], loops: Container[int] = ()) -> Walk:
        """Return the cheapest way through some vertices.

        `loops` has the indices of those that repeat the one before, and are driven to again.
        """
        legs = [
            self._arcs_of_loop(target) if index in loops else self._arcs_between(source, target)
            for index, (source, target) in enumerate(pairwise(vertices), 1)
        ]
        return Walk(
            arcs=_array([arc for leg in legs for arc in leg]),
            arcs_before=np.cumsum([0, *map(len, legs)]),
        )

    def fill(
        self,
        matrices: Sequence[NDArray[Any]],
        sources: Sequence[int],
        targets: Sequence[int],
        watcher: Watcher,
    ) -> bool:
        """Write tables, as `Distances` says. The first call takes some seconds in a city."""
        with self._building:
            if self._tables is None:
                self._tables = contracted(self._arcs, self._count, watcher) or self._hubs(watcher)
        self._tables.fill(matrices, sources, targets, watcher)
        if isinstance(self._tables, Hierarchy):
            return True
        for column, target in enumerate(targets):
            if tree := self._to.get(target):
                for matrix, known in zip(matrices, (tree.cost, tree.duration), strict=False):
                    matrix[:, column] = known[list(sources)]
        return False

    def _hubs(self, watcher: Watcher) -> Hubs:
        return Hubs.of(self._forward, list(self._from), self._paths_from, watcher)

    def _paths_from(self, source: int) -> tuple[Ints, Ints]:
        return self._tree(self._forward, source)[:2]


def _array(vertices: Vertices) -> Ints:
    return np.array(vertices, dtype=np.int64)
