"""Tables as people save them: the one reader of CSV and workbooks."""

import csv
import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from typing import NamedTuple, TypeAlias

from routeapp.errors import InputError
from routeapp.formats.tables.body import body_of
from routeapp.formats.tables.markup import is_markup_table, tables_in
from routeapp.formats.tables.numbers import NumberReader
from routeapp.formats.tables.units import Measure, is_unit
from routeapp.formats.tables.workbooks import OLD_EXCEL_MARK, sheets_of
from routeapp.intake import limits
from routeapp.intake.archives import ZIP_MARK
from routeapp.intake.decoding import decode_xml
from routeapp.words.quantities import continuing

Tell: TypeAlias = Callable[[str], object]
"""Is given a sentence for each thing that a reader skips, converts or guesses."""

_HEADER_WITHIN_ROWS = 30
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_FENCED = re.compile(r"\s*```[^\r\n]*(.*)```\s*", re.DOTALL)
"""A table that was copied out of a chat or a wiki."""
_PADDING = "\0\u200b\u200e\u200f\ufeff"
"""Unseen: what fills a field of fixed width, and marks that come along with copied text."""
_YES = {"yes", "y", "true", "1", "x", "ja", "wahr", "oui", "vrai", "si", "sí", "sim", "verdadero"}
_NO = {"", "no", "n", "false", "0", "nein", "falsch", "non", "faux", "não", "falso"}


class Row(NamedTuple):
    number: int
    """As a spreadsheet shows it."""
    cells: dict[str, str]
    """Tidied, under every column's plain name."""


@dataclass(frozen=True)
class Table:
    name: str
    columns: tuple[str, ...]
    rows: tuple[Row, ...]
    delimiter: str
    """Empty for a workbook."""
    headers: tuple[str, ...]
    """The `columns` as the file spells them."""
    units: Mapping[str, str]
    """By column, the unit that a row of units or a header gives."""
    guess: str
    """The code page, if it had to be guessed."""
    notes: tuple[str, ...]
    """For the user: what was skipped or converted. They leave out the `guess`."""

    def at(self, row: Row) -> str:
        return f"{self.name}, row {row.number}"

    def tell(self, notes: Iterable[str], tell: Tell | None) -> None:
        """Its own notes and these, each after the file's name."""
        if tell:
            for note in (*self.notes, *notes):
                tell(f"{self.name}: {continuing(note)}")

    def fault(self, row: Row, error: InputError) -> InputError:
        """The same error, with the file and the row before it."""
        return InputError(f"{self.at(row)}: {continuing(str(error))}")


class TableCandidate(NamedTuple):
    """One way to take a file for a table: a sheet of a workbook, or text parted at one mark."""

    records: Iterator[list[str]]
    delimiter: str = ""
    sheet: str = ""
    guess: str = ""
    """The code page, if it had to be guessed."""


def read_table(path: Path, required: Collection[str], figures: Collection[str] = ()) -> Table:
    """The header is the first row that has the required columns, in any order and spelling.

    The columns in `figures` may be headed with another unit: 'Waste (t)' counts as waste_kg.
    """

    def is_header(cells: list[str]) -> bool:
        return set(required) <= set(_named(cells, [""] * len(cells), figures)[0])

    content = limits.read_limited(path, limits.TABLE_BYTES)
    table = find_table(content, path.name, is_header, figures)
    if table is None:
        raise InputError(f"{path.name} has no header row with the columns {', '.join(required)}.")
    return table


def find_table(
    content: bytes,
    name: str,
    is_header: Callable[[list[str]], bool],
    figures: Collection[str] = (),
) -> Table | None:
    """What lies under the first row that passes for the header, on any sheet."""
    readings = readings_of(content, name, limits.TABLE_BYTES)

    def rest_of(
        reading: TableCandidate,
    ) -> tuple[list[str], Iterator[tuple[int, list[str]]]] | None:
        numbered = enumerate(reading.records, 1)
        top = (cells for _, cells in islice(numbered, _HEADER_WITHIN_ROWS))
        headers = next(filter(is_header, top), None)
        return None if headers is None else (headers, numbered)

    for reading in readings:
        if found := rest_of(reading):
            table = table_of(name, *found, reading.delimiter, reading.guess, figures)
            if others := [each.sheet for each in readings if each.sheet and rest_of(each)]:
                note = f"Only the sheet {reading.sheet} was read, and not {', '.join(others)}."
                return replace(table, notes=(note, *table.notes))
            return table
    return None


def table_of(
    name: str,
    headers: Sequence[str],
    records: Iterable[tuple[int, Sequence[str]]],
    delimiter: str = "",
    guess: str = "",
    figures: Collection[str] = (),
) -> Table:
    """Each of the `records` is a row's number and its cells."""
    headers = tuple(map(tidy, headers))
    filled = dict(_filled_rows(records, len(headers), name))
    body = (
        body_of(headers, list(zip(*filled.values(), strict=True)), list(filled)) if filled else None
    )
    columns, column_units = _named(headers, body.units if body else [""] * len(headers), figures)
    for column in filter(None, columns):
        if columns.count(column) > 1:
            raise InputError(f"{name} has two columns named {column}. Remove or rename one.")
    numbered = zip(body.numbers, zip(*body.columns, strict=True), strict=True) if body else ()
    return Table(
        name=name,
        columns=columns,
        rows=tuple(Row(at, dict(zip(columns, cells, strict=True))) for at, cells in numbered),
        delimiter=delimiter,
        headers=headers,
        units=column_units,
        guess=guess,
        notes=body.notes if body else (),
    )


def readings_of(content: bytes, name: str, limit_bytes: int) -> Iterator[TableCandidate]:
    """Each is parsed only as far as its records are asked for."""
    if content.startswith((OLD_EXCEL_MARK, ZIP_MARK)):
        for sheet, records in sheets_of(content, name, limit_bytes):
            yield TableCandidate(records, sheet=sheet)
        return
    text, guess = decode_xml(content)
    if is_markup_table(text):
        for sheet, rows in tables_in(text, name):
            yield TableCandidate(iter(rows), sheet=sheet, guess=guess)
    else:
        for mark in (",", ";", "\t", "|"):
            yield TableCandidate(_records(text, mark, name), delimiter=mark, guess=guess)


def tidy(cell: str) -> str:
    """Trimmed, with each accent joined to its letter, which macOS may write apart."""
    return unicodedata.normalize("NFC", cell.strip().strip(_PADDING).strip())


def keyword_in(cell: str) -> str:
    """As it is compared with the words that a column allows: 'Ｙｅｓ.' is 'yes'."""
    return re.sub(r"(?<=\w)[.。]$", "", unicodedata.normalize("NFKC", cell).lower())


def read_flag(cell: str, what: str) -> bool:
    if keyword_in(cell) not in _YES | _NO:
        raise InputError(f"'{what}' is '{cell}'; use yes or no, or leave it empty.")
    return keyword_in(cell) in _YES


def _plain(header: str) -> str:
    return re.sub(r"[\W_]+", "_", unicodedata.normalize("NFKC", header).lower()).strip("_")


def _named(
    headers: Sequence[str], row_of_units: Sequence[str], figures: Collection[str]
) -> tuple[tuple[str, ...], dict[str, str]]:
    """Each column's plain name, and the units of those that have one."""
    columns, units = list(map(_plain, headers)), list(row_of_units)
    for figure in figures:
        stem, _, own_unit = figure.rpartition("_")
        stem = stem if is_unit(own_unit) else figure
        for at, column in enumerate(columns):
            unit = units[at] if column == stem else column.removeprefix(f"{stem}_")
            unit = unit.removeprefix("in_")
            if figure not in columns and column.startswith(stem) and is_unit(unit):
                columns[at], units[at] = figure, units[at] or unit
    return tuple(columns), {name: unit for name, unit in zip(columns, units, strict=True) if unit}


def _records(text: str, delimiter: str, name: str) -> Iterator[list[str]]:
    if fenced := _FENCED.fullmatch(text):
        text = fenced[1]
    lines = (line[0] for line in _LINE.finditer(text.rstrip("\x1a")))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        yield from reader
    except csv.Error as error:
        raise InputError(f"{name}, row {reader.line_num}: this is no table ({error}).") from error


def _filled_rows(
    records: Iterable[tuple[int, Sequence[str]]], width: int, name: str
) -> Iterator[tuple[int, list[str]]]:
    """Each row's number, and as many tidied cells as the header has."""
    count = 0
    for number, record in records:
        cells = [tidy(cell) for cell in record]
        if not any(cells):
            continue
        if any(cells[width:]):
            raise InputError(
                f"{name}, row {number}: there are more cells than the header has columns. Put "
                "quotes round a value that holds the separator, such as a decimal comma."
            )
        if (count := count + 1) > limits.TABLE_ROWS:
            raise InputError(f"{name} has over {limits.TABLE_ROWS:,} rows, the most that are read.")
        yield number, cells[:width] + [""] * (width - len(cells))


class Numbers(NumberReader):
    """The reader for some columns of a table."""

    def __init__(self, table: Table, columns: Iterable[str]) -> None:
        cells = (row.cells.get(column, "") for column in columns for row in table.rows)
        super().__init__(cells, table.delimiter)
        self._units = table.units

    def under(
        self, column: str, cells: Mapping[str, str], what: str, measure: Measure
    ) -> float | None:
        """The amount that a row has in this column; None if the cell is empty or missing."""
        cell = cells.get(column)
        return self.amount(cell, what, measure, self._units.get(column, "")) if cell else None
