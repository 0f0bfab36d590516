"""What stands under a table's header and is not data: a row of units, totals, the header again.

Every reader of tables passes its cells through `body_of`, and tells the user its notes.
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
from routeapp.words import listing

Columns = Sequence[Sequence[str]]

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
"""Adding up is slow, and a street with a name like Via Somma may fill many rows."""
_SAMPLE = 50
_LONGEST_UNIT = 24
_ROWS_NAMED = 5


class Body(NamedTuple):
    columns: Columns
    numbers: Sequence[int]
    """Of the rows that are left, as a spreadsheet shows them."""
    units: Sequence[str]
    """For each column, what a row of units says of it, or ''."""
    notes: tuple[str, ...]


def body_of(
    headers: Sequence[str], columns: Columns, numbers: Sequence[int], verbatim: Collection[int] = ()
) -> Body:
    """`columns` hold tidied cells, and no empty row. Those at `verbatim` keep their digits."""
    plain = [_with_plain_digits(column) for column in columns]
    plain = [columns[at] if at in verbatim else column for at, column in enumerate(plain)]
    notes = []
    if changed := [at for at, column in enumerate(plain) if column is not columns[at]]:
        names = ", ".join(headers[at] or f"column {at + 1}" for at in changed)
        notes.append(f"Full-width or other digits were read as 0 to 9 in: {names}.")

    found_units = _units(plain) if numbers else None
    if found_units:
        said = ", ".join(
            f"{h} in {u}" for h, u in zip(headers, found_units, strict=True) if h and u
        )
        notes.append(f"Row {numbers[0]} was taken for a row of units: {said}.")
    repeated = list(_repeated_headers(headers, plain))
    skipped = {*repeated, *([0] if found_units else [])}
    if found_units:  # Where files were joined, each brought its own.
        skipped.update(_rows_like(_row(plain, 0), plain))
    plain, left = _without(skipped, plain, numbers)
    notes += _skipped_in_words("the header again", [numbers[index] for index in repeated])

    totals = _totals(plain, len(left))
    notes += _skipped_in_words("a total", [left[index] for index in totals])
    plain, left = _without(set(totals), plain, left)
    return Body(plain, left, found_units or [""] * len(columns), tuple(notes))


def is_a_word_for_total(label: str) -> bool:
    """Such as 'Total', 'Grand total:' or 'Summe'."""
    return _say_only_total(set(_WORD.findall(without_accents(label))))


def _say_only_total(words: set[str]) -> bool:
    return not _TOTALS.isdisjoint(words) and words <= _TOTALS | _BESIDE_A_TOTAL


def _row(columns: Columns, index: int) -> list[str]:
    return [column[index] for column in columns]


def _without(
    indices: set[int], columns: Columns, numbers: Sequence[int]
) -> tuple[list[Sequence[str]], Sequence[int]]:
    if not indices:
        return list(columns), numbers
    kept = [index not in indices for index in range(len(numbers))]
    return [list(compress(column, kept)) for column in columns], list(compress(numbers, kept))


def _skipped_in_words(what: str, numbers: list[int]) -> list[str]:
    if len(numbers) < 2:
        return [f"Row {number} was taken for {what}, and skipped." for number in numbers]
    named = listing([str(number) for number in numbers[:_ROWS_NAMED]], len(numbers))
    return [f"Rows {named} were each taken for {what}, and skipped."]


def _with_plain_digits(column: Sequence[str]) -> Sequence[str]:
    """The column itself if nothing changes. Digits amid words, as in an address, stay."""
    whole = "".join(column)
    if whole.isascii() or not OTHER_DIGIT.search(whole):
        return column
    changed = {}
    for cell in filter(OTHER_DIGIT.search, set(column)):
        text = plain_digits(cell)
        if text.replace("°", "").isascii() or units.split_unit(text)[1]:
            changed[cell] = text
    return [changed.get(cell, cell) for cell in column] if changed else column


def _units(columns: Columns) -> list[str] | None:
    """What the first row says of each column, if it is a row of units."""
    found, is_sure = [], False
    for column in columns:
        cell, below = column[0], [each for each in column[1 : _SAMPLE + 1] if each not in _DASHES]
        unit = units.unit_in(cell)
        over_figures = 2 * sum(any(map(str.isdecimal, each)) for each in below) >= len(below)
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


def _repeated_headers(headers: Sequence[str], columns: Columns) -> Iterator[int]:
    """As where files were joined, or a report has pages."""
    return _rows_like(headers, columns) if sum(map(bool, headers)) > 1 else iter(())


def _rows_like(cells: Sequence[str], columns: Columns) -> Iterator[int]:
    at = next(at for at, cell in enumerate(cells) if cell)
    if cells[at] in columns[at]:
        alike = (index for index, cell in enumerate(columns[at]) if cell == cells[at])
        yield from (index for index in alike if _row(columns, index) == list(cells))


def _totals(columns: Columns, count: int) -> list[int]:
    """The indices of the totals and subtotals.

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


def _words_of_a_summary(columns: Columns, index: int) -> set[str] | None:
    """The words of a row's one label. None if it has more text than that, as data has."""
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


def _has_a_location(columns: Columns, index: int) -> bool:
    """Whether two of its cells are coordinates near those of other rows, as no sum is."""
    near = 0
    for column in columns:
        if _COORDINATE.fullmatch(column[index]):
            above = filter(_COORDINATE.fullmatch, column[max(index - _SAMPLE, 0) : index])
            if others := [float(cell.replace(",", ".")) for cell in above]:
                usual, own = median(others), float(column[index].replace(",", "."))
                near += abs(own - usual) < max(0.1 * abs(usual), 0.5)
    return near >= 2


def _sums_met(columns: Columns, index: int, totals: list[int]) -> Iterator[bool]:
    """For each figure of a row, whether it is the sum or the count of the rows above it.

    Those are the rows since the last total; or, near the table's end, all that are no totals.
    """
    spans: list[Sequence[int]] = [range(totals[-1] + 1 if totals else 0, index)]
    if totals and index >= len(columns[0]) - _LAST_ROWS:
        spans.append(sorted(set(range(index)).difference(totals)))
    for column in columns:
        if column[index] and _is_a_figure(column[index]):
            yield any(
                _adds_up([column[each] for each in span], column[index], decimal)
                for span in spans
                for decimal in ".,"
            )


def _adds_up(cells: list[str], total: str, decimal: str) -> bool:
    """`decimal` is the mark to try."""
    values = {cell: _value(cell, decimal) for cell in {*cells, total}}
    parts = [values[cell] for cell in cells if not math.isnan(values[cell])]
    is_sum = bool(parts) and math.isclose(sum(parts), values[total], rel_tol=1e-3)
    return is_sum or (not parts and values[total] == len(cells))


def _value(cell: str, decimal: str) -> float:
    figure = units.split_unit(cell)[0]
    if not _FIGURE.fullmatch(figure) or figure.count(decimal) > 1:
        return math.nan
    return float(re.sub(rf"[^-\d{decimal}]", "", figure).replace(decimal, "."))
