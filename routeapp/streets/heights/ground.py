"""The height of the ground at any points, from any number of rasters.

A void is a patch of pixels for which a raster has no height.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.runtime.progress import Watcher
from routeapp.streets.heights.raster import Raster, from_degrees
from routeapp.words import Message

BLOCK = 512
"""Pixels along the side of the squares that are read at a time."""
WIDEST_VOID_M = 1000.0
WIDEST_VOID_PIXELS = 256
LEAST_WEIGHT = 0.25
"""The bilinear weight that real pixels have at a raster's very corner. Less is off the data."""


@dataclass(frozen=True, eq=False)
class GroundHeights:
    heights_m: Floats
    """NaN where no raster knows it."""
    pixel_m: Floats
    """The pixel size of the rasters that gave each height."""
    used: tuple[Raster, ...]


def sample_ground(
    rasters: Sequence[Raster], lat: Floats, lon: Floats, watcher: Watcher
) -> GroundHeights:
    """Interpolate heights bilinearly. Each raster supplies the weight that finer ones left over.

    Adjoining tiles thus share a point on their seam exactly as one raster would. Voids are
    bridged in a second round, so that another raster's measurements come before any guess.
    """
    projected = cache(lambda crs: from_degrees(crs).transform(lon, lat))
    weight, heights_m, pixel_m = np.zeros((3, len(lat)))
    used: dict[Raster, None] = {}
    for fill in (False, True):
        for number, raster in enumerate(sorted(rasters, key=lambda raster: raster.pixel_m)):
            watcher.report(Message("reading-heights"), (fill + number / len(rasters)) / 2)
            wanting = np.flatnonzero(weight < 1 - 1e-6)
            x, y = projected(raster.crs)
            rows, columns = raster.locate(x[wanting], y[wanting])
            for block in _blocks(raster, rows, columns):
                watcher.check()
                found_m, offered = _sample_block(raster, rows[block], columns[block], fill)
                points = wanting[block]
                if fill:
                    # A filled raster starts the point afresh, or its pixels would count twice.
                    offered = np.where(offered > weight[points] + 1e-6, offered, 0)
                    for total in (weight, heights_m, pixel_m):
                        total[points[offered > 0]] = 0
                taken = np.minimum(offered, 1 - weight[points])
                weight[points] += taken
                heights_m[points] += taken * found_m
                pixel_m[points] += taken * raster.pixel_m
                if taken.any():
                    used[raster] = None
    weight[weight < LEAST_WEIGHT] = np.nan
    return GroundHeights(heights_m / weight, pixel_m / weight, tuple(used))


def _blocks(raster: Raster, rows: Floats, columns: Floats) -> Iterator[Ints]:
    """Yield the points that have a pixel of the raster beside them, grouped by where they lie."""
    height, width = raster.shape
    near = np.flatnonzero((rows > -1) & (rows < height) & (columns > -1) & (columns < width))
    if len(near):
        keys = (rows[near] + 1) // BLOCK * (width + 1) + (columns[near] + 1) // BLOCK
        order = np.argsort(keys)
        yield from np.split(near[order], np.flatnonzero(np.diff(keys[order])) + 1)


def _sample_block(
    raster: Raster, rows: Floats, columns: Floats, fill: bool
) -> tuple[Floats, Floats]:
    """Return each point's mean over its known pixels, and their share of its weight."""
    reach = min(round(WIDEST_VOID_M / raster.pixel_m) + 1, WIDEST_VOID_PIXELS) if fill else 0
    row, column = np.floor(rows).astype(int), np.floor(columns).astype(int)
    top, left = int(row.min()) - reach, int(column.min()) - reach
    window_m = raster.window_m(top, left, int(row.max()) + 2 + reach, int(column.max()) + 2 + reach)
    if fill:
        window_m = fill_voids(window_m, reach)
    total_m, weight = np.zeros((2, len(rows)))
    for down, across in ((0, 0), (0, 1), (1, 0), (1, 1)):
        corner_m = window_m[row + down - top, column + across - left]
        share = (1 - abs(row + down - rows)) * (1 - abs(column + across - columns))
        weight += np.where(np.isnan(corner_m), 0, share)
        total_m += share * np.nan_to_num(corner_m)
    return total_m / np.maximum(weight, 1e-12), weight


def fill_voids(grid_m: Floats, widest: int) -> Floats:
    """Interpolate across gaps of at most `widest` pixels, along rows and along columns.

    A pixel needs data on two opposite sides, so the blank border of a raster stays blank.
    """
    by_row_m, row_weight = _bridge_rows(grid_m, widest)
    by_column_m, column_weight = (part.T for part in _bridge_rows(grid_m.T, widest))
    with np.errstate(invalid="ignore"):
        filled_m = (by_row_m * row_weight + by_column_m * column_weight) / (
            row_weight + column_weight
        )
    return np.where(np.isnan(grid_m), filled_m, grid_m)


def _bridge_rows(grid_m: Floats, widest: int) -> tuple[Floats, Floats]:
    """Interpolate across each row's gaps. Also return weights, which favour narrow gaps."""
    width = grid_m.shape[1]
    columns, known = np.arange(width), ~np.isnan(grid_m)
    before = np.maximum.accumulate(np.where(known, columns, 0), axis=1)
    after = np.minimum.accumulate(np.where(known, columns, width - 1)[:, ::-1], axis=1)[:, ::-1]
    span = np.maximum(after - before, 1)
    before_m, after_m = (np.take_along_axis(grid_m, side, axis=1) for side in (before, after))
    line_m = before_m + (after_m - before_m) * (columns - before) / span
    usable = ~np.isnan(line_m) & (span <= widest)
    return np.where(usable, line_m, 0), usable / span**2
