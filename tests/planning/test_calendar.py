"""The calendar that towns keep, and a week that a crew would run."""

import pytest

from routeapp.errors import InputError
from routeapp.planning.planner import plan
from routeapp.project.calendar.hours import parse_time
from tests.maps import grid
from tests.planning.weeks import (
    bins,
    checked,
    lift_times_s,
    point_round_keys,
    street_round_keys,
    town,
    with_fleet,
    within,
)

TWO_CORNERS = [(50, 5), (350, 305)]
CITY = grid(7, 7)
ALL_OVER = [(x + 50, y + 5) for x in range(0, 600, 100) for y in range(0, 700, 100)]


def days_of(round_keys):
    return sorted(each.day for each in round_keys)


def test_daily_means_each_working_day():
    project = bins(TWO_CORNERS, {"per_week": ["daily", ""]}, days=5, work_days="Su-Th")
    round_keys = point_round_keys(checked(project))
    assert days_of(round_keys["p0"]) == [1, 2, 3, 4, 7]
    assert len(round_keys["p1"]) == 1


def test_streets_are_collected_twice_a_week_on_spaced_days():
    route = checked(town(days=5, per_week=2, shift_h=8))
    assert {tuple(days_of(each)) for each in street_round_keys(route).values()} <= {(1, 4), (2, 5)}


def test_a_named_week_makes_a_bin_fortnightly():
    route = checked(bins(TWO_CORNERS, {"day": ["Fri", "Fri"], "week": ["A", "B"]}, days=5))
    rounds = {key: (only.day, only.week) for key, (only,) in point_round_keys(route).items()}
    assert rounds == {"p0": (5, "A"), "p1": (5, "B")}


def test_a_small_fraction_shares_the_one_truck():
    columns = {
        "fraction": ["residual"] * len(ALL_OVER) + ["glass"] * 2,
        "service_s": [1200] * len(ALL_OVER) + [60] * 2,
    }
    route = checked(bins(ALL_OVER + TWO_CORNERS, columns, CITY, days=5, shift_h=8, trucks=1))
    assert route.points_served == len(ALL_OVER) + 2
    assert route.truck_count == 1


def test_a_container_keeps_its_truck_on_all_its_days():
    columns = {"day": ["Mo,We,Fr"] * len(ALL_OVER), "service_s": [600] * len(ALL_OVER)}
    route = checked(bins(ALL_OVER, columns, CITY, days=5, shift_h=3))
    assert route.truck_count == 3
    for round_keys in point_round_keys(route).values():
        assert days_of(round_keys) == [1, 3, 5]
        assert len({each.truck for each in round_keys}) == 1


def test_three_shifts_take_a_third_of_the_trucks():
    project = bins(ALL_OVER, {"service_s": [600] * len(ALL_OVER)}, CITY, shift_h=3)
    route = checked(with_fleet(project, shift_starts=("06:00", "14:00", "22:00")))
    assert checked(project).truck_count == 3
    assert sorted((each.round_key.truck, each.round_key.shift) for each in route.shifts) == [
        (1, 1),
        (1, 2),
        (1, 3),
    ]


def test_a_break_that_is_never_taken_adds_no_trip():
    route = checked(town(capacity_kg=20_000, shift_h=12, break_min=30))
    assert [len(shift.trips) for shift in route.shifts] == [1]


def test_bins_of_one_kerb_with_other_hours_get_a_pass_each():
    columns = {"hours": ["07:00-08:00", "11:00-12:00"]}
    times_s = lift_times_s(checked(bins([(30, 5), (70, 5)], columns, shift_h=8)))
    assert within(times_s["p0"], "07:00", "08:00")
    assert within(times_s["p1"], "11:00", "12:00")


def test_a_second_window_is_used_when_the_first_has_closed():
    route = checked(bins([(50, 5)], {"hours": ["05:00-06:30,09:00-11:00"]}, shift_h=8))
    assert within(lift_times_s(route)["p0"], "09:00", "11:00")


def test_a_round_leaves_later_if_all_its_work_opens_late():
    (shift,) = checked(bins(TWO_CORNERS, {"hours": ["11:00-13:00"] * 2}, shift_h=8)).shifts
    assert shift.delay_s > parse_time("03:45")
    assert shift.duration_s < 900


def test_two_bins_that_one_truck_cannot_both_reach_are_named():
    columns = {"hours": ["07:05-07:30"] * 2, "service_s": [900] * 2}
    project = bins(TWO_CORNERS, columns, shift_h=8, trucks=1)
    with pytest.raises(InputError) as refusal:
        plan(project)
    assert all(word in str(refusal.value) for word in ("p0", "p1", "07:30", "2 trucks"))
    assert "a shift of" not in str(refusal.value)
    assert checked(with_fleet(project, trucks=2)).points_served == 2
    assert checked(with_fleet(project, plan_the_rest=True)).points_served == 1
