"""The one reader of tables. It finds the delimiter or the sheet, the header row and the data."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from statistics import median
from typing import NamedTuple

from routeapp.errors import InputError
from routeapp.formats.tables.body import body_of
from routeapp.formats.tables.cells import tidy
from routeapp.formats.tables.headers import plain_name
from routeapp.formats.tables.sources import RowSource, sources_of
from routeapp.formats.tables.table import Table, TableKind, error_in_row, require_size
from routeapp.formats.tables.units import is_unit_or_notation, unit_in
from routeapp.words import Listing, Message, tr

_ROWS_LOOKED_AT = 60
"""The header must be among so many filled rows at the top."""
_FIGURE = re.compile(r"[-+−]?\d[\d.,\s]*")


class _Row(NamedTuple):
    number: int
    cells: list[str]
    """Tidied, and up to the last that is filled."""
    written_width: int
    """How many cells it has with the empty ones at its end."""


class _Layout(NamedTuple):
    """A source whose top has been read, and whose header has been found."""

    source: RowSource
    headers: list[str]
    title_rows: int
    rows: Iterator[_Row]
    """All that are under the header."""
    score: tuple[int, ...] = ()
    """Greater for the layout that is more likely the right one. Of equals, the first is taken."""


def read_table(
    content: bytes, name: str, kind: TableKind, most_rows: int | None = None
) -> Table | None:
    """Read CSV, a workbook or an HTML table. `most_rows` is for a quick look at its top.

    Return None if the file has no filled row, or no header with the columns that `kind` needs.
    """
    layouts = list(_layouts(content, name, kind))
    if not layouts:
        return None
    best = max(layouts, key=lambda layout: layout.score)
    notes = []
    if best.source.sheet and len(layouts) > 1:
        others = Listing(tuple(layout.source.sheet for layout in layouts if layout is not best))
        notes.append(Message("table-one-sheet-read", sheet=best.source.sheet, others=others))
    return _table_in(best._replace(rows=islice(best.rows, most_rows)), name, kind, notes)


def table_of(source: RowSource, headers: Sequence[str], name: str, kind: TableKind) -> Table:
    """Make a table of rows whose headers are known already, as the keys of JSON objects are."""
    layout = _Layout(source, list(headers), title_rows=0, rows=_filled_rows(source.rows))
    return _table_in(layout, name, kind, notes=())


def _layouts(content: bytes, name: str, kind: TableKind) -> Iterator[_Layout]:
    for source in sources_of(content, name, kind.limit_bytes):
        if layout := _layout_of(source, kind):
            yield layout
            if kind.is_strict and source.delimiter:
                return  # A delimiter that gives the needed columns is the right one.


def _layout_of(source: RowSource, kind: TableKind) -> _Layout | None:
    rows = _filled_rows(source.rows)
    top = list(islice(rows, _ROWS_LOOKED_AT))
    if not top:
        return None
    at = _header_index(top, kind)
    if at is None and kind.is_strict:
        return None
    below = top if at is None else top[at + 1 :]
    headers = [] if at is None else top[at].cells
    if at is None or not source.delimiter:
        headers = _padded(headers, max((len(row.cells) for row in below), default=0))
    elif kind.is_strict:  # The user's remarks may stand in a last column that has no header.
        headers = _padded(headers, top[at].written_width)
    # A header with the needed columns leaves no doubt, so all such layouts are equal.
    score = () if kind.is_strict else _score(source, headers, below, kind)
    return _Layout(source, headers, at or 0, chain(below, rows), score)


def _filled_rows(written_rows: Iterable[Sequence[str]]) -> Iterator[_Row]:
    """Yield the rows that have text, but for the line by which Excel is told the delimiter."""
    for number, written in enumerate(written_rows, 1):
        cells = [tidy(cell) for cell in written]
        while cells and not cells[-1]:
            cells.pop()
        if cells and not (number == 1 and cells[0].lower().startswith("sep=")):
            yield _Row(number, cells, len(written))


def _padded(cells: list[str], width: int) -> list[str]:
    return cells + [""] * (width - len(cells))


def _header_index(top: list[_Row], kind: TableKind) -> int | None:
    """Find the header among the top rows, or return None if there is none.

    It is the first row with the columns that the kind needs. Where it needs none, it is the row
    with the most known columns, or else the first full row if that is unlike those below it.
    """
    if kind.is_strict:
        return next((at for at, row in enumerate(top) if kind.has_needed_columns(row.cells)), None)
    # A row of units, with its 'kg' and 'litres', must not pass for the header above it.
    known = [
        0 if at and _is_all_units(row) else _count_known(row.cells, kind) - _count_figures(row)
        for at, row in enumerate(top)
    ]
    usual_width = median(len(row.cells) for row in top)
    is_full = [len(row.cells) >= usual_width for row in top]
    first_full = is_full.index(True)
    best = max(range(len(top)), key=lambda at: (known[at], is_full[at]))
    if known[best] > 1 or (known[best] == 1 and best == first_full):
        return best
    return first_full if _is_words_over_digits(top[first_full], top[first_full + 1 :]) else None


def _is_words_over_digits(row: _Row, below: list[_Row]) -> bool:
    """Tell whether a row has few figures, and a word in a column that mostly has digits."""
    if _count_figures(row) > len(row.cells) / 3:
        return False
    for column, cell in enumerate(row.cells):
        under = [other.cells[column] for other in below if column < len(other.cells)]
        if cell and not _has_digit(cell) and sum(map(_has_digit, under)) > len(below) / 2:
            return True
    return False


def _score(
    source: RowSource, headers: list[str], below: list[_Row], kind: TableKind
) -> tuple[int, ...]:
    """Rate a sheet or a delimiter by the table that it gives. The first entry counts most."""
    rows_that_fit = sum(len(row.cells) <= len(headers) for row in below)
    # Without a header, '60,17;24,94' also splits at its commas, but leaves the other mark in.
    is_split_cleanly = any(headers) or not any(re.search("[;\t]", cell) for cell in below[-1].cells)
    return (
        bool(below),
        _count_known(headers, kind),
        2 * rows_that_fit > len(below),
        is_split_cleanly,
        len(headers) > 1,
        len(headers) if source.delimiter else len(below),
    )


def _count_known(cells: list[str], kind: TableKind) -> int:
    return len(set(kind.known_names(cells)))


def _count_figures(row: _Row) -> int:
    return sum(bool(_FIGURE.fullmatch(cell)) for cell in row.cells)


def _is_all_units(row: _Row) -> bool:
    return all(is_unit_or_notation(unit_in(cell)) for cell in row.cells if cell)


def _has_digit(cell: str) -> bool:
    return any(map(str.isdigit, cell))


def _table_in(layout: _Layout, name: str, kind: TableKind, notes: Sequence[str]) -> Table:
    headers, source = layout.headers, layout.source
    width, limit_rows = len(headers), kind.limit_rows
    columns: list[list[str]] = [[] for _ in headers]
    row_numbers: list[int] = []
    overfull = set()
    for number, cells, _ in layout.rows:
        # In a workbook, a remark beside the table moves no other cell.
        if len(cells) > width and source.delimiter:
            if kind.is_strict:
                raise error_in_row(name, number, Message("table-row-overfull"))
            overfull.add(number)
        cells += [""] * (width - len(cells))
        for column, cell in zip(columns, cells, strict=False):
            column.append(cell)
        row_numbers.append(number)
        require_size(name, len(row_numbers), width, limit_rows)
    if kind.is_strict:
        _require_distinct(headers, name, kind)
    meanings = [kind.vocabulary.meaning(header) for header in headers]
    verbatim = [at for at, meaning in enumerate(meanings) if meaning.name in kind.verbatim]
    body = body_of(headers, columns, row_numbers, verbatim)
    return Table(
        name=name,
        headers=headers,
        meanings=meanings,
        units=body.units,
        columns=body.columns,
        row_numbers=body.row_numbers,
        overfull=overfull,
        title_rows=layout.title_rows,
        delimiter=source.delimiter,
        guess=source.guess,
        notes=(*notes, *body.notes),
    )


def _require_distinct(headers: Sequence[str], name: str, kind: TableKind) -> None:
    """Refuse two columns of one name. Unknown headers may differ in no more than an accent."""
    seen = set()
    for header in headers:
        column = plain_name(header)
        key = column if kind.vocabulary.meaning(header).name else header.casefold()
        if column and key in seen:
            raise InputError(
                tr(
                    "{name} has two columns named {column}. Remove or rename one.",
                    name=name,
                    column=column,
                )
            )
        seen.add(key)
