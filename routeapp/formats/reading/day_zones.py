"""Zones with their collection days, out of a council's vector file."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import shapely

from routeapp.errors import InputError
from routeapp.formats.reading.district import read_zones
from routeapp.formats.tables.cells import is_blank
from routeapp.formats.tables.headers import Phrase, Vocabulary, headers_like
from routeapp.formats.tables.table import Tell
from routeapp.formats.tables.week_cells import is_read_by
from routeapp.project.calendar.weekdays import (
    Days,
    days_as_data,
    days_mentioned,
    parse_days,
    parse_week,
)
from routeapp.project.week import DayZone
from routeapp.words import Listing, Message, tr, translatable

DAY_ZONE_HEADERS = Vocabulary(
    rules=(
        Phrase("day", r"(.* )?(\w*day|dow|(wochen|abfuhr)?tag|jour|dia|giorno|dag)( .*)?"),
        Phrase("week", r"(.* )?(week|wk|woche|semaine|semana|settimana|fortnight|calendar)( .*)?"),
    ),
    replacements={r"\d": " "},
)
_NO_DAY = ("weekly", "every week", "no", "no collection")
_DISAGREEMENTS = {
    "weekdays": translatable(
        "{name} gives different weekdays in {attributes}. Name the attribute that is meant."
    ),
    "week": translatable(
        "{name} gives different weeks in {attributes}. Name the attribute that is meant."
    ),
}
"""For each field of `Days`."""


class _Attribute(NamedTuple):
    """What one attribute says of each feature."""

    key: str
    days: list[Days | None]
    """None where there is text that is no day."""
    rank: tuple[int, int]
    """Higher is better: how many features it tells of, and of how many it tells nothing else."""

    @property
    def is_mostly_days(self) -> bool:
        return self.rank[0] > self.days.count(None)

    def values_of(self, part: str) -> list[object]:
        """Return one field of `Days` for each feature, or None where there is no day."""
        return [days and getattr(days, part) for days in self.days]


def read_day_zones(
    path: Path | str, column: str | None = None, tell: Tell | None = None
) -> tuple[DayZone, ...]:
    """Return the zones of a file that have a weekday, a week, or both.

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
                    tr(
                        "{name}, zone '{zone}': {attribute} is '{text}', which is not a day. Write "
                        "such as Tuesday or 'Friday, week B', or leave it empty.",
                        name=path.name,
                        zone=name,
                        attribute=attribute.key,
                        text=texts[attribute.key][index],
                    )
                )
            days = Days(days.weekdays or said.weekdays, days.week or said.week)
        if days != Days():
            areas[name, days_as_data(days)].append(part.area)
    if not areas:
        raise InputError(
            tr(
                "{name} gives no zone a weekday, or a week A or B. Its attributes are: "
                "{attributes}.",
                name=path.name,
                attributes=_listed(keys),
            )
        )
    if tell and file.warning:
        tell(file.warning)
    return tuple(DayZone(name, shapely.union_all(own), day) for (name, day), own in areas.items())


def _named(column: str, keys: Collection[str], file_name: str) -> Iterator[str]:
    """Yield the attributes that the user has named: one, or several with commas between."""
    for typed in [column] if column in keys else map(str.strip, column.split(",")):
        if not (alike := headers_like(typed, keys)):
            raise InputError(
                tr(
                    "{name} has no attribute '{attribute}'. It has: {attributes}.",
                    name=file_name,
                    attribute=typed,
                    attributes=_listed(keys),
                )
            )
        yield alike[-1]


def _listed(keys: Collection[str]) -> Listing | Message:
    return Listing(tuple(keys)) if keys else Message("zones-no-attributes")


def _read(key: str, texts: Sequence[str], is_named: bool) -> _Attribute:
    """Read an attribute's value for each feature as days.

    A number, a letter or a short form counts only if the header is one for days or weeks, or if
    the user has named the attribute.
    """
    header_says = DAY_ZONE_HEADERS.meaning(key).name
    days: list[Days | None] = []
    exact = 0
    for text in texts:
        if is_blank(text) or text.lower() in _NO_DAY:
            days.append(Days())
            continue
        is_trusted = is_named or bool(header_says or re.search(r"[^\W\d]{3}", text))
        try:
            is_week = header_says == "week" and (text.isdigit() or is_read_by(parse_week, text))
            said = Days(week=parse_week(text)) if is_week else parse_days(text)
        except InputError:
            said = None
        if said is not None and is_trusted:
            exact += 1
            days.append(said)
        else:
            mentioned = days_mentioned(text)
            days.append(None if mentioned == Days() else mentioned)
    return _Attribute(key, days, (sum(said not in (None, Days()) for said in days), exact))


def _found(attributes: list[_Attribute], file_name: str) -> Iterator[_Attribute]:
    """Yield the best attribute for the weekday, and the best for the week, where there is one."""
    likely = [attribute for attribute in attributes if attribute.is_mostly_days]
    for part, disagreement in _DISAGREEMENTS.items():
        telling = [attribute for attribute in likely if any(attribute.values_of(part))]
        if not telling:
            continue
        best = max(telling, key=lambda attribute: attribute.rank)
        if any(_disagree(best, other, part) for other in telling):
            keys = Listing(tuple(attribute.key for attribute in telling))
            raise InputError(tr(disagreement, name=file_name, attributes=keys))
        yield best


def _disagree(first: _Attribute, second: _Attribute, part: str) -> bool:
    pairs = zip(first.values_of(part), second.values_of(part), strict=True)
    return any(one and other and one != other for one, other in pairs)
