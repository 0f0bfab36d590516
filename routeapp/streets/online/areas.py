"""Areas in longitude and latitude: their size, and the margin that a download adds."""

from typing import TypeAlias

import numpy as np
import shapely
from shapely import MultiPolygon, Polygon
from shapely.affinity import translate

from routeapp.arrays import Floats
from routeapp.errors import InputError
from routeapp.streets.geo import LatLon, Plane

Area: TypeAlias = Polygon | MultiPolygon

LARGEST_KM2 = 1000.0
"""The most that is asked of Overpass at once, which is a shared, donated service."""
MARGIN_M = 500.0
"""A few blocks, so that a one-way street that leaves the district has a way back."""
EARTH_RADIUS_KM = 6371.007


def area_km2(area: Area) -> float:
    """On a cylindrical equal-area map, which holds for any size."""

    def equal_area(lon_lat: Floats) -> Floats:
        lon, lat = np.radians(lon_lat).T
        return np.column_stack([lon, np.sin(lat)]) * EARTH_RADIUS_KM

    return float(shapely.transform(area, equal_area).area)


def mended(shape: shapely.Geometry) -> Area:
    """A valid area from an outline that may cross itself. Empty if it encloses nothing."""
    return shapely.make_valid(shape, method="structure", keep_collapsed=False)


def square_around(centre: LatLon, side_m: float) -> Polygon:
    half_lat = np.degrees(side_m / 2000 / EARTH_RADIUS_KM)
    half_lon = half_lat / max(np.cos(np.radians(centre.lat)), 0.01)
    return shapely.box(
        centre.lon - half_lon, centre.lat - half_lat, centre.lon + half_lon, centre.lat + half_lat
    )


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
    return _cut_at_180(region)


def _cut_at_180(region: Area) -> list[Polygon]:
    world = shapely.box(-180, -90, 180, 90)
    copies = [translate(region, shift) & world for shift in (-360, 0, 360)]
    return [part for part in shapely.get_parts(copies) if part.area > 0]


def _refuse_if_large(size_km2: float, subject: str) -> None:
    if size_km2 > LARGEST_KM2:
        raise InputError(
            f"{subject} covers {size_km2:,.0f} km², and at most {LARGEST_KM2:,.0f} km² can be "
            "downloaded. Choose a smaller area; or fetch an .osm.pbf extract, for instance from "
            "download.geofabrik.de, open it and mark the district on it."
        )
