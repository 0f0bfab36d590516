"""How the time limit is shared out, on a clock that the tests move."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

from routeapp import cover
from routeapp.cover.api import COMPILING
from routeapp.fleet.search import first_plan
from routeapp.planning import deadline, planner, reporting, time_limit
from routeapp.planning.fleet import planner as fleet_planner
from routeapp.planning.tour.single_truck import SingleTruck
from routeapp.project.project import Project
from routeapp.project.settings.fleet import Fleet
from routeapp.project.settings.general import Settings
from tests.maps import grid

TICK_S = 0.125


@pytest.fixture
def timed(monkeypatch):
    """Plans with steps that take the given times, and a solver that always has news.

    It gives the route, the limits of the solver and the trips, the drafts' times and the total.
    """
    formulate, solve, route_of = planner.formulate, cover.solve, SingleTruck._route

    def plan(
        formulating_s=0,
        compiling_s=0,
        first_tour_s=0,
        drafting_s=0,
        limit_s=40,
        open_ended=False,
        shown=True,
        **settings,
    ):
        seen = SimpleNamespace(now=0.0, limits=[], drafts=[])

        def slow_formulate(*arguments):
            seen.now += formulating_s
            return formulate(*arguments)

        def slow_route(trucks, tour):
            seen.drafts.append(seen.now)
            seen.now += drafting_s
            return route_of(trucks, tour)

        def slow_solve(problem, options, on_progress, should_stop, _start):
            tour = solve(problem).tour
            seen.limits.append(options.time_limit_s)
            if compiling_s:
                on_progress(cover.Progress(COMPILING, None))
                seen.now += compiling_s
                assert not should_stop()
            end = seen.now + min(options.time_limit_s, 200)
            seen.now += first_tour_s
            assert not should_stop()
            while seen.now < end and not should_stop():
                on_progress(cover.Progress("Improving", replace(tour, lower_bound=seen.now)))
                seen.now += TICK_S
            return cover.Solution(tour, None, stopped=should_stop(), unfinished=False)

        def plan_fleet(problem, _start, budget, _on_plan):
            seen.limits.append(budget.time_limit_s)
            return first_plan(problem)

        for module in (deadline, reporting, fleet_planner):
            monkeypatch.setattr(module, "time", SimpleNamespace(monotonic=lambda: seen.now))
        monkeypatch.setattr(planner, "formulate", slow_formulate)
        monkeypatch.setattr(SingleTruck, "_route", slow_route)
        monkeypatch.setattr(cover, "solve", slow_solve)
        monkeypatch.setattr(fleet_planner, "plan_fleet", plan_fleet)
        project = Project(grid(3, 3).network(), settings=Settings(time_limit_s=limit_s, **settings))
        seen.route = planner.plan(
            project, (lambda _: None) if shown else None, open_ended=open_ended
        )
        return seen

    return plan


@pytest.mark.parametrize("shown", [True, False])
@pytest.mark.parametrize(
    ("limit_s", "formulating_s", "drafting_s"), [(3, 1, 0.5), (30, 2, 3), (40, 0, 0), (12, 1, 1)]
)
def test_the_whole_plan_keeps_its_limit_and_is_not_called_stopped(
    timed, limit_s, formulating_s, drafting_s, shown
):
    seen = timed(formulating_s, drafting_s=drafting_s, limit_s=limit_s, shown=shown)
    assert seen.now == pytest.approx(limit_s, abs=TICK_S)
    assert not seen.route.stopped


def test_compiling_is_not_counted(timed):
    seen = timed(formulating_s=1, compiling_s=60, drafting_s=1)
    assert seen.now == pytest.approx(100, abs=TICK_S)


def test_a_limit_that_is_spent_before_the_search_still_gives_a_route(timed):
    seen = timed(formulating_s=100, first_tour_s=0.1)
    assert 100.1 < seen.now < 100.5
    assert seen.route.covered
    assert len(seen.drafts) == 1


def test_routes_for_display_take_a_small_share_of_a_search(timed):
    assert 4 < len(timed(drafting_s=1, limit_s=200).drafts) <= 0.05 * 200


@pytest.mark.parametrize("compiling_s", [0, 60])
def test_a_fleet_gets_what_the_tour_left_and_is_not_charged_for_compiling(timed, compiling_s):
    seen = timed(5, compiling_s, shown=False, fleet=Fleet(capacity_kg=200))
    assert seen.limits[0] == pytest.approx(33 * fleet_planner.TOUR_SHARE)
    assert sum(seen.limits) == pytest.approx(33, abs=TICK_S)


@pytest.mark.parametrize(
    ("streets", "limit_s"), [(10, 30), (20_000, 30), (41_000, 60), (80_000, 120), (10**6, 600)]
)
def test_the_automatic_limit_grows_with_the_map(streets, limit_s):
    network = SimpleNamespace(streets=range(streets))
    for grows, expected_s in ((True, limit_s), (False, 7)):
        settings = Settings(time_limit_s=7, time_limit_grows=grows)
        project = SimpleNamespace(network=network, settings=settings)
        assert time_limit.time_limit_s(project) == expected_s


def test_only_one_truck_on_a_large_map_goes_on_beyond_the_automatic_limit(timed, monkeypatch):
    assert timed(open_ended=True, time_limit_grows=True, shown=False).limits == [30]
    monkeypatch.setattr(time_limit, "LARGE_MAP_STREETS", 4)
    assert timed(open_ended=True, time_limit_grows=True, shown=False).limits[0] > 86_400
    assert timed(time_limit_grows=True, shown=False).limits == [60]
    assert timed(open_ended=True, shown=False).limits == [40]
    fleet = timed(open_ended=True, time_limit_grows=True, shown=False, fleet=Fleet(capacity_kg=200))
    assert sum(fleet.limits) == pytest.approx(60, abs=TICK_S)


@pytest.mark.parametrize(
    ("points", "limit_s"), [(500, 30), (5_400, 60), (11_000, 120), (10**5, 120)]
)
def test_the_automatic_limit_of_a_fleet_with_shifts_grows_with_its_work(points, limit_s):
    settings = Settings(time_limit_grows=True, fleet=Fleet(shift_h=8))
    network = SimpleNamespace(streets=range(100))
    project = SimpleNamespace(network=network, points=range(points), settings=settings)
    assert time_limit.time_limit_s(project) == limit_s
