"""The cheapest paths on a roadmap, found when asked for. There is no matrix of all pairs."""

import threading
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from routeapp.arrays import Ints
from routeapp.fleet.dijkstra import Labels, TimedArcs, TimedStar, search, search_pairs, search_walk
from routeapp.fleet.hierarchy import Hierarchy, contracted
from routeapp.fleet.problem import UNLIMITED, Roadmap
from routeapp.progress import UNWATCHED, Watcher

Vertices: TypeAlias = Sequence[int] | Ints


class Leg(NamedTuple):
    """What a drive, or several on end, costs and how long it takes."""

    cost: int
    duration: int

    def then(self, other: "Leg") -> "Leg":
        return Leg(self.cost + other.cost, self.duration + other.duration)

    @property
    def exists(self) -> bool:
        return self.cost < UNLIMITED


class TipWay(NamedTuple):
    """A drive by way of a tip. The leg's duration includes the tipping."""

    leg: Leg
    tip: int


class Walk(NamedTuple):
    """The cheapest way through some vertices."""

    arcs: Ints
    arcs_before: Ints
    """For each of the vertices, the number of arcs up to it."""


class Paths:
    """May be used from several threads."""

    def __init__(self, roadmap: Roadmap) -> None:
        self.roadmap, graph = roadmap, roadmap.graph
        self._count = int(graph.vertex_count)
        self._arcs = TimedArcs(
            tail=graph.tails.astype(np.int64),
            head=graph.heads.astype(np.int64),
            cost=graph.costs.astype(np.int64),
            duration=roadmap.durations.astype(np.int64),
        )
        self._forward = TimedStar.of(self._arcs, self._count)
        backward = TimedStar.of(self._arcs.reversed(), self._count)
        self._local = threading.local()
        self._hierarchy: Hierarchy | None = None
        self._tip_ways: dict[tuple[int, int], list[TipWay]] = {}
        # Every trip begins and ends at these few, so their whole trees are kept.
        self._from = {v: self._tree(self._forward, v) for v in (roadmap.start, *roadmap.tips)}
        self._to = {v: self._tree(backward, v) for v in (roadmap.end, *roadmap.tips)}

    def _labels(self) -> Labels:
        if not hasattr(self._local, "labels"):
            self._local.labels = Labels.blank(self._count)
        labels: Labels = self._local.labels
        return labels

    def _tree(self, star: TimedStar, source: int) -> Ints:
        labels = self._labels()
        search(star, labels, source, np.arange(self._count), self._count)
        return np.stack([labels.cost, labels.duration])

    def leg(self, source: int, target: int) -> Leg:
        if source in self._from:
            return Leg(*self._from[source][:, target].tolist())
        if target in self._to:
            return Leg(*self._to[target][:, source].tolist())
        return Leg(*self.legs([source], [target])[:, 0].tolist())

    def legs(self, sources: Vertices, targets: Vertices) -> Ints:
        """From each source to its own target: a row of costs on top of one of durations."""
        found = np.empty((2, len(sources)), dtype=np.int64)
        search_pairs(
            self._forward, self._labels(), _array(sources), _array(targets), self._count, found
        )
        return found

    def walk(self, vertices: Vertices) -> Walk:
        before = np.zeros(len(vertices), dtype=np.int64)
        arcs = search_walk(self._forward, self._arcs.tail, self._labels(), _array(vertices), before)
        return Walk(_array(arcs), before)

    def hierarchy(self, watcher: Watcher = UNWATCHED) -> Hierarchy:
        """For tables of many paths. The first call builds it, which takes a while in a city."""
        if self._hierarchy is None:
            self._hierarchy = contracted(self._arcs, self._count, watcher)
        return self._hierarchy

    @cached_property
    def time_home(self) -> Ints:
        """From each vertex to the end, by way of the quickest tip and with the tipping."""
        end, tipping = self.roadmap.end, self.roadmap.tipping
        by_tip = [self._to[tip][1] + self.leg(tip, end).duration for tip in self.roadmap.tips]
        return np.asarray(np.min(by_tip, axis=0) + tipping)

    @cached_property
    def time_out_and_home(self) -> Ints:
        """From the start to each vertex, and home from there."""
        return np.asarray(self._from[self.roadmap.start][1] + self.time_home)

    def ways_by_tip(self, source: int, target: int) -> list[TipWay]:
        """The ways from one vertex to another with a tipping between that are worth taking.

        The first is the cheapest. Each of the others is dearer and quicker than the one before.
        """
        if (source, target) not in self._tip_ways:
            tipping = Leg(0, self.roadmap.tipping)
            ways = sorted(
                TipWay(self.leg(source, tip).then(tipping).then(self.leg(tip, target)), tip)
                for tip in self.roadmap.tips
            )
            worthwhile = ways[:1]
            for way in ways[1:]:
                if way.leg.exists and way.leg.duration < worthwhile[-1].leg.duration:
                    worthwhile.append(way)
            self._tip_ways[source, target] = worthwhile
        return self._tip_ways[source, target]

    def cheapest_by_tip(self, source: int, target: int) -> TipWay:
        return self.ways_by_tip(source, target)[0]

    def quickest_by_tip(self, source: int, target: int) -> TipWay:
        return self.ways_by_tip(source, target)[-1]


def _array(vertices: Vertices) -> Ints:
    return np.array(vertices, dtype=np.int64)
