"""The search on as many cores as it is given."""

import threading

import pytest

from routeapp.cover import Problem, Requirements, SolveOptions, run, solve
from routeapp.cover.graph.greedy import greedy_tour
from routeapp.cover.graph.instance import reachable_part
from routeapp.cover.steps import finish
from routeapp.errors import InputError
from routeapp.runtime import cores
from tests.cover.cases import UNHURRIED, grid
from tests.limits import NEVER_S, counted


@pytest.fixture
def eight_cores(monkeypatch):
    monkeypatch.setattr(run, "usable_cores", lambda at_most: min(at_most or 8, 8))


def test_the_setting_limits_the_cores_and_cannot_add_any():
    assert cores.usable_cores(1) == 1
    assert cores.usable_cores(cores.MOST_CORES) >= cores.usable_cores() >= 1
    assert cores.usable_cores(10**6) < 10**6


def test_no_cores_are_refused():
    with pytest.raises(InputError, match="number of cores is 0"):
        SolveOptions(cores=0)


@pytest.mark.parametrize("count", [1, 2, 5])
def test_each_core_gets_one_thread(eight_cores, count):
    threads = []

    def note(_progress):
        threads.append(sum(each.name.startswith("solver") for each in threading.enumerate()))

    solve(grid(25), SolveOptions(time_limit_s=NEVER_S, cores=count), note, lambda: len(threads) > 2)
    assert max(threads) == count


def test_a_counted_search_is_the_same_on_any_number_of_cores(eight_cores):
    tours = [solve(grid(14), SolveOptions(cores=n, **counted(300))).tour for n in (1, 2, 5)]
    assert len({(tuple(tour.arcs), tour.lower_bound) for tour in tours}) == 1


def test_the_first_tour_shown_is_better_than_the_greedy_one():
    problem, shown = grid(30), []
    instance = reachable_part(problem).instance
    solve(problem, UNHURRIED, lambda news: shown.append(news.tour), lambda: bool(shown))
    assert shown[0].cost < finish(greedy_tour(instance)) @ instance.costs


def test_a_vertex_named_twice_in_a_set_counts_once():
    problem = grid(5)
    sets = problem.requirements
    twice = Requirements(sets.starts * 2, sets.members.repeat(2))
    tour = solve(Problem(problem.graph, problem.root, twice), UNHURRIED).tour
    assert tour.optimal
    assert tour.cost == solve(problem, UNHURRIED).tour.cost
