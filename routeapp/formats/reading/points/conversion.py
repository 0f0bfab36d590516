"""A raw list and a choice of columns in, points and a report out. Every row becomes a point."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from itertools import chain
from pathlib import Path
from typing import TypeAlias

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.arrays.columns import Texts, distinct
from routeapp.errors import BadValueError, InputError
from routeapp.formats.reading.points.cells import AmountReader
from routeapp.formats.reading.points.files import read_list
from routeapp.formats.reading.points.locating import locate
from routeapp.formats.reading.points.raw_list import RawList
from routeapp.formats.reading.points.recognition import (
    ColumnChoice,
    has_coordinates,
    recognise_columns,
    with_overrides,
)
from routeapp.formats.reading.points.report import PointsReport, RowNote
from routeapp.formats.reading.points.windows import further_windows, joined_windows
from routeapp.formats.tables.cells import is_blank
from routeapp.formats.tables.numbers import NumberReader
from routeapp.formats.tables.week_cells import LONGEST_CELL, readers_for
from routeapp.project.points import LARGEST_AMOUNTS, Points, unique_ids
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.streets.network import StreetNetwork
from routeapp.streets.surroundings.matching import AddressBook
from routeapp.streets.surroundings.model import Surroundings
from routeapp.words import Listing, Message, tr

_ROWS_PER_CHECK = 1000
_WHOLE_NUMBER = re.compile(r"^(\d+)[.,]0+$")
"""A program that takes house numbers for quantities writes 12 as '12.0'."""
_RowFaults: TypeAlias = defaultdict[int, list[Message]]
"""By a row's index, what was passed over in it."""


class MissingColumnsError(InputError):
    """No column says where a list's points are, and the user must choose some."""


def read_points(
    path: Path | str,
    network: StreetNetwork | None = None,
    surroundings: Surroundings | None = None,
    columns: Mapping[str, str] | None = None,
    crs: str | None = None,
    watcher: Watcher = UNWATCHED,
) -> tuple[Points, PointsReport]:
    """Read a file into points. `columns` are the user's own headers for some names."""
    watcher.report(Message("reading-points"))
    raw = read_list(Path(path))
    choice = with_overrides(raw, recognise_columns(raw, crs), columns or {})
    return to_points(raw, choice, network, surroundings, crs, watcher)


def to_points(
    raw: RawList,
    choice: ColumnChoice,
    network: StreetNetwork | None = None,
    surroundings: Surroundings | None = None,
    crs: str | None = None,
    watcher: Watcher = UNWATCHED,
) -> tuple[Points, PointsReport]:
    """Make a point of every row, and report what was read, assumed and passed over.

    `network` shows up swapped coordinates, and `surroundings` locate the rows that have none.

    `crs` overrules the file's own coordinate system. Raises `MissingCrsError` if one is needed.
    """
    if (
        not has_coordinates(choice)
        and raw.geometry is None
        and not {"street", "address"} & choice.keys()
    ):
        raise MissingColumnsError(
            tr(
                "{name} has no columns of coordinates or addresses that routeapp knows. It has "
                "{headers}. Say which is which, as in --column lat=HEADER.",
                name=raw.name,
                headers=Listing(raw.headers[:30]),
            )
        )
    watcher.report(Message("locating-points"))
    lat, lon, faults, location_notes = locate(raw, choice, crs, network, "--points-crs")
    book = AddressBook((surroundings or Surroundings()).addresses)
    streets, numbers = _addresses(raw, choice, book, np.isnan(lat))
    passed_over: _RowFaults = defaultdict(list)
    amounts, converted = _amounts(raw, choice, passed_over)
    windows = further_windows(raw, choice)
    schedules = _schedules(raw, choice, windows, passed_over)
    in_windows = [header for window in windows for header in window.values()]
    problem, doubtful = _no_text(raw), _no_text(raw)
    nowhere = Message("row-without-location")
    for done, index in enumerate(np.flatnonzero(np.isnan(lat)).tolist()):
        if done % _ROWS_PER_CHECK == 0:
            watcher.check()
        fault = raw.faults.get(index) or faults.get(index, "")
        if index in raw.faults or not streets[index]:
            problem[index] = fault or nowhere
            continue
        match = book.match(streets[index], numbers[index])
        if match.problem:
            problem[index] = fault or match.problem
            continue
        lat[index] = book.addresses.lat[match.address]
        lon[index] = book.addresses.lon[match.address]
        doubtful[index] = match.doubt
        if fault:
            passed_over[index].append(Message("row-located-by-address", fault=fault))

    note = _note_column(raw, passed_over)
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
        **schedules,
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
        notes=(
            *raw.notes,
            *_round_notes(points),
            *_window_notes(in_windows),
            *converted,
            *location_notes,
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


def _note_column(raw: RawList, passed_over: _RowFaults) -> Texts:
    """Return one message for each row that has faults, and '' for the others."""
    column = _no_text(raw)
    join = cache(_joined)  # Many rows may have the same faults.
    for index, faults in passed_over.items():
        column[index] = faults[0] if len(faults) == 1 else join(tuple(faults))
    return column


def _joined(faults: tuple[Message, ...]) -> Message:
    return Message("row-several-faults", faults=Listing(faults, "semicolons"))


def _cells(raw: RawList, choice: ColumnChoice, name: str) -> Sequence[str]:
    return raw.columns[choice[name]] if name in choice else [""] * len(raw.rows)


def _ids(raw: RawList, choice: ColumnChoice) -> tuple[list[str], list[Message]]:
    """Return a unique id for each row, and any note on repeated ones.

    A row without an id goes by its number. That is stored, and so it is not translated.
    """
    label = "row {}" if "id" in choice else "{}"
    cells = zip(_cells(raw, choice, "id"), raw.rows.tolist(), strict=True)
    written = [cell or label.format(row) for cell, row in cells]
    ids = unique_ids(written)
    renamed = [new for new, old in zip(ids, written, strict=True) if new != old]
    if not renamed:
        return ids, []
    return ids, [Message("list-ids-repeated", example=renamed[0], ids=len(renamed))]


def _addresses(
    raw: RawList, choice: ColumnChoice, book: AddressBook, unlocated: Bools
) -> tuple[list[str], list[str]]:
    """Return each row's street and number, from their own columns or from a cell that has both."""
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


def _amounts(
    raw: RawList, choice: ColumnChoice, passed_over: _RowFaults
) -> tuple[dict[str, Floats], list[Message]]:
    """Read the columns of amounts. Return them, and notes on the units that were converted."""
    columns = {
        name: distinct(raw.columns[choice[name]]) for name in LARGEST_AMOUNTS if name in choice
    }
    all_values = chain.from_iterable(values for values, _ in columns.values())
    numbers = NumberReader(all_values, raw.delimiter)
    amounts = {}
    for name, (values, indices) in columns.items():
        reader = AmountReader(name, choice[name], numbers, raw.units.get(choice[name], ""))
        read, faults = np.full(len(values), np.nan), {}
        for place, value in enumerate(values):
            try:
                read[place] = reader.read(value[:60])
            except BadValueError as error:
                faults[place] = error.fault
        amounts[name] = read[indices]
        _add_faults(passed_over, indices, faults)
    return amounts, numbers.notes


def _schedules(
    raw: RawList, choice: ColumnChoice, windows: Sequence[ColumnChoice], passed_over: _RowFaults
) -> dict[str, Texts]:
    """Read the columns of days, weeks, frequencies, hours, trucks and rounds."""
    time_cells = {
        cell
        for window in (choice, *windows)
        for name in ("earliest", "latest", "start")
        for cell in _cells(raw, window, name)
    }
    readers = readers_for(time_cells)

    def read(chosen: ColumnChoice) -> dict[str, Texts]:
        names = (name for name in readers if name in chosen)
        return {name: _read_column(raw, chosen[name], readers[name], passed_over) for name in names}

    columns = read(choice)
    if windows:
        joined, faults = joined_windows([columns, *map(read, windows)], len(raw.rows))
        for index, row_faults in faults.items():
            passed_over[index] += row_faults
        columns |= joined
    return columns


def _read_column(
    raw: RawList, header: str, reader: Callable[[str], str], passed_over: _RowFaults
) -> Texts:
    values, indices = distinct(raw.columns[header])
    read, faults = np.full(len(values), "", object), {}
    for place, value in enumerate(values):
        try:
            read[place] = reader(value[:LONGEST_CELL])
        except BadValueError as error:
            faults[place] = Message("fault-in-column", header=header, fault=error.fault)
    _add_faults(passed_over, indices, faults)
    return read[indices]


def _round_notes(points: Points) -> list[Message]:
    if not (names := set(points.round) - {""}):
        return []
    notes = [Message("list-rounds-found", count=len(names))]
    if unnamed := int(np.count_nonzero(points.round == "")):
        notes.append(Message("list-rows-without-round", rows=unnamed))
    return notes


def _window_notes(headers: Sequence[str]) -> list[Message]:
    quoted = Listing(tuple(f"'{header}'" for header in headers))
    return [Message("list-further-windows", headers=quoted)] if headers else []


def _add_faults(passed_over: _RowFaults, indices: Ints, faults: Mapping[int, Message]) -> None:
    """Give each row the fault of its value. `indices` lead from rows to distinct values."""
    for index in np.flatnonzero(np.isin(indices, list(faults))).tolist():
        passed_over[index].append(faults[indices[index]])


def _repeats(points: Points) -> list[Message]:
    located = (points.lat + 1j * points.lon)[points.usable]
    repeats = len(located) - len(np.unique(located))
    return [Message("list-locations-repeated", rows=repeats)] if repeats else []


def _by_row(raw: RawList, texts: Texts) -> tuple[RowNote, ...]:
    return tuple(RowNote(int(raw.rows[at]), texts[at]) for at in np.flatnonzero(texts != ""))
