import networkx as nx
import numpy as np
import pytest

from routeapp.cover import SolveOptions, solve
from routeapp.cover.bound import laplacian
from routeapp.cover.bound.certificate import Prices
from routeapp.cover.bound.connectivity import violated_cuts
from routeapp.cover.bound.cuts import set_cuts
from routeapp.cover.bound.cutting import add_parity, rough_round, solve_exactly
from routeapp.cover.bound.first_order import FirstOrder
from routeapp.cover.bound.simplex import Simplex
from routeapp.cover.graph.circulation import flow_through, mend
from routeapp.cover.graph.instance import reachable_part
from routeapp.cover.steps import finish
from tests.cover.cases import brute_force, grid, problem_of, random_sets, two_way


def started(kind, problem):
    program = kind(reachable_part(problem).instance)
    program.add(set_cuts(program.instance))
    return program


def exact_lp(problem):
    program = started(Simplex, problem)
    finish(solve_exactly(program, lambda _bound: None))
    return program


def least_cut(instance, capacity):
    values = []
    for number in range(instance.set_count):
        network = nx.DiGraph(("set", int(vertex)) for vertex in instance.members.at(number))
        arcs = zip(instance.tails.tolist(), instance.heads.tolist(), capacity, strict=True)
        network.add_weighted_edges_from(arcs, "capacity")
        values.append(nx.maximum_flow_value(network, "set", 0))
    return min(values)


def test_separation_agrees_with_a_maximum_flow_for_each_set():
    instance, verdicts = reachable_part(grid(4)).instance, set()
    for seed in range(40):
        capacity = np.random.default_rng(seed).integers(1, 8, instance.arc_count) / 8
        cuts = finish(violated_cuts(instance, capacity, 1e-6))
        assert np.all(cuts.slack(capacity) < 0)
        assert bool(len(cuts)) == (least_cut(instance, capacity) < 1), seed
        verdicts.add(bool(len(cuts)))
    assert verdicts == {True, False}


def test_no_cut_excludes_a_tour():
    rng = np.random.default_rng(0)
    program = started(FirstOrder, grid(7))
    for _ in range(12):
        finish(rough_round(program, rng))
    assert program.cuts.demands.max() > 1
    instance = program.instance
    for seed in range(30):
        walk = finish(flow_through(instance, rng.integers(instance.vertex_count, size=seed)))
        assert program.cuts.slack(finish(mend(instance, walk))).min() >= 0
    part, best = reachable_part(grid(7)), solve(grid(7), SolveOptions(iteration_limit=400)).tour
    assert (
        program.cuts.slack(np.bincount(best.arcs, minlength=len(part.arcs))[part.arcs]).min() >= 0
    )


def test_parity_cuts_close_the_postmans_gap():
    """Six streets join four odd junctions: the LP drives each once, a tour needs two more."""
    streets = two_way((u, v, 10) for u in range(4) for v in range(u))
    halves = [
        half for mid, (u, v, c) in enumerate(streets, 4) for half in ((u, mid, c), (mid, v, 0))
    ]
    program = exact_lp(problem_of(halves, [[mid, mid + 1] for mid in range(4, 16, 2)]))
    assert program.bound() == pytest.approx(60)
    while finish(add_parity(program, np.random.default_rng(0))):
        finish(program.optimise())
    assert program.bound() == pytest.approx(80)


@pytest.mark.parametrize("max_level", [laplacian.MAX_LEVEL, 1])
@pytest.mark.parametrize("unit", [1, 10_000])
def test_the_first_order_bound_is_just_below_the_exact_lp(unit, max_level, monkeypatch):
    monkeypatch.setattr(laplacian, "MAX_LEVEL", max_level)
    graph = grid(12).graph
    problem = problem_of(np.column_stack((graph.tails, graph.heads, graph.costs * unit)))
    program, exact = started(FirstOrder, problem), exact_lp(problem).bound()
    for _ in range(20):
        finish(rough_round(program))
    assert 0.995 * exact < program.bound() <= exact * (1 + 1e-9)


@pytest.mark.parametrize("kind", [FirstOrder, Simplex])
def test_any_prices_at_all_give_a_valid_bound(kind):
    for seed in range(60):
        problem, rng = random_sets(seed), np.random.default_rng(seed)
        program = started(kind, problem)
        size = program.instance.costs.mean()
        potentials = rng.normal(0, size, program.instance.vertex_count)
        program.prices = Prices(potentials, rng.exponential(size, len(program.cuts)))
        assert program.bound() <= brute_force(problem) * (1 + 1e-9) + 1e-6, seed
