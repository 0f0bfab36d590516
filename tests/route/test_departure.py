"""A round that would only go out to wait leaves the depot later."""

import pytest

from routeapp.route.directions.turns import directions
from routeapp.route.reports.round_words import round_times
from tests.route.by_hand import broken, lap, priced, with_bins


def two_bins(hours, service_s=(60, 60), **fleet):
    project = with_bins(2, {"hours": hours, "service_s": service_s}, **{"start": "07:00"} | fleet)
    return project, lap(project, {0: [0], 1: [1]})


def waiting_s(route):
    return sum(pause.duration_s for pause in route.pauses if pause.kind == "wait")


def test_it_leaves_when_its_work_opens_and_is_home_no_later():
    project, work = two_bins(["11:00-13:00"] * 2)
    route, prompt = priced(project, work), priced(project, work._replace(delay_s=0))
    assert route.violations == prompt.violations == ()
    assert (round_times(route).start, route.shifts[0].delay_s, route.pauses) == (
        "11:00",
        14_400,
        (),
    )
    assert round_times(route).end == round_times(prompt).end
    assert (route.cost, waiting_s(prompt)) == (prompt.cost, 14_400)


def test_a_later_wait_is_taken_up_as_far_as_the_first_bin_allows():
    route = priced(*two_bins(["09:00-10:00", "12:00-13:00"]))
    assert route.violations == ()
    assert "09:55" < round_times(route).start < "10:00"
    assert any("12:00" in direction.text for direction in directions(route))


@pytest.mark.parametrize(
    ("first_hours", "fleet", "earliest", "latest"),
    [
        ("", {}, "10:50", "10:55"),
        ("06:00-08:00", {}, "07:50", "07:55"),
        ("", {"break_min": 30}, "10:20", "10:25"),
        ("", {"break_min": 30, "break_window": "09:00-10:00"}, "10:00", "10:00"),
    ],
)
def test_a_little_work_before_a_long_wait_is_put_off_too(first_hours, fleet, earliest, latest):
    project, work = two_bins([first_hours, "11:00-23:00"], [300, 20_000], shift_h=12, **fleet)
    route, prompt = priced(project, work), priced(project, work._replace(delay_s=0))
    assert route.violations == prompt.violations == ()
    assert earliest <= round_times(route).start <= latest
    assert round_times(route).end == round_times(prompt).end
    assert round_times(prompt).start == "07:00"
    assert priced(project, route.itinerary.rounds[0]).shifts == route.shifts


@pytest.mark.parametrize("hours", [["", ""], ["06:00-07:02", "12:00-13:00"]])
def test_it_leaves_at_once_if_it_never_waits_or_its_first_work_cannot(hours):
    assert priced(*two_bins(hours)).shifts[0].delay_s == 0


def test_the_end_of_the_shift_does_not_move():
    assert broken(*two_bins(["11:00-13:00"] * 2, shift_h=4)) == {"shift"}


def test_the_usual_break_counts_from_the_departure():
    route = priced(*two_bins(["11:00-23:00"] * 2, [12_000, 9000], shift_h=12, break_min=30))
    times = round_times(route)
    assert (route.violations, times.start) == ((), "11:00")
    assert "14:00" <= times.break_start <= "16:00"


def test_or_from_the_shift_s_start_if_the_truck_would_be_home_too_late():
    route = priced(*two_bins(["11:00-23:00"] * 2, [12_000, 9000], shift_h=10.3, break_min=30))
    assert route.violations == ()
    assert (round_times(route).start, round_times(route).break_span) == ("10:30", "10:30–11:00")


def test_a_window_that_is_set_stays_on_the_clock():
    fleet = {"break_min": 30, "break_window": "09:00-10:00"}
    route = priced(*two_bins(["11:00-13:00"] * 2, **fleet))
    assert route.violations == ()
    assert round_times(route).break_span == "10:00–10:30"


@pytest.mark.parametrize(
    ("delay_s", "kind"), [(-60, "shift"), (90, "shift"), (6.5 * 3600, "opening-hours")]
)
def test_a_departure_that_is_given_is_checked(delay_s, kind):
    project, work = two_bins(["11:00-13:00"] * 2)
    assert broken(project, work._replace(delay_s=delay_s)) == {kind}
