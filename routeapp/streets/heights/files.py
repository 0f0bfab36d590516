"""GeoTIFF and SRTM files as rasters. No pixel is read until a street needs it."""

import math
import re
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache, partial
from pathlib import Path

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

TIFF_MARKS = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
HGT_SIDES = {2 * side**2: side for side in (1201, 3601)}
"""Pixels along a side, by the file's size: 3 and 1 seconds of arc."""
HGT_CORNER = re.compile(r"([NS])(\d\d)([EW])(\d\d\d)", re.IGNORECASE)
FOOT_M = 0.3048
LARGEST_BLOCK_PIXELS = 50_000_000
"""GDAL unpacks a whole strip or tile to read one pixel of it."""
FORMATS = "use a GeoTIFF, an SRTM .hgt file or a .hgt.zip"

DAMAGE = (RasterioError, CRSError, pyproj.exceptions.ProjError, zipfile.BadZipFile, zlib.error)


def open_rasters(path: Path) -> list[Raster]:
    """One raster, or one for each SRTM tile in an archive."""
    with _reading(path):
        with path.open("rb") as file:
            mark = file.read(4)
        if not mark:
            raise InputError(f"{path.name} is empty; download or export it again.")
        if mark in TIFF_MARKS:
            return [_geotiff(path)]
        if mark.startswith(b"PK"):
            return _zipped_tiles(path)
        if path.suffix.lower() == ".hgt":
            return [_srtm_tile(path, path.name, path.stat().st_size, partial(path.read_bytes))]
    raise InputError(f"{path.name} is not an elevation file that routeapp reads; {FORMATS}.")


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    # zipfile raises RuntimeError for features that it lacks, and ValueError for bad names.
    except (*DAMAGE, EOFError, RuntimeError, ValueError) as error:
        raise InputError(
            f"{path.name} is damaged or cut off; download or export it again."
        ) from error
    except OSError as error:
        raise InputError.unreadable(path, error) from error


def _geotiff(path: Path) -> Raster:
    with warnings.catch_warnings(record=True, action="always") as heard:
        dataset = rasterio.open(path.absolute(), driver="GTiff")
    with dataset:
        if dataset.count >= 3 and dataset.dtypes[0] == "uint8":
            raise InputError(f"{path.name} is a colour picture; use a raster of heights instead.")
        if math.prod(dataset.block_shapes[0]) * dataset.count > LARGEST_BLOCK_PIXELS:
            raise InputError(
                f"{path.name} is stored in blocks too large to read; save it again in tiles, "
                "for instance with gdal_translate -co TILED=YES."
            )
        crs = pyproj.CRS(dataset.crs.to_wkt()) if dataset.crs else None
        # With a pixel size and no corner, only the warning tells the grid from one at 0, 0.
        adrift = any(warning.category is NotGeoreferencedWarning for warning in heard)
        adrift = adrift or dataset.transform.is_identity or dataset.transform.is_degenerate
        if adrift or not (crs and (crs.is_geographic or crs.is_projected)):
            raise InputError(
                f"{path.name} does not say where on the earth it lies; "
                "export it again as a GeoTIFF with a coordinate system."
            )
        unit_m, warning = _height_unit_m(path, dataset.units[0], crs)
        read_m = partial(_read_geotiff_m, path, unit_m)
        raster = Raster(
            path.name, crs.to_wkt(), dataset.transform, dataset.shape, read_m, warning=warning
        )
    if not 0 < raster.pixel_m < math.inf:
        raise InputError(
            f"The coordinates in {path.name} do not fit its coordinate system, {crs.name}; "
            "export it again with the right one."
        )
    return raster


def _height_unit_m(path: Path, band_unit: str | None, crs: pyproj.CRS) -> tuple[float, str]:
    """Metres in one unit of height, and a warning if that is a guess."""
    unit = (band_unit or "").strip().lower()
    if re.search(r"foot|feet|\bft", unit):
        return FOOT_M, ""
    for prefixes, unit_m in ((("cm", "centim"), 0.01), (("dm", "decim"), 0.1)):
        if unit.startswith(prefixes):
            return unit_m, ""
    if unit == "m" or unit.startswith("met"):
        return 1.0, ""
    for axis in crs.axis_info:
        if axis.direction == "up":
            return axis.unit_conversion_factor, ""
    if "foot" in crs.axis_info[0].unit_name.lower():
        return FOOT_M, (
            f"{path.name} names no unit of height, so feet are assumed, as in its coordinates. "
            "If they are metres, set the band's unit to 'm'."
        )
    return 1.0, ""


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
        raise InputError(f"{path.name} holds no .hgt file; unpack it and {FORMATS}.")
    return [
        _srtm_tile(
            path, Path(member.filename).name, member.file_size, partial(_unzip, path, member)
        )
        for member in members
    ]


def _unzip(path: Path, member: zipfile.ZipInfo) -> bytes:
    with zipfile.ZipFile(path) as archive, archive.open(member) as file:
        return file.read(member.file_size)


@lru_cache(maxsize=1)
def _unpacked(load: Callable[[], bytes]) -> bytes:
    """Tiles are read one after another, so only the latest is kept."""
    return load()


def _srtm_tile(path: Path, name: str, size: int, load: Callable[[], bytes]) -> Raster:
    """A degree square of big-endian metres. Only its name says where it lies."""
    corner = HGT_CORNER.search(name) or HGT_CORNER.search(path.name)
    if not corner or int(corner[2]) > 89 or int(corner[4]) > 180:
        raise InputError(
            f"The name of {name} does not say where the tile lies; "
            "give it back its first name, such as N43E007.hgt."
        )
    if size not in HGT_SIDES:
        raise InputError(f"{path.name} is cut off or is no SRTM tile; download it again.")
    south = int(corner[2]) * (1 if corner[1] in "Nn" else -1)
    west = int(corner[4]) * (1 if corner[3] in "Ee" else -1)
    side = HGT_SIDES[size]
    step = 1 / (side - 1)

    def read_m(rows: slice, columns: slice) -> Floats:
        with _reading(path):
            return (
                np.frombuffer(_unpacked(load), ">i2")
                .reshape(side, side)[rows, columns]
                .astype(float)
            )

    # The outer pixels are centred on the square's edges.
    transform = rasterio.Affine(step, 0, west - step / 2, 0, -step, south + 1 + step / 2)
    return Raster(path.name, "EPSG:4326", transform, (side, side), read_m)
