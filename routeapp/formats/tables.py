"""Tables as people save them: the one reader and the one writer of CSV and workbooks."""

import csv
import io
import math
import re
import unicodedata
import warnings
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from routeapp.errors import InputError
from routeapp.formats.files import replacing
from routeapp.intake import limits
from routeapp.intake.archives import ZIP_MARK, open_zip
from routeapp.intake.decoding import decode

_HEADER_WITHIN_ROWS = 30
_WIDEST = 200
_FORMULA_STARTS = ("=", "+", "-", "@")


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
    is_unicode: bool

    def at(self, row: Row) -> str:
        return f"{self.name}, row {row.number}"


def read_table(path: Path, required: Collection[str]) -> Table:
    """The header is the first row that has the required columns, in any order and spelling."""
    content = limits.read_limited(path, limits.TABLE_BYTES)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path.name} is an old or locked Excel file. Save it as .xlsx or CSV.")
    is_unicode = True
    if content.startswith(ZIP_MARK):
        readings = _sheets(content, path.name)
    else:
        text, is_unicode = decode(content)
        readings = ((mark, _records(text, mark, path.name)) for mark in (",", ";", "\t", "|"))
    for delimiter, records in readings:
        numbered = enumerate(records, 1)
        for _, cells in islice(numbered, _HEADER_WITHIN_ROWS):
            columns = tuple(map(_plain, cells))
            if set(required) <= set(columns):
                rows = tuple(_rows(numbered, columns, path.name))
                return Table(path.name, columns, rows, delimiter, is_unicode)
    raise InputError(f"{path.name} has no header row with the columns {', '.join(required)}.")


def tidy(cell: str) -> str:
    """Trimmed, with each accent joined to its letter, which macOS may write apart."""
    return unicodedata.normalize("NFC", cell.strip())


def _plain(header: str) -> str:
    return re.sub(r"[\W_]+", "_", header.lower()).strip("_")


def _records(text: str, delimiter: str, name: str) -> Iterator[list[str]]:
    lines = io.StringIO(text.rstrip("\x1a"), newline="")
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        yield from reader
    except csv.Error as error:
        raise InputError(f"{name}, row {reader.line_num}: this is no table ({error}).") from error


def _sheets(content: bytes, name: str) -> Iterator[tuple[str, Iterator[list[str]]]]:
    import openpyxl  # Slow to import, and seldom needed.

    def text(cell: object) -> str:
        if isinstance(cell, float):
            return format(cell, ".15g")
        return "" if cell is None else str(cell)

    try:
        open_zip(io.BytesIO(content), name, limits.TABLE_BYTES).close()
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        for sheet in book.worksheets:
            rows = sheet.iter_rows(max_row=2**20, max_col=_WIDEST, values_only=True)
            records = [[text(cell) for cell in _trimmed(row)] for row in rows]
            yield "", iter(records)
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise.
        raise InputError(f"{name} is damaged, or is no .xlsx workbook. Save it again.") from error


def _trimmed(row: Sequence[object]) -> Sequence[object]:
    filled = len(row) - row.count(None)
    return row[:filled] if row[:filled].count(None) == 0 else row


def _rows(
    records: Iterable[tuple[int, list[str]]], columns: tuple[str, ...], name: str
) -> Iterator[Row]:
    for column in filter(None, columns):
        if columns.count(column) > 1:
            raise InputError(f"{name} has two columns named {column}. Remove or rename one.")
    count = 0
    for number, record in records:
        cells = [tidy(cell) for cell in record]
        if not any(cells):
            continue
        if any(cells[len(columns) :]):
            raise InputError(
                f"{name}, row {number}: there are more cells than the header has columns. Put "
                "quotes round a value that holds the separator, such as a decimal comma."
            )
        if (count := count + 1) > limits.TABLE_ROWS:
            raise InputError(f"{name} has over {limits.TABLE_ROWS:,} rows, the most that are read.")
        cells += [""] * (len(columns) - len(cells))
        yield Row(number, dict(zip(columns, cells, strict=False)))


class Numbers:
    """Reads a table's numbers with a decimal point or comma, whichever the table shows it uses."""

    _EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
    _DECIMALS = re.compile(r"([.,])\d*(?:[eE][+-]?\d+)?$")

    def __init__(self, table: Table, columns: Iterable[str]) -> None:
        cells = (row.cells.get(column, "") for column in columns for row in table.rows)
        marks = set()
        for cell in cells:
            last = self._DECIMALS.search(cell)
            if last and cell.count(last[1]) == 1 and not self._EITHER.fullmatch(cell):
                marks.add(last[1])
        self._shown = marks.pop() if len(marks) == 1 else None
        self._usual = "," if table.delimiter == ";" else "."

    def read(self, cell: str, what: str) -> float:
        text = re.sub(r"(?<=\d)[\s'’](?=\d{3}(?!\d))", "", cell).replace("−", "-")
        last = self._DECIMALS.search(text)
        if not last:
            decimal = "."
        elif not self._EITHER.fullmatch(text):
            decimal = last[1] if text.count(last[1]) == 1 else ",."[last[1] == ","]
        elif self._shown or last[1] == self._usual:
            decimal = self._shown or self._usual
        else:
            raise InputError(
                f"{what} is '{cell}', which may or may not be in thousands; write it without a "
                "thousands separator, or with a fourth decimal."
            )
        grouping = re.escape(",."[decimal == ","])
        text = re.sub(rf"(?<=\d){grouping}(?=\d{{3}}(?!\d))", "", text)
        try:
            number = float(text.replace(decimal, ".") if text.isascii() else "")
        except ValueError:
            number = math.nan
        if "_" in text or not math.isfinite(number):
            raise InputError(f"{what} is {f'{cell!r}' if cell else 'missing'}; use a number.")
        return number


def write_table(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """CSV in UTF-8, with the mark by which Excel knows that. Text cannot run as a formula."""
    with replacing(path) as draft, draft.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(header)
        writer.writerows(map(_as_text, row) for row in rows)


def _as_text(cell: object) -> object:
    if not isinstance(cell, str):
        return cell
    # An Excel that expects semicolons splits there too, whatever the quotes say.
    cell = re.sub(r"(?<=[;\r\n])(?=[\s\"]*[=+@-])", "'", cell)
    risky = cell.lstrip().startswith(_FORMULA_STARTS) or cell.startswith(("\t", "\r"))
    return f"'{cell}" if risky else cell
