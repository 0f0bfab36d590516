"""Asadpour, Goemans, Madry, Oveis Gharan and Saberi's tour: a thin tree made Eulerian.

With high probability it costs O(log n / log log n) times the Held-Karp bound.
"""

import math

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from routeapp.arrays import Floats, Ints
from routeapp.cover.bound.cuts import set_cuts
from routeapp.cover.bound.cutting import solve_exactly
from routeapp.cover.bound.simplex import Simplex
from routeapp.cover.graph.instance import Arcs, Instance, Memberships, build, simple_arcs
from routeapp.cover.graph.shortcuts import without_detours
from routeapp.cover.rounding.cycle_covers import shortcut
from routeapp.cover.rounding.random_trees import entropy_weights, random_tree
from routeapp.cover.steps import Steps, slices


def thin_tree_tour(instance: Instance, stops: Ints, rng: np.random.Generator) -> Steps[Ints]:
    """Put the stops in driving order, by a thin tree. `stops[0]` is the root."""
    if len(stops) < 3:
        return stops
    closure = yield from stop_graph(instance, stops)
    held_karp = Simplex(closure)
    held_karp.add(set_cuts(closure))
    yield from solve_exactly(held_karp, lambda _: None)
    tree = yield from _cheap_thin_tree(closure, held_karp.flow, rng)
    flow = yield from _cheapest_circulation_over(closure, tree)
    return stops[shortcut(closure, flow)]


def stop_graph(instance: Instance, stops: Ints) -> Steps[Instance]:
    """Build the metric closure on the stops, all mandatory, less the arcs that pass a third stop.

    Our LP has no degree equations, so it does as well without those arcs; and by Nguyen's
    Theorem 2 its value is the Held-Karp bound.
    """
    count, places = instance.vertex_count, np.arange(len(stops))
    # Arcs leave a stop from a copy of it, so that no path goes on through one.
    source = np.arange(count)
    source[stops] = count + places
    size = count + len(stops)
    graph = csr_array((instance.costs, (source[instance.tails], instance.heads)), (size, size))
    rows = []
    for start, end in slices(len(stops), 50):
        rows.append(dijkstra(graph, indices=count + places[start:end])[:, stops])
        yield
    distances = np.vstack(rows)
    tails, heads = np.nonzero(np.isfinite(distances))
    mandatory = Memberships(places, places)
    arcs = Arcs(tails, heads, distances[tails, heads].astype(np.int64))
    arcs = yield from without_detours(build(len(stops), arcs, mandatory)[0])
    return build(len(stops), arcs, mandatory)[0]


def _cheap_thin_tree(closure: Instance, flow: Floats, rng: np.random.Generator) -> Steps[Ints]:
    """Pick the cheapest of 2 log n trees of maximum entropy, each edge taken its cheaper way."""
    count, used = closure.vertex_count, np.flatnonzero(flow > 1e-7)
    ends = np.sort([closure.tails[used], closure.heads[used]], axis=0)
    edges = simple_arcs(Arcs(ends[0], ends[1], closure.costs[used]))
    _, edge_of = np.unique(ends[0] * count + ends[1], return_inverse=True)
    shares = np.bincount(edge_of, flow[used]) * (count - 1) / count
    weights = yield from entropy_weights(count, ends[:, edges], shares)
    trees = []
    for _ in range(2 * math.ceil(math.log(count))):
        trees.append(used[edges[(yield from random_tree(count, ends[:, edges], weights, rng))]])
    return min(trees, key=lambda tree: int(closure.costs[tree].sum()))


def _cheapest_circulation_over(closure: Instance, tree: Ints) -> Steps[Ints]:
    """Find the cheapest circulation that uses every arc of the tree.

    With no cuts the LP is a network flow, so its optimum is whole.
    """
    program = Simplex(closure)
    program.low[tree] = 1
    yield from program.optimise()
    return np.rint(program.flow).astype(np.int64)
