"""The coordinates and amounts in single cells."""

import math
import re
from collections.abc import Sequence

import numpy as np
import shapely

from routeapp.arrays import Floats
from routeapp.errors import InputError
from routeapp.formats.coordinates import parse_angle, parse_location
from routeapp.formats.points.headers import header_words
from routeapp.formats.tables import NumberReader
from routeapp.project.points import LARGEST

_BLANKS = frozenset({"", "-", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none", "<null>"})
_FROM_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
_NOWHERE = (math.nan, math.nan)
_DECIMAL = r"[-+]?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?"
_WKT_POINT = re.compile(rf"(?i)POINT\s*Z?M?\s*\(\s*({_DECIMAL})\s+({_DECIMAL})[^)]*\)")
_WKT = re.compile(r"(?i)(?:MULTI)?(?:POINT|POLYGON|LINESTRING)\s*Z?M?\s*\(.*", re.DOTALL)
_PAIR = re.compile(
    rf"[(\[]?\s*(?=[-+]?\d+[.\s]|.*,\s)({_DECIMAL})(?:\s*[,;]\s*|\s+)({_DECIMAL})\s*[)\]]?"
)
_PAIR_AFTER_TEXT = re.compile(r"\((-?\d+\.\d{3,}),\s*(-?\d+\.\d{3,})\)$")
_COORDINATES = NumberReader((), "")

_UNITS: dict[str, dict[str, float]] = {
    "count": {"x": 1, "pcs": 1},
    "volume_l": {"m3": 1000, "gal": 3.785}
    | dict.fromkeys(("l", "lt", "ltr", "litre", "litres", "liter", "liters", "litros"), 1),
    "waste_kg": {"kg": 1, "t": 1000, "tonnes": 1000, "lb": 0.4536, "lbs": 0.4536},
    "service_s": {"s": 1, "sec": 1, "seconds": 1, "min": 60, "mins": 60, "minutes": 60, "h": 3600},
}
_WITH_UNIT = re.compile(r"(.*[\d.,])\s*([a-z]+3?)\.?")
_DURATION = re.compile(r"(\d+):([0-5]\d):([0-5]\d)")
_THOUSANDS = re.compile(r"[1-9]\d?[.,]\d{3}")


def is_blank(cell: str) -> bool:
    return cell.lower() in _BLANKS


def coordinate(cell: str) -> float:
    """Degrees or a projected coordinate; NaN for anything else. A lone comma is decimal."""
    cell = cell if cell.isascii() else cell.translate(_FROM_FULL_WIDTH)
    try:
        number = float(cell.replace(",", "."))
        return number if math.isfinite(number) and "_" not in cell else math.nan
    except ValueError:
        pass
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
    return next((word for word in header_words(header) if word in _UNITS[name]), "")


class AmountReader:
    """Reads one column's amounts into litres, kilograms or seconds."""

    def __init__(self, name: str, header: str, numbers: NumberReader) -> None:
        self._name = name
        self._header = header
        self._numbers = numbers
        self._unit = unit_of(name, header)

    def read(self, cell: str) -> float:
        """NaN for a blank. Raises `InputError` for a bad value."""
        if is_blank(cell):
            return math.nan
        cell = cell.translate(_FROM_FULL_WIDTH)
        units = _UNITS[self._name]
        text, unit = cell, self._unit
        if self._name == "service_s" and (found := _DURATION.fullmatch(cell)):
            text, unit = str(int(found[1]) * 3600 + int(found[2]) * 60 + int(found[3])), "s"
        elif (found := _WITH_UNIT.fullmatch(cell.lower().replace("³", "3"))) and found[2] in units:
            text, unit = found[1], found[2]
        factor = units.get(unit, 1)
        if self._name == "volume_l" and factor == 1 and _THOUSANDS.fullmatch(text):
            text = re.sub("[.,]", "", text)  # No container holds 1.1 litres.
        amount = self._numbers.read(text, self._header) * factor
        if not 0 <= amount <= LARGEST[self._name]:
            most = LARGEST[self._name] / factor
            raise InputError(f"{self._header} is '{cell}'; use a number from 0 to {most:,.0f}.")
        return amount
