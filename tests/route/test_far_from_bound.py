from dataclasses import replace

import pytest

from routeapp.formats.project_file import load_project, save_project
from routeapp.planning.planner import plan
from routeapp.project.project import Project
from routeapp.project.settings.fleet import Fleet
from routeapp.project.settings.general import Settings
from routeapp.route.reports.far_from_bound import far_from_bound, with_gap_notice
from tests.limits import BRIEFLY, counted
from tests.maps import grid
from tests.planning.helpers import points_at
from tests.words.messages import codes_in


def planned(**settings):
    return plan(Project(grid(4, 4).network(), settings=Settings(**settings)))


def with_gap(route, gap):
    return replace(route, optimal=False, lower_bound=gap and route.cost / (1 + gap))


def kinds(route):
    return [notice.kind for notice in route.notices]


def codes(route):
    return codes_in(far_from_bound(route).message)[1:]


@pytest.mark.parametrize(("gap", "known"), [(0.2495, "gap-wide"), (None, "gap-unknown")])
def test_a_wide_or_unknown_gap_is_said_with_advice(gap, known):
    route = with_gap(planned(), gap)
    assert codes(route) == [known, "gap-allow-more-time"]
    assert codes(replace(route, stopped=True)) == [known, "gap-let-it-run"]


def test_the_gap_is_rounded_up():
    assert far_from_bound(with_gap(planned(), 0.2491)).text == (
        "This route is only known to be at most 25.0% above the best possible. "
        "A cheaper one may be found if you plan again and allow it more time."
    )


def test_a_narrow_gap_and_a_fleet_raise_no_alarm():
    assert far_from_bound(with_gap(planned(), 0.09)) is None
    fleet = planned(fleet=Fleet(capacity_kg=200), **counted(BRIEFLY))
    assert far_from_bound(with_gap(fleet, 0.5)) is None
    assert far_from_bound(with_gap(fleet, None)) is None


def test_carried_points_may_be_better_than_their_bound_shows():
    route = plan(Project(grid(4, 4).network(), points=points_at((250, 205), (50, 295))))
    assert "gap-weak-for-carried-points" in codes(with_gap(route, 0.5))


def test_the_notice_is_stored_and_goes_when_the_gap_has_closed(tmp_path):
    early = with_gap_notice(with_gap_notice(with_gap(planned(), None)))
    save_project(early.project, early, tmp_path / "early.routeapp")
    project, stored = load_project(tmp_path / "early.routeapp")
    assert kinds(stored).count("far-from-bound") == 1
    assert "far-from-bound" not in kinds(plan(project, previous=stored))


def test_a_plan_that_had_no_time_for_a_bound_says_so():
    assert kinds(planned(iteration_limit=0))[0] == "far-from-bound"
