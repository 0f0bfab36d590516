"""The attributes of a file's zones, and the collection days that they give."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from routeapp.errors import InputError
from routeapp.formats.reading.district.zones import ZoneFile
from routeapp.formats.tables.cells import is_blank
from routeapp.formats.tables.headers import Phrase, Vocabulary, headers_like
from routeapp.formats.tables.week_cells import is_read_by
from routeapp.project.calendar.weekdays import (
    Days,
    day_as_data,
    days_mentioned,
    parse_days,
    parse_week,
)
from routeapp.words import Listing, Message, tr

DAY_ZONE_HEADERS = Vocabulary(
    rules=(
        Phrase("per_week", r"(.* )?(x|per|por|par|pro|times|vezes|veces) (week|woche|sema\w+)"),
        Phrase("day", r"(.* )?(\w*day|dow|(wochen|abfuhr)?tag|jour|dia|giorno|dag)( .*)?"),
        Phrase("week", r"(.* )?(week|wk|woche|semaine|semana|settimana|fortnight|calendar)( .*)?"),
    ),
    replacements={r"\d": " "},
)
_NO_DAY = ("weekly", "every week", "no", "no collection")
_PORTUGUESE_DAY = re.compile(r"\b([2-6])ª")
"""Monday is 2ª, the second day."""


class DayAttribute(NamedTuple):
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


class DayFinding(NamedTuple):
    """The attributes that tell of one field of `Days`."""

    part: Literal["weekdays", "week"]
    best: DayAttribute
    disagreeing: tuple[str, ...]
    """The keys of them all, if any contradicts the best."""


class ZoneAttributes:
    """A file's features, in the order of their zones, with a column of text for each attribute."""

    def __init__(self, file: ZoneFile) -> None:
        parts = [part for zone in file.zones for part in zone.parts]
        keys = dict.fromkeys(key for part in parts for key in part.attributes)
        self.file_name = file.name
        self.zone_names = [zone.name for zone in file.zones for _ in zone.parts]
        self.areas = [part.area for part in parts]
        self.texts = {key: [part.attributes.get(key, "") for part in parts] for key in keys}

    @property
    def listed(self) -> Listing | Message:
        return Listing(tuple(self.texts)) if self.texts else Message("zones-no-attributes")

    def key_like(self, typed: str) -> str:
        """Return the file's own spelling of an attribute that the user has named."""
        if not (alike := headers_like(typed, self.texts)):
            raise InputError(
                tr(
                    "{name} has no attribute '{attribute}'. It has: {attributes}.",
                    name=self.file_name,
                    attribute=typed,
                    attributes=self.listed,
                )
            )
        return alike[-1]

    def named_days(self, column: str) -> list[DayAttribute]:
        """Read the attributes that the user has named: one, or several with commas between."""
        typed = [column] if column in self.texts else map(str.strip, column.split(","))
        return [_read(key, self.texts[key], is_named=True) for key in map(self.key_like, typed)]

    def found_days(self) -> Iterator[DayFinding]:
        """Yield what tells of the weekday, and what of the week, where anything does."""
        attributes = (_read(key, texts, is_named=False) for key, texts in self.texts.items())
        likely = [attribute for attribute in attributes if attribute.is_mostly_days]
        for part in ("weekdays", "week"):
            if telling := [attribute for attribute in likely if any(attribute.values_of(part))]:
                best = max(telling, key=lambda attribute: attribute.rank)
                disagree = any(_disagree(best, other, part) for other in telling)
                keys = tuple(attribute.key for attribute in telling)
                yield DayFinding(part, best, keys if disagree else ())

    def days_of(self, feature: int, chosen: Iterable[DayAttribute]) -> Days:
        """Join what some attributes say of a feature. Raise `InputError` for what is no day."""
        days = Days()
        for attribute in chosen:
            if (said := attribute.days[feature]) is None:
                raise InputError(
                    tr(
                        "{name}, zone '{zone}': {attribute} is '{text}', which is not a day. Write "
                        "such as Tuesday or 'Friday, week B', or leave it empty.",
                        name=self.file_name,
                        zone=self.zone_names[feature],
                        attribute=attribute.key,
                        text=self.texts[attribute.key][feature],
                    )
                )
            days = Days(days.weekdays or said.weekdays, days.week or said.week)
        return days


def _read(key: str, texts: Sequence[str], is_named: bool) -> DayAttribute:
    """Read an attribute's value for each feature as days.

    A number, a letter or a short form counts only if the header is one for days or weeks, or if
    the user has named the attribute.
    """
    header_says = DAY_ZONE_HEADERS.meaning(key).name
    is_for_days = header_says in ("day", "week")
    days: list[Days | None] = []
    exact = 0
    for written in texts:
        text = _PORTUGUESE_DAY.sub(lambda found: day_as_data(int(found[1]) - 1), written)
        if is_blank(text) or text.lower() in _NO_DAY:
            days.append(Days())
            continue
        is_trusted = is_named or is_for_days or bool(re.search(r"[^\W\d]{3}", text))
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
    return DayAttribute(key, days, (sum(said not in (None, Days()) for said in days), exact))


def _disagree(first: DayAttribute, second: DayAttribute, part: str) -> bool:
    pairs = zip(first.values_of(part), second.values_of(part), strict=True)
    return any(one and other and one != other for one, other in pairs)
