"""Days, weeks, frequencies, times, hours, trucks and rounds, as tables write them.

Each reader gives the text that planning understands, '' for a blank, or raises `BadValueError`.
"""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial

from routeapp.errors import InputError
from routeapp.formats.tables.cells import is_blank
from routeapp.project.calendar.frequencies import parse_frequency, parse_times_a_week
from routeapp.project.calendar.hours import DAY_S, parse_hours, parse_time
from routeapp.project.calendar.weekdays import parse_days, parse_week
from routeapp.project.settings.fleet import parse_truck
from routeapp.words.quantities import format_time

LONGEST_CELL = 200
"""No more of a list's cell is read."""
_SHARE_OF_A_DAY = re.compile(r"(?:0|\d{5})?[.,](\d+)")
"""A spreadsheet's time, or its date and time, shown as a number."""
_DATE = r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}"
_WITH_SECONDS = re.compile(rf"(?:{_DATE}[ t]+)?(\d\d?:\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s*([ap]m)?")
_GUARD_OF_A_FORMULA = re.compile(r"^'(?=[-+=@])")
_WHOLE_NUMBER = re.compile(r"^(\d+)[.,]0$")
_WITH_A_POINT = re.compile(r"[1-9]\d?\.[0-5]\d|0[1-9]\.[0-5]\d")


def readers_for(time_cells: Iterable[str]) -> dict[str, Callable[[str], str]]:
    """Return the reader for each column's name.

    If any of the `time_cells` is written like 7.30, then 0.30 is half past midnight, and not a
    spreadsheet's share of a day.
    """
    time = partial(read_time, point_ends_hours=any(map(_WITH_A_POINT.fullmatch, time_cells)))
    return {
        "per_week": read_frequency,
        "day": read_day,
        "earliest": time,
        "latest": time,
        "truck": read_truck,
        "week": read_week,
        "hours": read_hours,
        "round": read_round,
        "start": time,
    }


def read_day(cell: str) -> str:
    if is_blank(cell):
        return ""
    parse_days(cell)
    return cell


def read_week(cell: str) -> str:
    return "" if is_blank(cell) or _names_every_week(cell) else parse_week(cell)


def _names_every_week(cell: str) -> bool:
    """Tell whether a cell that might name a week says 'weekly', or the like, instead."""
    with suppress(InputError):
        return parse_frequency(cell).every_weeks == 1
    return False


def read_hours(cell: str) -> str:
    if is_blank(cell):
        return ""
    parse_hours(cell)
    return cell


def read_frequency(cell: str) -> str:
    """Return a bare number of times as a plain figure, and any other frequency in its own words."""
    if is_blank(cell):
        return ""
    frequency = parse_frequency(cell)
    return cell if frequency.every_weeks else str(frequency.times)


def read_times_a_week(cell: str) -> str:
    return "" if is_blank(cell) else str(parse_times_a_week(cell))


def read_truck(cell: str) -> str:
    return "" if is_blank(cell) else str(parse_truck(cell))


def read_round(cell: str) -> str:
    """Return a round's name on one line, without what a spreadsheet or an export has added."""
    name = _GUARD_OF_A_FORMULA.sub("", " ".join(cell.split()))
    return "" if is_blank(name) else _WHOLE_NUMBER.sub(r"\1", name)


def read_time(cell: str, point_ends_hours: bool = False) -> str:
    """Read a time of day, and return it as HH:MM, to the nearest minute."""
    if is_blank(cell):
        return ""
    plain = " ".join(cell.lower().split())
    if plain == "1 day, 0:00:00":  # How a workbook gives 24:00.
        time_s: float = DAY_S
    elif not point_ends_hours and (found := _SHARE_OF_A_DAY.fullmatch(plain)):
        time_s = float(f"0.{found[1]}") * DAY_S
    elif found := _WITH_SECONDS.fullmatch(plain):
        time_s = parse_time(f"{found[1]}{found[3] or ''}") + int(found[2] or 0)
    else:
        time_s = parse_time(cell)
    return "24:00" if time_s + 30 >= DAY_S else format_time(time_s)


def is_read_by(reader: Callable[[str], object], cell: str) -> bool:
    """Tell whether the reader takes the cell without an `InputError`."""
    with suppress(InputError):
        reader(cell[:LONGEST_CELL])
        return True
    return False


def looks_like_a_time(cell: str) -> bool:
    """Tell whether a cell is plainly a time. A whole number under 'from' may be anything."""
    with suppress(InputError):
        return not cell.isdigit() and bool(read_time(cell))
    return False
