"""Numbers and amounts as people write them in the cells of a table."""

import math
import re
from collections.abc import Iterable

from routeapp.errors import BadValueError
from routeapp.formats.tables.digits import plain_digits
from routeapp.formats.tables.units import Measure, is_unit, split_unit
from routeapp.words import Message


class NumberReader:
    """Reads numbers with a decimal point or a decimal comma.

    One like 1.234 may be either. It is read as the table's other cells show, or else as is usual
    with the table's delimiter; if neither settles it, it is refused.
    """

    _AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
    _DECIMALS = re.compile(r"([.,])\d*(?:[eE][+-]?\d+)?$")

    def __init__(self, cells: Iterable[str], delimiter: str) -> None:
        marks = set()
        for written in cells:
            cell = plain_digits(split_unit(written)[0])
            last = self._DECIMALS.search(cell)
            if last and cell.count(last[1]) == 1 and not self._AMBIGUOUS.fullmatch(cell):
                marks.add(last[1])
        self._shown_mark = marks.pop() if len(marks) == 1 else None
        self._usual_mark = "," if delimiter == ";" else "."
        self._conversions: dict[tuple[str, str, str], None] = {}

    @property
    def notes(self) -> list[Message]:
        """Return a note on each conversion of units that `amount` has made so far."""
        return [
            Message("amount-converted", subject=subject, given=given, wanted=wanted)
            if wanted
            else Message("amount-converted-to-factor", subject=subject, given=given)
            for subject, given, wanted in self._conversions
        ]

    def amount(self, cell: str, subject: str, measure: Measure, column_unit: str = "") -> float:
        """Read a number in the measure's unit. A unit in the cell overrules that of its column.

        `subject` is what a fault or a note calls the value: its header, or a message.
        """
        figure, unit = split_unit(cell)
        unit = unit or column_unit
        if unit and unit not in measure.factors:
            found = {"subject": subject, "figure": figure, "given": unit}
            if is_unit(measure.unit):
                raise BadValueError(Message("amount-in-wrong-unit", wanted=measure.unit, **found))
            raise BadValueError(Message("amount-takes-no-unit", **found))
        factor = measure.factors.get(unit, 1)
        number = self.read(figure, subject)
        if factor == 1:
            return number
        self._conversions[subject, unit, measure.unit] = None
        return float(f"{number * factor:.12g}")  # So that 1.1 t is 1100 kg, to the last digit.

    def read(self, cell: str, subject: str) -> float:
        """Read a finite number without a unit, or raise `BadValueError`."""
        text = re.sub(r"(?<=\d)[\s'’](?=\d{3}(?!\d))", "", plain_digits(cell))
        last = self._DECIMALS.search(text)
        if not last:
            decimal = "."
        elif not self._AMBIGUOUS.fullmatch(text):
            decimal = last[1] if text.count(last[1]) == 1 else ",."[last[1] == ","]
        elif self._shown_mark or last[1] == self._usual_mark:
            decimal = self._shown_mark or self._usual_mark
        else:
            raise BadValueError(Message("number-ambiguous", subject=subject, cell=cell))
        grouping = re.escape(",."[decimal == ","])
        text = re.sub(rf"(?<=\d){grouping}(?=\d{{3}}(?!\d))", "", text)
        try:
            number = float(text.replace(decimal, ".") if text.isascii() else "")
        except ValueError:
            number = math.nan
        if not cell:
            raise BadValueError(Message("number-missing", subject=subject))
        if "_" in text or not math.isfinite(number):
            raise BadValueError(Message("cell-is-no-number", subject=subject, quoted=repr(cell)))
        return number
