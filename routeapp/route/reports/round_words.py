"""A round's truck, day and times, worded alike for the window, the terminal, files and print."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Floats
from routeapp.project.calendar.clock import has_a_clock
from routeapp.project.calendar.descriptions import period_in_words
from routeapp.project.calendar.hours import Period
from routeapp.project.project import Project
from routeapp.project.week import RoundKey
from routeapp.route.route import Route
from routeapp.route.timetable import timetable
from routeapp.words import Message, Quantity, in_words
from routeapp.words.language import ENGLISH, speaking
from routeapp.words.quantities import format_time, whole_minutes


class RoundTimes(NamedTuple):
    """When a round begins, ends and has its break, in seconds from its working day's midnight.

    `start`, `end`, `break_start` and `break_end` are HH:MM, for programs and in any language.
    """

    whole: Period
    break_period: Period | None
    """None for a round that ends without a break."""

    @property
    def start(self) -> str:
        return format_time(self.whole.from_s)

    @property
    def end(self) -> str:
        return format_time(self.whole.to_s)

    @property
    def break_start(self) -> str | None:
        return format_time(self.break_period.from_s) if self.break_period else None

    @property
    def break_end(self) -> str | None:
        return format_time(self.break_period.to_s) if self.break_period else None

    @property
    def span(self) -> Message:
        """Word the start and the end, as in '07:00–14:10'."""
        return period_in_words(self.whole)

    @property
    def break_span(self) -> str:
        """Word the break, as in '10:05–10:35'. Return '' if there is none."""
        return period_in_words(self.break_period) if self.break_period else ""

    @property
    def in_words(self) -> Message:
        """Word all the times, as in '07:00–14:10, break 10:05–10:35'."""
        if self.break_period is None:
            return self.span
        return Message("round-times-with-break", period=self.span, break_period=self.break_span)


def round_times(route: Route) -> RoundTimes | None:
    """Return the clock times of a route with one round, or None if the project has no clock."""
    if not (route.shifts and has_a_clock(route.project)):
        return None
    start_s, pauses, break_period = route.start_s, route.pauses, None
    for pause, begins_s in zip(pauses, timetable(route).pause_s if pauses else (), strict=True):
        if pause.kind == "break":
            break_period = Period(start_s + begins_s, start_s + (begins_s + pause.duration_s))
    return RoundTimes(Period(start_s, start_s + route.duration_s), break_period)


class TimeText(str):
    """A time in a table, the same in every language. A workbook makes a real time of it."""

    minutes: int
    """Since the midnight before the start, or else a duration."""
    is_by_the_clock: bool

    @classmethod
    def of_clock(cls, time_s: float, /) -> "TimeText":
        text = cls(format_time(time_s))
        text.minutes, text.is_by_the_clock = whole_minutes(time_s), True
        return text

    @classmethod
    def of_duration(cls, duration_s: float, /) -> "TimeText":
        minutes = whole_minutes(max(duration_s, 0))
        text = cls(f"{minutes // 60}:{minutes % 60:02}")
        text.minutes, text.is_by_the_clock = minutes, False
        return text


def time_texts(project: Project, start_s: float | Floats, elapsed_s: Iterable[float]) -> list[str]:
    """Return cells for a table: HH:MM by the clock; without one, h:mm from the depot; '' for NaN.

    `start_s` is the `Route.start_s` of the round, or that of each moment's round.
    """
    times_s, text = np.fromiter(elapsed_s, np.float64), TimeText.of_duration
    if has_a_clock(project):
        times_s, text = start_s + times_s, TimeText.of_clock
    return ["" if math.isnan(time_s) else text(time_s) for time_s in times_s.tolist()]


def has_days(route: Route) -> bool:
    """Tell whether it matters on which day a round is driven."""
    round_keys = (shift.round_key for shift in route.shifts)
    has_several = route.project.settings.fleet.days > 1
    return any(has_several or key.day > 1 or key.week for key in round_keys)


def has_fractions(route: Route) -> bool:
    return any(shift.round_key.fraction for shift in route.shifts)


def has_names(route: Route) -> bool:
    """Tell whether some round has the town's own name."""
    return any(shift.round_key.name for shift in route.shifts)


def has_weeks(route: Route) -> bool:
    """Tell whether some round is driven in only some weeks."""
    return any(shift.round_key.week for shift in route.shifts)


def has_shifts(route: Route) -> bool:
    """Tell whether it matters in which of a truck's shifts a round is driven."""
    has_several = len(route.project.settings.fleet.starts_s) > 1
    return any(has_several or shift.round_key.shift > 1 for shift in route.shifts)


def type_name(project: Project, truck: int) -> str:
    """Return the name of a truck's type, or '' in a fleet without types."""
    truck_type = project.settings.fleet.type_of(truck)
    return truck_type.name if truck_type else ""


def name_of_round(route: Route) -> str:
    """Name a route with one round, as in 'Truck 2' or 'Mill Lane (truck 2) on Tuesday (glass)'."""
    return route.round_key.title_in(route.project.settings.fleet)


def round_name_as_data(route: Route) -> str:
    """Return `name_of_round` in English, for a cell or a property that programs read."""
    with speaking(ENGLISH):
        return in_words(name_of_round(route))


def short_day(round_key: RoundKey) -> Message:
    """Name a round's day in short: 'Tue'; 'Tue A' in week A of two; 'Tue C/4' in week C of four."""
    day = Quantity(round_key.day, "short-weekday")
    if round_key.week:
        return Message("round-short-day-in-week", day=day, week=short_week(round_key))
    return Message("weekday", day=day)


def short_week(round_key: RoundKey) -> str:
    """Return such as 'A' for week A of two, and 'C/4' for week C of four; '' for every week."""
    return f"{round_key.week}/4" if round_key.every_weeks == 4 else round_key.week
