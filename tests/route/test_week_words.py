"""A week in the summary, on the board and in the directions."""

from dataclasses import replace

import pytest

from routeapp.project.notices import Notice
from routeapp.route.directions.turns import directions
from routeapp.route.reports.board import board_rows, busiest_day, round_rows
from routeapp.route.reports.figures import figures_of
from routeapp.route.reports.guarantee import guarantee
from routeapp.route.reports.round_words import name_of_round, round_name_as_data, round_times
from routeapp.route.reports.trips import TRIP_COLUMNS, trip_columns, trip_figures
from routeapp.words.language import PSEUDO, speaking
from routeapp.words.quantities import format_duration
from tests.handmade_week import AWKWARD, clock, elapsed_s, handmade_week, plain_fleet


def figures(route):
    return {figure.name: figure.value for figure in figures_of(route)}


def fact(message):
    return message.code, message.arguments


def test_a_plain_fleet_shows_nothing_of_a_week():
    route = plain_fleet()
    assert {"rounds", "days", "busiest-day", "running-cost"}.isdisjoint(figures(route))
    assert (board_rows(route), round_rows(route), trip_columns(route)) == ([], [], TRIP_COLUMNS)


def test_the_totals_of_a_week():
    route = handmade_week()
    values = figures(route)
    assert (values["trucks"], values["rounds"], values["days"]) == (2, 3, 2)
    assert fact(values["fewest-trucks"]) == ("figure-trucks-proven", {"trucks": 2})
    unproven = figures(replace(route, least_trucks=1))["fewest-trucks"]
    assert fact(unproven) == ("figure-trucks-bound", {"trucks": 1})


def test_the_totals_of_a_week_in_words():
    route = handmade_week()
    rows = {figure.caption: figure.text for figure in figures_of(route)}
    assert rows["Fewest trucks"] == "2: no plan has fewer"
    assert rows["Territories"] == "add at least 4.0% to the cost"
    assert rows["Changed"] == "the truck or day of 3 streets"
    big_km = (route.shifts[0].length_m + route.shifts[1].length_m) / 1000
    assert rows["Running cost"] == f"{2 * 300 + 2 * big_km + 100:.2f}, each round once"


def test_figures_are_worded_when_they_are_shown():
    route = handmade_week()
    made_in_english = figures_of(route)
    in_english = [(figure.caption, figure.text) for figure in made_in_english]
    with speaking(PSEUDO):
        worded = [(figure.caption, figure.text) for figure in made_in_english]
        assert worded == [(figure.caption, figure.text) for figure in figures_of(route)]
    assert set(worded).isdisjoint(in_english)


def test_what_programs_read_of_a_round_is_the_same_in_every_language():
    part = handmade_week().by_truck[1]
    name = name_of_round(part)
    with speaking(PSEUDO):
        assert name_of_round(part) != name
        assert (round_name_as_data(part), round_times(part).start) == (name, "06:30")


def test_a_route_that_breaks_a_rule_claims_nothing_and_blames_nobody():
    route = replace(handmade_week(), optimal=True, violations=(Notice("shift", "Too long."),))
    assert fact(figures(route)["fewest-trucks"]) == ("figure-trucks-bound", {"trucks": 2})
    assert guarantee(route).code == "guarantee-rules-broken"
    assert route.warnings[0] == "This route breaks a rule. Too long."


def test_the_board_and_the_busiest_day_count_a_fortnight():
    route = handmade_week()
    # Tuesday's two rounds then outweigh Monday's one, but only in the week that has both.
    longer = replace(route.shifts[2], duration_s=route.shifts[0].duration_s - 60)
    route = replace(route, shifts=(*route.shifts[:2], longer))
    monday_s, glass_s, paper_s = (shift.duration_s for shift in route.shifts)
    monday, glass, paper = map(format_duration, (monday_s, glass_s, paper_s))
    assert board_rows(route) == [
        ("Truck", "Monday", "Tuesday", "Wednesday"),
        (f"1 {AWKWARD}", f"paper {monday}", f"B: glass {glass}", "–"),
        ("3 Small", "–", f"paper {paper}", "–"),
        ("Week A", monday, paper, "–"),
        ("Week B", monday, format_duration(glass_s + paper_s), "–"),
    ]
    mean_s = (2 * monday_s + glass_s + 2 * paper_s) / 6
    above_mean = pytest.approx((glass_s + paper_s) / mean_s - 1)
    assert busiest_day(route) == ("Tuesday, week B", above_mean)


def test_trips_have_their_truck_day_and_times():
    route = handmade_week()
    rows = [{name: figure.text for name, figure in row.items()} for row in trip_figures(route)]
    first, second = (row for row in rows if row["day"] == "Tue B")
    part = route.by_truck[1]
    emptied = clock(elapsed_s(part, part.trips[0].tip_step))
    assert (first["truck"], first["from"], first["to"]) == ("1", "06:30", emptied)
    assert (second["from"], second["to"]) == (emptied, clock(part.duration_s))
    assert rows[-1]["truck"] == "3"


@pytest.mark.parametrize(
    ("index", "kind", "steps", "pause_s"), [(0, "break", 3, 1800), (1, "wait", 2, 600)]
)
def test_a_pause_is_a_direction_and_later_ones_are_that_much_later(index, kind, steps, pause_s):
    part = handmade_week().by_truck[index]
    listed = directions(part)
    (place,) = (n for n, direction in enumerate(listed) if direction.kind == kind)
    pause, onward = listed[place : place + 2]
    ends_s = elapsed_s(part, steps)
    assert (pause.first_step, pause.length_m, onward.first_step) == (steps, 0, steps)
    assert (pause.time_s, onward.time_s) == pytest.approx((ends_s - pause_s, ends_s))
    times = {name: str(time) for name, time in pause.message.arguments.items()}
    assert times == {"start": clock(ends_s - pause_s), "end": clock(ends_s)}
    times_s = [direction.time_s for direction in listed]
    assert times_s == pytest.approx(sorted(times_s))
    assert (times_s[0], times_s[-1]) == pytest.approx((0, part.duration_s), abs=1e-6)
    assert sum(direction.length_m for direction in listed) == pytest.approx(part.length_m)


def test_the_town_s_name_for_a_round_is_on_the_board_and_with_its_trips():
    route = handmade_week()
    assert "round" not in trip_columns(route)
    first, *others = route.shifts
    named = replace(first, round_key=first.round_key._replace(name="Hill"))
    route = replace(route, shifts=(named, *others))
    assert board_rows(route)[1][1] == f"Hill paper {format_duration(first.duration_s)}"
    names = [row["round"].text for row in trip_figures(route)]
    assert names == ["Hill"] * len(first.trips) + [""] * (len(route.trips) - len(first.trips))
