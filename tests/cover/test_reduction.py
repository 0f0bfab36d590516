import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from routeapp.cover import SolveOptions, solve
from routeapp.cover.graph import outskirts
from routeapp.cover.graph.instance import reachable_part
from routeapp.cover.graph.reduction import reduce
from routeapp.cover.steps import finish
from tests.cover.cases import brute_force, grid_arcs, problem_of, random_arcs, two_way


def blocks_of(problem):
    return [block.instance for block in finish(reduce(reachable_part(problem).instance)).blocks]


def test_districts_that_share_only_a_junction_are_separate_blocks():
    def district(*vertices):
        return two_way((u, v, 10) for u in vertices for v in vertices if u < v)

    blocks = blocks_of(problem_of(district(0, 1, 2, 3) + district(3, 4, 5, 6, 7)))
    assert sorted(block.vertex_count for block in blocks) == [4, 5]


def test_a_long_dead_end_becomes_round_trips_up_to_its_last_corner():
    blocks = blocks_of(problem_of(two_way((v, v + 1, 10) for v in range(9))))
    assert {block.arc_count for block in blocks} == {2}
    assert sum(block.costs.sum() for block in blocks) == 2 * 8 * 10


def test_a_member_that_lies_beyond_the_others_is_dropped():
    ring = [(vertex, (vertex + 1) % 6, 1) for vertex in range(6)]
    (block,) = blocks_of(problem_of(ring, [[2, 3, 4], [2, 3, 4, 5]]))
    assert (block.vertex_count, block.set_count, int(np.sum(block.costs))) == (2, 1, 6)


def test_a_district_keeps_only_the_streets_that_lead_to_it():
    corner = [[side * 40 + place] for side in range(20, 24) for place in range(20, 24)]
    (*_, largest) = sorted(
        each.vertex_count for each in blocks_of(problem_of(grid_arcs(40), corner))
    )
    assert 16 <= largest < 60


def test_scattered_sets_keep_their_town_and_every_distance_in_it(monkeypatch):
    monkeypatch.setattr(outskirts, "WORK_PER_CALL", 2000)
    monkeypatch.setattr(outskirts, "MAX_WORK", 400_000)
    scattered = [[side * 60 + place] for side in range(0, 40, 2) for place in range(0, 40, 2)]
    whole = reachable_part(problem_of(grid_arcs(60), scattered)).instance
    near = finish(outskirts.without_outskirts(whole))
    assert 39 * 39 <= near.instance.vertex_count <= 43 * 43
    wanted = np.unique(near.instance.members.items)
    before, after = (
        dijkstra(csr_array((each.costs, (each.tails, each.heads))), indices=ends)[:, ends]
        for each, ends in ((whole, near.vertices[wanted]), (near.instance, wanted))
    )
    assert np.array_equal(before, after)


def test_dropping_the_outskirts_keeps_the_optimum_and_the_start(monkeypatch):
    monkeypatch.setattr(outskirts, "MIN_OUTSIDE", 0)
    for seed in range(40):
        rng = np.random.default_rng(seed)
        problem = problem_of(random_arcs(rng, 40), rng.integers(40, size=(5, 2)))
        tour = solve(problem).tour
        assert tour.cost == tour.lower_bound == brute_force(problem), seed
        again = solve(problem, SolveOptions(iteration_limit=0), start=tour.vertices(problem))
        assert again.tour.cost == tour.cost, seed
