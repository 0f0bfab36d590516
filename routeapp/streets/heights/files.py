"""GeoTIFF, ASCII grid and SRTM files as rasters. No pixel is read until a street needs it."""

import gzip
import math
import re
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache, partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyproj
import rasterio
from rasterio.errors import CRSError, NotGeoreferencedWarning, RasterioError
from rasterio.windows import Window

from routeapp.arrays import Floats
from routeapp.errors import InputError
from routeapp.intake import limits
from routeapp.intake.archives import files_in, open_zip
from routeapp.streets.heights.raster import Raster
from routeapp.streets.heights.units import FEET, METRES, HeightUnit, unit_called
from routeapp.streets.heights.warnings import how_to_give
from routeapp.words import Message, tr, tr_plural

TIFF_MARKS = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
GZIP_MARK = b"\x1f\x8b"
ASCII_GRID_MARK = re.compile(rb"\s*(ncols|nrows)\s", re.IGNORECASE)
HGT_CORNER = re.compile(r"([NS])(\d\d)([EW])(\d\d\d)", re.IGNORECASE)
LARGEST_BLOCK_PIXELS = 50_000_000
"""GDAL unpacks a whole strip or tile to read one pixel of it."""

DAMAGE = (
    RasterioError,
    CRSError,
    pyproj.exceptions.ProjError,
    zipfile.BadZipFile,
    gzip.BadGzipFile,
    zlib.error,
)


class RasterOverrides(NamedTuple):
    """What the user says of some files, which overrules them. SRTM tiles have no need of it."""

    unit: HeightUnit | None = None
    crs: pyproj.CRS | None = None


_NO_OVERRIDES = RasterOverrides()


def open_rasters(path: Path, overrides: RasterOverrides = _NO_OVERRIDES) -> list[Raster]:
    """Open a file as one raster, or as one for each SRTM tile in an archive."""
    with _reading(path):
        with path.open("rb") as file:
            head = file.read(32)
        if not head:
            raise InputError(tr("{name} is empty; download or export it again.", name=path.name))
        if head.startswith(TIFF_MARKS):
            return [_gdal_raster(path, "GTiff", overrides)]
        if ASCII_GRID_MARK.match(head):
            return [_gdal_raster(path, "AAIGrid", overrides)]
        if head.startswith(b"PK"):
            return _zipped_tiles(path)
        if head.startswith(GZIP_MARK) and ".hgt" in path.name.lower():
            return [_gzipped_tile(path)]
        if path.suffix.lower() == ".hgt":
            return [_srtm_tile(path, path.name, path.stat().st_size, partial(path.read_bytes))]
    raise InputError(
        tr(
            "{name} is not an elevation file that routeapp reads; use a GeoTIFF, an ASCII grid "
            "(.asc) or an SRTM .hgt file.",
            name=path.name,
        )
    )


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    """Turn what the libraries raise for a bad or unreadable file into an `InputError`."""
    try:
        yield
    # zipfile raises RuntimeError for features that it lacks, and ValueError for bad names.
    except (*DAMAGE, EOFError, RuntimeError, ValueError) as error:
        raise InputError(
            tr("{name} is damaged or cut off; download or export it again.", name=path.name)
        ) from error
    except OSError as error:
        raise InputError.unreadable(path, error) from error


def _gdal_raster(path: Path, driver: str, overrides: RasterOverrides) -> Raster:
    """Open a GeoTIFF or an ASCII grid.

    The driver is named, since some of GDAL's others open further files and servers.
    """
    with warnings.catch_warnings(record=True, action="always") as caught:
        dataset = rasterio.open(path.absolute(), driver=driver)
    with dataset:
        _require_readable_heights(dataset, path.name)
        crs = overrides.crs or (pyproj.CRS(dataset.crs.to_wkt()) if dataset.crs else None)
        # With a pixel size and no corner, only the warning tells the grid from one at 0, 0.
        unplaced = any(warning.category is NotGeoreferencedWarning for warning in caught)
        unplaced = unplaced or dataset.transform.is_identity or dataset.transform.is_degenerate
        if unplaced:
            raise InputError(
                tr(
                    "{name} does not say where on the earth it lies; "
                    "export it again as a GeoTIFF with a coordinate system.",
                    name=path.name,
                )
            )
        if not (crs and (crs.is_geographic or crs.is_projected)):
            raise InputError(_how_to_give_crs(path, driver))
        unit, warning = _height_unit(path, dataset.units[0] or "", crs, overrides.unit)
        if driver == "AAIGrid":
            read_m = partial(_window_of_grid_m, partial(_ascii_grid, path), unit.size_m)
        else:
            read_m = partial(_read_geotiff_m, path, unit.size_m)
        raster = Raster(
            name=path.name,
            crs=crs.to_wkt(),
            transform=dataset.transform,
            shape=dataset.shape,
            read_m=read_m,
            warning=warning,
            unit=unit,
        )
    if not 0 < raster.pixel_m < math.inf:
        raise InputError(
            tr(
                "The coordinates in {name} do not fit its coordinate system, {crs}; "
                "export it again with the right one.",
                name=path.name,
                crs=crs.name,
            )
        )
    return raster


def _require_readable_heights(dataset: rasterio.DatasetReader, name: str) -> None:
    """Refuse a picture, and a raster that would take too much memory to read."""
    if dataset.count >= 3 and dataset.dtypes[0] == "uint8":
        raise InputError(
            tr("{name} is a colour picture; use a raster of heights instead.", name=name)
        )
    if math.prod(dataset.block_shapes[0]) * dataset.count > LARGEST_BLOCK_PIXELS:
        raise InputError(
            tr(
                "{name} is stored in blocks too large to read; save it again in tiles, "
                "for instance with gdal_translate -co TILED=YES.",
                name=name,
            )
        )
    if dataset.driver == "AAIGrid" and math.prod(dataset.shape) > limits.ASCII_GRID_PIXELS:
        raise InputError(
            tr_plural(
                "{name} has over {count:,} cell, the most that are read of an ASCII grid; "
                "save it as a GeoTIFF.",
                "{name} has over {count:,} cells, the most that are read of an ASCII grid; "
                "save it as a GeoTIFF.",
                count=limits.ASCII_GRID_PIXELS,
                name=name,
            )
        )


def _how_to_give_crs(path: Path, driver: str) -> str:
    """Say that a file has no coordinate system, and how to give it one."""
    how = how_to_give("--elevation-crs EPSG:N")
    if driver == "AAIGrid":
        return tr(
            "{name} does not say where on the earth it lies. Put {prj_file} beside it, or name "
            "its coordinate system: {how}.",
            name=path.name,
            prj_file=f"{path.stem}.prj",
            how=how,
        )
    return tr(
        "{name} does not say where on the earth it lies. Name its coordinate system: {how}.",
        name=path.name,
        how=how,
    )


def _height_unit(
    path: Path, band_unit: str, crs: pyproj.CRS, given: HeightUnit | None
) -> tuple[HeightUnit, Message | None]:
    """Return a raster's unit, and a warning if that is a guess or is not what the file says."""
    upward = (axis for axis in crs.axis_info if axis.direction == "up")
    of_system = (
        unit_called(axis.unit_name)
        or HeightUnit(axis.unit_conversion_factor, name_in_file=axis.unit_name)
        for axis in upward
    )
    own = unit_called(band_unit) or next(of_system, None)
    if given and own and own != given:
        return given, Message(
            "heights-unit-overruled", name=path.name, own_unit=own.name, unit=given.name
        )
    if unit := given or own:
        return unit, None
    if "foot" in crs.axis_info[0].unit_name.lower():
        return FEET, Message("heights-feet-assumed", name=path.name, how=how_to_give())
    if unknown := band_unit.strip()[:40]:
        return METRES, Message(
            "heights-metres-assumed", name=path.name, unit=unknown, how=how_to_give()
        )
    return METRES, None


def _ascii_grid(path: Path) -> Floats:
    """Read a grid whole, since text can be read only from its start."""
    with _reading(path), rasterio.open(path.absolute(), driver="AAIGrid") as dataset:
        grid: Floats = dataset.read(1, masked=True, out_dtype=np.float32).filled(np.nan)
        return grid


def _window_of_grid_m(
    load: Callable[[], Floats], unit_m: float, rows: slice, columns: slice
) -> Floats:
    grid: Floats = _unpacked(load)
    return grid[rows, columns].astype(np.float64) * unit_m


def _read_geotiff_m(path: Path, unit_m: float, rows: slice, columns: slice) -> Floats:
    # Closing the file after each window also frees GDAL's block cache.
    with _reading(path), rasterio.open(path.absolute(), driver="GTiff") as dataset:
        stored = dataset.read(1, window=Window.from_slices(rows, columns), masked=True)
        with np.errstate(all="ignore"):
            values: Floats = stored.astype(np.float64).filled(np.nan)
            return (values * float(dataset.scales[0]) + float(dataset.offsets[0])) * unit_m


def _zipped_tiles(path: Path) -> list[Raster]:
    with open_zip(path, path.name, limits.EXTRACT_BYTES) as archive:
        members = files_in(archive, (".hgt",))
    if not members:
        raise InputError(
            tr(
                "{name} holds no .hgt file; unpack it and use a GeoTIFF, an ASCII grid (.asc) or "
                "an SRTM .hgt file.",
                name=path.name,
            )
        )
    return [
        _srtm_tile(
            path, Path(member.filename).name, member.file_size, partial(_unzip, path, member)
        )
        for member in members
    ]


def _unzip(path: Path, member: zipfile.ZipInfo) -> bytes:
    with zipfile.ZipFile(path) as archive, archive.open(member) as file:
        return file.read(member.file_size)


def _gzipped_tile(path: Path) -> Raster:
    with path.open("rb") as file:
        file.seek(max(path.stat().st_size - 4, 0))
        size = int.from_bytes(file.read(4), "little")  # gzip ends with the size unpacked.
    if _tile_shape(size) is None:
        raise EOFError

    def load() -> bytes:
        with gzip.open(path) as file:
            return file.read(size + 1)  # Reaching the end has the checksum tested.

    return _srtm_tile(path, path.name, size, load)


@lru_cache(maxsize=1)
def _unpacked(load: Callable[[], Any]) -> Any:
    """Return what `load` gives. Tiles are read one after another, so only the latest is kept."""
    return load()


def _tile_shape(size: int) -> tuple[int, int] | None:
    """Return the rows and columns of a tile of so many bytes; None if no tile has that size.

    A degree is cut into a round number of steps, with a pixel at both ends. Far from the equator
    there may be half as many steps from west to east.
    """
    for narrowing in (1, 2):
        steps = 10 * round(math.sqrt(size / 2 / narrowing) / 10)
        rows, columns = narrowing * steps + 1, steps + 1
        if steps and size == 2 * rows * columns:
            return rows, columns
    return None


def _srtm_tile(path: Path, name: str, size: int, load: Callable[[], bytes]) -> Raster:
    """Make a raster of a tile: one degree square of big-endian metres, placed by its name alone."""
    corner = HGT_CORNER.search(name) or HGT_CORNER.search(path.name)
    if not corner or int(corner[2]) > 89 or int(corner[4]) > 180:
        raise InputError(
            tr(
                "The name of {name} does not say where the tile lies; "
                "give it back its first name, such as N43E007.hgt.",
                name=name,
            )
        )
    limits.require_size(name, size, limits.TILE_BYTES)
    if (shape := _tile_shape(size)) is None:
        raise InputError(
            tr("{name} is cut off or is no SRTM tile; download it again.", name=path.name)
        )
    south = int(corner[2]) * (1 if corner[1] in "Nn" else -1)
    west = int(corner[4]) * (1 if corner[3] in "Ee" else -1)
    down, across = (1 / (pixels - 1) for pixels in shape)

    def read_m(rows: slice, columns: slice) -> Floats:
        with _reading(path):
            return np.frombuffer(_unpacked(load), ">i2").reshape(shape)[rows, columns].astype(float)

    # The outer pixels are centred on the square's edges.
    transform = rasterio.Affine(across, 0, west - across / 2, 0, -down, south + 1 + down / 2)
    return Raster(path.name, "EPSG:4326", transform, shape, read_m)
