"""Numbers and amounts as people write them in the cells of a table."""

import math
import re
from collections.abc import Iterable

from routeapp.errors import InputError
from routeapp.formats.tables.digits import plain_digits
from routeapp.formats.tables.units import Measure, is_unit, split_unit


class NumberReader:
    """Reads numbers with a decimal point or comma, whichever some cells show that they use."""

    _EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
    _DECIMALS = re.compile(r"([.,])\d*(?:[eE][+-]?\d+)?$")

    def __init__(self, cells: Iterable[str], delimiter: str) -> None:
        marks = set()
        for written in cells:
            cell = plain_digits(split_unit(written)[0])
            last = self._DECIMALS.search(cell)
            if last and cell.count(last[1]) == 1 and not self._EITHER.fullmatch(cell):
                marks.add(last[1])
        self._shown = marks.pop() if len(marks) == 1 else None
        self._usual = "," if delimiter == ";" else "."
        self._conversions: dict[str, None] = {}

    @property
    def notes(self) -> list[str]:
        """For the user: the units that `amount` has converted so far."""
        return list(self._conversions)

    def amount(self, cell: str, what: str, measure: Measure, column_unit: str = "") -> float:
        """A number in the measure's unit. A unit in the cell overrules that of its column."""
        figure, unit = split_unit(cell)
        unit = unit or column_unit
        if unit and unit not in measure.factors:
            wanted = f"a number, in {measure.unit}" if is_unit(measure.unit) else "a plain number"
            raise InputError(f"{what} is '{figure}' in '{unit}'; use {wanted}.")
        factor = measure.factors.get(unit, 1)
        number = self.read(figure, what)
        if factor == 1:
            return number
        self._conversions[f"Converted {what} from {unit} to {measure.unit}."] = None
        return float(f"{number * factor:.12g}")  # So that 1.1 t is 1100 kg, to the last digit.

    def read(self, cell: str, what: str) -> float:
        text = re.sub(r"(?<=\d)[\s'’](?=\d{3}(?!\d))", "", plain_digits(cell))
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
