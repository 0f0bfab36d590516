"""Tables of cheapest paths between thousands of vertices, from a contraction hierarchy.

Vertices are taken out of the graph, those with few arcs first, and shortcuts keep the costs between
the others. Every cheapest path then has a twin that first rises to vertices that went later, and
then falls. So one pass over the rising arcs and one over the falling ones give a column of a table,
with no queue, and the same two passes serve many columns at once.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from routeapp.arrays import Bools, Ints
from routeapp.cover.compiled import allocating_kernel
from routeapp.fleet.paths.dijkstra import Labels, TimedArcs, TimedStar, search_pairs
from routeapp.fleet.problem import UNLIMITED
from routeapp.runtime.progress import Watcher

_COLUMNS_AT_ONCE = 32
_WITNESS_VERTICES = 30
"""A search for a path that makes a shortcut needless gives up after so many."""
_SHORTCUTS_AT_ONCE = 20_000
_MANY_ARCS = 150_000
_DENSE = 6
"""Arcs for each vertex."""


class Hierarchy(NamedTuple):
    """Each list of arcs is in the order in which their lower ends were taken out."""

    vertex_count: int
    rising: TimedArcs
    falling: TimedArcs

    def fill(
        self,
        matrices: Sequence[NDArray[Any]],
        sources: Sequence[int],
        targets: Sequence[int],
        watcher: Watcher,
    ) -> None:
        """Write the costs into the first matrix, and the durations into the second, if any."""
        # Costs spread backwards from some targets at a time, which are then side by side in a row.
        near_targets = self._above(targets, self.falling.reversed())
        near_sources = self._above(sources, self.rising)
        arcs = TimedArcs.joined(
            [
                self.falling.reversed().take(np.flatnonzero(near_targets[self.falling.head])),
                self.rising.reversed().take(np.flatnonzero(near_sources[self.rising.tail])[::-1]),
            ]
        )
        index = np.cumsum(near_targets | near_sources) - 1
        arcs = arcs._replace(tail=index[arcs.tail], head=index[arcs.head])
        rows, columns = index[list(sources)], index[list(targets)]
        labels = np.empty((2, index[-1] + 1, _COLUMNS_AT_ONCE), dtype=np.int64)
        for first in range(0, len(columns), _COLUMNS_AT_ONCE):
            watcher.check()
            some = columns[first : first + _COLUMNS_AT_ONCE]
            labels.fill(UNLIMITED)
            labels[:, some, np.arange(len(some))] = 0
            _relax(arcs, labels[0], labels[1])
            for matrix, found in zip(matrices, labels, strict=False):
                matrix[:, first : first + len(some)] = found.take(rows, axis=0)[:, : len(some)]

    def _above(self, vertices: Sequence[int], upward: TimedArcs) -> Bools:
        reached = np.zeros(self.vertex_count, dtype=bool)
        reached[list(vertices)] = True
        _spread(upward, reached)
        return reached


@allocating_kernel
def _spread(arcs: TimedArcs, reached: Bools) -> None:
    for arc in range(len(arcs.tail)):
        reached[arcs.head[arc]] |= reached[arcs.tail[arc]]


@allocating_kernel
def _relax(arcs: TimedArcs, costs: Ints, durations: Ints) -> None:
    """Take each arc in turn, for every column. The inner loop compiles to vector instructions."""
    for arc in range(len(arcs.tail)):
        tail, head = np.uint64(arcs.tail[arc]), np.uint64(arcs.head[arc])
        arc_cost, arc_duration = arcs.cost[arc], arcs.duration[arc]
        for column in range(costs.shape[1]):
            cost, duration = costs[tail, column] + arc_cost, durations[tail, column] + arc_duration
            old_cost, old_duration = costs[head, column], durations[head, column]
            better = (cost < old_cost) | ((cost == old_cost) & (duration < old_duration))
            costs[head, column] = cost if better else old_cost
            durations[head, column] = duration if better else old_duration


def contracted(arcs: TimedArcs, vertex_count: int, watcher: Watcher) -> Hierarchy | None:
    """Take out all vertices, in rounds of which no two are neighbours.

    Return None if the graph grows dense while it is still large: the rest would take minutes.
    """
    labels, names = Labels.blank(vertex_count), np.arange(vertex_count)
    depth = np.zeros(vertex_count, dtype=np.int64)
    arcs = _without_parallels(arcs, vertex_count)
    none = arcs.take(names[:0])
    rising, falling = [none], [none]
    while len(arcs.tail):
        watcher.check()
        if len(arcs.tail) > max(_MANY_ARCS, _DENSE * len(names)):
            return None
        going = _least_important(arcs, depth)
        entering, leaving = arcs.take(going[arcs.head]), arcs.take(going[arcs.tail])
        rising.append(_renamed(leaving, names))
        falling.append(_renamed(entering, names))
        np.maximum.at(depth, leaving.head, depth[leaving.tail] + 1)
        np.maximum.at(depth, entering.tail, depth[entering.head] + 1)
        star = TimedStar.of(arcs, len(names))
        shortcuts = _needed(_through(entering, star), star, labels, watcher)
        arcs = TimedArcs.joined([arcs.take(~going[arcs.tail] & ~going[arcs.head]), shortcuts])
        names, depth = names[~going], depth[~going]
        arcs = _without_parallels(_renamed(arcs, np.cumsum(~going) - 1), len(names))
    return Hierarchy(vertex_count, TimedArcs.joined(rising), TimedArcs.joined(falling))


def _renamed(arcs: TimedArcs, names: Ints) -> TimedArcs:
    return arcs._replace(tail=names[arcs.tail], head=names[arcs.head])


def _without_parallels(arcs: TimedArcs, vertex_count: int) -> TimedArcs:
    """Keep the cheapest, then quickest, arc between each two vertices, sorted by their tails."""
    order = np.argsort(arcs.tail * vertex_count + arcs.head, kind="stable")
    arcs = arcs.take(order[arcs.tail[order] != arcs.head[order]])
    is_first = np.diff(arcs.tail * vertex_count + arcs.head, prepend=-1) != 0
    pair, best = np.cumsum(is_first) - 1, arcs.take(is_first)
    np.minimum.at(best.cost, pair, arcs.cost)
    best.duration.fill(UNLIMITED)
    cheapest = arcs.cost == best.cost[pair]
    np.minimum.at(best.duration, pair[cheapest], arcs.duration[cheapest])
    return best


def _least_important(arcs: TimedArcs, depth: Ints) -> Bools:
    """Pick the vertices that add fewer arcs than any neighbour. `depth` spreads them out."""
    count = len(depth)
    ins, outs = np.bincount(arcs.head, minlength=count), np.bincount(arcs.tail, minlength=count)
    importance = (ins * outs - ins - outs + depth) * count
    importance += np.random.default_rng(0).permutation(count)
    going = np.ones(count, dtype=bool)
    going[np.where(importance[arcs.tail] > importance[arcs.head], arcs.tail, arcs.head)] = False
    return going


def _through(entering: TimedArcs, star: TimedStar) -> TimedArcs:
    """Join each of the entering arcs to each arc that follows it."""
    counts = np.diff(star.first)[entering.head]
    before = entering.take(np.repeat(np.arange(len(counts)), counts))
    after = np.repeat(star.first[entering.head] - np.cumsum(counts) + counts, counts)
    after += np.arange(len(after))
    return TimedArcs(
        tail=before.tail,
        head=star.head[after],
        cost=before.cost + star.cost[after],
        duration=before.duration + star.duration[after],
    )


def _needed(shortcuts: TimedArcs, star: TimedStar, labels: Labels, watcher: Watcher) -> TimedArcs:
    """Keep the shortcuts for which no cheaper path is found."""
    needed = np.empty(len(shortcuts.tail), dtype=bool)
    for first in range(0, len(needed), _SHORTCUTS_AT_ONCE):
        watcher.check()
        some = slice(first, first + _SHORTCUTS_AT_ONCE)
        tails, heads = shortcuts.tail[some], shortcuts.head[some]
        found = np.empty((2, len(tails)), dtype=np.int64)
        search_pairs(star, labels, tails, heads, _WITNESS_VERTICES, found)
        needed[some] = shortcuts.cost[some] <= found[0]
    return shortcuts.take(needed)
