import numpy as np

from routeapp.cover.graph.circulation import euler_walk
from routeapp.cover.graph.greedy import greedy_tour
from routeapp.cover.graph.instance import reachable_part
from routeapp.cover.steps import finish
from tests.cover.cases import problem_of, random_arcs


def test_the_greedy_walk_is_closed_and_meets_every_set():
    for seed in range(30):
        rng = np.random.default_rng(seed)
        problem = problem_of(random_arcs(rng, 40), rng.integers(40, size=(12, 2)))
        instance = reachable_part(problem).instance
        walk = euler_walk(instance, finish(greedy_tour(instance)))
        assert np.array_equal(instance.heads[walk], np.roll(instance.tails[walk], -1)), seed
        for number in range(instance.set_count):
            assert np.isin(instance.members.at(number), instance.tails[walk]).any(), seed


def test_the_greedy_walk_goes_round_a_ring_once():
    ring = [(vertex, (vertex + 1) % 9, 5) for vertex in range(9)]
    instance = reachable_part(problem_of(ring, [[7], [2], [4, 5]])).instance
    assert finish(greedy_tour(instance)).tolist() == [1] * 9
