"""Times of day, and the hours at which something is open: reading them, and combining them."""

import re
from collections.abc import Iterable
from functools import cache
from itertools import product
from typing import NamedTuple

from routeapp.errors import BadValueError, InputError
from routeapp.project.calendar.weekdays import WEEK_DAYS, parse_days
from routeapp.words import Message

DAY_S = 86_400
_NOON_S = DAY_S // 2
_WEEK_S = WEEK_DAYS * DAY_S
_TIME = r"(\d{1,2})(?:[:.h]?(\d\d)(?::\d\d)?)?\s*h?\s*(?:([ap])\.?m\.?)?"
_PERIOD = re.compile(rf"(?<![\w:.])({_TIME})\s*(?:-|–|to)\s*({_TIME})")
_NEGATION = re.compile(r"(?:not|no|closed|except)\b")


class Period(NamedTuple):
    """A span of time, in seconds from the start of a day, a week or a round."""

    from_s: float
    to_s: float


class Hours(NamedTuple):
    """When something is open: sorted periods that do not touch, in seconds from Monday 00:00."""

    periods: tuple[Period, ...]

    def intersection(self, other: "Hours") -> "Hours":
        """Return the hours at which both are open."""
        if self in (other, ALWAYS) or other == ALWAYS:
            return other if self == ALWAYS else self
        shared = []
        for mine, theirs in product(self.periods, other.periods):
            both = Period(max(mine.from_s, theirs.from_s), min(mine.to_s, theirs.to_s))
            # Periods that only touch share nothing, but one may itself be a single moment.
            if both.from_s < both.to_s or both in (mine, theirs):
                shared.append(both)
        return _joined(shared)

    def opposite(self) -> "Hours":
        """Return the hours at which it is closed."""
        ends = [0, *(end for period in self.periods for end in period), _WEEK_S]
        gaps = map(Period, ends[::2], ends[1::2])
        return Hours(tuple(gap for gap in gaps if gap.from_s < gap.to_s))

    def for_a_round(self, day: int, start_s: float) -> tuple[Period, ...]:
        """Return the periods open within 24 hours of a round's start, in seconds from it."""
        if self == ALWAYS:
            return (Period(0, float("inf")),)
        begins_s = (day - 1) * DAY_S + start_s
        two_weeks = _merged(
            Period(from_s + week_start_s - begins_s, to_s + week_start_s - begins_s)
            for week_start_s in (0, _WEEK_S)
            for from_s, to_s in self.periods
        )
        return tuple(period for period in two_weeks if period.to_s >= 0 and period.from_s < DAY_S)


ALWAYS = Hours((Period(0, _WEEK_S),))


def parse_time(text: str) -> int:
    """Read such as '6:30', '0630', '6' or '2:15 pm' as seconds from midnight."""
    if found := re.fullmatch(_TIME, text.strip().lower()):
        hour, minute, half = int(found[1]), int(found[2] or 0), found[3]
        if half and 1 <= hour <= 12:
            hour, half = hour % 12 + 12 * (half == "p"), None
        if not half and minute < 60 and 60 * hour + minute <= 24 * 60:
            return 3600 * hour + 60 * minute
    raise BadValueError(Message("text-is-no-time", text=text))


def parse_period(text: str) -> Period:
    """Read such as '11:00-12:30'. A period that passes midnight ends on the next day."""
    if not (found := _PERIOD.fullmatch(text.strip().lower())):
        raise BadValueError(Message("text-is-no-period", text=text))
    from_s, to_s = parse_time(found[1]), parse_time(found[5])
    if found[8] == "p" and not found[4] and from_s + _NOON_S < to_s and found[2][0] != "0":
        from_s += _NOON_S  # As in '1-5 pm'.
    if not found[8] and found[6][0] != "0":
        _require_no_bare_afternoon(text, from_s, to_s)
    return _period(from_s, to_s)


@cache
def parse_hours(text: str) -> Hours:
    """Read such as '07:00-12:00, 13:00-16:00', 'Mo-Fr 7-16; Sa 7-12' or 'not We 06:00-14:00'.

    No text at all is `ALWAYS`. Raises `BadValueError` for what cannot be read.
    """
    plain = text.strip().lower()
    if plain in ("", "24/7"):
        return ALWAYS
    negation = _NEGATION.match(plain)
    periods = []
    try:
        for rule in filter(str.strip, plain[negation.end() if negation else 0 :].split(";")):
            periods += _periods_of(rule)
    except InputError:
        periods = []
    if not periods:
        raise BadValueError(Message("text-is-no-hours", text=text))
    return _joined(periods).opposite() if negation else _joined(periods)


def hours_between(earliest: str, latest: str) -> Hours:
    """Return the hours between two times of day, on every day. Either time may be ''."""
    from_s, to_s = parse_time(earliest or "0"), parse_time(latest or "24") or DAY_S
    _require_no_bare_afternoon(f"{earliest}-{latest}", from_s, to_s)
    return _joined(_on_days(range(1, WEEK_DAYS + 1), [_period(from_s, to_s)]))


def _require_no_bare_afternoon(text: str, from_s: int, to_s: int) -> None:
    """Refuse such as 9-5 or 12:30-1:30, whose writer does not mean the next morning."""
    if 0 < to_s < from_s < _NOON_S + 3600:
        raise BadValueError(Message("period-ends-before-it-begins", text=text))


def _period(from_s: int, to_s: int) -> Period:
    return Period(from_s, to_s + DAY_S * (to_s < from_s))


def _periods_of(rule: str) -> list[Period]:
    """Read days and their times, in either order. Several such pairs may follow one another."""
    runs = _runs(rule)
    if len(runs) > 2 and len(runs) % 2:
        raise InputError(rule)
    periods = []
    for first in range(0, len(runs), 2):
        pair = runs[first : first + 2]
        days = frozenset().union(*(run for run in pair if isinstance(run, frozenset)))
        times = [period for run in pair if isinstance(run, list) for period in run]
        periods += _on_days(days or range(1, WEEK_DAYS + 1), times or [Period(0, DAY_S)])
    return periods


def _runs(rule: str) -> list[frozenset[int] | list[Period]]:
    """Split a rule into sets of days and lists of periods, which alternate.

    A period that ends at the time when it begins lasts 24 hours.
    """
    runs: list[frozenset[int] | list[Period]] = []
    read_until = 0
    for found in (*_PERIOD.finditer(rule), None):
        named = rule[read_until : found.start() if found else None]
        days = parse_days(named)
        if days.week or re.search(r"\d", named):
            raise InputError(rule)
        runs += [days.weekdays] if days.weekdays else []
        if found:
            from_s, to_s = parse_period(found[0])
            period, read_until = Period(from_s, to_s + DAY_S * (from_s == to_s)), found.end()
            if runs and isinstance(runs[-1], list):
                runs[-1].append(period)
            else:
                runs.append([period])
    return runs


def _on_days(days: Iterable[int], times: list[Period]) -> list[Period]:
    """Repeat periods of a day on each of `days`. Sunday night runs over into Monday."""
    periods = []
    for day in days:
        for from_s, to_s in times:
            from_s, to_s = from_s + (day - 1) * DAY_S, to_s + (day - 1) * DAY_S
            periods.append(Period(from_s, min(to_s, _WEEK_S)))
            if to_s > _WEEK_S:
                periods.append(Period(0, to_s - _WEEK_S))
    return periods


def _joined(periods: Iterable[Period]) -> Hours:
    return Hours(tuple(_merged(periods)))


def _merged(periods: Iterable[Period]) -> list[Period]:
    """Sort periods, and join those that touch or overlap."""
    merged: list[Period] = []
    for period in sorted(periods):
        if merged and period.from_s <= merged[-1].to_s:
            merged[-1] = Period(merged[-1].from_s, max(merged[-1].to_s, period.to_s))
        else:
            merged.append(period)
    return merged
