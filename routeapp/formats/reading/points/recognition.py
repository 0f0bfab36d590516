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
from routeapp.formats.reading.points.raw_list import RawList
from routeapp.formats.reading.points.vocabulary import (
    POINT_HEADERS,
    may_head_a_start,
    words_and_number,
)
from routeapp.formats.tables.cells import is_blank
from routeapp.formats.tables.headers import Certainty, headers_like
from routeapp.formats.tables.week_cells import (
    is_read_by,
    looks_like_a_time,
    read_day,
    read_hours,
    read_time,
    read_week,
)
from routeapp.intake.plain_text import folded, word_set
from routeapp.project.points import KEPT_AS_READ, LARGEST_AMOUNTS
from routeapp.streets.surroundings.names import address_readings, has_street_kind
from routeapp.words import Listing, tr

ColumnChoice: TypeAlias = Mapping[str, str]
"""For some of `NAMES`, the header of the column that holds it."""

LOCATION_FORMS = (("lat", "lon"), ("x", "y"), ("location",))
"""The ways to give a location. A choice has one of them at most; with none, the geometry counts."""
COORDINATE_NAMES = tuple(name for form in LOCATION_FORMS for name in form)
NAMES = (
    "id",
    *COORDINATE_NAMES,
    "street",
    "number",
    "address",
    *LARGEST_AMOUNTS,
    *KEPT_AS_READ,
)
WINDOW_NAMES = ("earliest", "latest", "hours")
"""A list may have each several times over, with numbers in the headers."""

_SAMPLE = 200
_FEW_ROWS = 20
"""In no more than these, every row may well have a round of its own."""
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
        self.named, self.certainty, self.unit = POINT_HEADERS.meaning(header)
        self.has_own_name = self.certainty is Certainty.OWN_NAME
        filled = list(filter(None, column))
        sample = filled[:: len(filled) // _SAMPLE + 1]
        self.sample = [cell for cell in sample if not is_blank(cell)]

    def mostly(self, tests: Iterable[object], share: float = 0.6) -> bool:
        """Tell whether at least this share of the sample passed a test."""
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
        """Tell whether the values can only be degrees: with many decimals, and in one region."""
        fine = (re.search(r"[.,]\d{4}|°", cell) for cell in self.sample)
        if not (self.is_degrees and self.mostly(fine)):
            return False
        return bool(np.median(np.abs(self.numbers - np.median(self.numbers))) < 2)

    @cached_property
    def is_projected(self) -> bool:
        return self.mostly(np.abs(self.numbers) > 360, 0.5)

    @cached_property
    def is_location(self) -> bool:
        """Tell whether each cell holds a whole location.

        A pair of whole numbers, such as '12 14', is one only under a header that says so.
        """
        marked = [cell for cell in self.sample if re.search(r"\d[.,]\d{3}|°|POINT", cell)]
        tried = self.sample if self.named == "location" else marked
        if not self.mostly(tried) or self.mostly(self.numbers):
            return False
        return self.mostly(not np.isnan(cells.location_xy(cell)[0]) for cell in tried)

    @cached_property
    def is_address(self) -> bool:
        by_cell = [address_readings(cell[:200]) for cell in self.sample]
        return self.mostly(splits and has_street_kind(splits[0][0]) for splits in by_cell)

    @cached_property
    def is_street(self) -> bool:
        is_words = self.mostly(not re.search(r"\d", cell) for cell in self.sample)
        kinds = (len(cell) > 5 and has_street_kind(cell[:200]) for cell in self.sample)
        return is_words and self.mostly(kinds)

    @cached_property
    def is_unique(self) -> bool:
        return len(set(self.sample)) > 0.8 * len(self.sample)

    def has_house_numbers(self, share: float = 0.6) -> bool:
        return self.mostly(map(_HOUSE_NUMBER.fullmatch, self.sample), share)

    def fits(self, name: str) -> bool:
        """Tell whether the header says `name`, and the values do not speak against that."""
        if self.named != name or not self.sample:
            return False
        if name == "number":
            numbers = self.has_house_numbers()
            return self.has_own_name or (self.certainty >= Certainty.LIKELY and numbers)
        if name in ("street", "address"):
            return self.certainty >= Certainty.LIKELY and not self.mostly(self.numbers)
        if name in LARGEST_AMOUNTS:
            is_total = name == "volume_l" and "total" in POINT_HEADERS.words(self.header)
            figures = self.mostly(cell[0].isdigit() for cell in self.sample)
            is_sure = self.certainty >= Certainty.LIKELY or bool(self.unit)
            return self.has_own_name or (is_sure and figures and not is_total)
        if name == "id":
            return self.certainty >= Certainty.EXACT or self.is_unique
        if name in ("earliest", "latest"):
            return self.has_own_name or self.mostly(map(looks_like_a_time, self.sample))
        if name == "hours":  # A bare number is how long something takes.
            is_exact = self.has_own_name and not self.mostly(self.numbers)
            return is_exact or self.mostly(is_read_by(read_hours, cell) for cell in self.sample)
        if name == "week":  # Numbers may be weeks of the year, or collections in a week.
            weeks = [cell for cell in self.sample if is_read_by(read_week, cell)]
            if not self.mostly(self.numbers):
                return self.has_own_name or self.mostly(weeks)
            return self.certainty >= Certainty.EXACT and self.mostly(weeks, 0.9)
        if name == "truck":  # Under 'vehicle' there may be number plates, or kinds of truck.
            numbers = self.mostly(cell.isdigit() and len(cell) < 4 for cell in self.sample)
            return self.has_own_name or (self.certainty == Certainty.EXACT and numbers)
        if name == "round":  # A value for each row is its place in the round.
            is_an_order = self.is_unique and len(self.sample) > _FEW_ROWS
            return self.has_own_name or (self.certainty >= Certainty.LIKELY and not is_an_order)
        return self.certainty >= Certainty.LIKELY

    def shows(self, name: str) -> bool:
        """Tell whether the values alone show that the column holds `name`."""
        if name == "day":
            return self.mostly((_WEEKDAYS.match(folded(cell)) for cell in self.sample), 0.9)
        if name == "volume_l":
            sizes = (cell.lower().removesuffix("l").strip() in _BIN_SIZES_L for cell in self.sample)
            return not self.named and len(set(self.sample)) > 1 and self.mostly(sizes, 0.9)
        if name == "street":
            return not self.named and self.is_street
        return name == "address" and self.is_address


def recognise_columns(raw: RawList, crs: str | None = None) -> ColumnChoice:
    """Choose a column for each name that has one.

    `crs` is the system that the user has named, which speaks for projected columns.
    """
    columns = [_Column(header, column) for header, column in raw.columns.items()]
    columns.sort(key=lambda column: -column.certainty)
    has_geometry = raw.geometry is not None and not np.isnan(raw.geometry).all()
    choice = (
        {} if has_geometry else next(_location_choices(columns, prefers_projected=bool(crs)), {})
    )

    def take(name: str, candidates: Iterable[_Column]) -> None:
        free = (column.header for column in candidates if column.header not in choice.values())
        if name not in choice and (header := next(free, None)):
            choice[name] = header

    for name in (name for name in NAMES if name not in COORDINATE_NAMES):
        fitting = [column for column in columns if column.fits(name)]
        if name in WINDOW_NAMES:
            fitting.sort(key=lambda column: words_and_number(column.header)[1])
        take(name, fitting)
    for name in ("day", "volume_l", "address", "street"):
        if name not in ("address", "street") or not {"address", "street"} & choice.keys():
            take(name, (column for column in columns if column.shows(name)))
    if rounds := next((column for column in columns if column.header == choice.get("round")), None):
        needs_a_street = "number" in choice or not (has_geometry or has_coordinates(choice))
        if needs_a_street and rounds.is_street and not {"address", "street"} & choice.keys():
            choice["street"] = choice.pop("round")  # A 'route' is also a road.
        elif rounds.shows("day") and all(is_read_by(read_day, cell) for cell in rounds.sample):
            choice.setdefault("day", rounds.header)
    if "street" in choice:
        # A house number under an unknown header stands right after its street.
        after = raw.headers[raw.headers.index(choice["street"]) + 1 :][:1]
        beside = (column for column in columns if column.header in after and not column.named)
        take("number", (column for column in beside if column.has_house_numbers(0.9)))
    called_name = (column for column in columns if column.header.lower() == "name")
    take("id", (column for column in called_name if column.is_unique))
    choice = _with_start(raw, choice)
    return {name: choice[name] for name in NAMES if name in choice}


def _with_start(raw: RawList, choice: ColumnChoice) -> dict[str, str]:
    """Take a column such as 'Start' for the round's start if there is a round, or else for hours.

    A start and an end that differ within a round are the points' own hours all the same.
    """
    chosen = dict(choice)
    if "round" not in chosen:
        if (start := chosen.pop("start", "")) and _column(raw, start).fits("earliest"):
            chosen.setdefault("earliest", start)
        return chosen
    taken = {header for name, header in chosen.items() if name != "earliest"}
    starts = (header for header in raw.headers if may_head_a_start(header) and header not in taken)
    start = next((header for header in starts if _has_times(_column(raw, header))), "")
    if "start" in chosen or not start:
        return chosen
    if start == chosen.get("earliest"):
        if (end := chosen.get("latest")) and not _column(raw, end).has_own_name:
            if not all(_is_one_per_round(raw, chosen["round"], header) for header in (start, end)):
                return chosen
            del chosen["latest"]
        del chosen["earliest"]
    return chosen | {"start": start}


def _column(raw: RawList, header: str) -> _Column:
    return _Column(header, raw.columns[header])


def _has_times(column: _Column) -> bool:
    """Tell whether a column has times of day. Under 'start' itself, so is a bare 6 or 0600."""
    if column.header.lower() == "start":
        return column.mostly(is_read_by(read_time, cell) for cell in column.sample)
    return column.mostly(map(looks_like_a_time, column.sample))


def _is_one_per_round(raw: RawList, round_header: str, header: str) -> bool:
    pairs = set(zip(raw.columns[round_header], raw.columns[header], strict=True))
    return len(pairs) == len({name for name, _ in pairs})


def _location_choices(columns: list[_Column], prefers_projected: bool) -> Iterator[dict[str, str]]:
    """Yield each choice of columns that would give the locations, the most trusted first."""
    named = [
        (first, second)
        for names in LOCATION_FORMS[:2]
        for first in columns
        if first.named == names[0]
        for second in columns
        if second.named == names[1]
    ]
    projected = [
        _pair(first, second)
        for first, second in named
        if first.is_projected and second.is_projected
    ]
    if prefers_projected:
        yield from projected
    yield from (
        _pair(first, second)
        for first, second in named
        if first.is_degrees and second.is_degrees and _is_sure(first, second)
    )
    yield from ({"location": column.header} for column in columns if column.is_location)
    fine = [column for column in columns if column.is_fine_degrees]
    for first, second in combinations(fine, 2):
        if first.named in ("lon", "x") or second.named in ("lat", "y"):
            first, second = second, first
        yield {"lat": first.header, "lon": second.header}
    yield from projected
    yield from (
        _pair(first, second)
        for first, second in named
        if first.has_own_name and second.has_own_name
    )


def _is_sure(first: _Column, second: _Column) -> bool:
    """Tell whether two columns of small numbers are degrees.

    Whole numbers under 'Breite' and 'Länge', or under x and y, are not.
    """
    is_plain = first.named == "lat" and first.has_own_name
    return is_plain or any((column.numbers % 1).any() for column in (first, second))


def _pair(first: _Column, second: _Column) -> dict[str, str]:
    return {first.named: first.header, second.named: second.header}


def has_coordinates(choice: ColumnChoice) -> bool:
    """Tell whether any column is taken for coordinates."""
    return any(name in choice for name in COORDINATE_NAMES)


def with_overrides(
    raw: RawList, choice: ColumnChoice, overrides: Mapping[str, str]
) -> ColumnChoice:
    """Apply the user's own headers for some names. An empty header means that none holds it."""
    given = {name: _header_like(raw, name, header) for name, header in overrides.items()}
    named = [form for form in LOCATION_FORMS if any(given.get(name) for name in form)]
    if len(named) > 1:
        raise InputError(tr("Choose one way to give locations: lat and lon, x and y, or location."))
    displaced = {name for form in LOCATION_FORMS if named and form not in named for name in form}
    if given.get("address"):
        displaced |= {"street", "number"}
    kept = {
        name: header
        for name, header in choice.items()
        if name not in displaced and header not in given.values()
    }
    merged = {name: header for name, header in (kept | given).items() if header}
    if "round" in given and given.keys().isdisjoint({"start", "earliest", "latest"}):
        merged = _with_start(raw, merged)
    return {name: merged[name] for name in NAMES if name in merged}


def parse_overrides(texts: Iterable[str]) -> dict[str, str]:
    """Read texts of the form NAME=HEADER."""
    overrides = {}
    for text in texts:
        name, equals, header = text.partition("=")
        if not equals:
            raise InputError(
                tr("'{text}' names no column. Write NAME=HEADER, such as lat=Breite.", text=text)
            )
        overrides[name.strip().lower()] = header.strip()
    return overrides


def _header_like(raw: RawList, name: str, header: str) -> str:
    if name not in NAMES:
        raise InputError(
            tr(
                "A list of points has no '{name}'. Use one of {names}.",
                name=name,
                names=Listing(NAMES),
            )
        )
    return header_like(raw, header)


def header_like(raw: RawList, header: str) -> str:
    """Return the list's own spelling of a header that the user has typed."""
    if not header:
        return header
    alike = headers_like(header, raw.headers)
    if len(alike) != 1:
        raise InputError(
            tr(
                "{name} has no column '{header}'. It has {headers}.",
                name=raw.name,
                header=header,
                headers=Listing(raw.headers),
            )
        )
    return alike[0]
