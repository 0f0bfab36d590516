"""A first tour: drive on to whichever vertex nearby meets new sets at the least cost for each."""

from typing import NamedTuple

import numpy as np

from routeapp.arrays import Ints
from routeapp.cover.compiled import inner, kernel
from routeapp.cover.graph.dijkstra import FAR, NONE, Frontier, new_frontier, settle, start_at
from routeapp.cover.graph.instance import ROOT, Instance, Lists, Star
from routeapp.cover.steps import Steps

# A search goes on to this many times the cost of the nearest vertex that meets a new set.
LOOKAHEAD = 3
WORK_PER_CALL = 300_000


class Trail(NamedTuple):
    """A walk from the root, as a flow.

    `end[0]` is where it stands, `left[0]` counts the unmet sets, and `work[0]` settled vertices.
    """

    flow: Ints
    end: Ints
    unmet: Ints
    left: Ints
    work: Ints


def greedy_tour(instance: Instance) -> Steps[Ints]:
    trail = Trail(
        flow=np.zeros(instance.arc_count, dtype=np.int64),
        end=np.array([ROOT]),
        unmet=np.ones(instance.set_count, dtype=np.int64),
        left=np.array([instance.set_count]),
        work=np.zeros(1, dtype=np.int64),
    )
    frontier = new_frontier(instance)
    while trail.left[0] or trail.end[0] != ROOT:
        _extend(instance, frontier, trail)
        yield
    return trail.flow


@inner
def _new_sets(sets_of: Lists, unmet: Ints, vertex: int) -> int:
    count = 0
    for at in range(sets_of.first[vertex], sets_of.first[vertex + 1]):
        count += unmet[sets_of.items[at]]
    return count


@inner
def _next_target(leaving: Star, sets_of: Lists, frontier: Frontier, trail: Trail) -> int:
    """The root once all sets are met."""
    start_at(frontier, trail.end[0])
    best, target, horizon = np.inf, NONE, FAR
    vertex = settle(frontier, leaving)
    while vertex != NONE and frontier.distance[vertex] <= horizon:
        trail.work[0] += 1
        if vertex == ROOT and trail.left[0] == 0:
            return vertex
        cost, gain = frontier.distance[vertex], _new_sets(sets_of, trail.unmet, vertex)
        if gain > 0 and cost / gain < best:
            horizon = min(horizon, LOOKAHEAD * cost)
            best, target = cost / gain, vertex
        vertex = settle(frontier, leaving)
    return target


@kernel
def _extend(instance: Instance, frontier: Frontier, trail: Trail) -> None:
    sets_of, trail.work[0] = instance.sets_of, 0
    while trail.work[0] < WORK_PER_CALL and (trail.left[0] or trail.end[0] != ROOT):
        vertex = _next_target(instance.leaving, sets_of, frontier, trail)
        trail.end[0] = vertex
        while frontier.via[vertex] != NONE:
            for at in range(sets_of.first[vertex], sets_of.first[vertex + 1]):
                trail.left[0] -= trail.unmet[sets_of.items[at]]
                trail.unmet[sets_of.items[at]] = 0
            trail.flow[frontier.via[vertex]] += 1
            vertex = instance.tails[frontier.via[vertex]]
