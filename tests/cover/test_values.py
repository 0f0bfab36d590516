import subprocess
import sys

import numpy as np
import pytest

from routeapp.cover import Digraph, Requirements, SolveOptions, Tour, check_tour, solve
from routeapp.errors import CheckError, InputError
from tests.cover.cases import problem_of

TRIANGLE = problem_of([(0, 1, 1), (1, 2, 2), (2, 0, 3), (1, 0, 4), (2, 1, 5)], [[2]])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: problem_of([(0, 1, -2)]), "arc 0 costs -2"),
        (lambda: problem_of([(0, 1, 2**53)]), "larger unit"),
        (lambda: problem_of([(0, 3, 1)], vertex_count=2), "outside vertices 0 to 1"),
        (lambda: problem_of([(0, 1, 1)], [[5]]), "outside 0 to 1"),
        (lambda: problem_of([(0, 1, 1)], root=4, vertex_count=2), "the root is 4"),
        (lambda: Digraph(2, [0], [1], [1.5]), "whole numbers"),
        (lambda: Digraph(2, [0], [1], [1, 1]), "differ in length"),
        (lambda: SolveOptions("fast"), "no method 'fast'"),
        (lambda: SolveOptions(time_limit_s=0), "time limit"),
        (lambda: SolveOptions(time_limit_s=float("nan")), "time limit"),
        (lambda: SolveOptions(seed=-1), "seed"),
        (lambda: SolveOptions(iteration_limit=-1), "iteration limit"),
        (lambda: solve(problem_of([(0, 1, 1)], [[0], [1]])), "requirement 1"),
        (lambda: solve(problem_of([(0, 1, 1), (1, 0, 1)], [[]])), "requirement 0"),
    ],
)
def test_bad_input_is_named(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_requirements_read_back_as_sorted_sets():
    assert list(Requirements.of([[3, 1, 3], [], [2]])) == [(1, 3), (), (2,)]


@pytest.mark.parametrize(
    ("cost", "bound", "gap", "optimal"),
    [(110, 100, 0.1, False), (100, 100, 0, True), (0, 0, 0, True), (5, 0, None, False)],
)
def test_gap(cost, bound, gap, optimal):
    tour = Tour(np.zeros(0, dtype=int), cost, bound)
    assert (tour.gap, tour.optimal) == (gap, optimal)


def test_a_tour_lists_its_vertices_from_root_to_root():
    assert Tour([0, 1, 2], 6, 0).vertices(TRIANGLE).tolist() == [0, 1, 2, 0]
    assert Tour([], 0, 0).vertices(TRIANGLE).tolist() == [0]


@pytest.mark.parametrize(
    ("tour", "message"),
    [
        (Tour([0, 1, 9], 6, 0), "not in the graph"),
        (Tour([0, 1, -3], 6, 0), "not in the graph"),
        (Tour([0, 1], 3, 0), "not a closed walk"),
        (Tour([1, 4], 7, 0), "not a closed walk"),
        (Tour([0, 2], 4, 0), "not a closed walk"),
        (Tour([0, 3], 5, 0), "misses 1 requirements"),
        (Tour([0, 1, 2], 5, 0), "claims to cost 5"),
        (Tour([0, 1, 2], 6, 6.5), "lower bound"),
    ],
)
def test_the_check_refuses_each_kind_of_fault(tour, message):
    with pytest.raises(CheckError, match=message):
        check_tour(TRIANGLE, tour)


def test_importing_the_package_loads_no_heavy_library():
    code = "import sys, routeapp.cover; print({'numba', 'scipy', 'highspy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
