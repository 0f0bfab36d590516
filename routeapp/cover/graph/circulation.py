"""A tour as a circulation: how often it uses each arc. Any Euler walk of it costs the same."""

from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import breadth_first_order

from routeapp.arrays import Ints
from routeapp.arrays.graphs import adjacency
from routeapp.cover.compiled import inner, kernel, plain
from routeapp.cover.graph.dijkstra import (
    NONE,
    Frontier,
    new_frontier,
    offer,
    restart,
    search_between,
    settle,
    shortest_paths,
    start_at,
)
from routeapp.cover.graph.instance import ROOT, Instance, Star
from routeapp.cover.steps import Steps, slices


class Growth(NamedTuple):
    """A flow, and the vertices that it joins to the root so far."""

    flow: Ints
    joined: Ints
    stack: Ints


def visits(instance: Instance, flow: Ints) -> Ints:
    """Count how often the flow passes each vertex."""
    return np.bincount(instance.tails, flow, instance.vertex_count).astype(np.int64)


def flow_through(instance: Instance, vertices: Ints) -> Steps[Ints]:
    """Return the flow of the closed walk that joins these vertices by shortest paths."""
    paths = yield from shortest_paths(instance, vertices, np.roll(vertices, -1))
    return np.bincount(paths.items, minlength=instance.arc_count)


def balanced(instance: Instance, flow: Ints) -> Steps[Ints]:
    """Balance a flow with a path from each vertex where it ends to the nearest where it starts."""
    count, flow, frontier = instance.vertex_count, flow.astype(np.int64), new_frontier(instance)
    surplus = np.bincount(instance.heads, flow, count) - np.bincount(instance.tails, flow, count)
    surplus = surplus.astype(np.int64)
    for start, end in slices(count, 2000):
        _balance(instance, frontier, flow, surplus, start, end)
        yield
    return flow


def mend(instance: Instance, flow: Ints) -> Steps[Ints]:
    """Make a circulation a tour, by a round trip for each set that it does not join to the root.

    A tour comes back unchanged.
    """
    count = instance.vertex_count
    growth = Growth(
        flow=flow.astype(np.int64),
        joined=np.zeros(count, dtype=np.int64),
        stack=np.zeros(count, dtype=np.int64),
    )
    frontier = new_frontier(instance)
    order = _sets_outwards(instance)
    for start, end in slices(len(order), 2000):
        _join_sets(instance, frontier, growth, order[start:end])
        yield
    return growth.flow * growth.joined[instance.tails]


def _sets_outwards(instance: Instance) -> Ints:
    """Order the sets outwards, so that each is near those before it and searches stay short."""
    graph = adjacency(instance.vertex_count, instance.tails, instance.heads)
    rank = np.argsort(breadth_first_order(graph, ROOT, return_predecessors=False))
    first, members = instance.members
    return np.argsort(np.minimum.reduceat(rank[members], first[:-1]), kind="stable")


@inner
def _add_path(tails: Ints, frontier: Frontier, flow: Ints, end: int) -> int:
    """Add the path that the search found to `end`. Returns where it starts."""
    while frontier.via[end] != NONE:
        flow[frontier.via[end]] += 1
        end = tails[frontier.via[end]]
    return end


@kernel
def _balance(
    instance: Instance, frontier: Frontier, flow: Ints, surplus: Ints, start: int, end: int
) -> None:
    for source in range(start, end):
        while surplus[source] > 0:
            start_at(frontier, source)
            sink = source
            while surplus[sink] >= 0:
                sink = settle(frontier, instance.leaving)
            _add_path(instance.tails, frontier, flow, sink)
            surplus[source] -= 1
            surplus[sink] += 1


@inner
def _flood(leaving: Star, growth: Growth, source: int) -> None:
    growth.joined[source] = 1
    growth.stack[0] = source
    size = 1
    while size:
        size -= 1
        vertex = growth.stack[size]
        for arc in range(leaving.first[vertex], leaving.first[vertex + 1]):
            head = leaving.ends[arc]
            if growth.flow[arc] and not growth.joined[head]:
                growth.joined[head] = 1
                growth.stack[size] = head
                size += 1


@kernel
def _join_sets(instance: Instance, frontier: Frontier, growth: Growth, sets: Ints) -> None:
    _flood(instance.leaving, growth, plain(ROOT))
    first, members = instance.members
    for number in sets:
        restart(frontier)
        met = False
        for at in range(first[number], first[number + 1]):
            met |= growth.joined[members[at]] != 0
            offer(frontier, members[at], plain(0), plain(NONE))
        if met:
            continue
        anchor = members[first[number]]
        while not growth.joined[anchor]:
            anchor = settle(frontier, instance.leaving)
        member = _add_path(instance.tails, frontier, growth.flow, anchor)
        search_between(frontier, instance.leaving, anchor, member)
        _add_path(instance.tails, frontier, growth.flow, member)
        while member != anchor:
            _flood(instance.leaving, growth, member)
            member = instance.tails[frontier.via[member]]
        _flood(instance.leaving, growth, anchor)


def euler_walk(instance: Instance, flow: Ints) -> Ints:
    """List the arcs of a connected circulation in driving order, from the root."""
    walk = np.empty(flow.sum(), dtype=np.int64)
    _hierholzer(instance.leaving, instance.tails, flow.astype(np.int64), walk)
    return walk


@inner
def _next_arc(leaving: Star, unused: Ints, vertex: int, previous: int) -> int:
    """Pick an unused arc from the vertex; one that turns back only if there is no other."""
    back = NONE
    for arc in range(leaving.first[vertex], leaving.first[vertex + 1]):
        if unused[arc]:
            if leaving.ends[arc] != previous:
                return arc
            back = arc
    return back


@kernel
def _hierholzer(leaving: Star, tails: Ints, unused: Ints, walk: Ints) -> None:
    """Fill `walk` with an Euler tour, by Hierholzer's method.

    The open trail grows from the front of `walk`, and the finished walk from its back.
    """
    vertex, size, finished = plain(ROOT), 0, len(walk)
    while finished:
        arc = _next_arc(leaving, unused, vertex, tails[walk[size - 1]] if size else NONE)
        if arc != NONE:
            unused[arc] -= 1
            walk[size] = arc
            size += 1
            vertex = leaving.ends[arc]
        elif size:
            size -= 1
            finished -= 1
            walk[finished] = walk[size]
            vertex = tails[walk[finished]]
        else:
            raise ValueError("the flow is not a connected circulation")
