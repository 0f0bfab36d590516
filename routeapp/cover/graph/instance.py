"""A problem in the form that kernels read: strongly connected, simple, and rooted at vertex 0."""

from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import dijkstra

from routeapp.arrays import Floats, Ints
from routeapp.arrays.graphs import adjacency, on_closed_walks
from routeapp.cover.problem import Problem
from routeapp.errors import InputError

ROOT = 0


class Lists(NamedTuple):
    """List `i` is `items[first[i]:first[i + 1]]`."""

    first: Ints
    items: Ints

    def at(self, index: int) -> Ints:
        return self.items[self.first[index] : self.first[index + 1]]

    @property
    def sizes(self) -> Ints:
        return np.diff(self.first)

    @property
    def owners(self) -> Ints:
        """Return the list that each item is in."""
        return np.repeat(np.arange(len(self.first) - 1), self.sizes)


class Star(NamedTuple):
    """The arcs at each vertex, all leaving or all entering it, with their far ends and costs."""

    first: Ints
    arcs: Ints
    ends: Ints
    costs: Ints


class Instance(NamedTuple):
    """Arcs are sorted by tail, then head. No set is empty or holds the root."""

    tails: Ints
    heads: Ints
    costs: Ints
    leaving: Star
    entering: Star
    members: Lists
    sets_of: Lists

    @property
    def vertex_count(self) -> int:
        return len(self.leaving.first) - 1

    @property
    def arc_count(self) -> int:
        return len(self.tails)

    @property
    def set_count(self) -> int:
        return len(self.members.first) - 1


class Arcs(NamedTuple):
    tails: Ints
    heads: Ints
    costs: Ints


class Memberships(NamedTuple):
    """Pairs of a set's label and one of its vertices. Labels need not be consecutive."""

    sets: Ints
    vertices: Ints


class SubInstance(NamedTuple):
    """An instance, and what its vertices and arcs were called in the graph it was cut from."""

    instance: Instance
    vertices: Ints
    arcs: Ints


def grouped(keys: Ints, items: Ints, count: int) -> Lists:
    """List `k` holds the items whose key is `k`, in their given order."""
    first = np.zeros(count + 1, dtype=np.int64)
    np.cumsum(np.bincount(keys, minlength=count), out=first[1:])
    return Lists(first, items[np.argsort(keys, kind="stable")].astype(np.int64, copy=False))


def arcs_of(instance: Instance) -> Arcs:
    return Arcs(instance.tails, instance.heads, instance.costs)


def with_costs(instance: Instance, costs: Ints) -> Instance:
    leaving, entering = (
        star._replace(costs=costs[star.arcs]) for star in (instance.leaving, instance.entering)
    )
    return instance._replace(costs=costs, leaving=leaving, entering=entering)


def memberships_of(instance: Instance) -> Memberships:
    return Memberships(instance.members.owners, instance.members.items)


def hops_from(instance: Instance, sources: Ints, limit: float = np.inf) -> Floats:
    """Count the fewest arcs, taken either way, from any source to each vertex."""
    graph = adjacency(instance.vertex_count, instance.tails, instance.heads)
    hops: Floats = dijkstra(graph, directed=False, indices=sources, min_only=True, limit=limit)
    return hops


def simple_arcs(arcs: Arcs) -> Ints:
    """Pick the cheapest of each bundle of parallel arcs, without loops, sorted by tail and head."""
    pairs = arcs.tails * (arcs.heads.max(initial=0) + 1) + arcs.heads
    order = np.argsort(pairs, kind="stable")
    leads = np.diff(pairs[order], prepend=-1) != 0
    bundled = np.flatnonzero(~(leads & np.roll(leads, -1)))
    arcs_in_bundles = order[bundled]
    order[bundled] = arcs_in_bundles[
        np.lexsort((arcs.costs[arcs_in_bundles], pairs[arcs_in_bundles]))
    ]
    kept: Ints = order[leads & (arcs.tails != arcs.heads)[order]]
    return kept


def build(vertex_count: int, arcs: Arcs, memberships: Memberships) -> tuple[Instance, Ints]:
    """Build an instance on these vertices. Also return the given arc behind each of its arcs."""
    kept = simple_arcs(arcs)
    tails, heads, costs = (values[kept].astype(np.int64, copy=False) for values in arcs)

    def star(near: Ints, far: Ints) -> Star:
        first, order = grouped(near, np.arange(len(near)), vertex_count)
        return Star(first, order, far[order], costs[order])

    sets, vertices = memberships
    wanted = ~np.isin(sets, sets[vertices == ROOT])
    labels, sets = np.unique(sets[wanted], return_inverse=True)
    members = grouped(sets, vertices[wanted], len(labels))
    sets_of = grouped(vertices[wanted], sets, vertex_count)
    instance = Instance(
        tails=tails,
        heads=heads,
        costs=costs,
        leaving=star(tails, heads),
        entering=star(heads, tails),
        members=members,
        sets_of=sets_of,
    )
    return instance, kept


def restrict(vertex_count: int, arcs: Arcs, memberships: Memberships, keep: Ints) -> SubInstance:
    """Cut an instance down to the vertices `keep`, numbered in that order, the root first."""
    number = np.full(vertex_count, -1)
    number[keep] = np.arange(len(keep))
    inside = np.flatnonzero((number[arcs.tails] >= 0) & (number[arcs.heads] >= 0))
    held = number[memberships.vertices] >= 0
    instance, kept = build(
        len(keep),
        Arcs(number[arcs.tails[inside]], number[arcs.heads[inside]], arcs.costs[inside]),
        Memberships(memberships.sets[held], number[memberships.vertices[held]]),
    )
    return SubInstance(instance, keep, inside[kept])


def reachable_part(problem: Problem) -> SubInstance:
    """Return the part of a problem that lies on closed walks through its root."""
    graph, requirements = problem.graph, problem.requirements
    usable = on_closed_walks(graph.vertex_count, graph.tails, graph.heads, problem.root)
    if len(unmet := np.flatnonzero(~requirements.met_by(usable))):
        raise InputError(
            f"no closed walk through the root can meet requirement {unmet[0]} "
            f"({len(unmet)} in all); drop them, or add arcs that lead there and back"
        )
    usable[problem.root] = False
    pairs = np.sort(requirements.owners * graph.vertex_count + requirements.members, kind="stable")
    distinct = pairs[np.diff(pairs, prepend=-1) != 0]
    return restrict(
        graph.vertex_count,
        Arcs(graph.tails, graph.heads, graph.costs),
        Memberships(*np.divmod(distinct, graph.vertex_count)),
        np.concatenate(([problem.root], np.flatnonzero(usable))),
    )
