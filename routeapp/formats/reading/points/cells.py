"""The coordinates and amounts in single cells."""

import math
import re
from collections.abc import Sequence

import numpy as np
import shapely

from routeapp.arrays import Floats
from routeapp.errors import InputError
from routeapp.formats.reading.coordinates import parse_angle, parse_location
from routeapp.formats.reading.points.headers import header_words
from routeapp.formats.tables import units
from routeapp.formats.tables.digits import plain_digits
from routeapp.formats.tables.numbers import NumberReader
from routeapp.project.points import LARGEST

_BLANKS = frozenset({"", "-", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none", "<null>"})
_NOWHERE = (math.nan, math.nan)
_DECIMAL = r"[-+]?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?"
_WKT_POINT = re.compile(rf"(?i)POINT\s*Z?M?\s*\(\s*({_DECIMAL})\s+({_DECIMAL})[^)]*\)")
_WKT = re.compile(r"(?i)(?:MULTI)?(?:POINT|POLYGON|LINESTRING)\s*Z?M?\s*\(.*", re.DOTALL)
_PAIR = re.compile(
    rf"[(\[]?\s*(?=[-+]?\d+[.\s]|.*,\s)({_DECIMAL})(?:\s*[,;]\s*|\s+)({_DECIMAL})\s*[)\]]?"
)
_PAIR_AFTER_TEXT = re.compile(r"\((-?\d+\.\d{3,}),\s*(-?\d+\.\d{3,})\)$")
_COORDINATES = NumberReader((), "")

_MEASURES = {
    "count": units.PIECES,
    "volume_l": units.LITRES,
    "waste_kg": units.KILOGRAMS,
    "service_s": units.SECONDS,
}
_DURATION = re.compile(r"(\d+):([0-5]\d):([0-5]\d)")
_THOUSANDS = re.compile(r"[1-9]\d?[.,]\d{3}")


def is_blank(cell: str) -> bool:
    return cell.lower() in _BLANKS


def coordinate(cell: str) -> float:
    """Degrees or a projected coordinate; NaN for anything else. A lone comma is decimal."""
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
    """x and y from one cell. WKT and projected pairs have x first, and degrees the latitude."""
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


def unit_of(name: str, header: str) -> str:
    """The unit that a header gives for one of the amounts, or ''."""
    return next((word for word in header_words(header) if word in _MEASURES[name].factors), "")


class AmountReader:
    """Reads one column's amounts into litres, kilograms or seconds."""

    def __init__(self, name: str, header: str, numbers: NumberReader, unit: str = "") -> None:
        """`unit` is from a row of units, and overrules the header's."""
        self._name = name
        self._header = header
        self._numbers = numbers
        self._unit = unit or unit_of(name, header)

    def read(self, cell: str) -> float:
        """NaN for a blank. Raises `InputError` for a bad value."""
        if is_blank(cell):
            return math.nan
        measure = _MEASURES[self._name]
        text, unit = units.split_unit(plain_digits(cell))
        unit = unit or self._unit
        if self._name == "service_s" and (found := _DURATION.fullmatch(text)):
            text, unit = str(int(found[1]) * 3600 + int(found[2]) * 60 + int(found[3])), "s"
        factor = measure.factors.get(unit, 1)
        if self._name == "volume_l" and factor == 1 and _THOUSANDS.fullmatch(text):
            text = re.sub("[.,]", "", text)  # No container holds 1.1 litres.
        amount = self._numbers.amount(text, self._header, measure, unit)
        if not 0 <= amount <= LARGEST[self._name]:
            most = LARGEST[self._name] / factor
            raise InputError(f"{self._header} is '{cell}'; use a number from 0 to {most:,.0f}.")
        return amount
