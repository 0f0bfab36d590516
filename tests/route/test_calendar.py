"""Rounds made by hand on any working days, in shifts, and in cycles of several weeks."""

from dataclasses import replace

import pytest

from routeapp.errors import InputError
from routeapp.project.settings.fraction import Fraction
from routeapp.project.settings.truck_type import TruckType
from routeapp.route.reports.board import board, board_rows, day_totals_s, working_days
from routeapp.route.reports.figures import figures_of
from routeapp.route.reports.point_rows import collection_rows
from routeapp.route.reports.round_words import name_of_round, round_times
from routeapp.route.reports.trips import trip_figures
from tests.route.by_hand import (
    BACKWARDS,
    broken,
    lap,
    lap_with_stops,
    priced,
    with_bins,
    with_street,
)

FIRST, SECOND, KERB = {0: [0]}, {1: [1]}, {0: []}
SHIFTS = ("14:00", "22:00", "02:00")


def loads_kg(route):
    return [round(trip.load_kg, 6) for trip in route.trips]


def test_a_week_from_sunday_to_thursday():
    project = with_bins(1, {"day": ["Sun, Wed"]}, work_days="Su-Th")
    route = priced(project, lap(project, FIRST, day=3), lap(project, FIRST, day=7))
    assert route.violations == ()
    assert working_days(route) == (7, 1, 2, 3, 4)
    assert board(route) == {1: [[1], [], [], [0], []]}
    assert board_rows(route)[0][1] == "Sunday"
    assert collection_rows(route).day.tolist() == [7, 3]
    free = with_bins(1, work_days="Su-Th")
    assert broken(free, lap(free, FIRST, day=5)) == {"day"}


def test_a_round_without_a_round_key_is_on_the_first_working_day():
    project = with_bins(1, {"day": ["Mon"]}, work_days="We")
    route = priced(project, lap(project, FIRST)._replace(round_key=None))
    assert (route.violations, route.round_key.day) == ((), 3)


def test_one_truck_works_several_shifts_each_by_its_own_clock():
    project = with_bins(2, {"hours": ["14:00-15:00", "Tu 02:00-03:00"]}, shift_starts=SHIFTS)
    route = priced(project, lap(project, FIRST), lap(project, SECOND, shift=3))
    assert (route.violations, route.truck_count) == ((), 1)
    assert [round_times(part).start for part in route.by_truck] == ["14:00", "02:00"]
    assert [name_of_round(part) for part in route.by_truck] == [
        "Truck 1, shift 1",
        "Truck 1, shift 3",
    ]
    assert trip_figures(route)[1]["from"].text == "02:00"
    assert {figure.name: figure.value for figure in figures_of(route)}["rounds"] == 2
    assert collection_rows(route).start_s.tolist() == [14 * 3600, 26 * 3600]
    assert "trucks" in broken(project, lap(project, FIRST), lap(project, SECOND))
    assert "opening-hours" in broken(project, lap(project, FIRST | SECOND, shift=3))


def test_a_truck_is_home_before_its_next_shift_and_has_no_more_than_the_fleet():
    project = with_bins(1, {"service_s": [5 * 3600]}, shift_starts=SHIFTS)
    kinds = [broken(project, lap(project, FIRST, shift=shift)) for shift in (1, 2, 3, 4)]
    assert kinds == [set(), {"shift"}, set(), {"shift"}]


def test_the_window_of_the_break_moves_with_each_shift():
    fleet = {"shift_starts": ("06:00", "14:00"), "break_min": 30, "break_window": "08:00-09:00"}
    project = with_bins(2, {"service_s": [9000, 9000]}, **fleet)
    route = priced(project, lap(project, FIRST | SECOND, shift=2))
    assert route.violations == ()
    assert "16:00" <= round_times(route).break_start <= "17:00"


def test_a_weekly_bin_beside_a_fortnightly_one_is_lifted_in_both_weeks_on_one_weekday():
    project = with_bins(2, {"per_week": ["weekly", "fortnightly"]}, days=5)
    first = lap(project, FIRST | SECOND, week="A")
    route = priced(project, first, lap(project, FIRST, week="B"))
    assert (route.violations, route.truck_count) == ((), 1)
    assert broken(project, first) == {"day"}
    assert broken(project, first, lap(project, FIRST, week="B", day=2)) == {"day"}
    assert broken(project, first, lap(project, FIRST | SECOND, week="B")) == {"day", "load"}
    assert broken(project, lap(project, FIRST | SECOND)) == {"day"}


def test_a_cycle_of_four_weeks():
    project = with_bins(2, {"per_week": ["every 4 weeks", "fortnightly"], "week": ["D", "B"]})

    def in_week(week, lifting):
        return lap(project, lifting, week=week, four_weekly=True)

    route = priced(project, in_week("B", SECOND), in_week("D", FIRST | SECOND))
    assert route.violations == ()
    assert [week for week, days in day_totals_s(route).items() if days[1]] == ["B", "D"]
    assert board_rows(route)[1][1].startswith("B/4: ")
    assert broken(project, in_week("B", FIRST | SECOND), in_week("D", SECOND)) == {"day"}
    assert broken(project, in_week("C", SECOND), in_week("D", FIRST | SECOND)) == {"day"}
    with pytest.raises(InputError, match="not one of its cycle"):
        priced(project, lap(project, FIRST, week="C"))


def test_a_fortnightly_round_counts_in_two_of_four_weeks():
    fractions = Fraction("paper", fortnightly=True), Fraction("glass", four_weekly=True)
    project = with_bins(2, {"fraction": ["paper", "glass"]}, fractions=fractions)
    paper = lap(project, FIRST, week="A", fraction="paper")
    glass = {w: lap(project, SECOND, week=w, fraction="glass", four_weekly=True) for w in "BC"}
    route = priced(project, paper, glass["B"])
    assert route.violations == ()
    assert [week for week, days in day_totals_s(route).items() if days[1]] == ["A", "B", "C"]
    assert broken(project, paper, glass["C"]) == {"trucks"}


@pytest.mark.parametrize("edit", [{"day": "Mon, Thu"}, {"per_week": 2}])
def test_a_street_has_all_its_waste_on_each_of_its_days(edit):
    project = with_street(edit, days=5)
    monday = lap(project, KERB)
    route = priced(project, monday, lap(project, {3: []}, BACKWARDS, day=4))
    assert (route.violations, loads_kg(route)) == ((), [80, 80])
    assert broken(project, monday) == {"day", "load"}
    assert broken(project, monday, lap(project, KERB, day=2)) == {"day"}


def test_of_several_days_one_will_do_for_what_is_collected_once():
    project = with_street({"day": "Mon, Thu", "per_week": 1}, days=5)
    kinds = [broken(project, lap(project, KERB, day=day)) for day in (1, 2, 4)]
    assert kinds == [set(), {"day"}, set()]


def test_each_side_has_a_pattern_of_its_own():
    project = with_street({"collect": "both-sides"}, days=5, per_week=2)
    near = [lap(project, KERB, day=day) for day in (1, 4)]
    far = [lap(project, {3: []}, BACKWARDS, day=day) for day in (2, 5)]
    route = priced(project, *near, *far)
    assert (route.violations, loads_kg(route)) == ((), [40] * 4)
    assert "day" in broken(project, near[0], lap(project, {3: []}, BACKWARDS, day=4))


def test_so_it_has_for_a_truck_that_lifts_on_one_side():
    project = with_street(days=5, per_week=2, types=(TruckType("side", one_side=True),))
    near = [lap(project, KERB, day=day) for day in (1, 4)]
    far = [lap(project, {3: []}, BACKWARDS, day=day) for day in (2, 5)]
    route = priced(project, *near, *far)
    assert (route.violations, loads_kg(route)) == ((), [40] * 4)
    assert "day" in broken(project, near[0], lap(project, {3: []}, BACKWARDS, day=4))


def test_a_street_may_be_fetched_from_another_corner_on_its_other_day():
    project = with_street({"collect": "corner"}, days=5, per_week=2)
    route = priced(project, lap_with_stops(project, [0]), lap_with_stops(project, [1], day=4))
    assert (route.violations, loads_kg(route)) == ((), [80, 80])


def test_a_street_that_needs_both_its_corners_has_each_on_a_pattern():
    project = with_street({"collect": "corner"}, max_walk_m=120, days=5, per_week=2)
    rounds = [lap_with_stops(project, [end], day=day + end) for end in (0, 1) for day in (1, 4)]
    route = priced(project, *rounds)
    assert (route.violations, loads_kg(route)) == ((), [40] * 4)
    assert "day" in broken(project, rounds[0], lap_with_stops(project, [1], day=4))


def test_a_weekly_street_is_in_both_weeks_of_a_fraction_with_a_fortnightly_bin():
    bins = with_bins(2, {"per_week": ["", "fortnightly"]}).points.subset([1])
    project = replace(with_street(), points=bins)
    project = replace(project, settings=replace(project.settings, collect="kerbside"))
    first = lap(project, {0: [], 1: [0]}, week="A")
    route = priced(project, first, lap(project, KERB, week="B"))
    assert (route.violations, loads_kg(route)) == ((), [90.4, 80])
    assert "day" in broken(project, first)


def test_waste_without_a_fraction_stays_out_of_the_glass_truck():
    types = TruckType("crane", fractions=("glass",)), TruckType("rear loader")
    project = with_bins(2, {"fraction": ["glass", ""]}, types=types, days=2)
    glass = lap(project, FIRST, fraction="glass")
    route = priced(project, glass, lap(project, SECOND, truck=2, fraction="residual"))
    assert route.violations == ()
    (told,) = (n.message for n in route.notices if n.code == "points-collected-as-fraction")
    assert (told.arguments["fraction"], told.arguments["points"]) == ("residual", 1)
    assert broken(project, glass, lap(project, SECOND, day=2, fraction="residual")) == {"trucks"}
