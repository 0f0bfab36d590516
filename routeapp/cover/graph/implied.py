"""Reductions of the sets: members that a tour cannot meet first, and sets that others imply."""

from typing import NamedTuple

import numpy as np

from routeapp.arrays import Ints
from routeapp.cover.compiled import inner, kernel
from routeapp.cover.graph.instance import ROOT, Instance, Lists, Memberships, Star, memberships_of
from routeapp.cover.steps import Steps, slices

# A search that meets this many vertices is taken to have escaped to the root.
POCKET_SIZE = 40


class Pocket(NamedTuple):
    """`wall[v]` is the set that v is in; `seen[v]` the search that last met it."""

    wall: Ints
    seen: Ints
    queue: Ints


def trimmed_sets(instance: Instance) -> Steps[Memberships]:
    """Drop from each set the members that can be reached, or left, only through its others."""
    kept = np.ones(len(instance.members.items), dtype=np.int64)
    for star in (instance.entering, instance.leaving):
        pocket = Pocket(
            wall=np.full(instance.vertex_count, -1),
            seen=np.full(instance.vertex_count, -1),
            queue=np.empty(POCKET_SIZE, dtype=np.int64),
        )
        for start, end in slices(instance.set_count, 5000):
            _trim(star, instance.members, pocket, kept, start, end)
            yield
    sets, vertices = memberships_of(instance)
    return Memberships(sets[kept > 0], vertices[kept > 0])


@inner
def _is_walled_in(star: Star, pocket: Pocket, member: int, search: int) -> bool:
    pocket.queue[0] = member
    done, size = 0, 1
    while done < size:
        vertex = pocket.queue[done]
        done += 1
        for at in range(star.first[vertex], star.first[vertex + 1]):
            end = star.ends[at]
            if pocket.seen[end] == search or pocket.wall[end] == pocket.wall[member]:
                continue
            if end == ROOT or size == POCKET_SIZE:
                return False
            pocket.seen[end] = search
            pocket.queue[size] = end
            size += 1
    return True


@kernel
def _trim(star: Star, members: Lists, pocket: Pocket, kept: Ints, start: int, end: int) -> None:
    for number in range(start, end):
        entries = range(members.first[number], members.first[number + 1])
        for at in entries:
            if kept[at]:
                pocket.wall[members.items[at]] = number
        for at in entries:
            if kept[at] and _is_walled_in(star, pocket, members.items[at], at):
                kept[at] = 0
                pocket.wall[members.items[at]] = -1


def minimal_sets(instance: Instance) -> Memberships:
    """Drop the sets that contain another, since meeting that one meets them."""
    kept = np.ones(instance.set_count, dtype=np.int64)
    marks = np.full(instance.vertex_count, -1)
    _drop_supersets(instance.members, instance.sets_of, marks, kept)
    sets, vertices = memberships_of(instance)
    return Memberships(sets[kept[sets] > 0], vertices[kept[sets] > 0])


@kernel
def _drop_supersets(members: Lists, sets_of: Lists, marks: Ints, kept: Ints) -> None:
    for number in range(len(kept)):
        if not kept[number]:
            continue
        rarest, fewest = 0, len(kept) + 1
        for at in range(members.first[number], members.first[number + 1]):
            vertex = members.items[at]
            marks[vertex] = number
            if sets_of.first[vertex + 1] - sets_of.first[vertex] < fewest:
                rarest, fewest = vertex, sets_of.first[vertex + 1] - sets_of.first[vertex]
        for entry in range(sets_of.first[rarest], sets_of.first[rarest + 1]):
            other, shared = sets_of.items[entry], 0
            for at in range(members.first[other], members.first[other + 1]):
                shared += marks[members.items[at]] == number
            if other != number and shared == members.first[number + 1] - members.first[number]:
                kept[other] = 0
