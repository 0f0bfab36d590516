"""Days of the working week: reading them from text, and spacing several of them evenly.

Days count from 1, which is Monday.
"""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import combinations
from typing import Literal, NamedTuple, TypeAlias

from routeapp.errors import BadValueError
from routeapp.intake.plain_text import without_accents
from routeapp.words import Message

_ENGLISH_DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
WEEK_DAYS = len(_ENGLISH_DAYS)
WeekName: TypeAlias = Literal["", "A", "B", "C", "D"]
"""One of the weeks of a cycle of two or four; or '' for every week."""
WEEK_NAMES: tuple[WeekName, ...] = ("A", "B", "C", "D")
CYCLES = (1, 2, 4)
"""After how many weeks rounds may repeat."""

_SPELLINGS = (
    "mo mon monday montag lundi lunes lun lunedi segunda seg maandag maanantai mandag",
    "tu tue tues tuesday di dienstag mardi martes mar martedi terca ter dinsdag tiistai tirsdag",
    "we wed weds wednesday mi mittwoch mercredi mer miercoles mie mercoledi quarta qua woensdag wo "
    "keskiviikko onsdag",
    "th thu thur thurs thursday do donnerstag jeudi jeu jueves jue giovedi gio quinta qui "
    "donderdag torstai torsdag",
    "fr fri friday freitag vendredi ven viernes vie venerdi sexta sex vrijdag vr perjantai fredag",
    "sa sat saturday samstag sonnabend samedi sam sabado sab sabato zaterdag za lauantai lordag",
    "su sun sunday so sonntag dimanche dim domingo dom domenica zondag zo sunnuntai sondag",
)
"""English, German, French, Spanish, Italian, Portuguese, Dutch, Finnish and Scandinavian."""
_DAY_OF = {
    word: day for day, words in enumerate(_SPELLINGS, 1) for word in (*words.split(), str(day))
}
_FILLERS = frozenset({"and", "und", "et", "y", "e", "en", "day", "feira", "every"})
_NAMED_WEEK = re.compile(r"\b(?:week|wk|woche|semaine|semana|settimana|calendar)[\s:]*([a-d1-4])\b")
_WEEK = re.compile(rf"{_NAMED_WEEK.pattern}|\b([a-d])\b")
_SHORTEST_FULL_NAME = 5
_RANGE = re.compile(r"(\w+)\s*-\s*(\w+)")
_UNTIL = re.compile(r"(\w+)\s+(?:to|through|thru|bis|a|au|al|tot|til)\s+(?=(\w+))")
_HYPHENATED_LIST = re.compile(r"\w+(?:\s*-\s*\w+){2,}")
_WEEK_OF = dict(zip("abcd1234", 2 * WEEK_NAMES, strict=True))
_EVERY_WEEK = ({"A", "B"}, set(WEEK_NAMES))


class Days(NamedTuple):
    """What a text such as 'Mon, Thu' or 'Tuesday, week B' fixes. Either part may be empty."""

    weekdays: frozenset[int] = frozenset()
    week: WeekName = ""


@cache
def parse_days(text: str) -> Days:
    """Read such as 'Mon, Thu', 'Mo-Fr' or 'Friday, week B', or raise `BadValueError`."""
    plain = _UNTIL.sub(_as_a_range, _plain(text))
    symbols = [named or bare for named, bare in _WEEK.findall(plain)]
    plain = re.sub(r"(?<=\d)\.0\b", "", _WEEK.sub(",", plain))
    plain = _HYPHENATED_LIST.sub(lambda found: found[0].replace("-", " "), plain)

    def day_of(word: str) -> int:
        if day := _day_called(word):
            return day
        raise BadValueError(Message("text-is-no-day", text=text))

    weekdays: set[int] = set()
    for first, last in _RANGE.findall(plain):
        start = day_of(first) - 1
        length = (day_of(last) - 1 - start) % WEEK_DAYS + 1
        weekdays.update((start + step) % WEEK_DAYS + 1 for step in range(length))
    words = re.findall(r"\w+", _RANGE.sub(" ", plain))
    weekdays.update(day_of(word) for word in words if word not in _FILLERS)
    if (weeks := _weeks(symbols)) not in _EVERY_WEEK and len(weeks) > 1:
        raise BadValueError(Message("text-names-several-weeks", text=text))
    if len(weeks) > 1 and len(weekdays) > 1:
        raise BadValueError(Message("text-names-days-in-both-weeks", text=text))
    return Days(frozenset(weekdays), _one_week(symbols))


def parse_week(text: str) -> WeekName:
    """Read such as 'B', 'Week B' or '2', or raise `BadValueError`. Both weeks are every week."""
    plain = _NAMED_WEEK.sub(r"\1", re.sub(r"(?<=\d)\.0\b", "", _plain(text)))
    symbols = [word for word in re.findall(r"\w+", plain) if word != "and"]
    are_weeks = all(symbol in _WEEK_OF for symbol in symbols)
    if are_weeks and (len(symbols) < 2 or _weeks(symbols) in _EVERY_WEEK):
        return _one_week(symbols)
    raise BadValueError(Message("text-is-no-week", text=text))


@cache
def parse_work_days(text: str) -> tuple[int, ...]:
    """Read such as 'Su-Th', or raise `BadValueError`. The first day follows the longest rest."""
    named = parse_days(text)
    if named.week or not named.weekdays:
        raise BadValueError(Message("text-is-no-working-days", text=text))
    days = sorted(named.weekdays)
    first = max(range(len(days)), key=lambda at: (days[at] - days[at - 1]) % WEEK_DAYS)
    return (*days[first:], *days[:first])


def _day_called(word: str) -> int | None:
    return _DAY_OF.get(word) or _DAY_OF.get(word.removesuffix("s"))


def _as_a_range(found: re.Match[str]) -> str:
    """Write the 'to' between two days as a hyphen: the 'a' of 'lunes a viernes' is no week."""
    return f"{found[1]}-" if _day_called(found[1]) and _day_called(found[2]) else found[0]


def days_mentioned(text: str) -> Days:
    """Find the days that are spelt out among other words, as in 'North, Friday (week A)'."""
    plain = _plain(text).replace("_", " ")
    words = (word for word in re.findall(r"[a-z]+", plain) if len(word) >= _SHORTEST_FULL_NAME)
    weekdays = map(_day_called, words)
    return Days(frozenset(filter(None, weekdays)), _one_week(_NAMED_WEEK.findall(plain)))


def _plain(text: str) -> str:
    plain = without_accents(text).replace("ø", "o").replace("-feira", "")
    return re.sub(r"(?<=[a-z])\.", " ", re.sub("[–—]", "-", plain))


def _weeks(symbols: Iterable[str]) -> set[WeekName]:
    return {_WEEK_OF[symbol] for symbol in symbols}


def _one_week(symbols: Iterable[str]) -> WeekName:
    """Return the week that some letters or digits name, or '' if they name several."""
    weeks = _weeks(symbols)
    return weeks.pop() if len(weeks) == 1 else ""


def week_in_cycle(week: WeekName, every_weeks: int) -> WeekName:
    """Return what a week is called in a shorter cycle: C is A of a fortnight, and '' of a week."""
    return WEEK_NAMES[WEEK_NAMES.index(week) % every_weeks] if week and every_weeks > 1 else ""


def days_as_data(days: Days) -> str:
    """Write such as 'Monday, Thursday' or 'week B', to be stored or read by `parse_days`.

    Like the other data forms, it is English in every language. To show days to a reader, use
    `descriptions.days_in_words`.
    """
    names = [_ENGLISH_DAYS[day - 1] for day in sorted(days.weekdays)]
    return ", ".join([*names, f"week {days.week}"] if days.week else names)


def day_as_data(day: int, week: WeekName = "") -> str:
    """Write 'Tuesday' or 'Tuesday, week B', always in English, which `parse_days` reads back."""
    name = _ENGLISH_DAYS[day - 1]
    return f"{name}, week {week}" if week else name


def short_day_as_data(day: int) -> str:
    """Write such as 'Tue', always in English, which `parse_days` reads back."""
    return _ENGLISH_DAYS[day - 1][:3]


@cache
def even_patterns(
    times: int, working_days: tuple[int, ...], fixed: frozenset[int]
) -> tuple[frozenset[int], ...]:
    """Return the most evenly spaced choices of `times` working days that include all `fixed`.

    Spacing is measured among the working days first. A tie is broken by the spacing over the whole
    week, weekend included.
    """

    def unevenness(pattern: tuple[int, ...]) -> tuple[int, int]:
        places = [working_days.index(day) for day in pattern]
        return _squared_gaps(places, len(working_days)), _squared_gaps(pattern, WEEK_DAYS)

    choices = [days for days in combinations(working_days, times) if fixed <= set(days)]
    least = min(map(unevenness, choices), default=None)
    return tuple(frozenset(days) for days in choices if unevenness(days) == least)


def _squared_gaps(days: Sequence[int], cycle: int) -> int:
    """Sum the squares of the gaps between days round a cycle, which is least for equal gaps."""
    return sum(((day - days[at - 1] - 1) % cycle + 1) ** 2 for at, day in enumerate(days))
