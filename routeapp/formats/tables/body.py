"""What stands under a table's header and is not data: a row of units, totals, the header again.

The table reader passes all cells through `body_of`, whose notes tell what was skipped.
"""

import math
import re
from collections.abc import Collection, Iterator, Sequence
from itertools import compress
from statistics import median
from typing import NamedTuple

from routeapp.formats.tables import units
from routeapp.formats.tables.digits import OTHER_DIGIT, plain_digits
from routeapp.intake.plain_text import without_accents
from routeapp.words import Listing, Message, listing

_Columns = Sequence[Sequence[str]]

_WORDS_FOR_A_TOTAL = """total totals totale totali totaal totalt totaux totales subtotal sum sums
    summe summen zwischensumme gesamt gesamtsumme gesamtergebnis ergebnis insgesamt somme somma soma
    suma summa sumă razem ogółem celkem spolu součet összesen yhteensä ialt kokku kopā viso ukupno
    skupaj toplam σύνολο итого итог всего сумма всього разом общо المجموع الإجمالي รวม
    合計 総計 小計 計 合计 总计 小计 總計 합계 총계 소계 σ ∑
    average mean mittelwert durchschnitt moyenne promedio"""
_WORDS_BESIDE_A_TOTAL = "grand sub sous overall general geral generale row rows of all общий"
_TOTALS = frozenset(without_accents(_WORDS_FOR_A_TOTAL).split())
_BESIDE_A_TOTAL = frozenset(without_accents(_WORDS_BESIDE_A_TOTAL).split())
_WORD = re.compile(r"[^\W\d_]+|∑")
_FIGURE = re.compile(r"[-+]?\d[\d.,\s'’]*")
_ADDRESS = re.compile(r"(?!total)[^\d:=(]+\d{1,3}[a-z]?")
_CLOCK = re.compile(r"\d+(:\d\d){1,2}")
_DASHES = frozenset({"", "-", "–", "—", "--", "---"})
_COORDINATE = re.compile(r"-?\d{1,3}[.,]\d{2,}|\d{5,}([.,]\d+)?")
_LAST_ROWS = 5
_MOST_MISSES = 10
"""After so many rows that do not add up, only the last rows are tried. Adding up is slow, and a
street with a name like Via Somma may fill many rows."""
_SAMPLE = 50
_LONGEST_UNIT = 24
_ROWS_NAMED = 5


class TableBody(NamedTuple):
    columns: _Columns
    row_numbers: Sequence[int]
    """Of the rows that are left, as a spreadsheet shows them."""
    units: Sequence[str]
    """For each column, what a row of units says of it, or ''."""
    notes: tuple[str, ...]


def body_of(
    headers: Sequence[str],
    columns: _Columns,
    numbers: Sequence[int],
    verbatim: Collection[int] = (),
) -> TableBody:
    """Take the rows that are not data out of some columns, and make their digits ASCII.

    `columns` hold tidied cells and no empty row, and `numbers` are the rows' numbers. The columns
    at the indices in `verbatim` keep their digits.
    """
    plain = [_with_plain_digits(column) for column in columns]
    plain = [columns[at] if at in verbatim else column for at, column in enumerate(plain)]
    notes = []
    if changed := [at for at, column in enumerate(plain) if column is not columns[at]]:
        names = (headers[at] or Message("column-by-number", number=at + 1) for at in changed)
        notes.append(Message("table-digits-converted", headers=Listing(tuple(names))))

    found_units = _units(plain) if numbers else None
    if found_units:
        given = tuple(
            Message("column-in-unit", header=header, unit=unit)
            for header, unit in zip(headers, found_units, strict=True)
            if header and unit
        )
        notes.append(Message("table-row-of-units", row=numbers[0], units=Listing(given)))
    repeated = list(_repeated_headers(headers, plain))
    skipped = {*repeated, *([0] if found_units else [])}
    if found_units:  # Where files were joined, each brought its own.
        skipped.update(_rows_like(_row(plain, 0), plain))
    plain, left = _without(skipped, plain, numbers)
    notes += _notes_on_rows("table-header-repeated", [numbers[index] for index in repeated])

    totals = _totals(plain, len(left))
    notes += _notes_on_rows("table-total-skipped", [left[index] for index in totals])
    plain, left = _without(set(totals), plain, left)
    return TableBody(plain, left, found_units or [""] * len(columns), tuple(notes))


def is_a_word_for_total(label: str) -> bool:
    """Tell whether a label is such as 'Total', 'Grand total:' or 'Summe'."""
    return _say_only_total(set(_WORD.findall(without_accents(label))))


def _say_only_total(words: set[str]) -> bool:
    return not _TOTALS.isdisjoint(words) and words <= _TOTALS | _BESIDE_A_TOTAL


def _row(columns: _Columns, index: int) -> list[str]:
    return [column[index] for column in columns]


def _without(
    indices: set[int], columns: _Columns, numbers: Sequence[int]
) -> tuple[list[Sequence[str]], Sequence[int]]:
    if not indices:
        return list(columns), numbers
    kept = [index not in indices for index in range(len(numbers))]
    return [list(compress(column, kept)) for column in columns], list(compress(numbers, kept))


def _notes_on_rows(code: str, numbers: list[int]) -> list[Message]:
    """Return one note that names the first few of these rows, or none if there are no rows."""
    rows = listing(numbers[:_ROWS_NAMED], len(numbers))
    return [Message(code, count=len(numbers), rows=rows)] if numbers else []


def _with_plain_digits(column: Sequence[str]) -> Sequence[str]:
    """Return a column with ASCII digits, or the very same column if nothing changes.

    Digits amid words, as in an address, stay as they are.
    """
    whole = "".join(column)
    if whole.isascii() or not OTHER_DIGIT.search(whole):
        return column
    changed = {}
    for cell in filter(OTHER_DIGIT.search, set(column)):
        text = plain_digits(cell)
        if text.replace("°", "").isascii() or units.split_unit(text)[1]:
            changed[cell] = text
    return [changed.get(cell, cell) for cell in column] if changed else column


def _units(columns: _Columns) -> list[str] | None:
    """Return the unit of each column if the first row is a row of units, and otherwise None."""
    found, is_sure = [], False
    for column in columns:
        cell, below = column[0], [text for text in column[1 : _SAMPLE + 1] if text not in _DASHES]
        unit = units.unit_in(cell)
        over_figures = 2 * sum(any(map(str.isdecimal, text)) for text in below) >= len(below)
        if unit in _DASHES:
            unit = ""
        elif units.is_unit_or_notation(unit):
            is_sure = is_sure or (over_figures and unit not in ("no", "x") and cell not in below)
        else:  # Perhaps a unit that is not known, which the column's reader will then refuse.
            is_short = len(unit) <= _LONGEST_UNIT and not any(map(str.isdecimal, unit))
            if not (is_short and (units.is_bracketed(cell) or (below and over_figures))):
                return None
        found.append(unit)
    return found if is_sure and len(columns[0]) > 1 else None


def _repeated_headers(headers: Sequence[str], columns: _Columns) -> Iterator[int]:
    """Yield the rows that repeat the header, as where files were joined or a report has pages."""
    return _rows_like(headers, columns) if sum(map(bool, headers)) > 1 else iter(())


def _rows_like(cells: Sequence[str], columns: _Columns) -> Iterator[int]:
    at = next(at for at, cell in enumerate(cells) if cell)
    if cells[at] in columns[at]:
        alike = (index for index, cell in enumerate(columns[at]) if cell == cells[at])
        yield from (index for index in alike if _row(columns, index) == list(cells))


def _totals(columns: _Columns, count: int) -> list[int]:
    """Return the indices of the rows that are totals or subtotals.

    A bin may stand at a filling station called Total, and a vertex may be called sum. So a word is
    not enough: the row must also have gaps where others have none, or figures that add up.
    """
    if count < 2:
        return []
    usually_filled = [column for column in columns if 2 * column.count("") <= count]
    suspects = set(range(max(count - _LAST_ROWS, 1), count))
    for column in usually_filled:
        if "" in column:
            suspects.update(index for index, cell in enumerate(column) if not cell)
    totals: list[int] = []
    misses = 0
    for index in sorted(suspects - {0}):
        words = _words_of_a_summary(columns, index)
        if words is None or (_TOTALS.isdisjoint(words) and (words or index < max(count - 1, 2))):
            continue
        has_gaps = any(column[index] in _DASHES for column in usually_filled)
        if _has_a_location(columns, index):
            continue
        if has_gaps and _say_only_total(words):
            totals.append(index)
        elif (words or has_gaps) and (misses < _MOST_MISSES or index >= count - _LAST_ROWS):
            sums = list(_sums_met(columns, index, totals))
            if sums and (any(sums) if words and has_gaps else all(sums)):
                totals.append(index)
            else:
                misses += 1
    return totals


def _words_of_a_summary(columns: _Columns, index: int) -> set[str] | None:
    """Return the words of a row's one label, or None if it has more text, as a row of data has."""
    labels = set()
    for column in columns:
        cell = column[index]
        if cell not in _DASHES and not _is_a_figure(cell):
            labels.add(cell)
            if len(labels) > 1:
                return None
    label = without_accents("".join(labels))
    return None if _ADDRESS.fullmatch(label) else set(_WORD.findall(label))


def _is_a_figure(cell: str) -> bool:
    if cell.startswith("="):  # A formula that no spreadsheet has worked out.
        return True
    return bool(_FIGURE.fullmatch(units.split_unit(cell)[0]) or _CLOCK.fullmatch(cell))


def _has_a_location(columns: _Columns, index: int) -> bool:
    """Tell whether two of a row's cells are coordinates near those of other rows, as no sum is."""
    near = 0
    for column in columns:
        if _COORDINATE.fullmatch(column[index]):
            above = filter(_COORDINATE.fullmatch, column[max(index - _SAMPLE, 0) : index])
            if others := [float(cell.replace(",", ".")) for cell in above]:
                usual, own = median(others), float(column[index].replace(",", "."))
                near += abs(own - usual) < max(0.1 * abs(usual), 0.5)
    return near >= 2


def _sums_met(columns: _Columns, index: int, totals: list[int]) -> Iterator[bool]:
    """Yield, for each figure of a row, whether it is the sum or the count of the rows above it.

    Those are the rows since the last total; or, near the table's end, all that are no totals.
    """
    spans: list[Sequence[int]] = [range(totals[-1] + 1 if totals else 0, index)]
    if totals and index >= len(columns[0]) - _LAST_ROWS:
        spans.append(sorted(set(range(index)).difference(totals)))
    for column in columns:
        if column[index] and _is_a_figure(column[index]):
            yield any(
                _adds_up([column[row] for row in span], column[index], decimal)
                for span in spans
                for decimal in ".,"
            )


def _adds_up(cells: list[str], total: str, decimal: str) -> bool:
    """Tell whether `total` is the sum or the count of some cells, with this decimal mark."""
    values = {cell: _value(cell, decimal) for cell in {*cells, total}}
    parts = [values[cell] for cell in cells if not math.isnan(values[cell])]
    is_sum = bool(parts) and math.isclose(sum(parts), values[total], rel_tol=1e-3)
    return is_sum or (not parts and values[total] == len(cells))


def _value(cell: str, decimal: str) -> float:
    figure = units.split_unit(cell)[0]
    if not _FIGURE.fullmatch(figure) or figure.count(decimal) > 1:
        return math.nan
    return float(re.sub(rf"[^-\d{decimal}]", "", figure).replace(decimal, "."))
