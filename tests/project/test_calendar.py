"""Working days, shifts, frequencies and the weeks of a cycle, as values."""

import math

import pytest

from routeapp.errors import InputError
from routeapp.project.calendar.frequencies import DAILY, Frequency, parse_frequency
from routeapp.project.calendar.weekdays import parse_days, parse_week
from routeapp.project.project import StreetEdit
from routeapp.project.settings.fleet import Fleet
from routeapp.project.settings.fraction import Fraction
from routeapp.project.week import RoundKey


@pytest.mark.parametrize(
    ("text", "weekdays"),
    [
        ("Su-Th", (7, 1, 2, 3, 4)),
        ("Sat-Wed", (6, 7, 1, 2, 3)),
        ("Fri, Mon, Wed", (1, 3, 5)),
        ("Su-Sa", (1, 2, 3, 4, 5, 6, 7)),
        ("We", (3,)),
        (None, (1, 2)),
    ],
)
def test_working_days_begin_after_the_longest_rest(text, weekdays):
    fleet = Fleet(days=2, work_days=text)
    assert (fleet.weekdays, fleet.days) == (weekdays, len(weekdays))


def test_shifts_follow_one_another_past_midnight():
    fleet = Fleet(start="05:00", shift_starts=["14:00", "22:00", "04:00"])
    assert [start_s / 3600 for start_s in (fleet.start_s, *fleet.starts_s)] == [14, 14, 22, 28]
    assert [limit_s / 3600 for limit_s in fleet.shift_limits_s] == [8, 6, 10]
    one = Fleet(shift_starts="06:00")
    assert (one.in_use, one.starts_s, one.shift_limits_s) == (True, (21_600,), (math.inf,))


@pytest.mark.parametrize(
    ("kind", "values", "words"),
    [
        (Fleet, {"work_days": "week A"}, "not working days"),
        (Fleet, {"work_days": "often"}, "not a day"),
        (Fleet, {"shift_starts": ("6", "6:00")}, "different times"),
        (Fleet, {"shift_starts": ("6", "22", "14")}, "in the order"),
        (Fleet, {"shift_starts": ("0", "6", "12", "18")}, "up to 3"),
        (Fleet, {"shift_starts": ("6", "noon")}, "not a time"),
        (Fleet, {"per_week": 8}, "collections a week"),
        (StreetEdit, {"per_week": 0}, "collections a week"),
        (Fraction, {"name": "glass", "per_week": 1.5}, "collections a week"),
        (Fraction, {"name": "glass", "fortnightly": True, "four_weekly": True}, "choose one"),
    ],
)
def test_a_calendar_that_cannot_be_is_refused(kind, values, words):
    with pytest.raises(InputError, match=words):
        kind(**values)


@pytest.mark.parametrize(
    ("texts", "frequency"),
    [
        ("2; 2x; 2,0; twice", Frequency(2)),
        ("weekly; once a week; every 7 days; Wöchentlich", Frequency(1, 1)),
        ("twice a week; 2x/week; 2-mal pro Woche", Frequency(2, 1)),
        ("daily; täglich", Frequency(DAILY, 1, is_daily=True)),
        ("fortnightly; every 2 weeks; every two weeks; 14-täglich; 0.5; 0,5", Frequency(1, 2)),
        ("every 4 weeks; four-weekly; alle 4 Wochen; 0.25", Frequency(1, 4)),
        ("2x per month; twice a month", Frequency(1, 2, is_by_the_month=True)),
        ("monthly; once a month; mensual", Frequency(1, 4, is_by_the_month=True)),
    ],
)
def test_frequencies(texts, frequency):
    assert {parse_frequency(text) for text in texts.split("; ")} == {frequency}


@pytest.mark.parametrize("text", ["", "0", "8", "1.5", "every 3 weeks", "3x per month", "often"])
def test_a_frequency_that_fits_no_cycle_is_not_guessed_at(text):
    with pytest.raises(InputError, match="how often"):
        parse_frequency(text)


def test_weeks_run_from_a_to_d():
    texts = ["a", "Week B", "3", "4.0", "A, B", ""]
    assert list(map(parse_week, texts)) == ["A", "B", "C", "D", "", ""]
    assert parse_days("Friday, week D") == ({5}, "D")
    for parse, text in (parse_week, "E"), (parse_week, "A, C"), (parse_days, "Fri, A, C"):
        with pytest.raises(InputError, match="week"):
            parse(text)


def test_rounds_clash_only_in_one_shift_of_one_week():
    weekly, first, third = RoundKey(), RoundKey(week="A"), RoundKey(week="C", four_weekly=True)
    assert [key.weeks for key in (weekly, first, third)] == [{0, 1, 2, 3}, {0, 2}, {2}]
    assert third.clashes_with(weekly)
    assert third.clashes_with(first)
    for other in (RoundKey(week="B"), RoundKey(shift=2), third._replace(week="A")):
        assert not third.clashes_with(other)


def test_a_round_key_in_words():
    round_key = RoundKey(2, 7, "C", "glass", shift=2, four_weekly=True)
    assert round_key.in_words(5) == "truck 2 on Sunday, week C of four, shift 2 (glass)"
    assert RoundKey().in_words(days=1, shifts=2) == "truck 1, shift 1"
    assert round_key.day_in_words == "Sunday, week C of four"
    fleet = Fleet(days=2, shift_starts=("06:00", "14:00"))
    assert RoundKey().name_in(fleet) == "truck 1 on Monday, shift 1"
