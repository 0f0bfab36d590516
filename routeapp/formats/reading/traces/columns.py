"""Which column of a table of fixes holds what. Coordinates are found as in a list of points."""

import re
from collections.abc import Iterator, Sequence

from routeapp.errors import InputError
from routeapp.formats.reading.points import recognition
from routeapp.formats.reading.points.cells import is_blank
from routeapp.formats.reading.points.headers import header_words
from routeapp.formats.reading.points.raw_list import RawList
from routeapp.formats.reading.points.recognition import PLACINGS, Choice
from routeapp.formats.reading.traces.lines import is_line
from routeapp.formats.reading.traces.options import TraceOptions
from routeapp.formats.reading.traces.times import has_a_clock, has_a_date, is_number
from routeapp.intake.plain_text import folded, word_set

_PLACING_NAMES = tuple(name for placing in PLACINGS for name in placing)
NAMES = (*_PLACING_NAMES, "line", "time", "date", "vehicle", "trip", "order")

_WORDS = {
    "time": word_set(
        """time timestamp datetime gpstime fixtime ts t epoch unixtime when zeit uhrzeit zeitstempel
        zeitpunkt heure horodatage hora ora orario tijd tijdstip tid aika aikaleima czas cas"""
    ),
    "date": word_set("date day datum fecha data dato paiva pvm"),
    "vehicle": word_set(
        """vehicle veh truck lorry taxi car unit asset device tracker imei vin plate registration
        reg rego fleet fahrzeug kennzeichen lkw vehicule camion immatriculation vehiculo matricula
        veiculo viatura placa veicolo mezzo targa voertuig kenteken fordon ajoneuvo pojazd
        vozidlo"""
    ),
    "trip": word_set("trip tripid run runid journey tour track trace route round fahrt viaje"),
    "order": word_set("sequence seq order index idx ordinal reihenfolge orden ordem ordre"),
}
_FILLERS = word_set(
    """id no nr num number name code of de gps utc local fix event position record recorded log
    logged device start stamp at s ms sec seconds unix iso license licence point"""
)
"""Words that may stand beside a known one without changing what the column is."""
_PERHAPS_A_VEHICLE = word_set("id name driver fahrer")
_OF_RECEIPT = word_set("server received receipt created updated inserted upload uploaded end")
_SAMPLE = 100
_LEAST_FIXES = 3
"""A column in which each value comes less often than this, on average, names no vehicles."""


def recognise_columns(raw: RawList, options: TraceOptions) -> Choice:
    """For some of `NAMES`, the header of the column that holds it."""
    given = {name: _header_like(raw, name, header) for name, header in options.columns.items()}
    samples = {header: _sample(column) for header, column in raw.columns.items()}
    choice = dict(given)

    def take(name: str, headers: Iterator[str]) -> None:
        free = (header for header in headers if header not in choice.values())
        if name not in choice and (header := next(free, None)):
            choice[name] = header

    if not any(given.get(name) for name in _PLACING_NAMES):
        take("line", (header for header, cells in samples.items() if _mostly(map(is_line, cells))))
        if not choice.get("line"):
            found = recognition.recognise_columns(raw, options.crs)
            choice |= {name: found[name] for name in _PLACING_NAMES if name in found}
    take("time", _times(samples))
    if not _mostly(map(has_a_date, samples.get(choice.get("time", ""), []))):
        take("date", _dates(samples))
    take("order", (h for h in raw.headers if _is_order(h) and _mostly(map(is_number, samples[h]))))
    for name in ("vehicle", "trip"):
        named = (header for header in raw.headers if samples[header] and _says(header, name))
        take(name, (h for h in named if "line" in choice or _repeats(raw.columns[h])))
    perhaps = (header for header in raw.headers if folded(header) in _PERHAPS_A_VEHICLE)
    take("vehicle", (header for header in perhaps if _repeats(raw.columns[header])))
    return {name: choice[name] for name in NAMES if choice.get(name)}


def _times(samples: dict[str, list[str]]) -> Iterator[str]:
    """The likeliest first. A column under a plain header counts even if it cannot be read."""
    by_rank = {}
    for header, cells in samples.items():
        words = set(header_words(header))
        named = _says(header, "time") or _says(header, "time", beside=_WORDS["date"])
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


def _says(header: str, name: str, beside: frozenset[str] = frozenset()) -> bool:
    words = header_words(header)
    if "".join(words).removesuffix("id") in _WORDS[name]:
        return True
    others = set(words) - _WORDS[name]
    return len(others) < len(set(words)) and others <= _FILLERS | beside


def _is_order(header: str) -> bool:
    return _says(header, "order", beside=_WORDS["trip"])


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
        raise InputError(f"A table of fixes has no '{name}'. Use one of {', '.join(NAMES)}.")
    return recognition.header_like(raw, header)
