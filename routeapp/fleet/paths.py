"""The cheapest paths on a roadmap, found when asked for. There is no matrix of all pairs."""

import threading
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Ints
from routeapp.fleet.dijkstra import Labels, TimedStar, search
from routeapp.fleet.problem import UNLIMITED, Roadmap
from routeapp.progress import UNWATCHED, Watcher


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


class Paths:
    """May be used from several threads."""

    def __init__(self, roadmap: Roadmap) -> None:
        self.roadmap, graph = roadmap, roadmap.graph
        self._forward = _star(roadmap, graph.tails, graph.heads)
        backward = _star(roadmap, graph.heads, graph.tails)
        self._local = threading.local()
        self._legs: dict[tuple[int, int], Leg] = {}
        self._tip_ways: dict[tuple[int, int], list[TipWay]] = {}
        self._arcs: dict[tuple[int, int], list[int]] = {}
        # Every trip begins and ends at these few, so their whole trees are kept.
        self._from = {v: self._tree(self._forward, v) for v in (roadmap.start, *roadmap.tips)}
        self._to = {v: self._tree(backward, v) for v in (roadmap.end, *roadmap.tips)}

    def _search(self, star: TimedStar, source: int, targets: Ints) -> Labels:
        if not hasattr(self._local, "labels"):
            self._local.labels = Labels.blank(self.roadmap.graph.vertex_count)
        labels: Labels = self._local.labels
        search(star, labels, source, targets)
        return labels

    def _tree(self, star: TimedStar, source: int) -> Ints:
        labels = self._search(star, source, np.arange(self.roadmap.graph.vertex_count))
        return np.stack([labels.cost, labels.duration])

    def leg(self, source: int, target: int) -> Leg:
        if (source, target) not in self._legs:
            cost, duration = self.table([source], [target])[:, 0, 0].tolist()
            self._legs[source, target] = Leg(cost, duration)
        return self._legs[source, target]

    def table(
        self, sources: Sequence[int], targets: Sequence[int], watcher: Watcher = UNWATCHED
    ) -> Ints:
        """A matrix of costs on top of one of durations."""
        table = np.empty((2, len(sources), len(targets)), dtype=np.int64)
        kept = np.array([target in self._to for target in targets])
        sought = np.array(targets, dtype=np.int64)[~kept]
        for row, source in enumerate(sources):
            watcher.check()
            if source in self._from:
                table[:, row, ~kept] = self._from[source][:, sought]
            elif len(sought):
                labels = self._search(self._forward, source, sought)
                table[:, row, ~kept] = labels.cost[sought], labels.duration[sought]
        for column in np.flatnonzero(kept).tolist():
            table[:, :, column] = self._to[targets[column]][:, sources]
        return table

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

    def arcs(self, source: int, target: int) -> list[int]:
        if (source, target) not in self._arcs:
            labels = self._search(self._forward, source, np.array([target]))
            arcs, at = [], target
            while at != source:
                arcs.append(int(labels.arc[at]))
                at = int(self.roadmap.graph.tails[arcs[-1]])
            self._arcs[source, target] = arcs[::-1]
        return self._arcs[source, target]


def _star(roadmap: Roadmap, tails: Ints, heads: Ints) -> TimedStar:
    order = np.argsort(tails, kind="stable")
    first = np.searchsorted(tails[order], np.arange(roadmap.graph.vertex_count + 1))
    return TimedStar(
        first=first.astype(np.int64),
        arc=order.astype(np.int64),
        head=heads[order].astype(np.int64),
        cost=roadmap.graph.costs[order].astype(np.int64),
        duration=roadmap.durations[order].astype(np.int64),
    )
