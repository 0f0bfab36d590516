"""Random graphs with jobs on them, and a check of plans that is apart from the product."""

from itertools import pairwise

import networkx as nx
import numpy as np

from routeapp.cover import Digraph
from routeapp.fleet.paths.cheapest import Paths, RoutingGraph
from routeapp.fleet.problem import UNLIMITED, FleetProblem, Job, Tip, VehicleType, Way

_TIES = 10**6
"""A path's weight is its cost times this, plus its duration."""
TIPPING = 20


def town(seed, side=8, tips=(0,)):
    """A grid whose streets differ in each direction. Many paths cost the same, and some nothing."""
    rng = np.random.default_rng(seed)
    streets = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    tails, heads = np.array(streets.to_directed().edges).T
    graph = Digraph(side * side, tails, heads, 10 * rng.integers(0, 6, len(tails)))
    return RoutingGraph(graph, rng.integers(1, 30, len(tails)), start=0, end=0, tips=tips)


def problem_in(routing, seed, count, capacity, shift=UNLIMITED, options=3):
    """So many jobs, in any order."""
    rng, last = np.random.default_rng(seed), routing.graph.vertex_count - 1

    def job(first):
        vertices = (first + np.arange(rng.integers(1, options + 1))).clip(max=last).tolist()
        return Job((Way(tuple(vertices), int(rng.integers(10))),), (int(rng.integers(1, 10)), 0))

    tips = tuple(Tip(vertex, TIPPING) for vertex in routing.tips)
    truck = VehicleType(
        Paths(routing), 0, 0, tips, capacity=(capacity, UNLIMITED), shift=shift, round_price=1e6
    )
    return FleetProblem(tuple(map(job, rng.integers(last + 1, size=count))), (truck,))


def all_legs(routing):
    """The cost and the duration of the cheapest, and then quickest, path for each pair with one."""
    digraph, graph = routing.graph, nx.MultiDiGraph()
    graph.add_nodes_from(range(digraph.vertex_count))
    weights = digraph.costs.astype(np.int64) * _TIES + routing.durations
    graph.add_weighted_edges_from(
        zip(digraph.tails.tolist(), digraph.heads.tolist(), weights.tolist(), strict=True)
    )
    return {
        (source, target): divmod(weight, _TIES)
        for source, row in nx.all_pairs_dijkstra_path_length(graph)
        for target, weight in row.items()
    }


def checked_cost(problem, plan):
    (truck,) = problem.vehicle_types
    routing = truck.distances.routing
    legs, total, done = all_legs(routing), 0, []
    for _, trips in plan.rounds:
        vertices, standing = [routing.start], TIPPING * len(trips)
        for visits, tip in trips:
            jobs = [problem.jobs[visit.job] for visit in visits]
            assert tip in routing.tips
            assert all(at in problem.jobs[job].ways[0].vertices for job, at in visits)
            assert 0 < sum(job.load[0] for job in jobs) <= truck.capacity[0]
            standing += sum(job.ways[0].duration for job in jobs)
            vertices += [*(vertex for _, vertex in visits), tip]
            done += [visit.job for visit in visits]
        cost, driving = np.sum([legs[pair] for pair in pairwise([*vertices, routing.end])], axis=0)
        assert driving + standing <= truck.shift
        total += cost
    assert sorted(done) == list(range(len(problem.jobs)))
    return total
