"""For a district in a large map: drop whatever lies on no shortest path that a tour could need."""

import numpy as np
from scipy.sparse.csgraph import connected_components

from routeapp.arrays import Ints
from routeapp.arrays.graphs import adjacency
from routeapp.cover.compiled import inner, kernel
from routeapp.cover.graph.dijkstra import NONE, Frontier, new_frontier, settle, start_at
from routeapp.cover.graph.instance import (
    ROOT,
    Instance,
    Star,
    SubInstance,
    arcs_of,
    hops_from,
    memberships_of,
    restrict,
)
from routeapp.cover.steps import Steps

# With fewer vertices outside the sets, or more to settle in all, the searches would not pay.
MIN_OUTSIDE, MAX_WORK = 1000, 30_000_000
WORK_PER_CALL = 500_000
TOWN_HOPS, HOLE_VERTICES = 3, 100


def without_outskirts(instance: Instance) -> Steps[SubInstance]:
    """Drop the vertices that no shortest path among the root and the sets' vertices needs."""
    count = instance.vertex_count
    wanted = np.minimum(instance.sets_of.sizes, 1)
    useful = np.ones(count, dtype=np.int64)
    if count - wanted.sum() >= max(MIN_OUTSIDE, 0.6 * count):
        useful = yield from on_shortest_paths(instance, wanted)
        if useful.all():
            useful = yield from on_shortest_paths(instance, _town(instance))
    return restrict(count, arcs_of(instance), memberships_of(instance), np.flatnonzero(useful))


def _town(instance: Instance) -> Ints:
    """Find the sets' vertices, those around them, and the holes that these enclose.

    A search starts from every way out of the town, so it pays to have few of them.
    """
    count = instance.vertex_count
    graph = adjacency(count, instance.tails, instance.heads)
    hops = hops_from(instance, np.unique(instance.members.items), limit=TOWN_HOPS)
    outside = np.flatnonzero(np.isinf(hops))
    _, part = connected_components(graph[outside][:, outside], directed=False)
    town = np.ones(count, dtype=np.int64)
    town[outside[np.bincount(part)[part] > HOLE_VERTICES]] = 0
    return town


def on_shortest_paths(instance: Instance, wanted: Ints) -> Steps[Ints]:
    """Mark the vertices on shortest paths between wanted ones; or all, if that is too much work.

    The root gets searches of its own, so that a distant one does not widen all the others.
    """
    frontier, useful, root = new_frontier(instance), wanted.copy(), np.array([ROOT])
    useful[ROOT] = 1
    _mark_paths(instance.entering, instance.heads, frontier, root, wanted, useful)
    _mark_paths(instance.leaving, instance.tails, frontier, root, wanted, useful)
    # A path that leaves the wanted vertices does so from one of these.
    sources = np.unique(instance.tails[wanted[instance.tails] > wanted[instance.heads]])
    done = work = 0
    while done < len(sources):
        done += _mark_paths(
            instance.leaving, instance.tails, frontier, sources[done:], wanted, useful
        )
        work += WORK_PER_CALL
        if work * len(sources) > MAX_WORK * done:
            return np.ones_like(useful)
        yield
    return useful


@inner
def _mark_path(origins: Ints, frontier: Frontier, wanted: Ints, useful: Ints, vertex: int) -> None:
    """Back as far as the last wanted vertex, whose own path is marked already."""
    while frontier.via[vertex] != NONE:
        vertex = origins[frontier.via[vertex]]
        if wanted[vertex]:
            break
        useful[vertex] = 1


@kernel
def _mark_paths(
    star: Star, origins: Ints, frontier: Frontier, sources: Ints, wanted: Ints, useful: Ints
) -> int:
    """Mark the shortest paths from some sources. Return how many sources it got through."""
    total = work = 0
    for flag in wanted:
        total += flag
    for number in range(len(sources)):
        if work > WORK_PER_CALL:
            return number
        start_at(frontier, sources[number])
        found = 0
        while found < total:
            vertex = settle(frontier, star)
            work += 1
            if wanted[vertex]:
                found += 1
                _mark_path(origins, frontier, wanted, useful, vertex)
    return len(sources)
