"""The times of fixes, in the usual spellings. A column is read as a whole, so that one date that
can be read only one way settles all the others."""

import datetime
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.arrays.columns import distinct
from routeapp.formats.reading.traces.options import AmbiguousDatesError, DateOrder
from routeapp.intake.plain_text import folded
from routeapp.project.calendar.hours import DAY_S
from routeapp.words import Message

EPOCH = datetime.date(1970, 1, 1)
_SPREADSHEET_EPOCH_DAYS = (EPOCH - datetime.date(1899, 12, 30)).days
_SPREADSHEET_DAYS = (29_000, 80_000)
_UNIX_S = (3e8, 4.5e9)
"""Both are from about 1980 to about 2110."""
_MONTHS = (
    "jan ene gen tammi",
    "feb fev helmi",
    "mar mrz mrt maart maalis",
    "apr avr abr huhti",
    "may mai mei mag maj touko",
    "jun juin giu kesa",
    "jul juil lug heina",
    "aug aou ago elo",
    "sep set syys",
    "oct okt out ott loka",
    "nov marras",
    "dec dez dic joulu",
)
_MONTH_OF = {start: month for month, names in enumerate(_MONTHS, 1) for start in names.split()}
_CLOCK = re.compile(
    r"""(?ix) (?<![\d.:/]) (?: (\d{1,2}) [:h] (\d\d) (?: [:m] (\d\d (?:[.,]\d+)?) )?
          | (?<=[\sT]) (\d{1,2}) \. (\d\d) (?: \. (\d\d) )? (?=$|\s*[ap]\.?m) ) (?![\d:])
    (?: \s* ([ap]) \.?\s?m\b \.? )?
    (?: \s* (Z\b|UTC|GMT)? \s* (?: ([+-]) (\d\d?) (?: :? (\d\d) )? (?!\d) )? )?"""
)
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)(?:[T _-]?(\d\d)(\d\d)(\d\d)((?:\.\d+)?\D.*)?)?")
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?(?:[eE]\+?\d+)?")


class Times(NamedTuple):
    """An entry for each cell. Each is NaN where the cell does not have it."""

    day: Floats
    """Since `EPOCH`."""
    clock_s: Floats
    """Since midnight, as it is written."""
    offset_s: Floats
    """By how much that is ahead of UTC."""
    note: str = ""
    """A message on what was assumed, if anything was."""


class _Date(NamedTuple):
    """A date, read both ways. They are the same for one that leaves no doubt."""

    day_first: datetime.date | None
    month_first: datetime.date | None


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def has_a_clock(cell: str) -> bool:
    return bool(_CLOCK.search(_spelled_out(cell[:80])))


def has_a_date(cell: str) -> bool:
    return any(_date(_CLOCK.sub(" ", _spelled_out(cell[:80]), count=1)))


def read_times(cells: Sequence[str], order: DateOrder | None, name: str, rows: Ints) -> Times:
    """Read a column of times, dates or both. `name` and `rows` are the file's, for an error."""
    texts, index = distinct(cell[:80] for cell in cells)
    texts = list(map(_spelled_out, texts))
    numbers = np.array([float(t.replace(",", ".")) if is_number(t) else np.nan for t in texts])
    if 2 * np.isfinite(numbers).sum() > sum(map(bool, texts)):
        day, clock_s, offset_s, _ = _of_numbers(np.where(np.isfinite(numbers), numbers, np.nan))
        return Times(day[index], clock_s[index], offset_s[index])
    clock_s, offset_s = np.full(len(texts), np.nan), np.full(len(texts), np.nan)
    for place, text in enumerate(texts):
        if found := _CLOCK.search(text):
            clock_s[place], offset_s[place] = _clock(found)
            texts[place] = f"{text[: found.start()]} {text[found.end() :]}"
    date_texts, date_index = distinct(texts)
    dates = list(map(_date, date_texts))
    doubtful = [place for place, date in enumerate(dates) if date.day_first != date.month_first]
    note = ""
    if doubtful and order is None:
        order, note = _order_of([dates[place] for place in doubtful])
    if doubtful and order is None:
        first = int(np.argmax(date_index[index] == doubtful[0]))
        raise AmbiguousDatesError(name, int(rows[first]), cells[first][:80])
    chosen = (date.month_first if order == "month-first" else date.day_first for date in dates)
    day = np.array([(date - EPOCH).days if date else np.nan for date in chosen])
    return Times(day[date_index[index]], clock_s[index], offset_s[index], note)


def _spelled_out(cell: str) -> str:
    """Put the usual marks into a compact time such as 20240603T061500."""
    if not (found := _COMPACT.fullmatch(cell)):
        return cell
    year, month, day, hours, minutes, seconds, rest = found.groups()
    return f"{year}-{month}-{day}" + (f" {hours}:{minutes}:{seconds}{rest or ''}" if hours else "")


def _clock(found: re.Match[str]) -> tuple[float, float]:
    """Return the seconds since midnight and the offset from UTC of a match of `_CLOCK`."""
    hours, minutes, seconds = found.group(1, 2, 3) if found[1] else found.group(4, 5, 6)
    half, utc, sign, ahead_h, ahead_min = found.groups()[6:]
    hour, second = int(hours), float((seconds or "0").replace(",", "."))
    if hour > (12 if half else 24) or int(minutes) > 59 or second >= 61:
        return np.nan, np.nan
    if half:
        hour = hour % 12 + 12 * (half.lower() == "p")
    offset_s = 0.0 if utc else np.nan
    if sign:
        offset_s = (3600 * int(ahead_h) + 60 * int(ahead_min or 0)) * (1 if sign == "+" else -1)
    return 3600 * hour + 60 * int(minutes) + second, offset_s


def _date(text: str) -> _Date:
    figures = re.findall(r"\d+", text)
    # The last word that could be a month is one: "mar" before it is a Tuesday.
    months = list(filter(None, map(_month, re.findall(r"[^\W\d_]{3,}", folded(text)))))
    if months and len(figures) == 2:
        day, year = reversed(figures) if len(figures[0]) == 4 else figures
        date = _valid(year, str(months[-1]), day)
        return _Date(date, date)
    if len(figures) != 3:
        return _Date(None, None)
    first, second, third = figures
    if len(first) == 4:
        return _Date(_valid(first, second, third), _valid(first, second, third))
    day_first = _valid(third, second, first)
    # Nobody who writes full stops puts the month first.
    return _Date(day_first, day_first if re.search(r"\d\.", text) else _valid(third, first, second))


def _month(word: str) -> int | None:
    return next(filter(None, (_MONTH_OF.get(word[:size]) for size in (6, 5, 4, 3))), None)


def _valid(year: str, month: str, day: str) -> datetime.date | None:
    if len(year) in (2, 4):
        with suppress(ValueError, OverflowError):
            return datetime.date(int(year) + 2000 * (len(year) == 2), int(month), int(day))
    return None


def _order_of(dates: list[_Date]) -> tuple[DateOrder | None, str]:
    """Choose the order in which more dates can be read, or else they lie within a fortnight.

    Return None if neither settles it, and a note if it is a guess.
    """
    by_order: dict[DateOrder, list[datetime.date]] = {
        "day-first": [date.day_first for date in dates if date.day_first],
        "month-first": [date.month_first for date in dates if date.month_first],
    }
    if len(by_order["day-first"]) != len(by_order["month-first"]):
        return max(by_order, key=lambda order: len(by_order[order])), ""
    close = [order for order, read in by_order.items() if (max(read) - min(read)).days <= 14]
    if len(close) != 1:
        return None, ""
    return close[0], Message(
        "dates-read-day-first" if close[0] == "day-first" else "dates-read-month-first"
    )


def _of_numbers(numbers: Floats) -> Times:
    """Read Unix time from seconds to nanoseconds, a spreadsheet's days, or seconds from a start."""
    middle, nothing = np.nanmedian(numbers), np.full(len(numbers), np.nan)
    for per_second in (1, 1e3, 1e6, 1e9):
        if _UNIX_S[0] < middle / per_second < _UNIX_S[1]:
            seconds = numbers / per_second
            seconds[(seconds < _UNIX_S[0]) | (seconds > _UNIX_S[1])] = np.nan
            return Times(seconds // DAY_S, seconds % DAY_S, np.zeros(len(numbers)))
    if np.nanmax(numbers) < 1:
        return Times(nothing, np.round(numbers * DAY_S, 1), nothing)
    is_a_date = (numbers > _SPREADSHEET_DAYS[0]) & (numbers < _SPREADSHEET_DAYS[1])
    days = np.where(is_a_date, numbers - _SPREADSHEET_EPOCH_DAYS, np.nan)
    # Seconds since midnight can be as large, but they spread over thousands.
    if _SPREADSHEET_DAYS[0] < middle < _SPREADSHEET_DAYS[1] and np.nanstd(days) < 60:
        clock_s = np.round(days % 1 * DAY_S, 1)
        return Times(days // 1, clock_s if np.nanmax(clock_s) else nothing, nothing)
    return Times(nothing, np.where(numbers < _UNIX_S[0], numbers, np.nan), nothing)
