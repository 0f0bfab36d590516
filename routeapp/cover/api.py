"""The solver's entry points. A nearest-requirement tour with no bound, until the pipeline lands."""

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from routeapp.cover.check import check_tour
from routeapp.cover.options import SolveOptions
from routeapp.cover.problem import Problem
from routeapp.cover.tour import Progress, Solution, Tour
from routeapp.errors import InputError

DEFAULT_OPTIONS = SolveOptions()


def warm_up(on_progress: Callable[[Progress], None] | None = None) -> None:
    """Compile or load every kernel."""


def solve(
    problem: Problem,
    options: SolveOptions = DEFAULT_OPTIONS,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    start: Sequence[int] | None = None,
) -> Solution:
    """The best tour found."""
    import networkx as nx

    graph, sets = problem.graph, list(problem.requirements)
    arcs = nx.DiGraph()
    arcs.add_nodes_from(range(graph.vertex_count))
    for arc in np.argsort(-graph.costs).tolist():
        arcs.add_edge(int(graph.tails[arc]), int(graph.heads[arc]), arc=arc)
    usable = nx.descendants(arcs, problem.root) & nx.ancestors(arcs, problem.root) | {problem.root}
    if any(usable.isdisjoint(vertices) for vertices in sets):
        raise InputError("a requirement has no vertex on a closed walk through the root")
    sets_of: dict[int, set[int]] = {vertex: set() for vertex in usable}
    for number, vertices in enumerate(sets):
        for vertex in usable.intersection(vertices):
            sets_of[vertex].add(number)
    unmet, walk = set(range(len(sets))) - sets_of[problem.root], [problem.root]
    while unmet:
        edges = nx.bfs_edges(arcs, walk[-1])
        goal = next(head for _, head in edges if head in usable and sets_of[head] & unmet)
        walk += nx.shortest_path(arcs, walk[-1], goal)[1:]
        unmet -= sets_of[goal]
    walk += nx.shortest_path(arcs, walk[-1], problem.root)[1:]
    used = np.array([arcs.edges[step]["arc"] for step in pairwise(walk)], dtype=np.int64)
    tour = Tour(used, int(graph.costs[used].sum()), 0.0)
    check_tour(problem, tour)
    if on_progress:
        on_progress(Progress("Improving the route", tour, 0.0))
    return Solution(tour, None, bool(should_stop and should_stop()))
