"""Runs PyVRP's perturbation and local search on one cluster, cooling as time runs out.

PyVRP's own loop accepts nothing worse than where it began, which suits a random start. Ours begins
at a good plan, and knows its time; annealing then gets nearer the best known costs.
"""

import math
import warnings
from collections.abc import Callable
from random import Random

import pyvrp
from pyvrp.exceptions import PenaltyBoundWarning
from pyvrp.search import (
    OPERATORS,
    LocalSearch,
    NeighbourhoodParams,
    PerturbationManager,
    PerturbationParams,
    compute_neighbours,
)

from routeapp.fleet.vrp_model import VrpModel

_NEIGHBOURS = 90
"""More than PyVRP's 50: each task is several clients, and full trucks swap loads from afar."""
_MOST_PERTURBED = 8
_COOLING = 7
_PENALTY_RANGE = 1e4
_FEW_CONSIGNMENTS = 10
_RESTART_EVERY = 4
"""Iterations, with few consignments. A perturbation leaves the tips between trips where they are,
and so small a problem is soon solved again from a random start."""

# A cluster that PyVRP cannot make feasible simply stays as it was.
warnings.filterwarnings("ignore", category=PenaltyBoundWarning)


def search(
    model: VrpModel, heat: float, rng: Random, progress: Callable[[int], float]
) -> pyvrp.Solution:
    """The best solution found by the time that `progress`, given the iterations done, reaches 1.

    `heat` is the first temperature, as a share of the average cost between two consignments.
    """
    local, penalties = _local_search(model.data, rng), _penalties(model.start)
    best = current = model.start
    hottest = heat * best.distance_cost() / best.num_clients()
    few = best.num_clients() <= _FEW_CONSIGNMENTS
    iterations = 0
    while (done := progress(iterations)) < 1:
        iterations += 1
        prices = penalties.cost_evaluator()
        if few and iterations % _RESTART_EVERY == 0:
            shuffled = pyvrp.Solution.make_random(model.data, _generator(rng))
            current = candidate = local(shuffled, penalties.max_cost_evaluator(), exhaustive=True)
        else:
            candidate = local(current, prices, exhaustive=False)
        penalties.register(candidate)
        if prices.cost(candidate) < prices.cost(best):
            best = candidate
        allowance = -hottest / _COOLING**done * math.log(1 - rng.random())
        if prices.penalised_cost(candidate) <= prices.penalised_cost(current) + allowance:
            current = candidate
    return best


def _generator(rng: Random) -> pyvrp.RandomNumberGenerator:
    return pyvrp.RandomNumberGenerator(seed=rng.getrandbits(31))


def _local_search(data: pyvrp.ProblemData, rng: Random) -> LocalSearch:
    local = LocalSearch(
        data,
        _generator(rng),
        compute_neighbours(data, NeighbourhoodParams(num_neighbours=_NEIGHBOURS)),
        PerturbationManager(PerturbationParams(1, _MOST_PERTURBED)),
    )
    for operator in OPERATORS:
        if operator.supports(data):
            local.add_operator(operator(data))
    return local


def _penalties(start: pyvrp.Solution) -> pyvrp.PenaltyManager:
    """PyVRP's defaults suit its benchmarks' units. Ours start from what a unit costs on average."""
    cost = start.distance_cost() + 1
    per_load = 3 * cost / (sum(route.pickup()[0] for route in start.routes()) + 1)
    per_time = 10 * cost / (start.duration() + 1)
    params = pyvrp.PenaltyParams(
        solutions_between_updates=100,
        target_feasible=0.5,
        min_penalty=min(per_load, per_time) / _PENALTY_RANGE,
        max_penalty=max(per_load, per_time) * _PENALTY_RANGE,
    )
    return pyvrp.PenaltyManager(([per_load], per_time, per_time), params)
