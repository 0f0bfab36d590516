"""Traces against a plan with days, fractions and types of truck."""

import datetime
from dataclasses import replace

import pytest

from routeapp.demand.todays_rounds import named_rounds
from routeapp.errors import InputError
from routeapp.planning.planner import plan
from routeapp.planning.today import route_today
from routeapp.project.project import StreetEdit
from routeapp.project.settings.fleet import Fleet
from routeapp.project.settings.fraction import Fraction
from routeapp.project.settings.truck_type import TruckType
from routeapp.review.comparison import compare
from routeapp.review.summary import review_notes
from tests.limits import BRIEFLY, counted
from tests.planning.helpers import points_at, project_of, with_points
from tests.review.driving import MONDAY, driving, names, reviewed, town

TOWN = town()
WEST, EAST = "w a1 b1 b2 a2 a1 w", "w a1 b1 c1 d1 d2 c2 c1 b1 a1 w"
TUESDAY = MONDAY + datetime.timedelta(1)
QUICK = counted(BRIEFLY)


@pytest.fixture(scope="module")
def week():
    days = {"b1 b2": "Mon", "a2 b2": "Mon", "d1 d2": "Tue", "c2 d2": "Tue", "c2 c3": "Tue"}
    edits = {street: StreetEdit(collect="kerbside", day=day) for street, day in days.items()}
    fleet = Fleet(days=2, shift_h=8)
    return plan(project_of(TOWN, "w", edits, collect="none", fleet=fleet, **QUICK))


def missed(route, *traces, **against):
    result = reviewed(route.project, *traces, plan=route, **against)
    return names(TOWN, route.project, result.missed.streets)


def test_a_trace_is_held_against_its_own_weekday(week):
    assert missed(week, driving(TOWN, WEST)) == set()
    assert missed(week, driving(TOWN, WEST), driving(TOWN, EAST, date=TUESDAY)) == {"c2 c3"}
    assert missed(week, driving(TOWN, EAST)) == {"b1 b2", "a2 b2"}


def test_or_against_a_chosen_day_or_the_one_that_it_is_most_like(week):
    assert missed(week, driving(TOWN, EAST), day="Tuesday") == {"c2 c3"}
    assert missed(week, replace(driving(TOWN, EAST), date=None)) == {"c2 c3"}


def test_a_trace_is_held_against_all_rounds_of_its_day_whatever_their_names():
    rounds = {"b1 b2": "West", "d1 d2": "East"}
    edits = {it: StreetEdit(collect="kerbside", day="Mon", round=rounds[it]) for it in rounds}
    project = project_of(TOWN, "w", edits, collect="none", fleet=Fleet(days=2, shift_h=8), **QUICK)
    assert missed(route_today(project, named_rounds(project)), driving(TOWN, WEST)) == {"d1 d2"}


def test_nothing_is_due_on_a_day_with_no_round(week):
    result = reviewed(week.project, driving(TOWN, WEST), plan=week, day="Sunday")
    assert len(result.due) == 0
    assert "The plan has no round for Sunday, so nothing was due." in review_notes(result)


def test_a_week_needs_its_plan_and_a_truck_must_be_in_it(week):
    with pytest.raises(InputError, match="Plan the rounds first"):
        reviewed(week.project, driving(TOWN, WEST))
    with pytest.raises(InputError, match=r"no truck 9\. Choose from 1"):
        missed(week, driving(TOWN, WEST), truck=9)


def test_the_catch_up_round_and_ours_are_one_day(week):
    result = reviewed(week.project, driving(TOWN, EAST, date=TUESDAY), plan=week)
    ((_, driven, ours),), catch_up = compare(result).pairs, plan(result.catch_up())
    assert names(TOWN, week.project, catch_up.covered) == {"c2 c3"}
    assert names(TOWN, week.project, ours.covered) == {"d1 d2", "c2 d2"}
    assert driven.covered == ours.covered
    assert [shift.round_key.day for shift in (*ours.shifts, *catch_up.shifts)] == [1, 1]
    assert result.planned_m == week.by_truck[1].length_m


def test_a_truck_serves_only_its_own_fraction():
    places = (158, 75), (75, 158), (75, 8), (458, 75), (375, 158)
    # Left to itself, the search may share the glass out between the two weeks.
    days = ["", "", "week A", "week A", "week A"]
    bins = points_at(*places, fraction=["paper", "paper", "glass", "glass", "glass"], day=days)
    fleet = Fleet(shift_h=8, fractions=(Fraction("paper"), Fraction("glass", fortnightly=True)))
    route = plan(with_points(TOWN, "w", bins, collect="kerbside", fleet=fleet, **QUICK))
    paper = reviewed(route.project, driving(TOWN, WEST), plan=route)
    assert (paper.due.points, paper.served.points) == ({0, 1}, {0, 1})
    glass = reviewed(route.project, driving(TOWN, EAST), plan=route)
    assert (glass.due.points, glass.served.points) == ({2, 3, 4}, {2, 3, 4})
    assert compare(glass).rounds_a_year == 26


def test_a_trace_has_the_limits_of_the_truck_whose_round_it_is():
    sketch = town().way("b1 b2", maxweight="7.5")
    edits = {
        "b1 b2": StreetEdit(collect="kerbside", truck=2),
        "d1 d2": StreetEdit(collect="kerbside", truck=1),
        "c2 d2": StreetEdit(collect="kerbside", truck=1),
    }
    fleet = Fleet(shift_h=8, types=(TruckType("large"), TruckType("small", weight_t=5)))
    route = plan(project_of(sketch, "w", edits, collect="none", fleet=fleet, **QUICK))
    small = driving(sketch, WEST, vehicle="Small")
    large = driving(sketch, "w a1 b1 c1 d1 d2 c2 b2 b1 a1 w", vehicle="Large")
    (breach,) = reviewed(route.project, small, large, plan=route).breaches
    assert (breach.kind, breach.trace) == ("closed-road", large)
    alone = reviewed(route.project, small, plan=route, truck=2)
    assert (len(alone.due), len(alone.missed)) == (1, 0)
    assert [kind.name for kind in compare(alone).pairs[0].ours.project.settings.fleet.types] == [
        "small"
    ]
