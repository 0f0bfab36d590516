"""From a layer's own coordinates to longitude and latitude."""

from functools import lru_cache

import numpy as np
import pyproj
import shapely

from routeapp.errors import InputError
from routeapp.words import tr


def in_degrees(shape: shapely.Geometry, crs: str | None, name: str) -> shapely.Geometry:
    """Return a shape in degrees, whose longitudes may run past 180. `name` is the file's."""
    shape = shapely.force_2d(shape)
    if not np.isfinite(shapely.get_coordinates(shape)).all():
        raise InputError(
            tr("{name} has a coordinate that is not a number. Export it again.", name=name)
        )
    if crs and not (system := _system(crs)).is_engineering:
        if system.is_projected:  # A long straight edge bends in degrees.
            shape = shapely.segmentize(shape, shape.length / 200 or 1)
        shape = shapely.transform(shape, _transformer(crs).transform, interleaved=False)
    west, south, east, north = shape.bounds
    if not (-360 <= west <= east <= 360 and -90 <= south <= north <= 90):
        raise InputError(
            tr(
                "{name} is not in degrees, and does not name a coordinate system that fits. "
                "Export it again in WGS 84 (EPSG:4326), or with its .prj file.",
                name=name,
            )
        )
    return shape


@lru_cache(maxsize=8)
def _system(crs: str) -> pyproj.CRS:
    return pyproj.CRS(crs)


@lru_cache(maxsize=8)
def _transformer(crs: str) -> pyproj.Transformer:
    return pyproj.Transformer.from_crs(_system(crs), 4326, always_xy=True)
