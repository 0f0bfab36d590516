"""Shortest-path costs on demand, with a bounded cache in place of an all-pairs matrix.

Each vertex remembers a ball of the vertices nearest to it. Longer searches are rationed while moves
are being weighed, so that a step costs little more in a city than in a village.
"""

from typing import NamedTuple

import numpy as np

from routeapp.arrays import Ints
from routeapp.cover.compiled import inner, outlined, plain
from routeapp.cover.graph.dijkstra import FAR, NONE, Frontier, new_frontier, settle, start_at
from routeapp.cover.graph.instance import Instance, Star, with_costs

# An entry packs a distance above the number of its target, plus one so that 0 is an empty slot.
TARGET_BITS = 23
TARGET_MASK = (1 << TARGET_BITS) - 1
MAX_DISTANCE = 2**39
MAX_SLOTS = 2**25
MAX_ROW = 1024
FILLED_SHARE = 0.6
SOURCE, ENTRY, IS_EXACT = range(3)


class DistanceCache(NamedTuple):
    """Row v of `balls` is a hash table of all the distances from v that are below `radius[v]`.

    A row of `far_pairs` holds a distance beyond a ball, or a figure that it is not below.
    `work[0]` counts settled vertices, and `ration[0]` those that weighing moves may yet settle.
    """

    balls: Ints
    radius: Ints
    is_full: Ints
    far_pairs: Ints
    work: Ints
    ration: Ints
    leaving: Star
    frontier: Frontier


def coarsened(instance: Instance) -> Instance:
    """Scale the costs down to a unit large enough for every distance to fit an entry."""
    unit = int(instance.costs.sum()) // MAX_DISTANCE + 1
    return with_costs(instance, instance.costs // unit)


def new_distances(instance: Instance) -> DistanceCache:
    count = instance.vertex_count
    width = min(2 << count.bit_length(), 1 << (MAX_SLOTS // count).bit_length() - 1, MAX_ROW)
    return DistanceCache(
        balls=np.zeros((count, width), dtype=np.int64),
        radius=np.zeros(count, dtype=np.int64),
        is_full=np.zeros(count, dtype=np.int64),
        far_pairs=np.zeros((min(16 << count.bit_length(), 2**20), 3), dtype=np.int64),
        work=np.zeros(1, dtype=np.int64),
        ration=np.zeros(1, dtype=np.int64),
        leaving=instance.leaving,
        frontier=new_frontier(instance),
    )


@inner
def _holds(entry: int, target: int) -> bool:
    return entry & TARGET_MASK == target + 1


@inner
def _slot(balls: Ints, source: int, target: int) -> int:
    """Find the target's slot in the source's hash table, or the empty slot where it belongs."""
    mask = balls.shape[1] - 1
    slot = (target * 2654435761 >> 15) & mask
    while balls[source, slot] and not _holds(balls[source, slot], target):
        slot = (slot + 1) & mask
    return int(slot)


@inner
def distance(distances: DistanceCache, source: int, target: int) -> int:
    return distance_below(distances, source, target, plain(FAR))


@inner
def distance_below(distances: DistanceCache, source: int, target: int, limit: int) -> int:
    """Return the distance if it is below the limit, and else some figure that is not.

    A distance beyond the ball counts as not below a limit while the ration is used up.
    """
    entry = distances.balls[source, _slot(distances.balls, source, target)]
    if entry:
        return int(entry >> TARGET_BITS)
    if limit <= distances.radius[source]:
        return limit
    return _measure(distances, source, target, limit)


@outlined
def _measure(distances: DistanceCache, source: int, target: int, limit: int) -> int:
    if not distances.is_full[source]:
        found = _grow_ball(distances, source, target, limit)
        if found < FAR or limit <= distances.radius[source]:
            return found
    pair = distances.far_pairs[
        ((source * 40503 + target) * 2654435761 >> 15) & (len(distances.far_pairs) - 1)
    ]
    is_known = pair[SOURCE] == source and _holds(pair[ENTRY], target)
    if is_known and (pair[IS_EXACT] or pair[ENTRY] >> TARGET_BITS >= limit):
        return int(pair[ENTRY] >> TARGET_BITS)
    if limit < FAR and distances.ration[0] <= 0:
        return limit
    frontier, vertex = distances.frontier, plain(NONE)
    start_at(frontier, source)
    while vertex != target and (vertex == NONE or frontier.distance[vertex] < limit):
        vertex = settle(frontier, distances.leaving)
        distances.work[0] += 1
        distances.ration[0] -= limit < FAR
    pair[SOURCE], pair[IS_EXACT] = source, vertex == target
    pair[ENTRY] = frontier.distance[vertex] << TARGET_BITS | target + 1
    return int(frontier.distance[vertex])


@inner
def _grow_ball(distances: DistanceCache, source: int, target: int, limit: int) -> int:
    """Cache more distances from the source. Return the target's, or FAR if it is not reached."""
    frontier, balls, found = distances.frontier, distances.balls, plain(FAR)
    start_at(frontier, source)
    for _ in range(int(FILLED_SHARE * balls.shape[1])):
        vertex = settle(frontier, distances.leaving)
        distances.work[0] += 1
        if vertex == NONE:
            break
        reached = frontier.distance[vertex]
        balls[source, _slot(balls, source, vertex)] = reached << TARGET_BITS | vertex + 1
        distances.radius[source] = reached
        if vertex == target:
            found = reached
        # Going half as far again spares the searches for limits that are a little higher.
        if reached - reached // 3 > min(found, limit):
            return found
    distances.is_full[source] = 1
    return found
