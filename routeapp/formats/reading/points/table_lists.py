"""A list in a CSV file or a workbook, whose delimiter, sheet and header row must be found."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from routeapp.errors import InputError
from routeapp.formats.reading.points.headers import LIKELY, meaning
from routeapp.formats.reading.points.raw_list import RawList, require_within_limits, unique_headers
from routeapp.formats.tables.body import body_of
from routeapp.formats.tables.table import TableCandidate, readings_of, tidy
from routeapp.formats.tables.units import is_unit_or_notation, unit_in
from routeapp.intake import limits
from routeapp.intake.decoding import guess_in_words

_ROWS_LOOKED_AT = 60
_FIGURES = re.compile(r"[-+−]?\d[\d.,\s]*")
_TOO_MANY_CELLS = (
    "it has more cells than the header has columns; put quotes round a value that holds the "
    "separator, such as a decimal comma"
)


class _Record(NamedTuple):
    number: int
    cells: list[str]
    """Up to the last that is filled."""


class _Layout(NamedTuple):
    reading: TableCandidate
    header: list[str]
    above: list[_Record]
    first: list[_Record]
    rest: Iterator[_Record]
    fit: tuple[float, ...]
    """Greater for the reading that is more likely the right one."""


def read_table_list(content: bytes, name: str, most_rows: int | None = None) -> RawList:
    """`most_rows` is for a quick look at the top of the list."""
    layouts = list(_layouts(content, name))
    if not layouts:
        raise InputError(f"{name} has no rows. Check that it is the right file.")
    layout = max(layouts, key=lambda each: each.fit)
    columns: list[list[str]] = [[] for _ in layout.header]
    rows: list[int] = []
    overfull = set()
    for number, cells in islice(chain(layout.first, layout.rest), most_rows):
        # In a workbook, a remark beside the table moves no other cell.
        if len(cells) > len(columns) and layout.reading.delimiter:
            overfull.add(number)
        cells += [""] * (len(columns) - len(cells))
        for column, cell in zip(columns, cells, strict=False):
            column.append(cell)
        rows.append(number)
        require_within_limits(name, len(rows), len(columns))
    ids = [at for at, header in enumerate(layout.header) if meaning(header)[0] == "id"]
    body = body_of(layout.header, columns, rows, verbatim=ids)
    headers = unique_headers(layout.header)
    return RawList(
        name=name,
        columns=dict(zip(headers, body.columns, strict=True)),
        rows=np.array(body.numbers, np.int64),
        delimiter=layout.reading.delimiter,
        faults={at: _TOO_MANY_CELLS for at, row in enumerate(body.numbers) if row in overfull},
        notes=(*_notes(layout, layouts), *body.notes),
        units={header: unit for header, unit in zip(headers, body.units, strict=True) if unit},
    )


def _layouts(content: bytes, name: str) -> Iterator[_Layout]:
    for reading in readings_of(content, name, limits.POINTS_BYTES):
        records = _filled(reading.records)
        top = list(islice(records, _ROWS_LOOKED_AT))
        if not top:
            continue
        at = _header_index(top)
        first = top if at is None else top[at + 1 :]
        widest = max((len(record.cells) for record in first), default=0)
        header = [""] * widest if at is None else top[at].cells
        if not reading.delimiter:
            header = header + [""] * (widest - len(header))
        known = _known_headers(header)
        fitting = np.mean([len(record.cells) <= len(header) for record in first] or [False])
        # Without a header, '60,17;24,94' also parts at its commas, but leaves the other mark in.
        is_clean = not any(re.search("[;\t]", cell) for cell in (header + top[-1].cells))
        fit = (
            bool(first),
            known,
            round(fitting),
            is_clean or at is not None,
            len(header) > 1,
            len(header) if reading.delimiter else len(first),
        )
        yield _Layout(reading, header, top[: at or 0], first, records, fit)


def _filled(records: Iterable[list[str]]) -> Iterator[_Record]:
    for number, record in enumerate(records, 1):
        cells = [tidy(cell) for cell in record]
        while cells and not cells[-1]:
            cells.pop()
        if cells and not (number == 1 and cells[0].lower().startswith("sep=")):
            yield _Record(number, cells)


def _known_headers(cells: list[str]) -> int:
    return len({name for name, sureness in map(meaning, cells) if sureness >= LIKELY})


def _header_index(top: list[_Record]) -> int | None:
    """The row with the most known words; else the first full one, if it is unlike those below."""

    def figures(record: _Record) -> int:
        return sum(bool(_FIGURES.fullmatch(cell)) for cell in record.cells)

    # A row of units, with its 'kg' and 'litres', must not pass for the header above it.
    known = [_known_headers(record.cells) - figures(record) for record in top]
    known[1:] = [
        0 if _is_all_units(r.cells) else k for r, k in zip(top[1:], known[1:], strict=True)
    ]
    usual_width = np.median([len(record.cells) for record in top])
    full = next(at for at, record in enumerate(top) if len(record.cells) >= usual_width)
    best = max(range(len(top)), key=lambda at: (known[at], len(top[at].cells) >= usual_width))
    if known[best] > 1 or (known[best] == 1 and best == full):
        return best
    below = top[full + 1 :]
    for place, cell in enumerate(top[full].cells):
        digits = [_has_digit("".join(record.cells[place : place + 1])) for record in below]
        if cell and not _has_digit(cell) and sum(digits) > len(digits) / 2:
            return None if figures(top[full]) > len(top[full].cells) / 3 else full
    return None


def _is_all_units(cells: list[str]) -> bool:
    return all(is_unit_or_notation(unit_in(cell)) for cell in cells if cell)


def _has_digit(cell: str) -> bool:
    return any(map(str.isdigit, cell))


def _notes(layout: _Layout, layouts: list[_Layout]) -> Iterator[str]:
    yield from guess_in_words("The list", layout.reading.guess)
    if layout.above:
        yield f"Rows above the header, which were taken for a title: {len(layout.above)}."
    if not any(layout.header):
        yield "The list has no header row."
    if layout.reading.sheet and len(layouts) > 1:
        others = ", ".join(each.reading.sheet for each in layouts if each is not layout)
        yield f"Only the sheet {layout.reading.sheet} was read, and not {others}."
