"""The region that is downloaded for an area: the area and a margin, if that is not too large."""

import numpy as np
import shapely
from shapely import Polygon

from routeapp.arrays import Floats
from routeapp.errors import InputError
from routeapp.streets.areas import Area, area_km2, cut_at_180, mended
from routeapp.streets.geo import Plane

LARGEST_KM2 = 1000.0
"""The most that is asked of Overpass at once, which is a shared, donated service."""
MARGIN_M = 500.0
"""A few blocks, so that a one-way street that leaves the district has a way back."""


def download_region(area: Area, name: str) -> list[Polygon]:
    """Simple outlines that hold the area and its margin. Refuses an area that is too large."""
    area = mended(area)
    if area.is_empty:
        raise InputError("The area is empty; draw a box or an outline round some streets.")
    _refuse_if_large(area_km2(area), name)
    lon, lat = shapely.get_coordinates(area).T
    plane = Plane.around(lat, lon)

    def to_degrees(xy: Floats) -> Floats:
        lat, lon = plane.lat_lon(xy)
        return np.column_stack([plane.centre.lon + (lon - plane.centre.lon + 180) % 360 - 180, lat])

    # Overpass tests each road against each side, so the outline is kept coarse.
    flat = shapely.transform(area, lambda lon_lat: plane.xy(lon_lat[:, 1], lon_lat[:, 0]))
    grown = flat.buffer(1.3 * MARGIN_M, quad_segs=3).simplify(0.25 * MARGIN_M)
    filled = shapely.union_all([Polygon(part.exterior) for part in shapely.get_parts(grown)])
    region = shapely.transform(filled, to_degrees)
    _refuse_if_large(area_km2(region), f"With its margin, {name}")
    return cut_at_180(region)


def _refuse_if_large(size_km2: float, subject: str) -> None:
    if size_km2 > LARGEST_KM2:
        raise InputError(
            f"{subject} covers {size_km2:,.0f} km², and at most {LARGEST_KM2:,.0f} km² can be "
            "downloaded. Choose a smaller area; or fetch an .osm.pbf extract, for instance from "
            "download.geofabrik.de, and open that."
        )
