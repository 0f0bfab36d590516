"""Set the working days, the shifts' starts and the break's window, each from one line of text."""

import re

from routeapp.errors import InputError
from routeapp.gui.settings.commands import change_setting, change_settings
from routeapp.gui.state.command import Command
from routeapp.project.calendar.hours import parse_period, parse_time
from routeapp.project.calendar.weekdays import WEEK_DAYS, parse_work_days
from routeapp.project.week import working_day_fields
from routeapp.words import tr
from routeapp.words.quantities import format_time


def set_work_days(text: str | None) -> Command:
    """Read a number of days from Monday on, or their names. Raise `InputError` for neither."""
    text = text or "1"
    if not re.fullmatch(r"\d{1,9}", text):
        week = working_day_fields(parse_work_days(text))
        return change_settings({f"fleet.{name}": value for name, value in week.items()})
    if not 1 <= int(text) <= WEEK_DAYS:
        raise InputError(tr("A week has 1 to 7 working days, and not {days}.", days=text))
    return change_settings({"fleet.days": int(text), "fleet.work_days": None})


def set_starts(text: str | None) -> Command:
    """Read up to three times, parted by commas or semicolons, or raise `InputError`."""
    times = filter(str.strip, re.split(r"[,;]|(?<=:\d\d)\s+(?=\d)", text or ""))
    starts = tuple(format_time(parse_time(time.strip())) for time in times)
    if len(starts) > 1:
        return change_settings({"fleet.start": None, "fleet.shift_starts": starts})
    return change_settings({"fleet.start": starts[0] if starts else None, "fleet.shift_starts": ()})


def set_break_window(text: str | None) -> Command:
    """Read a period, to be stored as HH:MM-HH:MM, or raise `InputError`."""
    window = text and "-".join(map(format_time, parse_period(text)))
    return change_setting("fleet.break_window", window)
