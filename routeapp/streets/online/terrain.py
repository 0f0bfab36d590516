"""Heights from Terrarium tiles, seen as one raster of the world that downloads what is read."""

import math
import warnings
from collections.abc import Callable
from functools import cache, partial

import numpy as np
import rasterio
from rasterio.errors import NotGeoreferencedWarning, RasterioError

from routeapp.arrays import Floats, Ints
from routeapp.errors import InputError, ServiceError
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.streets.heights.profiles import drape
from routeapp.streets.heights.raster import Raster
from routeapp.streets.network import StreetNetwork
from routeapp.streets.online.faults import unexpected_reply
from routeapp.streets.online.request import OnlineService
from routeapp.streets.online.services import Services
from routeapp.streets.online.tile_server import TileServer
from routeapp.words import Message, tr

_SERVICE = OnlineService.TERRAIN
SIDE = 256
FINEST_ZOOM = 13
"""19 m pixels at the equator. Most of the world was surveyed at `DETAIL_M`, so more adds little."""
DETAIL_M = 30.0
MOST_TILES = 200
HALF_WORLD_M = math.pi * 6_378_137
LAST_LATITUDE = 85.05
SUNKEN_M = -10.0


def download_heights(
    network: StreetNetwork, services: Services, watcher: Watcher = UNWATCHED
) -> StreetNetwork:
    """Return the network with downloaded heights, in place of any that it had."""
    zoom, pixels = _choose_zoom(network)
    unreported = Watcher(should_stop=watcher.should_stop)
    server = TileServer(
        _SERVICE, services.terrain_url, services, unreported, fresh_days=365, attempts=3
    )

    @cache
    def tile_m(x: int, y: int) -> Floats:
        return server.get(decode_m, zoom, x, y).value

    tiles, tile_of = np.unique(pixels // SIDE, axis=0, return_inverse=True)
    under_nodes_m = []
    for number, (y, x) in enumerate(tiles.tolist()):
        watcher.report(Message("downloading-heights"), number / len(tiles))
        rows, columns = (pixels[tile_of == number] % SIDE).T
        under_nodes_m.append(tile_m(x, y)[rows, columns])

    read_m = partial(_mosaic_m, tile_m, _floor_m(np.concatenate(under_nodes_m)))
    side = SIDE * 2**zoom
    pixel_m = 2 * HALF_WORLD_M / side
    transform = rasterio.Affine(pixel_m, 0, -HALF_WORLD_M, 0, -pixel_m, HALF_WORLD_M)
    world = Raster(
        name=Message("terrain-tiles-credit"),
        crs="EPSG:3857",
        transform=transform,
        shape=(side, side),
        read_m=read_m,
        detail_m=DETAIL_M,
    )
    try:
        return drape(network, [world], watcher)
    except InputError as error:
        raise ServiceError(
            tr("{service} has no heights for this map; use a file.", service=_SERVICE.label)
        ) from error


def decode_m(body: bytes) -> Floats:
    """Decode a Terrarium picture, which holds 256 R + G + B / 256 - 32768 metres in each pixel."""
    try:
        with (
            warnings.catch_warnings(action="ignore", category=NotGeoreferencedWarning),
            rasterio.MemoryFile(body) as file,
            file.open(driver="PNG") as picture,
        ):
            if picture.count < 3 or picture.shape != (SIDE, SIDE):
                raise unexpected_reply(_SERVICE, body)
            red, green, blue = picture.read((1, 2, 3), out_dtype=np.float64)
    except RasterioError as error:
        raise unexpected_reply(_SERVICE, body) from error
    heights_m: Floats = 256 * red + green + blue / 256 - 32768
    return heights_m


def _choose_zoom(network: StreetNetwork) -> tuple[int, Ints]:
    """Return the finest zoom that needs few enough tiles, and each node's row and column at it."""
    lat = np.radians(np.clip(network.lat, -LAST_LATITUDE, LAST_LATITUDE))
    shares = np.column_stack(
        [0.5 - np.arcsinh(np.tan(lat)) / math.tau, (network.lon / 360 + 0.5) % 1]
    )
    zoom = FINEST_ZOOM
    while len(np.unique((shares * 2**zoom).astype(int), axis=0)) > MOST_TILES:
        zoom -= 1
    return zoom, (shares * SIDE * 2**zoom).astype(int)


def _floor_m(under_nodes_m: Floats) -> float:
    """Return the least height that is believed. The tiles hold the sea bed too.

    That would drag shore roads down. So nothing counts as lower than the sea, or than a polder's
    streets, unless the town really lies in a depression.
    """
    low_m = float(np.percentile(under_nodes_m, 10))
    return min(low_m, 0.0) if low_m > SUNKEN_M else -math.inf


def _mosaic_m(
    tile_m: Callable[[int, int], Floats], floor_m: float, rows: slice, columns: slice
) -> Floats:
    """Read a rectangle of the world's pixels, from as many tiles as it spans."""
    ys, xs = (range(part.start // SIDE, (part.stop - 1) // SIDE + 1) for part in (rows, columns))
    mosaic_m: Floats = np.block([[tile_m(x, y) for x in xs] for y in ys])
    cut_m = mosaic_m[rows.start % SIDE :, columns.start % SIDE :]
    return np.maximum(cut_m[: rows.stop - rows.start, : columns.stop - columns.start], floor_m)
