import numpy as np
import pytest

from routeapp.cover import Tour, check_tour
from routeapp.cover.bound.cuts import balance_matrix, set_cuts
from routeapp.cover.bound.cutting import solve_roughly
from routeapp.cover.bound.dive import dive, loyalty_to
from routeapp.cover.bound.first_order import FirstOrder
from routeapp.cover.graph.circulation import euler_walk, flow_through, mend, visits
from routeapp.cover.graph.instance import hops_from, reachable_part
from routeapp.cover.graph.pieces import join_pieces, pieces_of
from routeapp.cover.search import distances
from routeapp.cover.search.anneal import new_annealer
from routeapp.cover.search.crossover import combine
from routeapp.cover.steps import finish
from tests.cover.cases import brute_force, grid, problem_of, random_sets, two_way


def checked_cost(problem, flow):
    part = reachable_part(problem)
    cost = int(flow @ part.instance.costs)
    check_tour(problem, Tour(part.arcs[euler_walk(part.instance, flow)], cost, 0))
    return cost


def annealed(instance, steps, seed, ration=0):
    first = finish(mend(instance, np.zeros(instance.arc_count, dtype=np.int64)))
    annealer = finish(new_annealer(instance))
    annealer.distances.ration[0] = ration
    effort = steps / instance.set_count
    return finish(annealer.anneal(first, effort, 0.5, np.random.default_rng(seed)))


def test_the_search_alone_nearly_always_finds_a_small_optimum():
    found = []
    for seed in range(100):
        problem = random_sets(seed)
        instance = reachable_part(problem).instance
        if instance.set_count:
            cost = checked_cost(problem, annealed(instance, 1000, seed))
            found.append(cost == brute_force(problem))
    assert np.mean(found) > 0.9


def test_a_cache_too_small_for_the_distances_changes_nothing(monkeypatch):
    instance = reachable_part(grid(10)).instance
    roomy = annealed(instance, 2000, 0)
    monkeypatch.setattr(distances, "MAX_ROW", 32)
    assert np.array_equal(annealed(instance, 2000, 0, ration=2**50), roomy)


def test_with_no_ration_for_long_searches_the_tour_still_improves(monkeypatch):
    problem = grid(10)
    instance = reachable_part(problem).instance
    monkeypatch.setattr(distances, "MAX_ROW", 32)
    starved = annealed(instance, 2000, 0, ration=-(2**50))
    assert checked_cost(problem, starved) < 0.8 * checked_cost(problem, annealed(instance, 0, 0))


def test_a_search_of_one_corner_leaves_the_far_side_alone():
    instance = reachable_part(grid(30)).instance
    tour, hops = annealed(instance, 20_000, 0), hops_from(instance, np.array([0]))
    annealer = finish(new_annealer(instance))
    shaken = finish(annealer.anneal(tour, 100, 2.0, np.random.default_rng(0), where=hops < 4))
    changed = visits(instance, shaken) != visits(instance, tour)
    assert changed[hops < 10].any()
    assert not changed[hops > 45].any()


def test_crossover_gives_a_tour_no_dearer_than_either_parent():
    problem, gains = grid(12), []
    instance = reachable_part(problem).instance
    annealer, rng = finish(new_annealer(instance)), np.random.default_rng(0)
    parent = annealed(instance, 500, 0)
    for _ in range(30):
        pair = [finish(annealer.anneal(parent, 0.4, 1.0, rng)) for _ in range(2)]
        child = checked_cost(problem, finish(combine(instance, *pair)))
        gains.append(min(checked_cost(problem, each) for each in pair) - child)
    assert min(gains) >= 0
    assert max(gains) > 0


def test_loops_are_joined_where_they_come_closest():
    rings = [(0, 1, 5), (1, 2, 5), (2, 0, 5), (3, 4, 5), (4, 5, 5), (5, 3, 5)]
    instance = reachable_part(problem_of(rings + two_way([(0, 3, 40), (2, 4, 7)]))).instance
    loops = sum(finish(flow_through(instance, np.array(ring))) for ring in ([0, 1, 2], [3, 4, 5]))
    assert finish(join_pieces(instance, loops)) @ instance.costs == 30 + 2 * 7


def test_loops_that_cross_are_joined_for_nothing_by_turning_another_way():
    # Vertices 1 and 4 enter one junction, and 2 and 5 leave it.
    rings = [(0, 1, 5), (1, 2, 5), (2, 0, 5), (3, 4, 5), (4, 5, 5), (5, 3, 5)]
    instance = reachable_part(problem_of([*rings, (1, 5, 5), (4, 2, 5)])).instance
    loops = sum(finish(flow_through(instance, np.array(ring))) for ring in ([0, 1, 2], [3, 4, 5]))
    joined = finish(join_pieces(instance, loops, across_gaps=False))
    assert instance.heads[euler_walk(instance, joined)].tolist() == [1, 5, 3, 4, 2, 0]


def test_loops_with_a_gap_between_them_are_only_joined_across_gaps():
    rings = [(0, 1, 5), (1, 0, 5), (2, 3, 5), (3, 2, 5)]
    instance = reachable_part(problem_of(rings + two_way([(1, 4, 1), (4, 2, 1)]))).instance
    loops = sum(finish(flow_through(instance, np.array(ring))) for ring in ([0, 1], [2, 3]))
    assert finish(join_pieces(instance, loops, across_gaps=False)) is None
    assert finish(join_pieces(instance, loops)) @ instance.costs == 24


def test_any_loops_are_joined_into_one_that_visits_all_that_they_did():
    instance = reachable_part(grid(12)).instance
    for seed in range(30):
        rng = np.random.default_rng(seed)
        arcs = rng.choice(instance.arc_count, 25)
        rings = np.column_stack((instance.tails[arcs], instance.heads[arcs]))
        loops = sum(finish(flow_through(instance, ring)) for ring in rings)
        joined = finish(join_pieces(instance, loops))
        assert joined.min() >= 0
        assert not (balance_matrix(instance) @ joined).any()
        assert pieces_of(instance, joined).max() == 0
        assert visits(instance, joined)[visits(instance, loops) > 0].all()


@pytest.mark.parametrize("loyal", [False, True])
def test_a_dive_ends_on_a_tour_near_the_bound(loyal):
    problem = grid(14)
    program = FirstOrder(reachable_part(problem).instance)
    program.add(set_cuts(program.instance))
    finish(solve_roughly(program, lambda _bound: None))
    rng, known = np.random.default_rng(0), annealed(program.instance, 5000, 0)
    bias = loyalty_to(program.instance, known, rng) if loyal else 0.0
    flow = finish(dive(program.copy(), 60, rng, bias))
    assert program.bound() < checked_cost(problem, flow) < 1.25 * program.bound()
