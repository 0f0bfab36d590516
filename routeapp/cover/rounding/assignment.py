"""A minimum cycle cover under shortest-path costs, without the matrix of all pairs.

It is an assignment LP, whose vertices are whole. It starts from each stop's nearest few, and takes
in further pairs for as long as the duals say that any would pay.
"""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import depth_first_order, dijkstra

from routeapp.arrays import Floats, Ints
from routeapp.arrays.graphs import adjacency
from routeapp.cover.bound.simplex import LinearProgram, cost_unit
from routeapp.cover.graph.dijkstra import nearest_among, shortest_paths
from routeapp.cover.graph.instance import ROOT, Arcs, Instance, simple_arcs
from routeapp.cover.steps import Steps

FIRST_CANDIDATES = 6
# HiGHS then takes the primal method after new columns, which leave the basis feasible.
CHOOSE = 0


def cheapest_cycle_cover(instance: Instance, stops: Ints) -> Steps[Ints]:
    """Find the cheapest cycle cover. Return each stop's successor, as an index into `stops`."""
    size, unit = len(stops), cost_unit(instance.costs)
    program = LinearProgram()
    program.highs.setOptionValue("simplex_strategy", CHOOSE)
    program.add_rows(csr_array((2 * size, 1)), np.ones(2 * size), np.ones(2 * size))
    pairs = np.zeros(0, dtype=np.int64)
    offered = yield from _first_pairs(instance, stops)
    while True:
        keys = offered.tails * size + offered.heads
        new = simple_arcs(offered)
        new = new[~np.isin(keys[new], pairs)]
        if not len(new):
            break
        rows = np.column_stack((offered.tails[new], size + offered.heads[new])).ravel()
        columns = csr_array((np.ones(len(rows)), rows, np.arange(0, len(rows) + 1, 2)))
        program.add_columns(offered.costs[new] / unit, columns)
        pairs = np.concatenate((pairs, keys[new]))
        yield from program.run()
        taken, duals = program.solution()
        offered = yield from _paying_pairs(instance, stops, duals * unit)
    return np.sort(pairs[taken > 0.5]) % size


def _first_pairs(instance: Instance, stops: Ints) -> Steps[Arcs]:
    """Pair each stop with its nearest few, and add a ring of all so that there is a solution."""
    places = np.arange(len(stops))
    place = np.zeros(instance.vertex_count, dtype=np.int64)
    place[stops] = places
    nearest = yield from nearest_among(instance, instance.leaving, stops, stops, FIRST_CANDIDATES)
    graph = adjacency(instance.vertex_count, instance.tails, instance.heads)
    ring = depth_first_order(graph, ROOT, return_predecessors=False)
    ring = ring[np.isin(ring, stops)].astype(np.int64)
    paths = yield from shortest_paths(instance, ring, np.roll(ring, -1))
    return Arcs(
        np.concatenate((np.repeat(places, nearest.vertices.shape[1]), place[ring])),
        np.concatenate((place[nearest.vertices].ravel(), place[np.roll(ring, -1)])),
        np.concatenate(
            (
                nearest.distances.ravel(),
                np.add.reduceat(instance.costs[paths.items], paths.first[:-1]),
            )
        ),
    )


def _paying_pairs(instance: Instance, stops: Ints, duals: Floats) -> Steps[Arcs]:
    """Find pairs of negative reduced cost; at least one if there is any.

    One backward search from many successors at once, each with its dual as a head start, finds the
    best of them for every stop. A stop may not follow itself, so the searches start from half of
    the stops and serve the other half, split by each bit of their place in turn.
    """
    count, places = instance.vertex_count, np.arange(len(stops))
    as_tail, as_head = np.split(duals, 2)
    delays = as_head.max() - as_head
    graph = csr_array(
        (
            np.concatenate((instance.costs, delays)),
            (
                np.concatenate((instance.heads, count + places)),
                np.concatenate((instance.tails, stops)),
            ),
        ),
        shape=(count + len(stops),) * 2,
    )
    found = []
    for bit in range((len(stops) - 1).bit_length()):
        for side in (0, 1):
            served = places >> bit & 1 == side
            labels, _, sources = dijkstra(
                graph, indices=count + places[~served], min_only=True, return_predecessors=True
            )
            tails, heads = places[served], sources[stops[served]] - count
            costs = np.rint(labels[stops[served]] - delays[heads]).astype(np.int64)
            paying = costs - as_tail[tails] - as_head[heads] < -1e-3
            found.append(Arcs(tails[paying], heads[paying], costs[paying]))
            yield
    return Arcs(
        tails=np.concatenate([arcs.tails for arcs in found]),
        heads=np.concatenate([arcs.heads for arcs in found]),
        costs=np.concatenate([arcs.costs for arcs in found]),
    )
