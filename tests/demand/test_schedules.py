"""What the cells of points, the edits of streets, the zones and the fleet say together."""

from dataclasses import replace

import pytest
import shapely

from routeapp.demand.assignments import give
from routeapp.demand.fractions import fraction_of_each_point, fractions_of
from routeapp.demand.schedules import Schedule
from routeapp.driving.model import model_of
from routeapp.errors import InputError
from routeapp.project.calendar.hours import parse_hours
from routeapp.project.settings.fraction import Fraction
from routeapp.project.settings.truck_type import TruckType
from routeapp.project.week import DayZone, TipTerms
from tests.planning.helpers import points_at
from tests.route.by_hand import TOWN, with_bins, with_street

EVERYWHERE = shapely.box(8, 44, 10, 46)
SUNDAY_TO_THURSDAY = (7, 1, 2, 3, 4)


def of_points(project):
    return model_of(project).schedules.of_point


def of_the_street(project, fraction=0):
    return model_of(project).schedules.of_street(fraction)[TOWN.street(project.network, "a1 b1")]


def zoned(project, day):
    return replace(project, day_zones=(DayZone("all", EVERYWHERE, day),))


@pytest.mark.parametrize(
    ("schedule", "patterns"),
    [
        (Schedule(times=2), [{7, 3}, {1, 4}]),
        (Schedule(times=3), [{7, 2, 4}]),
        (Schedule(frozenset({4, 5})), [{4}]),
        (Schedule(frozenset({5})), []),
        (Schedule(times=6), []),
    ],
)
def test_patterns_lie_on_the_working_days(schedule, patterns):
    assert list(schedule.patterns(SUNDAY_TO_THURSDAY)) == patterns


def test_a_fraction_repeats_after_its_longest_frequency():
    columns = {"per_week": ["daily", "fortnightly", "monthly", "2"], "fraction": list("aaab")}
    schedules = model_of(with_bins(4, columns, days=5)).schedules
    found = [(due.times, due.every_weeks, due.first_weeks) for due in schedules.of_point]
    assert found == [(5, 1, (0,)), (1, 2, (0, 1)), (1, 4, (0, 1, 2, 3)), (2, 1, (0,))]
    assert [schedules.cycle_weeks(index) for index in (0, 1)] == [4, 1]
    (notice,) = schedules.notices()
    facts = notice.message.arguments
    assert (notice.code, facts["number"], facts["point"]) == ("points-due-by-the-month", 1, "p2")


def test_a_point_that_names_a_week_is_fortnightly_or_else_four_weekly():
    columns = {"day": ["Friday, week B", "", "", ""], "week": ["A", "", "1", "C"]}
    found = of_points(with_bins(4, columns | {"fraction": list("aabb")}, days=5))
    assert [(s.every_weeks, s.first_weeks) for s in found] == [
        (2, (1,)),
        (1, (0,)),
        (4, (0,)),
        (4, (2,)),
    ]


def test_a_number_leaves_the_weeks_to_the_fraction_and_a_frequency_does_not():
    fractions = (Fraction("glass", fortnightly=True),)
    project = with_bins(
        3, {"per_week": ["", "2", "weekly"]}, days=5, per_week=3, fractions=fractions
    )
    assert [(s.times, s.every_weeks) for s in of_points(project)] == [(1, 2), (2, 2), (1, 1)]


def test_the_fleet_s_times_hold_for_points_that_say_nothing():
    columns = {"day": ["", "Mon", "Mon, Thu", ""], "per_week": ["", "", "", "1"]}
    assert [s.times for s in of_points(with_bins(4, columns, days=5, per_week=3))] == [3, 3, 2, 1]


@pytest.mark.parametrize(("per_week", "times"), [(None, 2), (1, 1), (3, 2), (7, 2)])
def test_several_days_mean_each_of_them_unless_fewer_are_asked_for(per_week, times):
    fleet = {"days": 5, "per_week": per_week}
    assert of_the_street(with_street({"day": "Mon, Thu"}, **fleet)).times == times
    assert of_the_street(zoned(with_street(**fleet), "Mon, Thu")).times == times
    assert of_points(zoned(with_bins(1, **fleet), "Mon, Thu"))[0].times == times


def test_a_street_s_times_overrule_a_fraction_s_and_those_the_fleet_s():
    fractions = Fraction("rest"), Fraction("food", per_week=3), Fraction("glass", four_weekly=True)
    for edit, times in ({}, [2, 3, 1]), ({"per_week": 7}, [6, 6, 1]):
        project = with_street(edit, days=6, per_week=2, fractions=fractions)
        assert [of_the_street(project, index).times for index in range(3)] == times


def test_a_single_working_day_passes_over_weekdays_but_not_weeks():
    columns = {"day": ["Mon, Thu", "Friday, week B"], "per_week": ["daily", ""]}
    assert of_points(with_bins(2, columns)) == [Schedule(), Schedule(week="B", every_weeks=2)]


def test_fortnightly_fractions_take_turns_in_a_zone():
    fractions = Fraction("rest"), *(Fraction(name, fortnightly=True) for name in ("paper", "glass"))
    project = zoned(with_street(days=5, fractions=fractions), "Monday, week B")
    assert [of_the_street(project, index).week for index in range(3)] == ["", "B", "A"]


def test_a_point_keeps_all_its_windows_within_its_limits():
    columns = {"hours": ["05:00-06:30, 09:00-11:00", "soon"], "latest": ["10:00", ""]}
    schedules = model_of(with_bins(2, columns)).schedules
    assert schedules.of_point[0].hours == parse_hours("05:00-06:30, 09:00-10:00")
    (notice,) = schedules.notices()
    assert notice.code == "points-with-unread-hours"


@pytest.mark.parametrize("day", ["Tuesday", "Tuesday, week B", "Tuesday, week D", ""])
def test_giving_work_to_a_day_leaves_it_collected_as_often(day):
    bins = with_bins(3, {"day": ["Mon", "Mon, week A", "Mon, Thu"]}, days=5)
    found = of_points(give(bins, points=[0, 1, 2], day=day))
    assert [(due.times, due.every_weeks) for due in found] == [(1, 1), (1, 2), (2, 1)]
    project = with_street({"day": "Mon, Thu"}, days=5)
    assert of_the_street(give(project, [TOWN.street(project.network, "a1 b1")], day=day)).times == 2


@pytest.mark.parametrize(
    ("of_bins", "listed", "unnamed"),
    [
        (["", "glass"], [], "residual"),
        (["", "glass"], ["glass"], "residual"),
        (["", "Restmüll"], ["glass"], "Restmüll"),
        (["", ""], ["paper", "glass"], "paper"),
        (["", ""], ["paper", "general waste"], "general waste"),
        (["", "glass"], ["", "glass"], "residual"),
        (["", ""], [], ""),
    ],
)
def test_the_fraction_of_waste_that_names_none(of_bins, listed, unnamed):
    project = with_bins(2, {"fraction": of_bins}, fractions=tuple(map(Fraction, listed)))
    assert fractions_of(project)[fraction_of_each_point(project)[0]].name == unnamed


def test_streets_have_residual_waste_where_a_truck_or_a_tip_is_for_another_fraction():
    crane, tips = TruckType("crane", fractions=("glass",)), (TOWN.at("c1"), TOWN.at("c3"))
    assert fractions_of(with_street(types=(crane, TruckType("any"))))[0].name == "residual"
    assert fractions_of(with_street(types=(crane,)))[0].name == ""
    terms = TipTerms(tips[0], fractions=("glass",)), TipTerms(tips[1], fractions=("rest",))
    assert fractions_of(replace(with_street(), tips=tips, tip_terms=terms))[0].name == "rest"


def test_a_column_of_ids_is_not_taken_for_fractions():
    points = points_at(*((x, 5) for x in range(40)), fraction=[f"kind {x}" for x in range(40)])
    with pytest.raises(InputError, match=r"40 fractions \('kind 0'.*probably misread"):
        model_of(replace(with_bins(1), points=points))
