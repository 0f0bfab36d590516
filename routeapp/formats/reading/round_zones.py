"""The zones of the town's own rounds, out of a council's vector file."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import shapely

from routeapp.demand.todays_rounds import RoundZone
from routeapp.errors import InputError
from routeapp.formats.reading.district import read_zones
from routeapp.formats.reading.district.attributes import (
    DAY_ZONE_HEADERS,
    DayFinding,
    ZoneAttributes,
)
from routeapp.formats.reading.points.vocabulary import POINT_HEADERS, may_head_a_start
from routeapp.formats.tables.cells import is_blank
from routeapp.formats.tables.headers import Certainty
from routeapp.formats.tables.table import Tell
from routeapp.formats.tables.week_cells import LONGEST_CELL, read_round, read_time
from routeapp.project.calendar.hours import DAY_S, parse_time
from routeapp.project.calendar.weekdays import Days
from routeapp.words import Listing, Message, tr

_SECTOR = re.compile(r"se[ck]?t(or|eur|ore)( \d+)?")
"""Among zones this is a round's, though in a list it may be any part of the town."""
_TIME_AMONG_WORDS = re.compile(r"(?i)\b\d\d?[:h]\d\d(?:\s*[ap]m)?\b")
_NOT_READ_CODES = {"weekdays": "zones-weekdays-not-read", "week": "zones-weeks-not-read"}


def read_round_zones(
    path: Path | str, column: str | None = None, tell: Tell | None = None
) -> list[RoundZone]:
    """Return a zone for each of a file's rounds, with its days and its start if the file has them.

    `column` names the attribute that holds the rounds' names. Without it that is one such as
    'route', or else the one that names the zones. `tell` is given each line of the report.
    """
    file = read_zones(Path(path))
    attributes = ZoneAttributes(file)
    name_key = attributes.key_like(column) if column else _round_key(attributes)
    texts = attributes.texts[name_key] if name_key else attributes.zone_names
    names = [read_round(text[:LONGEST_CELL]) for text in texts]
    if not any(names):
        raise InputError(
            tr(
                "{name} has nothing in '{attribute}'. Name the attribute that has the rounds' "
                "names: {attributes}.",
                name=file.name,
                attribute=name_key,
                attributes=attributes.listed,
            )
        )
    findings, start_key = list(attributes.found_days()), _start_key(attributes)
    agreed = [finding for finding in findings if not finding.disagreeing]
    starts = attributes.texts[start_key] if start_key else [""] * len(names)
    areas = defaultdict(list)
    for feature, name in enumerate(names):
        if name:
            days = _days_of(attributes, feature, agreed)
            areas[name, days, _start_s(starts[feature])].append(attributes.areas[feature])
    if tell:
        if file.warning:
            tell(file.warning)
        tell(Message("zones-name-rounds", name=file.name, count=len(set(names) - {""})))
        for note in _notes(attributes, name_key, findings, start_key):
            tell(note)
    return [
        RoundZone(name, shapely.union_all(own), days, start_s)
        for (name, days, start_s), own in areas.items()
    ]


def _round_key(attributes: ZoneAttributes) -> str:
    """Return the attribute that is headed like a round and that most features have, or ''."""

    def is_for_rounds(key: str) -> bool:
        name, certainty, _ = POINT_HEADERS.meaning(key)
        return name == "round" and certainty >= Certainty.LIKELY

    filled = [key for key, texts in attributes.texts.items() if _mostly(map(read_round, texts))]
    sectors = (key for key in filled if _SECTOR.fullmatch(" ".join(POINT_HEADERS.words(key))))
    return next(filter(is_for_rounds, filled), "") or next(sectors, "")


def _start_key(attributes: ZoneAttributes) -> str:
    """Return the attribute that is headed like a start, or else like hours, and has times."""
    keys = [
        *filter(may_head_a_start, attributes.texts),
        *(key for key in attributes.texts if POINT_HEADERS.meaning(key).name == "hours"),
    ]
    for key in keys:
        texts = [text for text in attributes.texts[key] if not is_blank(text)]
        if not may_head_a_start(key):  # A bare number is how long it takes.
            texts = [text if _TIME_AMONG_WORDS.search(text) else "" for text in texts]
        if _mostly(_start_s(text) is not None for text in texts):
            return key
    return ""


def _mostly(tests: Iterator[object]) -> bool:
    passed = list(map(bool, tests))
    return 2 * sum(passed) > len(passed)


def _start_s(text: str) -> int | None:
    """Read a time, or else the first one in such as 'from 07:00' or '07:00-15:00'."""
    for time in (text[:LONGEST_CELL], *_TIME_AMONG_WORDS.findall(text)[:1]):
        with suppress(InputError):
            return parse_time(read_time(time)) % DAY_S
    return None


def _days_of(attributes: ZoneAttributes, feature: int, agreed: list[DayFinding]) -> Days:
    """Return a feature's days, less any part on which the attributes disagree."""
    weekdays, week = attributes.days_of(feature, [finding.best for finding in agreed])
    parts = {finding.part for finding in agreed}
    return Days(weekdays if "weekdays" in parts else frozenset(), week if "week" in parts else "")


def _notes(
    attributes: ZoneAttributes, name_key: str, findings: list[DayFinding], start_key: str
) -> Iterator[Message]:
    """Say which attributes were read, and what was passed over."""
    day_keys = dict.fromkeys(finding.best.key for finding in findings if not finding.disagreeing)
    uses = [
        ("zones-attribute-for-names", name_key),
        *(("zones-attribute-for-days", key) for key in day_keys),
        ("zones-attribute-for-starts", start_key),
    ]
    if read := tuple(Message(code, attribute=key) for code, key in uses if key):
        yield Message("zones-attributes-read", attributes=Listing(read))
    if unnamed := sum(map(is_blank, attributes.texts.get(name_key, ()))):
        yield Message("zones-without-round", attribute=name_key, areas=unnamed)
    for part, _, disagreeing in findings:
        if disagreeing:
            yield Message(_NOT_READ_CODES[part], attributes=Listing(disagreeing))
    if not any(finding.part == "weekdays" for finding in findings):
        for key, texts in attributes.texts.items():
            is_for_days = DAY_ZONE_HEADERS.meaning(key).name == "day" and key not in day_keys
            if is_for_days and not all(map(is_blank, texts)):
                yield Message("zones-days-not-read", attribute=key)
    starts = attributes.texts.get(start_key, ())
    if unread := [text for text in starts if not is_blank(text) and _start_s(text) is None]:
        yield Message(
            "zones-starts-not-read", attribute=start_key, areas=len(unread), text=unread[0]
        )
