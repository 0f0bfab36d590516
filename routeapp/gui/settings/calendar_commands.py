"""Set the working days and the shifts' starts, each from one line of text."""

import re
from dataclasses import replace
from typing import Any

from routeapp.errors import InputError
from routeapp.gui.state.command import Command
from routeapp.project.calendar.hours import parse_time
from routeapp.project.calendar.weekdays import WEEK_DAYS, parse_work_days
from routeapp.project.project import Project
from routeapp.project.week import week_of
from routeapp.words.quantities import format_time


def set_work_days(text: str | None) -> Command:
    """Read a number of days from Monday on, or their names. Raise `InputError` for neither."""
    text = text or "1"
    if re.fullmatch(r"\d{1,9}", text):
        if not 1 <= int(text) <= WEEK_DAYS:
            raise InputError(f"A week has 1 to {WEEK_DAYS} working days, and not {text}.")
        return _change_fleet("Days", days=int(text), work_days=None)
    return _change_fleet("Days", **week_of(parse_work_days(text)))


def set_starts(text: str | None) -> Command:
    """Read up to three times, parted by commas or semicolons, or raise `InputError`."""
    times = filter(str.strip, re.split(r"[,;]|(?<=:\d\d)\s+(?=\d)", text or ""))
    starts = tuple(format_time(parse_time(time.strip())) for time in times)
    if len(starts) > 1:
        return _change_fleet("Start", start=None, shift_starts=starts)
    return _change_fleet("Start", start=starts[0] if starts else None, shift_starts=())


def _change_fleet(label: str, **values: Any) -> Command:
    def apply(project: Project) -> Project:
        fleet = replace(project.settings.fleet, **values)
        return replace(project, settings=replace(project.settings, fleet=fleet))

    return Command(f"Change “{label}”", apply)
