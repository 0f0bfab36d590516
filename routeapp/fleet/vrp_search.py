"""Runs PyVRP's iterated local search on one district."""

from collections.abc import Callable

import pyvrp
from pyvrp.search import OPERATORS, LocalSearch, compute_neighbours
from pyvrp.stop import NoImprovement

from routeapp.fleet.vrp_model import VrpModel

_PENALTY_RANGE = 1e4


class _Penalties(pyvrp.PenaltyManager):
    """PyVRP's own start suits its benchmarks' units. Ours start at what a unit costs on average."""

    def __init__(self, start: pyvrp.Solution) -> None:
        cost = start.distance_cost() + 1
        per_load = cost / (sum(route.pickup()[0] for route in start.routes()) + 1)
        per_time = 10 * cost / (start.duration() + 1)
        params = pyvrp.PenaltyParams(
            solutions_between_updates=100,
            min_penalty=min(per_load, per_time) / _PENALTY_RANGE,
            # PyVRP warns on reaching the top; the plan that it started from is always a way out.
            max_penalty=min(max(per_load, per_time) * _PENALTY_RANGE, 1e9),
        )
        super().__init__(([3 * per_load], per_time, per_time), params)


def search(
    model: VrpModel, seed: int, patience: int, is_over: Callable[[], bool]
) -> pyvrp.Solution:
    """The best solution, once `patience` iterations in a row have found no better."""
    data, stalled = model.data, NoImprovement(patience)
    local = LocalSearch(data, pyvrp.RandomNumberGenerator(seed=seed), compute_neighbours(data))
    for operator in OPERATORS:
        if operator.supports(data):
            local.add_operator(operator(data))
    iterated = pyvrp.IteratedLocalSearch(data, _Penalties(model.start), local, model.start)
    return iterated.run(lambda cost: stalled(cost) or is_over(), collect_stats=False).best
