"""Warm up calls, which call every kernel on a tiny problem. A new kernel needs a call in one."""

import numpy as np

from routeapp.cover.bound.cuts import set_cuts
from routeapp.cover.bound.cutting import rough_round
from routeapp.cover.bound.first_order import FirstOrder
from routeapp.cover.compiled import cache_environment
from routeapp.cover.graph.circulation import balanced, mend
from routeapp.cover.graph.greedy import greedy_tour
from routeapp.cover.graph.instance import Instance, reachable_part
from routeapp.cover.graph.outskirts import on_shortest_paths
from routeapp.cover.graph.reduction import reduce
from routeapp.cover.problem import Digraph, Problem, Requirements
from routeapp.cover.search.anneal import new_annealer
from routeapp.cover.steps import finish
from routeapp.runtime.kernels import Kernels


def _tiny_instance() -> Instance:
    tails, heads = np.nonzero(1 - np.eye(4))
    graph = Digraph(4, tails, heads, np.ones(len(tails), dtype=np.int64))
    return reachable_part(Problem(graph, 0, Requirements.of([[1, 2], [3]]))).instance


def _rehearse_searching() -> None:
    instance = _tiny_instance()
    every_arc = np.ones(instance.arc_count, dtype=np.int64)
    annealer = finish(new_annealer(instance))
    finish(annealer.anneal(every_arc, 1, 1.0, np.random.default_rng(0)))


def _rehearse_bounding() -> None:
    instance = _tiny_instance()
    program = FirstOrder(instance)
    program.add(set_cuts(instance))
    for _ in range(2):
        finish(rough_round(program, np.random.default_rng(0)))
    program.bound()


def _rehearse_preparing() -> None:
    instance = _tiny_instance()
    finish(reduce(instance))
    finish(on_shortest_paths(instance, instance.sets_of.sizes))
    flow = finish(mend(instance, finish(greedy_tour(instance))))
    finish(balanced(instance, flow))


KERNELS = Kernels(
    name="routeapp.cover.warmup:KERNELS",
    warm_up_calls=[_rehearse_searching, _rehearse_bounding, _rehearse_preparing],
    environment=cache_environment,
)
