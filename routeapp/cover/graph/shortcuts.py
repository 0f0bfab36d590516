"""Reductions of the graph. They keep every distance between the vertices that remain."""

import numpy as np

from routeapp.arrays import Bools, Ints
from routeapp.cover.compiled import kernel
from routeapp.cover.graph.dijkstra import NONE, Frontier, new_frontier, settle, start_at
from routeapp.cover.graph.instance import (
    ROOT,
    Arcs,
    Instance,
    Star,
    SubInstance,
    arcs_of,
    memberships_of,
    restrict,
)
from routeapp.cover.steps import Steps, slices

WITNESS_VERTICES = 60


def without_detours(instance: Instance) -> Steps[Arcs]:
    """Keep the arcs that no path undercuts. Passing more vertices never harms a tour."""
    frontier = new_frontier(instance)
    distances = instance.costs.copy()
    size = 20_000 * instance.vertex_count // max(instance.arc_count, 1)
    for start, end in slices(instance.vertex_count, size):
        _measure_arcs(instance.leaving, frontier, distances, start, end)
        yield
    kept = distances == instance.costs
    return Arcs(instance.tails[kept], instance.heads[kept], instance.costs[kept])


@kernel
def _measure_arcs(leaving: Star, frontier: Frontier, distances: Ints, start: int, end: int) -> None:
    for tail in range(start, end):
        arcs = range(leaving.first[tail], leaving.first[tail + 1])
        longest = 0
        for arc in arcs:
            longest = max(longest, leaving.costs[arc])
        start_at(frontier, tail)
        for _ in range(WITNESS_VERTICES):
            vertex = settle(frontier, leaving)
            if vertex == NONE or frontier.distance[vertex] >= longest:
                break
        for arc in arcs:
            distances[arc] = frontier.distance[leaving.ends[arc]]


def bypass_vertices(instance: Instance) -> SubInstance:
    """Replace some vertices that are in no set by arcs from each predecessor to each successor."""
    tails, heads, costs = arcs_of(instance)
    gone = _passages(instance)
    # Of two neighbours only one goes in a round. Scrambled ranks shorten a chain by a third.
    rank = np.arange(instance.vertex_count) * 2654435761 % 2**32
    clash = gone[tails] & gone[heads]
    gone[np.where(rank[tails] < rank[heads], tails, heads)[clash]] = False

    into = np.flatnonzero(gone[heads])
    fan = np.diff(instance.leaving.first)[heads[into]]
    before = np.repeat(into, fan)
    offsets = np.arange(len(before)) - np.repeat(np.cumsum(fan) - fan, fan)
    after = instance.leaving.first[heads[before]] + offsets
    arcs = Arcs(
        np.concatenate((tails, tails[before])),
        np.concatenate((heads, heads[after])),
        np.concatenate((costs, costs[before] + costs[after])),
    )
    return restrict(instance.vertex_count, arcs, memberships_of(instance), np.flatnonzero(~gone))


def _passages(instance: Instance) -> Bools:
    """Find the vertices with one way in, one way out, or two neighbours.

    Bypassing them keeps the LP's value.
    """
    leaving, entering = instance.leaving, instance.entering
    outs, ins = np.diff(leaving.first), np.diff(entering.first)
    passage: Bools = (outs == 1) | (ins == 1)
    twos = np.flatnonzero((outs == 2) & (ins == 2))
    successors, predecessors = (
        star.ends[star.first[twos, None] + np.arange(2)] for star in (leaving, entering)
    )
    passage[twos] = np.all(successors == predecessors, axis=1)
    passage[instance.members.items] = False
    passage[ROOT] = False
    return passage
