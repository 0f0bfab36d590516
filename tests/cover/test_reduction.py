import numpy as np

from routeapp.cover.graph.instance import reachable_part
from routeapp.cover.graph.reduction import reduce
from routeapp.cover.steps import finish
from tests.cover.cases import problem_of, two_way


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
