"""Dijkstra's algorithm in pieces, so that each kernel can stop it by a rule of its own."""

from typing import NamedTuple

import numpy as np

from routeapp.arrays import Ints
from routeapp.cover.compiled import inner, kernel, plain
from routeapp.cover.graph.instance import Instance, Lists, Star
from routeapp.cover.steps import Steps

NONE = -1
FAR = 2**61


class Frontier(NamedTuple):
    """One search. A vertex's labels hold only while its `stamp` equals `run[0]`."""

    distance: Ints
    via: Ints
    stamp: Ints
    run: Ints
    heap_keys: Ints
    heap_vertices: Ints
    heap_size: Ints


def new_frontier(instance: Instance) -> Frontier:
    vertices, entries = instance.vertex_count, instance.vertex_count + instance.arc_count
    return Frontier(
        distance=np.zeros(vertices, dtype=np.int64),
        via=np.zeros(vertices, dtype=np.int64),
        stamp=np.zeros(vertices, dtype=np.int64),
        run=np.zeros(1, dtype=np.int64),
        heap_keys=np.zeros(entries, dtype=np.int64),
        heap_vertices=np.zeros(entries, dtype=np.int64),
        heap_size=np.zeros(1, dtype=np.int64),
    )


@inner
def restart(frontier: Frontier) -> None:
    frontier.run[0] += 1
    frontier.heap_size[0] = 0


@inner
def offer(frontier: Frontier, vertex: int, distance: int, via: int) -> None:
    """Label a vertex, unless it is known to be as near already."""
    if frontier.stamp[vertex] == frontier.run[0] and frontier.distance[vertex] <= distance:
        return
    frontier.stamp[vertex] = frontier.run[0]
    frontier.distance[vertex] = distance
    frontier.via[vertex] = via
    keys, vertices = frontier.heap_keys, frontier.heap_vertices
    hole = frontier.heap_size[0]
    frontier.heap_size[0] += 1
    while hole > 0 and keys[(hole - 1) >> 1] > distance:
        parent = (hole - 1) >> 1
        keys[hole], vertices[hole] = keys[parent], vertices[parent]
        hole = parent
    keys[hole], vertices[hole] = distance, vertex


@inner
def start_at(frontier: Frontier, source: int) -> None:
    restart(frontier)
    offer(frontier, source, plain(0), plain(NONE))


@inner
def _drop_top(frontier: Frontier) -> None:
    keys, vertices = frontier.heap_keys, frontier.heap_vertices
    frontier.heap_size[0] -= 1
    size = frontier.heap_size[0]
    hole, child = 0, 1
    while child < size:
        child += keys[child + 1] < keys[child]
        if keys[child] >= keys[size]:
            break
        keys[hole], vertices[hole] = keys[child], vertices[child]
        hole, child = child, 2 * child + 1
    keys[hole], vertices[hole] = keys[size], vertices[size]


@inner
def settle(frontier: Frontier, star: Star) -> int:
    """Settle and return the next nearest vertex, with its arcs relaxed; or NONE at the end."""
    while frontier.heap_size[0] > 0:
        distance, vertex = frontier.heap_keys[0], frontier.heap_vertices[0]
        _drop_top(frontier)
        if distance == frontier.distance[vertex]:
            for at in range(star.first[vertex], star.first[vertex + 1]):
                offer(frontier, star.ends[at], distance + star.costs[at], star.arcs[at])
            return int(vertex)
    return NONE


@inner
def search_between(frontier: Frontier, star: Star, source: int, target: int) -> int:
    """Search until the target is settled. Returns how many other vertices were."""
    start_at(frontier, source)
    settled = 0
    while settle(frontier, star) != target:
        settled += 1
    return settled


@kernel
def _trace_paths(
    entering: Star, heads: Ints, frontier: Frontier, sources: Ints, targets: Ints, paths: Lists
) -> int:
    """Fill `paths` until it is full or enough work is done. Returns the number of paths."""
    size = work = 0
    for pair in range(len(sources)):
        if work > 300_000 or size + len(frontier.via) > len(paths.items):
            return pair
        # Searching backwards leaves the labels in driving order.
        work += search_between(frontier, entering, targets[pair], sources[pair])
        vertex = sources[pair]
        while vertex != targets[pair]:
            paths.items[size] = frontier.via[vertex]
            vertex = heads[frontier.via[vertex]]
            size += 1
        paths.first[pair + 1] = size
    return len(sources)


def shortest_paths(instance: Instance, sources: Ints, targets: Ints) -> Steps[Lists]:
    """Find the arcs of a shortest path from each source to its own target."""
    frontier = new_frontier(instance)
    buffer = Lists(
        np.zeros(len(sources) + 1, dtype=np.int64),
        np.empty(4 * instance.vertex_count + len(sources), dtype=np.int64),
    )
    sizes, arcs = [np.zeros(1, dtype=np.int64)], [np.zeros(0, dtype=np.int64)]
    while len(sources):
        done = _trace_paths(instance.entering, instance.heads, frontier, sources, targets, buffer)
        sizes.append(np.diff(buffer.first[: done + 1]))
        arcs.append(buffer.items[: buffer.first[done]].copy())
        sources, targets = sources[done:], targets[done:]
        yield
    return Lists(np.cumsum(np.concatenate(sizes)), np.concatenate(arcs))


class NearestVertices(NamedTuple):
    """Row `i` lists the wanted vertices nearest to source `i`, without the source itself."""

    vertices: Ints
    distances: Ints


@kernel
def _list_nearest(
    star: Star, frontier: Frontier, sources: Ints, wanted: Ints, nearest: NearestVertices
) -> int:
    work = 0
    for row in range(len(sources)):
        if work > 1_000_000:
            return row
        start_at(frontier, sources[row])
        found = 0
        while found < nearest.vertices.shape[1]:
            vertex = settle(frontier, star)
            work += 2 + star.first[vertex + 1] - star.first[vertex]
            if wanted[vertex] and vertex != sources[row]:
                nearest.vertices[row, found] = vertex
                nearest.distances[row, found] = frontier.distance[vertex]
                found += 1
    return len(sources)


def nearest_among(
    instance: Instance, star: Star, sources: Ints, among: Ints, count: int
) -> Steps[NearestVertices]:
    """Find each source's `count` nearest other vertices of `among`, or all if there are fewer."""
    wanted = np.bincount(among, minlength=instance.vertex_count)
    shape = (len(sources), min(count, len(among) - 1))
    vertices = np.empty(shape, dtype=np.int64)
    distances = np.empty(shape, dtype=np.int64)
    frontier, done = new_frontier(instance), 0
    while done < len(sources):
        rest = NearestVertices(vertices[done:], distances[done:])
        done += _list_nearest(star, frontier, sources[done:], wanted, rest)
        yield
    return NearestVertices(vertices, distances)
