"""Plans on a graph, with many trips to a round and more jobs than one cluster holds."""

import sys
from dataclasses import replace
from itertools import count

import pytest
from numba.core.dispatcher import Dispatcher

from routeapp.fleet.budget import Budget
from routeapp.fleet.paths import hierarchy, hubs
from routeapp.fleet.problem import UNLIMITED
from routeapp.fleet.search import first_plan, plan_fleet
from routeapp.fleet.sweeps import clusters, items, pieces
from routeapp.fleet.warmup import KERNELS
from tests.fleet.towns import checked_cost, problem_in, town
from tests.limits import counted

COUNTED = Budget(**counted(15))


@pytest.fixture
def no_plan_is_small(monkeypatch):
    monkeypatch.setattr(clusters, "_USUAL_STOPS", 40)
    monkeypatch.setattr(pieces, "_LONG_ROUND", 20)


@pytest.fixture(params=["exact", "by hubs"])
def tables(request, monkeypatch):
    if request.param == "by hubs":
        monkeypatch.setattr(hierarchy, "_MANY_ARCS", 0)
        monkeypatch.setattr(hierarchy, "_DENSE", 0)
        monkeypatch.setattr(hubs, "_HUBS", 12)


@pytest.mark.usefixtures("no_plan_is_small", "tables")
@pytest.mark.parametrize("tips", [(0,), (7, 60)])
@pytest.mark.parametrize(
    ("capacity", "shift"), [(9, UNLIMITED), (70, UNLIMITED), (70, 900), (UNLIMITED, 900)]
)
def test_every_plan_that_is_reported_is_valid_and_no_worse(tips, capacity, shift):
    problem, reported = problem_in(town(1, tips=tips), 1, 150, capacity, shift), []
    found = plan_fleet(problem, (), COUNTED, lambda _stage, _news, best: reported.append(best()))
    ranks = [(len(each.rounds), checked_cost(problem, each)) for each in reported]
    assert (reported[0], reported[-1]) == (first_plan(problem), found)
    assert ranks == sorted(ranks, reverse=True)
    assert ranks[-1] < ranks[0]
    assert ranks[-1][0] < ranks[0][0] or shift == UNLIMITED


def test_a_trip_that_is_longer_than_a_cluster_is_annealed_in_batches(monkeypatch):
    monkeypatch.setattr(items, "_USUAL_ITEMS", 40)
    problem = problem_in(town(2), 2, count=150, capacity=UNLIMITED)
    found = plan_fleet(problem, (), COUNTED)
    assert checked_cost(problem, found) < checked_cost(problem, first_plan(problem))


@pytest.mark.usefixtures("no_plan_is_small")
@pytest.mark.parametrize("checks", [0, 30, 60, 120])
def test_a_stop_at_any_moment_gives_a_valid_plan(checks):
    problem, asked = problem_in(town(4), 4, count=150, capacity=70, shift=900), count()
    found = plan_fleet(problem, (), replace(COUNTED, should_stop=lambda: next(asked) >= checks))
    checked_cost(problem, found)
    assert len(found.rounds) <= len(first_plan(problem).rounds)


def test_with_no_time_at_all_the_plan_is_valid():
    problem = problem_in(town(4), 4, count=150, capacity=70, shift=900)
    checked_cost(problem, plan_fleet(problem, (), Budget(time_limit_s=0)))


@pytest.mark.usefixtures("no_plan_is_small", "tables")
def test_the_search_compiles_nothing_that_warming_up_has_not():
    def compiled():
        modules = [each for name, each in sys.modules.items() if name.startswith("routeapp.fleet.")]
        values = [value for module in modules for value in vars(module).values()]
        return {value: len(value.signatures) for value in values if isinstance(value, Dispatcher)}

    KERNELS.wait(lambda: False)
    before = compiled()
    plan_fleet(problem_in(town(6), 6, count=60, capacity=70, shift=900), (), COUNTED)
    assert compiled() == before
    assert max(count for each, count in before.items() if each.targetoptions.get("nogil")) == 1
