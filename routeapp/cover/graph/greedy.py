"""A first tour: drive on to the nearest vertex that meets a new set."""

from typing import NamedTuple

import numpy as np

from routeapp.arrays import Ints
from routeapp.cover.compiled import inner, kernel
from routeapp.cover.graph.dijkstra import NONE, Frontier, new_frontier, settle, start_at
from routeapp.cover.graph.instance import ROOT, Instance, Lists
from routeapp.cover.steps import Steps

WORK_PER_CALL = 300_000


class Trail(NamedTuple):
    """A walk from the root, as a flow. It stands at `end[0]`, with `left[0]` sets unmet."""

    flow: Ints
    end: Ints
    unmet: Ints
    left: Ints


def greedy_tour(instance: Instance) -> Steps[Ints]:
    trail = Trail(
        flow=np.zeros(instance.arc_count, dtype=np.int64),
        end=np.array([ROOT]),
        unmet=np.ones(instance.set_count, dtype=np.int64),
        left=np.array([instance.set_count]),
    )
    frontier = new_frontier(instance)
    while trail.left[0] or trail.end[0] != ROOT:
        _extend(instance, frontier, trail)
        yield
    return trail.flow


@inner
def _meet_sets(sets_of: Lists, trail: Trail, vertex: int) -> bool:
    """Mark a vertex's sets as met, and tell whether any of them was new."""
    before = trail.left[0]
    for at in range(sets_of.first[vertex], sets_of.first[vertex + 1]):
        trail.left[0] -= trail.unmet[sets_of.items[at]]
        trail.unmet[sets_of.items[at]] = 0
    return bool(trail.left[0] < before)


@kernel
def _extend(instance: Instance, frontier: Frontier, trail: Trail) -> None:
    work = 0
    while work < WORK_PER_CALL and (trail.left[0] or trail.end[0] != ROOT):
        start_at(frontier, trail.end[0])
        while True:
            vertex = settle(frontier, instance.leaving)
            work += 1
            if _meet_sets(instance.sets_of, trail, vertex) or (
                vertex == ROOT and not trail.left[0]
            ):
                break
        trail.end[0] = vertex
        while frontier.via[vertex] != NONE:
            trail.flow[frontier.via[vertex]] += 1
            vertex = instance.tails[frontier.via[vertex]]
