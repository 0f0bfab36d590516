"""Which column of a table of fixes holds what. Coordinates are found as in a list of points."""

import re
from collections.abc import Iterator, Sequence

from routeapp.errors import InputError
from routeapp.formats.reading.points import recognition
from routeapp.formats.reading.points.raw_list import RawList
from routeapp.formats.reading.points.recognition import COORDINATE_NAMES, ColumnChoice
from routeapp.formats.reading.traces.lines import is_line
from routeapp.formats.reading.traces.options import TraceOptions
from routeapp.formats.reading.traces.times import has_a_clock, has_a_date, is_number
from routeapp.formats.tables.cells import is_blank
from routeapp.formats.tables.headers import (
    OUTER_KEYS,
    Certainty,
    Phrase,
    Term,
    Vocabulary,
    any_of,
    plain_name,
)
from routeapp.intake.plain_text import word_set
from routeapp.words import Listing, tr

NAMES = (*COORDINATE_NAMES, "line", "time", "date", "vehicle", "trip", "order")

_WORDS = {
    "time": """time timestamp datetime gpstime fixtime ts t epoch unixtime when zeit uhrzeit
        zeitstempel zeitpunkt heure horodatage hora ora orario tijd tijdstip tid aika aikaleima czas
        cas""",
    "date": "date day datum fecha data dato paiva pvm",
    "order": "sequence seq order index idx ordinal reihenfolge orden ordem ordre",
    "trip": "trip tripid run runid journey tour track trace route round fahrt viaje",
    "vehicle": """vehicle veh truck lorry taxi car unit asset device tracker imei vin plate
        registration reg rego fleet fahrzeug kennzeichen lkw vehicule camion immatriculation
        vehiculo matricula veiculo viatura placa veicolo mezzo targa voertuig kenteken fordon
        ajoneuvo pojazd vozidlo""",
}
"""The earlier name wins a header that holds the words of two, as 'date time' does."""
_FILLERS = word_set(
    """id no nr num number name code of de gps utc local fix event position record recorded log
    logged device start stamp at s ms sec seconds unix iso license licence point"""
)
_BESIDE = {
    "time": _FILLERS | word_set(_WORDS["date"]),
    "order": _FILLERS | word_set(_WORDS["trip"]),
}
TRACE_HEADERS = Vocabulary(
    rules=(
        *(
            Phrase(name, f"{any_of(words.split())}id", Certainty.EXACT, "joined")
            for name, words in _WORDS.items()
        ),
        *(Term(name, words, _BESIDE.get(name)) for name, words in _WORDS.items()),
    ),
    fillers=_FILLERS,
    replacements={OUTER_KEYS: ""},
)
_PERHAPS_A_VEHICLE = word_set("id name driver fahrer")
"""Whole headers, for a table in which no column is called a vehicle."""
_OF_RECEIPT = word_set("server received receipt created updated inserted upload uploaded end")
"""Words for the time at which a server got a fix, which is used only if there is no other."""
_SAMPLE = 100
_LEAST_FIXES = 3
"""A column in which each value comes less often than this, on average, names no vehicles."""


def recognise_columns(raw: RawList, options: TraceOptions) -> ColumnChoice:
    """Return, for some of `NAMES`, the header of the column that holds it."""
    given = {name: _header_like(raw, name, header) for name, header in options.columns.items()}
    samples = {header: _sample(column) for header, column in raw.columns.items()}
    choice = dict(given)

    def take(name: str, headers: Iterator[str]) -> None:
        free = (header for header in headers if header not in choice.values())
        if name not in choice and (header := next(free, None)):
            choice[name] = header

    if not any(given.get(name) for name in COORDINATE_NAMES):
        take("line", (header for header, cells in samples.items() if _mostly(map(is_line, cells))))
        if not choice.get("line"):
            found = recognition.recognise_columns(raw, options.crs)
            choice |= {name: found[name] for name in COORDINATE_NAMES if name in found}
    take("time", _times(samples))
    if not _mostly(map(has_a_date, samples.get(choice.get("time", ""), []))):
        take("date", _dates(samples))
    named = (header for header in raw.headers if _says(header, "order"))
    take("order", (header for header in named if _mostly(map(is_number, samples[header]))))
    for name in ("vehicle", "trip"):
        named = (header for header in raw.headers if samples[header] and _says(header, name))
        take(
            name, (header for header in named if "line" in choice or _repeats(raw.columns[header]))
        )
    perhaps = (header for header in raw.headers if plain_name(header) in _PERHAPS_A_VEHICLE)
    take("vehicle", (header for header in perhaps if _repeats(raw.columns[header])))
    return {name: choice[name] for name in NAMES if choice.get(name)}


def _times(samples: dict[str, list[str]]) -> Iterator[str]:
    """Yield the headers of times, the likeliest first.

    A column whose header says so counts even if it cannot be read, so that the user is told.
    """
    by_rank = {}
    for header, cells in samples.items():
        words = set(TRACE_HEADERS.words(header))
        named = _says(header, "time")
        if _mostly(map(has_a_clock, cells)):
            by_rank[header] = (1 if words & _OF_RECEIPT else 0, not named)
        elif named and cells and not _mostly(map(has_a_date, cells)):
            by_rank[header] = (2, False)
    return iter(sorted(by_rank, key=by_rank.__getitem__))


def _dates(samples: dict[str, list[str]]) -> Iterator[str]:
    for header, cells in samples.items():
        named = _says(header, "date") or _says(header, "time")
        if named and _mostly(has_a_date(cell) or _may_count_days(cell) for cell in cells):
            yield header


def _may_count_days(cell: str) -> bool:
    return bool(re.fullmatch(r"\d{5,}([.,]\d+)?", cell))


def _says(header: str, name: str) -> bool:
    meaning = TRACE_HEADERS.meaning(header)
    return meaning.name == name and meaning.certainty >= Certainty.LIKELY


def _repeats(column: Sequence[str]) -> bool:
    return len(set(column)) * _LEAST_FIXES <= max(len(column), _LEAST_FIXES)


def _sample(column: Sequence[str]) -> list[str]:
    filled = list(filter(None, column))
    return [cell for cell in filled[:: len(filled) // _SAMPLE + 1] if not is_blank(cell)]


def _mostly(tests: Iterator[bool]) -> bool:
    results = list(tests)
    return 2 * sum(results) > len(results)


def _header_like(raw: RawList, name: str, header: str) -> str:
    if name not in NAMES:
        raise InputError(
            tr(
                "A table of fixes has no '{name}'. Use one of {names}.",
                name=name,
                names=Listing(NAMES),
            )
        )
    return recognition.header_like(raw, header)
