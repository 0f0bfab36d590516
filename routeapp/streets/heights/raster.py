"""A grid of heights, wherever it came from."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import pyproj
from rasterio import Affine

from routeapp.arrays import Floats
from routeapp.streets.geo import WGS84
from routeapp.streets.heights.units import METRES, HeightUnit
from routeapp.words import Message

LOWEST_M, HIGHEST_M = -500, 9000
"""No land lies outside these, so such a value marks a void even if the file does not say so."""


@lru_cache(maxsize=16)
def from_degrees(crs: str) -> pyproj.Transformer:
    return pyproj.Transformer.from_crs("EPSG:4326", pyproj.CRS(crs).to_2d(), always_xy=True)


def _apply(matrix: Affine, x: Floats, y: Floats) -> tuple[Floats, Floats]:
    # Spelled out because affine 2 and 3 disagree on the operator. A far point may be infinite.
    with np.errstate(invalid="ignore"):
        return matrix.a * x + matrix.b * y + matrix.c, matrix.d * x + matrix.e * y + matrix.f


@dataclass(frozen=True, eq=False)
class Raster:
    name: str
    crs: str
    transform: Affine
    """From column and row, counted from the grid's outer corner, to `crs`."""
    shape: tuple[int, int]
    read_m: Callable[[slice, slice], Floats]
    """The heights in the given rows and columns, which lie inside the grid."""
    detail_m: float = 0.0
    """The size of the source's pixels, where the grid was resampled from a coarser one."""
    warning: Message | None = None
    """Says so if the unit is a guess, or is not what the file says."""
    unit: HeightUnit = METRES
    """The unit of the file, from which `read_m` converts."""

    @property
    def label(self) -> str:
        """Return the name, with the unit unless that is metres."""
        if self.unit == METRES:
            return self.name
        return Message("height-source-in-unit", name=self.name, unit=self.unit.name)

    @cached_property
    def pixel_m(self) -> float:
        """Return the size on the ground of the smallest thing that the grid can show."""
        row, column = self.shape[0] / 2, self.shape[1] / 2
        lon, lat = self._degrees(column + np.array([0, 1, 0]), row + np.array([0, 0, 1]))
        sides_m = WGS84.inv(lon[[0, 0]], lat[[0, 0]], lon[1:], lat[1:])[2]
        return max(float(sides_m.max()), self.detail_m)

    @property
    def corners(self) -> tuple[Floats, Floats]:
        """Return the longitudes and latitudes of the grid's corners."""
        rows, columns = self.shape
        return self._degrees(np.array([0, columns, columns, 0]), np.array([0, 0, rows, rows]))

    def locate(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """Return the rows and columns of locations in `crs`. A pixel's centre has whole numbers."""
        if pyproj.CRS(self.crs).is_geographic:
            # A grid may run from 0 to 360 degrees, or on past 180.
            middle = self.transform.c + self.transform.a * self.shape[1] / 2
            x = middle + (x - middle + 180) % 360 - 180
        columns, rows = _apply(~self.transform, x, y)
        return rows - 0.5, columns - 0.5

    def window_m(self, top: int, left: int, bottom: int, right: int) -> Floats:
        """Read a rectangle of heights, with NaN in voids and beyond the grid's edge."""
        rows = slice(max(top, 0), min(bottom, self.shape[0]))
        columns = slice(max(left, 0), min(right, self.shape[1]))
        heights_m = self.read_m(rows, columns)
        heights_m = np.where((heights_m > LOWEST_M) & (heights_m < HIGHEST_M), heights_m, np.nan)
        above_below = (rows.start - top, bottom - rows.stop)
        beside = (columns.start - left, right - columns.stop)
        return np.pad(heights_m, (above_below, beside), constant_values=np.nan)

    def _degrees(self, columns: Floats, rows: Floats) -> tuple[Floats, Floats]:
        x, y = _apply(self.transform, columns, rows)
        lon, lat = from_degrees(self.crs).transform(x, y, direction="INVERSE")
        return lon, lat
