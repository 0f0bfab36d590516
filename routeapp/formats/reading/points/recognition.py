"""Which column holds what, judged by its header and by its values."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import combinations
from typing import TypeAlias

import numpy as np

from routeapp.arrays import Floats
from routeapp.errors import InputError
from routeapp.formats.reading.points import cells
from routeapp.formats.reading.points.headers import (
    EXACT,
    LIKELY,
    header_words,
    meaning,
    words_and_number,
)
from routeapp.formats.reading.points.raw_list import RawList
from routeapp.formats.tables.week_cells import is_read_by, looks_like_a_time, read_hours, read_week
from routeapp.intake.plain_text import folded, word_set
from routeapp.project.points import KEPT_AS_READ, LARGEST
from routeapp.streets.surroundings.names import address_readings, has_street_kind

Choice: TypeAlias = Mapping[str, str]
"""For some of `NAMES`, the header of the column that holds it."""

PLACINGS = (("lat", "lon"), ("x", "y"), ("location",))
"""The ways to give a location. A choice has one of them at most; with none, the geometry counts."""
NAMES = (
    "id",
    *(name for placing in PLACINGS for name in placing),
    "street",
    "number",
    "address",
    *LARGEST,
    *KEPT_AS_READ,
)
WINDOW_NAMES = ("earliest", "latest", "hours")
"""A list may have each several times over, with numbers in the headers."""

_SAMPLE = 200
_HOUSE_NUMBER = re.compile(r"(?i)(n\w?\W*)?\d{1,6}\b.{0,8}|\d{1,6}[a-z]{1,3}|s/?n")
_WEEKDAYS = re.compile(
    r"(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?s?\b|montag|dienstag|mittwoch|donnerstag"
    r"|freitag|samstag|lunes|martes|miercoles|jueves|viernes|sabado|domingo|(segunda|terca|quarta"
    r"|quinta|sexta)( feira|$)|lundi|mardi|mercredi|jeudi|vendredi|samedi|(lune|marte|mercole|giove"
    r"|vener)di|(maan|dins|woens|donder|vrij|man|tis|ons|tors|fre)dag|maanantai|tiistai|keskiviikko"
    r"|torstai|perjantai"
)
_BIN_SIZES_L = word_set("60 80 90 120 140 180 240 340 360 660 770 1000 1100")


class _Column:
    """What a header and an even sample of its filled cells look like."""

    def __init__(self, header: str, column: Sequence[str]) -> None:
        self.header = header
        self.named, self.sureness = meaning(header)
        filled = list(filter(None, column))
        sample = filled[:: len(filled) // _SAMPLE + 1]
        self.sample = [cell for cell in sample if not cells.is_blank(cell)]

    def mostly(self, tests: Iterable[object], share: float = 0.6) -> bool:
        return bool(self.sample) and sum(map(bool, tests)) >= share * len(self.sample)

    @cached_property
    def numbers(self) -> Floats:
        numbers = cells.coordinates(self.sample)
        return np.asarray(numbers[~np.isnan(numbers)])

    @cached_property
    def is_degrees(self) -> bool:
        return self.mostly(np.abs(self.numbers) <= 180, 0.5)

    @cached_property
    def is_fine_degrees(self) -> bool:
        """Degrees as no other figure looks: with many decimals, and all within one region."""
        fine = (re.search(r"[.,]\d{4}|°", cell) for cell in self.sample)
        if not (self.is_degrees and self.mostly(fine)):
            return False
        return bool(np.median(np.abs(self.numbers - np.median(self.numbers))) < 2)

    @cached_property
    def is_projected(self) -> bool:
        return self.mostly(np.abs(self.numbers) > 360, 0.5)

    @cached_property
    def is_location(self) -> bool:
        """A pair of whole numbers, such as '12 14', is one only under a header that says so."""
        marked = [cell for cell in self.sample if re.search(r"\d[.,]\d{3}|°|POINT", cell)]
        tried = self.sample if self.named == "location" else marked
        if not self.mostly(tried) or self.mostly(self.numbers):
            return False
        return self.mostly(not np.isnan(cells.location_xy(cell)[0]) for cell in tried)

    @cached_property
    def is_address(self) -> bool:
        readings = [address_readings(cell[:200]) for cell in self.sample]
        return self.mostly(each and has_street_kind(each[0][0]) for each in readings)

    @cached_property
    def is_unique(self) -> bool:
        return len(set(self.sample)) > 0.8 * len(self.sample)

    def fits(self, name: str) -> bool:
        """Whether the header is to be believed. One that is exact always is."""
        if self.named != name or not self.sample:
            return False
        if name == "number":
            numbers = self.mostly(map(_HOUSE_NUMBER.fullmatch, self.sample))
            return self.sureness > EXACT or (self.sureness >= LIKELY and numbers)
        if name in ("street", "address"):
            return self.sureness >= LIKELY and not self.mostly(self.numbers)
        if name in LARGEST:
            is_total = name == "volume_l" and "total" in header_words(self.header)
            figures = self.mostly(cell[0].isdigit() for cell in self.sample)
            is_sure = self.sureness >= LIKELY or bool(cells.unit_of(name, self.header))
            return self.sureness > EXACT or (is_sure and figures and not is_total)
        if name == "id":
            return self.sureness >= EXACT or self.is_unique
        if name in ("earliest", "latest"):
            return self.sureness > EXACT or self.mostly(map(looks_like_a_time, self.sample))
        if name == "hours":  # A bare number is how long something takes.
            is_exact = self.sureness > EXACT and not self.mostly(self.numbers)
            return is_exact or self.mostly(is_read_by(read_hours, cell) for cell in self.sample)
        if name == "week":  # Numbers may be weeks of the year, or collections in a week.
            weeks = [cell for cell in self.sample if is_read_by(read_week, cell)]
            if not self.mostly(self.numbers):
                return self.sureness > EXACT or self.mostly(weeks)
            return self.sureness >= EXACT and self.mostly(weeks, 0.9)
        if name == "truck":  # Under 'vehicle' there may be number plates, or kinds of truck.
            numbers = self.mostly(cell.isdigit() and len(cell) < 4 for cell in self.sample)
            return self.sureness > EXACT or (self.sureness == EXACT and numbers)
        return self.sureness >= LIKELY

    def shows(self, name: str) -> bool:
        """Whether the values alone say what the column is."""
        if name == "day":
            return self.mostly((_WEEKDAYS.match(folded(cell)) for cell in self.sample), 0.9)
        if name == "volume_l":
            sizes = (cell.lower().removesuffix("l").strip() in _BIN_SIZES_L for cell in self.sample)
            return not self.named and len(set(self.sample)) > 1 and self.mostly(sizes, 0.9)
        if name == "street":
            is_words = self.mostly(not re.search(r"\d", cell) for cell in self.sample)
            kinds = (len(cell) > 5 and has_street_kind(cell[:200]) for cell in self.sample)
            return not self.named and is_words and self.mostly(kinds)
        return name == "address" and self.is_address


def recognise_columns(raw: RawList, crs: str | None = None) -> Choice:
    """`crs` is the system that the user has named, which speaks for projected columns."""
    columns = [_Column(header, column) for header, column in raw.columns.items()]
    columns.sort(key=lambda column: -column.sureness)
    has_geometry = raw.geometry is not None and not np.isnan(raw.geometry).all()
    choice = {} if has_geometry else next(_placings(columns, prefers_projected=bool(crs)), {})

    def take(name: str, candidates: Iterable[_Column]) -> None:
        free = (column.header for column in candidates if column.header not in choice.values())
        if name not in choice and (header := next(free, None)):
            choice[name] = header

    others = [name for name in NAMES if not any(name in placing for placing in PLACINGS)]
    for name in others:
        fitting = [column for column in columns if column.fits(name)]
        if name in WINDOW_NAMES:
            fitting.sort(key=lambda column: words_and_number(column.header)[1])
        take(name, fitting)
    for name in ("day", "volume_l", "address", "street"):
        if name not in ("address", "street") or not {"address", "street"} & choice.keys():
            take(name, (column for column in columns if column.shows(name)))
    if "street" in choice:
        # A house number under an unknown header stands right after its street.
        after = raw.headers[raw.headers.index(choice["street"]) + 1 :][:1]
        beside = (column for column in columns if column.header in after and not column.named)
        take("number", (c for c in beside if c.mostly(map(_HOUSE_NUMBER.fullmatch, c.sample), 0.9)))
    take("id", (c for c in columns if c.header.lower() == "name" and c.is_unique))
    return {name: choice[name] for name in NAMES if name in choice}


def _placings(columns: list[_Column], prefers_projected: bool) -> Iterator[dict[str, str]]:
    """The ways in which the list gives locations, the most trusted first."""
    named = [
        (first, second)
        for names in PLACINGS[:2]
        for first in columns
        if first.named == names[0]
        for second in columns
        if second.named == names[1]
    ]
    projected = [_pair(a, b) for a, b in named if a.is_projected and b.is_projected]
    if prefers_projected:
        yield from projected
    yield from (_pair(a, b) for a, b in named if a.is_degrees and b.is_degrees and _is_sure(a, b))
    yield from ({"location": column.header} for column in columns if column.is_location)
    fine = [column for column in columns if column.is_fine_degrees]
    for first, second in combinations(fine, 2):
        if first.named in ("lon", "x") or second.named in ("lat", "y"):
            first, second = second, first
        yield {"lat": first.header, "lon": second.header}
    yield from projected
    yield from (_pair(a, b) for a, b in named if min(a.sureness, b.sureness) > EXACT)


def _is_sure(first: _Column, second: _Column) -> bool:
    """Small whole numbers under 'Breite' and 'Länge', or under x and y, are no degrees."""
    is_plain = first.named == "lat" and first.sureness > EXACT
    return is_plain or any((column.numbers % 1).any() for column in (first, second))


def _pair(first: _Column, second: _Column) -> dict[str, str]:
    return {first.named: first.header, second.named: second.header}


def has_coordinates(choice: Choice) -> bool:
    """Whether any column is taken for coordinates."""
    return any(name in choice for placing in PLACINGS for name in placing)


def with_overrides(raw: RawList, choice: Choice, overrides: Mapping[str, str]) -> Choice:
    """The user's own headers for some names. An empty header means that no column holds it."""
    given = {name: _header_like(raw, name, header) for name, header in overrides.items()}
    named = [placing for placing in PLACINGS if any(given.get(name) for name in placing)]
    if len(named) > 1:
        raise InputError("Choose one way to give locations: lat and lon, x and y, or location.")
    displaced = {name for placing in PLACINGS if named and placing not in named for name in placing}
    if given.get("address"):
        displaced |= {"street", "number"}
    kept = {n: h for n, h in choice.items() if n not in displaced and h not in given.values()}
    merged = kept | given
    return {name: merged[name] for name in NAMES if merged.get(name)}


def parse_overrides(texts: Iterable[str]) -> dict[str, str]:
    """From texts of the form NAME=HEADER."""
    overrides = {}
    for text in texts:
        name, equals, header = text.partition("=")
        if not equals:
            raise InputError(f"'{text}' names no column. Write NAME=HEADER, such as lat=Breite.")
        overrides[name.strip().lower()] = header.strip()
    return overrides


def _header_like(raw: RawList, name: str, header: str) -> str:
    if name not in NAMES:
        raise InputError(f"A list of points has no '{name}'. Use one of {', '.join(NAMES)}.")
    return header_like(raw, header)


def header_like(raw: RawList, header: str) -> str:
    """The list's own spelling of a header that the user has typed."""
    if not header or header in raw.columns:
        return header
    alike = [each for each in raw.headers if folded(each) == folded(header)]
    if len(alike) != 1:
        raise InputError(f"{raw.name} has no column '{header}'. It has {', '.join(raw.headers)}.")
    return alike[0]
