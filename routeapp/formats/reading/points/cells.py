"""The coordinates and amounts in single cells."""

import math
import re
from collections.abc import Sequence

import numpy as np
import shapely

from routeapp.arrays import Floats
from routeapp.errors import BadValueError, InputError
from routeapp.formats.reading.coordinates import parse_angle, parse_location
from routeapp.formats.reading.points.vocabulary import MEASURES, POINT_HEADERS
from routeapp.formats.tables import units
from routeapp.formats.tables.cells import is_blank
from routeapp.formats.tables.digits import plain_digits
from routeapp.formats.tables.numbers import NumberReader
from routeapp.project.points import LARGEST_AMOUNTS
from routeapp.words import Message

_NOWHERE = (math.nan, math.nan)
_DECIMAL = r"[-+]?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?"
_WKT_POINT = re.compile(rf"(?i)POINT\s*Z?M?\s*\(\s*({_DECIMAL})\s+({_DECIMAL})[^)]*\)")
_WKT = re.compile(r"(?i)(?:MULTI)?(?:POINT|POLYGON|LINESTRING)\s*Z?M?\s*\(.*", re.DOTALL)
_PAIR = re.compile(
    rf"[(\[]?\s*(?=[-+]?\d+[.\s]|.*,\s)({_DECIMAL})(?:\s*[,;]\s*|\s+)({_DECIMAL})\s*[)\]]?"
)
_PAIR_AFTER_TEXT = re.compile(r"\((-?\d+\.\d{3,}),\s*(-?\d+\.\d{3,})\)$")
_COORDINATES = NumberReader((), "")

_DURATION = re.compile(r"(\d+):([0-5]\d):([0-5]\d)")
_THOUSANDS = re.compile(r"[1-9]\d?[.,]\d{3}")


def coordinate(cell: str) -> float:
    """Read degrees or a projected coordinate, or return NaN. A lone comma is a decimal mark."""
    cell = plain_digits(cell)
    try:
        number = float(cell.replace(",", "."))
        return number if math.isfinite(number) and "_" not in cell else math.nan
    except ValueError:
        pass
    figure, unit = units.split_unit(cell)
    if unit == "m":
        return coordinate(figure)
    if re.search("[°º'′:NSEWnsew]", cell):
        return parse_angle(cell)
    try:
        return _COORDINATES.read(cell, "")
    except InputError:
        return math.nan


def coordinates(cells: Sequence[str]) -> Floats:
    return np.fromiter(map(coordinate, cells), float, len(cells))


def location_xy(cell: str) -> tuple[float, float]:
    """Read x and y from one cell. WKT and projected pairs have x first, and degrees have y."""
    if found := _WKT_POINT.search(cell):
        return float(found[1]), float(found[2])
    if found := _WKT.search(cell):
        shape = shapely.from_wkt(found[0], on_invalid="ignore")
        return _NOWHERE if shape is None or shape.is_empty else shape.centroid.coords[0]
    if found := _PAIR.fullmatch(cell) or _PAIR_AFTER_TEXT.search(cell):
        first, second = float(found[1]), float(found[2])
        return (first, second) if max(abs(first), abs(second)) > 360 else (second, first)
    try:
        location = parse_location(cell[:80])
    except InputError:
        return _NOWHERE
    return location.lon, location.lat


class AmountReader:
    """Reads one column's amounts into litres, kilograms or seconds."""

    def __init__(self, name: str, header: str, numbers: NumberReader, unit: str = "") -> None:
        """Prepare for a column. `unit` is from a row of units, and overrules the header's."""
        self._name = name
        self._header = header
        self._numbers = numbers
        self._unit = unit or POINT_HEADERS.unit_in(header, name)

    def read(self, cell: str) -> float:
        """Return a cell's amount, or NaN for a blank. Raise `BadValueError` for anything else."""
        if is_blank(cell):
            return math.nan
        measure = MEASURES[self._name]
        text, unit = units.split_unit(plain_digits(cell))
        unit = unit or self._unit
        if self._name == "service_s" and (found := _DURATION.fullmatch(text)):
            text, unit = str(int(found[1]) * 3600 + int(found[2]) * 60 + int(found[3])), "s"
        factor = measure.factors.get(unit, 1)
        if self._name == "volume_l" and factor == 1 and _THOUSANDS.fullmatch(text):
            text = re.sub("[.,]", "", text)  # No container holds 1.1 litres.
        amount = self._numbers.amount(text, self._header, measure, unit)
        if not 0 <= amount <= LARGEST_AMOUNTS[self._name]:
            most = LARGEST_AMOUNTS[self._name] / factor
            raise BadValueError(
                Message("amount-out-of-range", header=self._header, cell=cell, most=most)
            )
        return amount
