"""Shortest-path costs on demand, with a bounded cache in place of an all-pairs matrix."""

from typing import NamedTuple

import numpy as np

from routeapp.arrays import Ints
from routeapp.cover.compiled import inner, outlined, plain
from routeapp.cover.graph.dijkstra import FAR, Frontier, new_frontier, settle, start_at
from routeapp.cover.graph.instance import Instance, Star, with_costs

# An entry packs a distance above the number of its target, plus one so that 0 is an empty slot.
TARGET_BITS = 23
TARGET_MASK = (1 << TARGET_BITS) - 1
MAX_DISTANCE = 2**39
MAX_SLOTS = 2**25
MAX_ROW = 2048


class Distances(NamedTuple):
    """Row v of `cache` is a hash table of distances from v.

    It holds all that are below both `searched[v]` and `lost[v]`, the least that it had no room for.
    `work[0]` counts settled vertices.
    """

    cache: Ints
    searched: Ints
    lost: Ints
    work: Ints
    leaving: Star
    frontier: Frontier


def coarsened(instance: Instance) -> Instance:
    """With costs in a unit large enough for every distance to fit an entry."""
    unit = int(instance.costs.sum()) // MAX_DISTANCE + 1
    return with_costs(instance, instance.costs // unit)


def new_distances(instance: Instance) -> Distances:
    count = instance.vertex_count
    width = min(1 << count.bit_length(), 1 << (MAX_SLOTS // count).bit_length() - 1, MAX_ROW)
    cache = np.zeros((count, width), dtype=np.int64)
    return Distances(
        cache=cache,
        searched=np.zeros(count, dtype=np.int64),
        lost=np.full(count, FAR),
        work=np.zeros(1, dtype=np.int64),
        leaving=instance.leaving,
        frontier=new_frontier(instance),
    )


@inner
def _slots(cache: Ints, target: int) -> tuple[int, int]:
    """Two homes. The first keeps near vertices, which have near numbers, in one cache line."""
    mask = cache.shape[1] - 1
    return target & mask, (target * 2654435761 >> 15) & mask


@inner
def _holds(entry: int, target: int) -> bool:
    return entry & TARGET_MASK == target + 1


@inner
def distance(distances: Distances, source: int, target: int) -> int:
    return distance_below(distances, source, target, plain(FAR))


@inner
def distance_below(distances: Distances, source: int, target: int, limit: int) -> int:
    """The distance if it is below the limit, and else some figure that is not."""
    home, spare = _slots(distances.cache, target)
    entry = distances.cache[source, home]
    if not _holds(entry, target):
        entry = distances.cache[source, spare]
        if not _holds(entry, target):
            if limit <= min(distances.searched[source], distances.lost[source]):
                return limit
            return _measure(distances, source, target, limit)
    return int(entry >> TARGET_BITS)


@outlined
def _measure(distances: Distances, source: int, target: int, limit: int) -> int:
    """Search, and keep what was found on the way wherever there is a free slot."""
    frontier = distances.frontier
    start_at(frontier, source)
    while True:
        vertex = settle(frontier, distances.leaving)
        distances.work[0] += 1
        reached = frontier.distance[vertex]
        _keep(distances, source, vertex, reached << TARGET_BITS | vertex + 1, vertex == target)
        # Going on to twice the limit spares the searches for limits that are a little higher.
        if vertex == target or reached // 2 > limit:
            distances.searched[source] = max(distances.searched[source], reached)
            return int(reached)


@inner
def _keep(distances: Distances, source: int, vertex: int, entry: int, evict: bool) -> None:
    cache = distances.cache
    home, spare = _slots(cache, vertex)
    if cache[source, home] == 0 or cache[source, home] == entry:
        cache[source, home] = entry
    elif cache[source, spare] == 0 or cache[source, spare] == entry:
        cache[source, spare] = entry
    else:
        lost = cache[source, spare] if evict else entry
        distances.lost[source] = min(distances.lost[source], lost >> TARGET_BITS)
        if evict:
            cache[source, spare] = entry
