"""How the time limit is shared out, on a clock that the tests move."""

from types import SimpleNamespace

import pytest

from routeapp import cover
from routeapp.planning import planner, several_trucks, time_limit
from routeapp.project.project import Project
from routeapp.project.settings import Fleet, Settings
from tests.maps import grid


@pytest.fixture
def shares(monkeypatch):
    """`shares(formulating_s, solving_s, ...)` gives the limits of the solver and of the trips."""

    def plan(formulating_s, solving_s, limit_s=40, open_ended=False, **settings):
        now, limits, formulate, solve = [0.0], [], planner.formulate, cover.solve

        def slow_formulate(*arguments):
            now[0] += formulating_s
            return formulate(*arguments)

        def slow_solve(problem, options, *others):
            now[0] += solving_s
            limits.append(options.time_limit_s)
            return solve(problem, options, *others)

        def improve(_paths, _work, start, budget):
            limits.append(budget.time_limit_s)
            return start

        for module in (planner, several_trucks):
            monkeypatch.setattr(module, "time", SimpleNamespace(monotonic=lambda: now[0]))
        monkeypatch.setattr(planner, "formulate", slow_formulate)
        monkeypatch.setattr(cover, "solve", slow_solve)
        monkeypatch.setattr(several_trucks, "improve", improve)
        project = Project(grid(3, 3).network(), settings=Settings(time_limit_s=limit_s, **settings))
        planner.plan(project, open_ended=open_ended)
        return limits

    return plan


@pytest.mark.parametrize(
    ("limit_s", "formulating_s", "solver_s"), [(40, 0, 40), (40, 2, 37), (40, 100, 10), (3, 2, 3)]
)
def test_costs_and_rules_count_but_spare_the_first_seconds(
    shares, limit_s, formulating_s, solver_s
):
    assert shares(formulating_s, 0, limit_s) == pytest.approx([solver_s])


@pytest.mark.parametrize(("solving_s", "trips_s"), [(4, 30), (60, 23.8)])
def test_a_fleet_gets_what_the_tour_left_and_is_not_charged_for_compiling(
    shares, solving_s, trips_s
):
    limits = shares(4, solving_s, fleet=Fleet(capacity_kg=200))
    assert limits == pytest.approx([10.2, trips_s])


@pytest.mark.parametrize(
    ("streets", "limit_s"), [(10, 30), (20_000, 30), (41_000, 60), (80_000, 120), (10**6, 600)]
)
def test_the_automatic_limit_grows_with_the_map(streets, limit_s):
    network = SimpleNamespace(streets=range(streets))
    for grows, expected_s in ((True, limit_s), (False, 7)):
        settings = Settings(time_limit_s=7, time_limit_grows=grows)
        project = SimpleNamespace(network=network, settings=settings)
        assert time_limit.time_limit_s(project) == expected_s


def test_only_one_truck_on_a_large_map_goes_on_beyond_the_automatic_limit(shares, monkeypatch):
    assert shares(0, 0, open_ended=True, time_limit_grows=True) == [30]
    monkeypatch.setattr(time_limit, "LARGE_MAP_STREETS", 4)
    assert shares(0, 0, open_ended=True, time_limit_grows=True)[0] > 86_400
    assert shares(0, 0, time_limit_grows=True) == [60]
    assert shares(0, 0, open_ended=True) == [40]
    fleet = Fleet(capacity_kg=200)
    assert shares(0, 0, open_ended=True, time_limit_grows=True, fleet=fleet)[1] == 60
