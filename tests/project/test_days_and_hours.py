import pytest

from routeapp.errors import InputError
from routeapp.project.calendar.hours import (
    ALWAYS,
    DAY_S,
    Period,
    hours_between,
    parse_hours,
    parse_time,
)
from routeapp.project.calendar.weekdays import (
    Days,
    day_as_data,
    days_as_data,
    days_mentioned,
    even_patterns,
    parse_days,
)
from routeapp.words.quantities import format_time

HOUR_S = 3600


@pytest.mark.parametrize(
    ("text", "weekdays", "week"),
    [
        ("", "", ""),
        ("TUESDAYS", "2", ""),
        ("Mon, Thu", "14", ""),
        ("Mon/Thu", "14", ""),
        ("Mon. – Wed.", "123", ""),
        ("Sa-Mo", "167", ""),
        ("Mon-Wed-Fri", "135", ""),
        ("Monday through Wednesday and Friday", "1235", ""),
        ("Lunes a Viernes", "12345", ""),
        ("lundi à mercredi", "123", ""),
        ("terça-feira e sábado", "26", ""),
        ("Lørdag", "6", ""),
        ("3.0", "3", ""),
        ("Friday, week B", "5", "B"),
        ("Friday - Calendar A", "5", "A"),
        ("Tue A", "2", "A"),
        ("Mon - week 2 - Thu", "14", "B"),
        ("Week 1", "", "A"),
        ("Tuesday, week A and B", "2", ""),
    ],
)
def test_days_are_read_and_written_back(text, weekdays, week):
    days = Days(frozenset(map(int, weekdays)), week)
    assert parse_days(text) == days == parse_days(days_as_data(days))


@pytest.mark.parametrize(
    "text", ["0", "8", "Moonday", "every other Tuesday", "2024-03-05", "Mon week A, Thu week B"]
)
def test_what_is_no_day_is_refused_by_name(text):
    with pytest.raises(InputError, match=text):
        parse_days(text)


def test_among_other_words_only_days_that_are_spelt_out_count():
    assert days_mentioned("Del Mar 3, Friday (Calendar B)") == parse_days(day_as_data(5, "B"))
    assert days_mentioned("Zone A, Sun Valley") == Days()


@pytest.mark.parametrize(
    ("times", "days", "fixed", "patterns"),
    [
        (1, 3, "", "1 2 3"),
        (2, 6, "", "14 25 36"),
        (2, 5, "", "14 25"),
        (2, 5, "3", "13 35"),
        (3, 5, "", "135"),
        (3, 2, "", ""),
        (1, 5, "6", ""),
    ],
)
def test_several_days_are_evenly_spaced(times, days, fixed, patterns):
    found = even_patterns(times, tuple(range(1, days + 1)), frozenset(map(int, fixed)))
    assert ["".join(map(str, sorted(pattern))) for pattern in found] == patterns.split()


@pytest.mark.parametrize(
    ("text", "time"),
    [
        ("6", "06:00"),
        ("0630", "06:30"),
        ("6h30", "06:30"),
        ("12 am", "00:00"),
        ("2:15 PM", "14:15"),
    ],
)
def test_times(text, time):
    assert format_time(parse_time(text)) == time


@pytest.mark.parametrize("text", ["", "25:00", "24:01", "7:60", "13 pm", "7.5", "noon"])
def test_what_is_no_time_is_refused(text):
    with pytest.raises(InputError, match="not a time of day"):
        parse_time(text)


def on(day, hours):
    """Return the open periods of one day, in hours."""
    periods = hours.for_a_round(day, 0)
    return [(max(a, 0) / HOUR_S, min(b, DAY_S) / HOUR_S) for a, b in periods if b > 0]


@pytest.mark.parametrize(
    ("text", "monday", "saturday"),
    [
        ("07:00-12:00, 13:00-16:30", [(7, 12), (13, 16.5)], [(7, 12), (13, 16.5)]),
        ("Mo-Fr 7-16; Sa 7-12", [(7, 16)], [(7, 12)]),
        ("Mo-Fr 7-16, Sa 7-12", [(7, 16)], [(7, 12)]),
        ("7-16 Mo-Fr, 8-9 and 10-12 Sa", [(7, 16)], [(8, 9), (10, 12)]),
        ("Mon: 1-5 pm", [(13, 17)], []),
        ("9-5 pm", [(9, 17)], [(9, 17)]),
        ("Su 22:00-06:00", [(0, 6)], []),
        ("Sa 00:00-00:00", [], [(0, 24)]),
        ("not Mo 07:30-08:30", [(0, 7.5), (8.5, 24)], [(0, 24)]),
        ("closed Saturday", [(0, 24)], []),
    ],
)
def test_hours(text, monday, saturday):
    assert (on(1, parse_hours(text)), on(6, parse_hours(text))) == (monday, saturday)


@pytest.mark.parametrize(
    "text", ["9-5", "12:30-1:30", "7", "mornings", "not", "week A 7-9", "7-9, Sa 7-12"]
)
def test_unclear_hours_are_refused(text):
    with pytest.raises(InputError, match="cannot be read as hours"):
        parse_hours(text)


def test_a_blank_end_is_no_limit_and_midnight_ends_the_day():
    assert hours_between("", "") == hours_between("", "00:00") == ALWAYS
    assert on(2, hours_between("", "9:30")) == [(0, 9.5)]
    assert on(2, hours_between("18:00", "00:00")) == [(18, 24)]


def test_a_point_s_hours_may_pass_midnight_but_not_from_one_morning_to_the_next():
    assert on(2, hours_between("22:00", "05:00")) == [(0, 5), (22, 24)]
    with pytest.raises(InputError, match="ends before it begins"):
        hours_between("09:00", "05:00")


def test_hours_combine_and_a_single_moment_survives():
    morning = parse_hours("7-12")
    assert on(1, morning.intersection(parse_hours("not 8-9"))) == [(7, 8), (9, 12)]
    assert on(1, morning.intersection(hours_between("10:00", "10:00"))) == [(10, 10)]
    assert morning.intersection(parse_hours("12-16")).periods == ()


def test_a_round_on_sunday_night_sees_monday_morning():
    assert parse_hours("Mo 1-2").for_a_round(7, 22 * HOUR_S) == (Period(3 * HOUR_S, 4 * HOUR_S),)
