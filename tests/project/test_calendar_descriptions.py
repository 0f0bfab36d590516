"""What is shown of days, hours and rounds follows the language. What is stored does not."""

import datetime

import pytest

from routeapp.project.calendar.descriptions import (
    day_in_words,
    days_in_words,
    hours_in_words,
    stored_days_in_words,
)
from routeapp.project.calendar.hours import Hours, parse_hours
from routeapp.project.calendar.weekdays import Days, day_as_data, days_as_data, short_day_as_data
from routeapp.project.settings.fleet import Fleet
from routeapp.project.traces import date_in_words
from routeapp.project.week import RoundKey, working_day_fields
from routeapp.words import Listing, Quantity, in_words
from routeapp.words.language import PSEUDO, speaking

GLASS = RoundKey(2, 7, "C", "glass", shift=2, four_weekly=True)


def test_data_forms_are_english_in_every_language():
    with speaking(PSEUDO):
        assert day_as_data(2, "B") == "Tuesday, week B"
        assert short_day_as_data(2) == "Tue"
        assert days_as_data(Days(frozenset({4, 1}), "A")) == "Monday, Thursday, week A"
        assert GLASS.day_as_data == "Sunday, week C of four"
        assert working_day_fields({2, 4})["work_days"] == "Tuesday, Thursday"


@pytest.mark.parametrize("days", [Days(frozenset({4, 1})), Days(week="B"), Days()])
def test_days_are_shown_in_english_as_they_are_stored(days):
    assert str(days_in_words(days)) == days_as_data(days)


def test_a_stored_day_is_translated_only_if_the_app_wrote_it():
    with speaking(PSEUDO):
        shown = [stored_days_in_words(text) for text in ("Tuesday", "Di", "some day", "")]
    assert shown == ["Τρίτη", "Di", "some day", ""]


def test_a_name_can_be_worded_in_another_language_later():
    day, title = day_in_words(2, "B"), GLASS.title_in(Fleet())
    assert day == "Tuesday, week B"
    assert title == "Truck 2 on Sunday, week C of four, shift 2 (glass)"
    with speaking(PSEUDO):
        assert in_words(day) == "‹Τρίτη, ŵééķ B›"
        assert "Κυριακή" in in_words(title)
        assert "glass" in in_words(title)


def test_rounds_that_differ_only_in_their_day_share_a_name():
    days = Listing((Quantity(1, "short-weekday"), Quantity(4, "short-weekday")))
    assert RoundKey(2, week="A").name_in(Fleet(days=5), on=days) == "truck 2 on Mon, Thu, week A"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("7-12, 13-16", "07:00–12:00, 13:00–16:00"),
        ("Mo-Sa 7-12", "07:00–12:00"),
        ("Mo 7-12; We 13-16", "Mon 07:00–12:00, Wed 13:00–16:00"),
    ],
)
def test_hours_name_their_days_only_where_those_differ(text, words):
    assert str(hours_in_words(parse_hours(text))) == words


def test_a_date_is_worded_in_the_current_language():
    date = datetime.date(2024, 9, 2)
    assert date_in_words(date) == "Mon 2 Sep 2024"
    with speaking(PSEUDO):
        assert date_in_words(date) == "‹Δευ 2 ‹Šéþ› 2024›"


def test_hours_without_a_period_say_so():
    assert hours_in_words(Hours(())).code == "hours-never"
