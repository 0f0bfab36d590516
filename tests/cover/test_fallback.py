"""What `solve` answers while the kernels are being compiled."""

import numpy as np
import pytest

from routeapp.cover import SolveOptions, api, check_tour, fallback, solve
from routeapp.cover.graph.instance import reachable_part
from routeapp.errors import StoppedError
from tests.cover.cases import brute_force, grid, problem_of, random_sets, random_streets, two_way
from tests.limits import counted

QUICK = SolveOptions(**counted(200))


class SlowKernels:
    """They are never in the cache, and are ready once they have been waited for."""

    def load(self):
        return False

    def wait(self, should_stop):
        if should_stop():
            raise StoppedError("stopped")


@pytest.fixture
def first_run(monkeypatch):
    return lambda: monkeypatch.setattr(api, "_kernels", SlowKernels)


def fallback_of(problem, start=None, should_stop=lambda: False):
    return fallback.fallback_tour(problem, reachable_part(problem), start, should_stop)


@pytest.mark.parametrize("draw", [random_streets, random_sets])
def test_it_is_a_tour_from_any_start(draw):
    for seed in range(60):
        problem, rng = draw(seed), np.random.default_rng(seed)
        for start in (None, [], rng.integers(-1, problem.graph.vertex_count + 2, size=5).tolist()):
            tour = fallback_of(problem, start)
            check_tour(problem, tour)
            assert tour.cost >= brute_force(problem)


def test_it_goes_to_the_nearest_set_first():
    line = problem_of(two_way([(0, 1, 5), (1, 2, 5), (0, 3, 4)]), sets=[[2], [1], [3]])
    assert fallback_of(line).vertices(line).tolist() == [0, 3, 0, 1, 2, 1, 0]


def test_it_is_no_dearer_than_a_tour_to_start_from():
    problem = grid(8)
    good = solve(problem, QUICK).tour
    assert fallback_of(problem, good.vertices(problem).tolist()).cost <= good.cost
    assert fallback_of(problem).cost > good.cost


def test_on_a_large_problem_it_can_be_stopped(monkeypatch):
    monkeypatch.setattr(fallback, "VERTICES_BETWEEN_STOPS", 50)
    with pytest.raises(StoppedError):
        fallback_of(grid(12), should_stop=lambda: True)


@pytest.mark.parametrize("method", ["best", "paper"])
def test_a_stop_keeps_the_tour_that_was_reported(first_run, method):
    first_run()
    reports = []
    solution = solve(grid(8), SolveOptions(method), reports.append, lambda: True)
    assert (reports[-1].stage, reports[-1].tour) == (api.COMPILING, solution.tour)
    assert (solution.stopped, solution.unfinished) == (True, method != "best")
    assert solution.tour.gap is None


def test_the_search_goes_on_to_the_tour_of_any_other_run_and_shows_none_dearer(first_run):
    problem, reports = grid(8), []
    usual = solve(problem, QUICK).tour
    first_run()
    tour = solve(problem, QUICK, reports.append).tour
    costs = [report.tour.cost for report in reports if report.tour]
    assert tour.arcs.tolist() == usual.arcs.tolist()
    assert max(costs) == costs[0] > tour.cost


def test_a_search_that_is_cut_short_ends_no_dearer(first_run):
    first_run()
    for seed in range(10):
        problem = grid(6, seed)
        tour = solve(problem, SolveOptions(time_limit_s=1e-9)).tour
        check_tour(problem, tour)
        assert tour.cost <= fallback_of(problem).cost
