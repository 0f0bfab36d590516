"""After how many weeks each point is collected again, and the week that it names."""

from collections.abc import Callable
from functools import cache
from typing import TypeVar

import numpy as np

from routeapp.arrays import Ints
from routeapp.demand.fractions import fraction_of_each_point, fractions_of
from routeapp.errors import InputError
from routeapp.project.calendar.frequencies import parse_frequency
from routeapp.project.calendar.weekdays import WeekName, parse_days, parse_week
from routeapp.project.project import Project

T = TypeVar("T")


def named_weeks(project: Project) -> list[WeekName]:
    """Return the week that each point names itself: with its day, or else in its own column."""

    @cache
    def week_of(day: str, week: str) -> WeekName:
        days = if_readable(parse_days, day)
        return (days and days.week) or if_readable(parse_week, week) or ""

    return list(map(week_of, project.points.day, project.points.week))


def every_weeks_of_points(project: Project) -> Ints:
    """Return 1, 2 or 4 for each point.

    That is its own frequency's, or else its fraction's. One that names a week is at least
    fortnightly, and four-weekly if any point of its fraction names week C or D.
    """
    points = project.points
    if not project.settings.fleet.in_use:
        return np.ones(len(points), np.int64)
    fraction = fraction_of_each_point(project)
    usual = np.array([listed.every_weeks for listed in fractions_of(project)], np.int64)[fraction]
    if points.filled.isdisjoint({"day", "week", "per_week"}):
        return usual

    @cache
    def own_weeks(text: str) -> int:
        frequency = if_readable(parse_frequency, text)
        return (frequency and frequency.every_weeks) or 0

    weeks = np.array(named_weeks(project))
    is_of_four = np.isin(fraction, fraction[np.isin(weeks, ["C", "D"])])
    by_name = np.where(weeks == "", 1, np.where(is_of_four, 4, 2))
    own = np.array(list(map(own_weeks, points.per_week)), np.int64)
    return np.where(own > 0, own, np.maximum(usual, by_name))


def has_weeks(project: Project) -> bool:
    """Say whether anything is collected less often than every week."""
    has_a_fortnight = project.settings.fleet.has_a_fortnight
    return has_a_fortnight or bool((every_weeks_of_points(project) > 1).any())


def if_readable(parse: Callable[[str], T], text: str) -> T | None:
    """Parse a cell. Return None if it cannot be read, of which the route's notices tell."""
    try:
        return parse(text.strip())
    except InputError:
        return None
