"""A raw list and a choice of columns in, points and a report out. Every row becomes a point."""

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import chain
from pathlib import Path

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.arrays.columns import Texts, distinct
from routeapp.errors import InputError
from routeapp.formats.reading.points.cells import AmountReader, is_blank
from routeapp.formats.reading.points.files import read_list
from routeapp.formats.reading.points.locating import locate
from routeapp.formats.reading.points.raw_list import RawList
from routeapp.formats.reading.points.recognition import (
    Choice,
    has_coordinates,
    recognise_columns,
    with_overrides,
)
from routeapp.formats.reading.points.report import PointsReport, RowNote
from routeapp.formats.reading.points.windows import further_windows, joined_windows
from routeapp.formats.tables.numbers import NumberReader
from routeapp.formats.tables.week_cells import LONGEST_CELL, readers_for
from routeapp.project.points import LARGEST, Points, unique_ids
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.streets.network import StreetNetwork
from routeapp.streets.surroundings.matching import AddressBook
from routeapp.streets.surroundings.model import Surroundings

_ROWS_PER_CHECK = 1000


class MissingColumnsError(InputError):
    """No column says where a list's points are, and the user must choose some."""


_WHOLE_NUMBER = re.compile(r"^(\d+)[.,]0+$")
"""A program that takes house numbers for quantities writes 12 as '12.0'."""


def read_points(
    path: Path | str,
    network: StreetNetwork | None = None,
    surroundings: Surroundings | None = None,
    columns: Mapping[str, str] | None = None,
    crs: str | None = None,
    watcher: Watcher = UNWATCHED,
) -> tuple[Points, PointsReport]:
    """All the steps at once. `columns` are the user's own headers for some names."""
    watcher.report("Reading the points")
    raw = read_list(Path(path))
    choice = with_overrides(raw, recognise_columns(raw, crs), columns or {})
    return to_points(raw, choice, network, surroundings, crs, watcher)


def to_points(
    raw: RawList,
    choice: Choice,
    network: StreetNetwork | None = None,
    surroundings: Surroundings | None = None,
    crs: str | None = None,
    watcher: Watcher = UNWATCHED,
) -> tuple[Points, PointsReport]:
    """`network` shows up swapped coordinates, and `surroundings` locate the rows that have none.

    `crs` overrules the file's own coordinate system. Raises `MissingCrsError` if one is needed.
    """
    if (
        not has_coordinates(choice)
        and raw.geometry is None
        and not {"street", "address"} & choice.keys()
    ):
        raise MissingColumnsError(
            f"{raw.name} has no columns of coordinates or addresses that routeapp knows. It has "
            f"{', '.join(raw.headers[:30])}. Say which is which, as in --column lat=HEADER."
        )
    watcher.report("Locating the points")
    lat, lon, faults, mended = locate(raw, choice, crs, network)
    book = AddressBook((surroundings or Surroundings()).addresses)
    streets, numbers = _addresses(raw, choice, book, np.isnan(lat))
    amounts, note, converted = _amounts(raw, choice)
    windows = further_windows(raw, choice)
    terms = _terms(raw, choice, windows, note)
    in_windows = [header for window in windows for header in window.values()]
    problem, doubtful = _no_text(raw), _no_text(raw)
    for done, index in enumerate(np.flatnonzero(np.isnan(lat)).tolist()):
        if done % _ROWS_PER_CHECK == 0:
            watcher.check()
        fault = raw.faults.get(index) or faults.get(index, "")
        if index in raw.faults or not streets[index]:
            problem[index] = fault or "it has no location and no address"
            continue
        match = book.match(streets[index], numbers[index])
        if match.problem:
            problem[index] = fault or match.problem
            continue
        lat[index], lon[index] = (
            book.addresses.lat[match.address],
            book.addresses.lon[match.address],
        )
        doubtful[index] = match.doubt
        if fault:
            note[index] = _both(note[index], f"{fault}, so the address was used")

    ids, renamed = _ids(raw, choice)
    points = Points.of(
        id=ids,
        lat=lat,
        lon=lon,
        street=streets,
        number=numbers,
        source=[raw.name] * len(ids),
        source_row=raw.rows,
        problem=problem,
        doubtful=doubtful,
        note=note,
        **amounts,
        **terms,
        fraction=["" if is_blank(cell) else cell for cell in _cells(raw, choice, "fraction")],
    )
    report = PointsReport(
        name=raw.name,
        rows=len(points),
        columns=choice,
        uses_geometry=raw.geometry is not None and not has_coordinates(choice),
        unused=tuple(
            header for header in raw.headers if header not in (*choice.values(), *in_windows)
        ),
        mended=(
            *raw.notes,
            *_windows_in_words(in_windows),
            *converted,
            *mended,
            *renamed,
            *_repeats(points),
        ),
        bad_values=_by_row(raw, note),
        doubtful=_by_row(raw, doubtful),
        problems=_by_row(raw, problem),
    )
    return points, report


def _no_text(raw: RawList) -> Texts:
    return np.array([""] * len(raw.rows), object)


def _both(first: str, second: str) -> str:
    return f"{first}; {second}" if first else second


def _cells(raw: RawList, choice: Choice, name: str) -> Sequence[str]:
    return raw.columns[choice[name]] if name in choice else [""] * len(raw.rows)


def _ids(raw: RawList, choice: Choice) -> tuple[list[str], list[str]]:
    """A row without an id goes by its number. Also gives what to say of repeated ids."""
    label = "row {}" if "id" in choice else "{}"
    cells = zip(_cells(raw, choice, "id"), raw.rows.tolist(), strict=True)
    written = [cell or label.format(row) for cell, row in cells]
    ids = unique_ids(written)
    renamed = [new for new, old in zip(ids, written, strict=True) if new != old]
    if not renamed:
        return ids, []
    return ids, [f"Repeated ids, which were numbered like '{renamed[0]}': {len(renamed):,}."]


def _addresses(
    raw: RawList, choice: Choice, book: AddressBook, unlocated: Bools
) -> tuple[list[str], list[str]]:
    """Each row's street and number, from their own columns or else from the cell that has both."""
    streets = list(_cells(raw, choice, "street"))
    numbers = [_WHOLE_NUMBER.sub(r"\1", cell) for cell in _cells(raw, choice, "number")]
    split: dict[str, tuple[str, str]] = {}
    for index, address in enumerate(_cells(raw, choice, "address")):
        whole = address or (streets[index] if unlocated[index] else "")
        if whole and not (streets[index] and numbers[index]):
            if whole not in split:
                split[whole] = (whole, "") if numbers[index] else book.split(whole[:200])
            streets[index] = split[whole][0]
            numbers[index] = numbers[index] or split[whole][1]
    return streets, numbers


def _amounts(raw: RawList, choice: Choice) -> tuple[dict[str, Floats], Texts, list[str]]:
    """The columns of amounts, each row's note on its bad values, and the units converted."""
    columns = {name: distinct(raw.columns[choice[name]]) for name in LARGEST if name in choice}
    numbers = NumberReader(chain.from_iterable(each for each, _ in columns.values()), raw.delimiter)
    amounts, note = {}, _no_text(raw)
    for name, (values, indices) in columns.items():
        reader = AmountReader(name, choice[name], numbers, raw.units.get(choice[name], ""))
        read, faults = np.full(len(values), np.nan), {}
        for place, value in enumerate(values):
            try:
                read[place] = reader.read(value[:60])
            except InputError as error:
                faults[place] = str(error).removesuffix(".")
        amounts[name] = read[indices]
        _note_faults(note, indices, faults)
    return amounts, note, numbers.notes


def _terms(
    raw: RawList, choice: Choice, windows: Sequence[Choice], note: Texts
) -> dict[str, Texts]:
    """Read days, weeks, frequencies, hours and trucks. A bad value goes into its row's `note`."""
    ends = [(each, name) for each in (choice, *windows) for name in ("earliest", "latest")]
    readers = readers_for({cell for each, name in ends for cell in _cells(raw, each, name)})

    def read(chosen: Choice) -> dict[str, Texts]:
        names = (name for name in readers if name in chosen)
        return {name: _read_column(raw, chosen[name], readers[name], note) for name in names}

    terms = read(choice)
    if windows:
        joined, faults = joined_windows([terms, *map(read, windows)], len(note))
        _note_faults(note, np.arange(len(note)), faults)
        terms |= joined
    return terms


def _read_column(raw: RawList, header: str, reader: Callable[[str], str], note: Texts) -> Texts:
    values, indices = distinct(raw.columns[header])
    read, faults = np.full(len(values), "", object), {}
    for place, value in enumerate(values):
        try:
            read[place] = reader(value[:LONGEST_CELL])
        except InputError as error:
            faults[place] = f"in {header}, {str(error).removesuffix('.')}"
    _note_faults(note, indices, faults)
    return read[indices]


def _windows_in_words(headers: Sequence[str]) -> list[str]:
    listed = ", ".join(f"'{header}'" for header in headers)
    return [f"Read {listed} as further hours: any of a row's windows will do."] if headers else []


def _note_faults(note: Texts, indices: Ints, faults: Mapping[int, str]) -> None:
    """`faults` are by the index of a column's distinct values, and `indices` give each row's."""
    for index in np.flatnonzero(np.isin(indices, list(faults))):
        note[index] = _both(note[index], faults[indices[index]])


def _repeats(points: Points) -> list[str]:
    located = (points.lat + 1j * points.lon)[points.usable]
    repeats = len(located) - len(np.unique(located))
    return [f"Rows at the location of an earlier row, all kept: {repeats:,}."] if repeats else []


def _by_row(raw: RawList, texts: Texts) -> tuple[RowNote, ...]:
    return tuple(RowNote(int(raw.rows[i]), texts[i]) for i in np.flatnonzero(texts != ""))
