"""Zones with their collection days, out of a council's vector file."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import shapely

from routeapp.errors import InputError
from routeapp.formats.reading.district import read_zones
from routeapp.formats.reading.points.cells import is_blank
from routeapp.formats.tables.table import Tell
from routeapp.formats.tables.week_cells import is_read_by
from routeapp.intake.plain_text import without_accents
from routeapp.project.calendar.weekdays import (
    Days,
    days_mentioned,
    days_text,
    parse_days,
    parse_week,
)
from routeapp.project.week import DayZone

_DAY_HEADER = re.compile(r".*day|dow|(wochen|abfuhr)?tag|jour|dia|giorno|dag")
_WEEK_HEADER = re.compile(r"week|wk|woche|semaine|semana|settimana|fortnight|calendar")
_NO_DAY = ("weekly", "every week", "no", "no collection")


class _Attribute(NamedTuple):
    """What one attribute says of each feature."""

    key: str
    days: list[Days | None]
    """None where there is text that is no day."""
    rank: tuple[int, int]
    """Higher is better: how many features it tells of, and of how many it tells nothing else."""


def read_day_zones(
    path: Path | str, column: str | None = None, tell: Tell | None = None
) -> tuple[DayZone, ...]:
    """The zones that have a weekday, a week, or both.

    `column` names the attribute that holds them, or two with a comma between. Without it they are
    found by their values; attributes that disagree raise `InputError`, which lists them.
    `tell` is given the file's warning, if lines were left out or a code page was guessed.
    """
    path = Path(path)
    file = read_zones(path)
    zones = file.zones
    names = [zone.name for zone in zones for _ in zone.parts]
    parts = [part for zone in zones for part in zone.parts]
    keys = dict.fromkeys(key for part in parts for key in part.attributes)
    texts = {key: [part.attributes.get(key, "") for part in parts] for key in keys}
    if column:
        chosen = [_read(key, texts[key], is_named=True) for key in _named(column, texts, path.name)]
    else:
        chosen = list(_found([_read(key, texts[key], is_named=False) for key in keys], path.name))
    areas = defaultdict(list)
    for index, (name, part) in enumerate(zip(names, parts, strict=True)):
        days = Days()
        for attribute in chosen:
            if (said := attribute.days[index]) is None:
                raise InputError(
                    f"{path.name}, zone '{name}': {attribute.key} is "
                    f"'{texts[attribute.key][index]}', which is not a day. Write such as Tuesday "
                    "or 'Friday, week B', or leave it empty."
                )
            days = Days(days.weekdays or said.weekdays, days.week or said.week)
        if days != Days():
            areas[name, days_text(days)].append(part.area)
    if not areas:
        raise InputError(
            f"{path.name} gives no zone a weekday, or a week A or B. "
            f"Its attributes are: {', '.join(keys) or 'none'}."
        )
    if tell and file.warning:
        tell(file.warning)
    return tuple(DayZone(name, shapely.union_all(each), day) for (name, day), each in areas.items())


def _named(column: str, texts: dict[str, list[str]], file_name: str) -> Iterator[str]:
    by_plain = {without_accents(key): key for key in texts}
    for wanted in [column] if column in texts else map(str.strip, column.split(",")):
        if (key := wanted if wanted in texts else by_plain.get(without_accents(wanted))) is None:
            raise InputError(
                f"{file_name} has no attribute '{wanted}'. It has: {', '.join(texts) or 'none'}."
            )
        yield key


def _read(key: str, texts: Sequence[str], is_named: bool) -> _Attribute:
    """A number, a letter or a short form counts only where the header, or the user, vouches."""
    words = re.findall(r"[^\W\d_]+", without_accents(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", key)))
    of_days = any(map(_DAY_HEADER.fullmatch, words))
    of_weeks = not of_days and any(map(_WEEK_HEADER.fullmatch, words))
    days: list[Days | None] = []
    exact = 0
    for text in texts:
        if is_blank(text) or text.lower() in _NO_DAY:
            days.append(Days())
            continue
        is_vouched = is_named or of_days or of_weeks or bool(re.search(r"[^\W\d]{3}", text))
        try:
            is_week = of_weeks and (text.isdigit() or is_read_by(parse_week, text))
            said = Days(week=parse_week(text)) if is_week else parse_days(text)
        except InputError:
            said = None
        if said is not None and is_vouched:
            exact += 1
            days.append(said)
        else:
            mentioned = days_mentioned(text)
            days.append(None if mentioned == Days() else mentioned)
    return _Attribute(key, days, (sum(each not in (None, Days()) for each in days), exact))


def _found(attributes: list[_Attribute], file_name: str) -> Iterator[_Attribute]:
    """The best for the weekday, and the best for the week."""
    likely = [each for each in attributes if each.rank[0] > each.days.count(None)]
    for part, what in enumerate(("weekdays", "weeks")):
        telling = [each for each in likely if any(days and days[part] for days in each.days)]
        if not telling:
            continue
        best = max(telling, key=lambda each: each.rank)
        if any(_disagree(best, other, part) for other in telling):
            raise InputError(
                f"{file_name} gives different {what} in {', '.join(each.key for each in telling)}. "
                "Name the attribute that is meant."
            )
        yield best


def _disagree(first: _Attribute, second: _Attribute, part: int) -> bool:
    pairs = zip(first.days, second.days, strict=True)
    return any(a and b and a[part] and b[part] and a[part] != b[part] for a, b in pairs)
