"""A tour as a ring of stops joined by shortest paths, with three edits that can be undone."""

from typing import NamedTuple

import numpy as np

from routeapp.arrays import Ints
from routeapp.cover.compiled import inner, kernel, plain
from routeapp.cover.graph.dijkstra import NONE
from routeapp.cover.graph.instance import ROOT, Instance, Lists
from routeapp.cover.search.distances import DistanceCache, distance

INSERTED, REMOVED, EXCHANGED = range(3)


class Stops(NamedTuple):
    """`after[v]` is NONE unless v is a stop; `leg[v]` is the cost from v to the next stop.

    `held[s]` counts the stops in set s. A row of `edits` is a kind, two vertices and two old legs.
    """

    after: Ints
    before: Ints
    leg: Ints
    cost: Ints
    held: Ints
    sets_of: Lists
    edits: Ints
    edit_count: Ints


def new_stops(instance: Instance, order: Ints, legs: Ints) -> Stops:
    after = np.full(instance.vertex_count, NONE)
    before = np.full(instance.vertex_count, NONE)
    leg = np.full(instance.vertex_count, NONE)
    after[order] = np.roll(order, -1)
    before[order] = np.roll(order, 1)
    leg[order] = legs
    first, members = instance.members
    held = np.add.reduceat((after[members] != NONE).astype(np.int64), first[:-1])
    # In one step a vertex can leave, return and leave again; and there are two exchanges.
    edits = np.empty((3 * instance.vertex_count + 2, 5), dtype=np.int64)
    cost, edit_count = np.array([legs.sum()]), np.zeros(1, dtype=np.int64)
    return Stops(after, before, leg, cost, held, instance.sets_of, edits, edit_count)


def stop_order(stops: Stops) -> Ints:
    order = np.empty(np.count_nonzero(stops.after != NONE), dtype=np.int64)
    _follow(stops.after, order)
    return order


@kernel
def _follow(after: Ints, order: Ints) -> None:
    order[0] = ROOT
    for at in range(1, len(order)):
        order[at] = after[order[at - 1]]


@inner
def _link(stops: Stops, tail: int, head: int, leg: int) -> None:
    stops.after[tail] = head
    stops.before[head] = tail
    stops.leg[tail] = leg


@inner
def _count(stops: Stops, vertex: int, change: int) -> None:
    for at in range(stops.sets_of.first[vertex], stops.sets_of.first[vertex + 1]):
        stops.held[stops.sets_of.items[at]] += change


@inner
def _record(stops: Stops, kind: int, one: int, other: int) -> None:
    edits, row = stops.edits, stops.edit_count[0]
    edits[row, 0], edits[row, 1], edits[row, 2] = kind, one, other
    edits[row, 3], edits[row, 4] = stops.leg[one], stops.leg[other]
    stops.edit_count[0] += 1


@inner
def insert(stops: Stops, distances: DistanceCache, previous: int, vertex: int) -> None:
    _record(stops, plain(INSERTED), previous, vertex)
    following = stops.after[previous]
    there, onward = distance(distances, previous, vertex), distance(distances, vertex, following)
    stops.cost[0] += there + onward - stops.leg[previous]
    _link(stops, previous, vertex, there)
    _link(stops, vertex, following, onward)
    _count(stops, vertex, plain(1))


@inner
def unlink(stops: Stops, vertex: int) -> None:
    """Remove a stop, leaving the old path as the leg across it until `shorten` is called."""
    previous = stops.before[vertex]
    _record(stops, plain(REMOVED), previous, vertex)
    _link(stops, previous, stops.after[vertex], stops.leg[previous] + stops.leg[vertex])
    stops.after[vertex] = NONE
    _count(stops, vertex, plain(-1))


@inner
def shorten(stops: Stops, distances: DistanceCache, stop: int) -> None:
    leg = distance(distances, stop, stops.after[stop])
    stops.cost[0] += leg - stops.leg[stop]
    stops.leg[stop] = leg


@inner
def exchange(stops: Stops, distances: DistanceCache, one: int, other: int) -> None:
    """Swap two stops' successors. This splits a ring in two, or joins two rings."""
    _record(stops, plain(EXCHANGED), one, other)
    after_one, after_other = stops.after[one], stops.after[other]
    _link(stops, one, after_other, stops.leg[one])
    _link(stops, other, after_one, stops.leg[other])
    shorten(stops, distances, one)
    shorten(stops, distances, other)


@inner
def undo(stops: Stops, old_cost: int) -> None:
    edits = stops.edits
    for row in range(stops.edit_count[0] - 1, -1, -1):
        kind, one, other = edits[row, 0], edits[row, 1], edits[row, 2]
        after_one, after_other = stops.after[one], stops.after[other]
        if kind == INSERTED:
            _link(stops, one, after_other, edits[row, 3])
            stops.after[other] = NONE
            _count(stops, other, plain(-1))
        else:
            _link(stops, one, other if kind == REMOVED else after_other, edits[row, 3])
            _link(stops, other, after_one, edits[row, 4])
            if kind == REMOVED:
                _count(stops, other, plain(1))
    stops.cost[0] = old_cost
