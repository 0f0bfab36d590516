"""A round's truck, day and times, worded alike for the window, the terminal, files and print."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Floats
from routeapp.project.calendar.clock import has_a_clock
from routeapp.project.calendar.weekdays import short_day_name
from routeapp.project.project import Project
from routeapp.project.week import RoundKey
from routeapp.route.route import Route
from routeapp.route.timetable import timetable
from routeapp.words.quantities import format_time, sentence, whole_minutes


class RoundTimes(NamedTuple):
    """Each as HH:MM. Those of the break are None for a round that ends without one."""

    start: str
    end: str
    break_start: str | None
    break_end: str | None

    @property
    def break_span(self) -> str:
        """Such as '10:05–10:35'; '' without a break."""
        return f"{self.break_start}–{self.break_end}" if self.break_start else ""

    @property
    def in_words(self) -> str:
        """Such as '07:00–14:10, break 10:05–10:35'."""
        rest = f", break {self.break_span}" if self.break_start else ""
        return f"{self.start}–{self.end}{rest}"


def round_times(route: Route) -> RoundTimes | None:
    """Of a route with one round, such as each of `by_truck`. None without a clock."""
    project = route.project
    if not (route.shifts and has_a_clock(project)):
        return None
    pauses = route.pauses
    break_start = break_end = None
    for pause, begins_s in zip(pauses, timetable(route).pause_s if pauses else (), strict=True):
        if pause.kind == "break":
            break_start = route.clock_time(begins_s)
            break_end = route.clock_time(begins_s + pause.duration_s)
    return RoundTimes(
        start=route.clock_time(0),
        end=route.clock_time(route.duration_s),
        break_start=break_start,
        break_end=break_end,
    )


class TimeText(str):
    """A time in a table. It is text, except in a workbook, which makes a real time of it."""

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
    """Whether it matters on which day a round is driven."""
    round_keys = (shift.round_key for shift in route.shifts)
    has_several = route.project.settings.fleet.days > 1
    return any(has_several or each.day > 1 or each.week for each in round_keys)


def has_fractions(route: Route) -> bool:
    return any(shift.round_key.fraction for shift in route.shifts)


def has_weeks(route: Route) -> bool:
    """Whether some round is driven in only some weeks."""
    return any(shift.round_key.week for shift in route.shifts)


def has_shifts(route: Route) -> bool:
    """Say whether it matters in which of a truck's shifts a round is driven."""
    has_several = len(route.project.settings.fleet.starts_s) > 1
    return any(has_several or shift.round_key.shift > 1 for shift in route.shifts)


def type_name(project: Project, truck: int) -> str:
    """Of a truck, by its number; '' in a fleet without types."""
    truck_type = project.settings.fleet.type_of(truck)
    return truck_type.name if truck_type else ""


def round_name(project: Project, round_key: RoundKey) -> str:
    """Such as 'Truck 2', or 'Truck 2 on Tuesday, week A (glass)'."""
    fleet = project.settings.fleet
    return sentence(round_key.name_in(fleet))


def name_of_round(route: Route) -> str:
    """The `round_name` of a route with one round, such as each of `by_truck`."""
    return round_name(route.project, route.round_key)


def short_day(round_key: RoundKey) -> str:
    """Return such as 'Tue'; 'Tue A' in week A of two; or 'Tue C/4' in week C of four."""
    return f"{short_day_name(round_key.day)} {short_week(round_key)}".strip()


def short_week(round_key: RoundKey) -> str:
    """Return such as 'A' for week A of two, and 'C/4' for week C of four; '' for every week."""
    return f"{round_key.week}/4" if round_key.every_weeks == 4 else round_key.week
