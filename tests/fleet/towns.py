"""Random roadmaps with work on them, and a check of plans that is apart from the product."""

from itertools import pairwise

import networkx as nx
import numpy as np

from routeapp.cover import Digraph
from routeapp.fleet.cutting import cut
from routeapp.fleet.paths import Paths
from routeapp.fleet.problem import UNLIMITED, Roadmap, Task, Visit, Work

_TIES = 10**6
"""A path's weight is its cost times this, plus its duration."""


def town(seed, side=8, tips=(0,)):
    """A grid whose streets differ in each direction. Many paths cost the same, and some nothing."""
    rng = np.random.default_rng(seed)
    streets = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    tails, heads = np.array(streets.to_directed().edges).T
    graph = Digraph(side * side, tails, heads, 10 * rng.integers(0, 6, len(tails)))
    return Roadmap(graph, rng.integers(1, 30, len(tails)), start=0, end=0, tips=tips, tipping=20)


def work_in(roadmap, seed, count, capacity, shift=UNLIMITED, options=3):
    """The paths, so many tasks, and a plan that does them in any order."""
    rng, vertices = np.random.default_rng(seed), roadmap.graph.vertex_count
    tasks = tuple(
        Task(
            options=tuple(
                (first + np.arange(rng.integers(1, options + 1))).clip(max=vertices - 1).tolist()
            ),
            load=int(rng.integers(1, 10)),
            duration=int(rng.integers(10)),
        )
        for first in rng.integers(vertices, size=count)
    )
    paths, work = Paths(roadmap), Work(tasks, capacity, shift)
    order = [Visit(index, task.options[0]) for index, task in enumerate(tasks)]
    return paths, work, cut(paths, work, order, shift)


def all_legs(roadmap):
    """The cost and the duration of the cheapest, and then quickest, path for each pair with one."""
    digraph, graph = roadmap.graph, nx.MultiDiGraph()
    graph.add_nodes_from(range(digraph.vertex_count))
    weights = digraph.costs.astype(np.int64) * _TIES + roadmap.durations
    graph.add_weighted_edges_from(
        zip(digraph.tails.tolist(), digraph.heads.tolist(), weights.tolist(), strict=True)
    )
    return {
        (source, target): divmod(weight, _TIES)
        for source, row in nx.all_pairs_dijkstra_path_length(graph)
        for target, weight in row.items()
    }


def checked_cost(roadmap, work, plan):
    legs, total, done = all_legs(roadmap), 0, []
    for schedule in plan:
        vertices, standing = [roadmap.start], roadmap.tipping * len(schedule)
        for visits, tip in schedule:
            assert tip in roadmap.tips
            assert all(vertex in work.tasks[task].options for task, vertex in visits)
            assert 0 < sum(work.tasks[task].load for task, _ in visits) <= work.capacity
            standing += sum(work.tasks[task].duration for task, _ in visits)
            vertices += [*(vertex for _, vertex in visits), tip]
            done += [task for task, _ in visits]
        cost, driving = np.sum([legs[pair] for pair in pairwise([*vertices, roadmap.end])], axis=0)
        assert driving + standing <= work.shift
        total += cost
    assert sorted(done) == list(range(len(work.tasks)))
    return total
