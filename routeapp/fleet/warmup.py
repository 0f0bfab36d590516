"""Calls every kernel on a tiny problem, which compiles it. A new kernel needs a call here."""

import numpy as np

from routeapp.cover import Digraph
from routeapp.cover.compiled import cache_environment
from routeapp.fleet.annealing.state import SEARCH
from routeapp.fleet.annealing.steps import anneal, begin
from routeapp.fleet.paths.cheapest import Paths, RoutingGraph
from routeapp.fleet.paths.dijkstra import TimedArcs, TimedStar
from routeapp.fleet.paths.hubs import Hubs
from routeapp.runtime.kernels import Kernels
from routeapp.runtime.progress import UNWATCHED


def _warm_up_annealing() -> None:
    """Anneal a cluster with nothing in it."""
    searches = np.zeros(1, dtype=SEARCH)
    begin(searches)
    anneal(searches, 0, 0.0)


def _warm_up_paths() -> None:
    ones = np.ones(2, dtype=np.int64)
    graph = Digraph(2, np.array([0, 1], np.int64), np.array([1, 0], np.int64), ones)
    paths = Paths(RoutingGraph(graph, durations=ones, start=0, end=0, tips=(0,)))
    table = np.empty((1, 1), dtype=np.float32)
    paths.fill([table], [0], [1], UNWATCHED)
    star = TimedStar.of(TimedArcs(graph.tails, graph.heads, ones, ones), graph.vertex_count)
    Hubs.of(star, [0], lambda _hub: (ones, ones), UNWATCHED).fill([table], [0], [1], UNWATCHED)


KERNELS = Kernels(
    name="routeapp.fleet.warmup:KERNELS",
    warm_up_calls=[_warm_up_annealing, _warm_up_paths],
    environment=cache_environment,
)
