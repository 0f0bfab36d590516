"""Areas in longitude and latitude."""

from typing import TypeAlias

import numpy as np
import shapely
from shapely import MultiPolygon, Polygon
from shapely.affinity import translate

from routeapp.arrays import Floats
from routeapp.streets.geo import LatLon

Area: TypeAlias = Polygon | MultiPolygon
EARTH_RADIUS_KM = 6371.007


def area_km2(area: Area) -> float:
    """Measure an area on a cylindrical equal-area projection, which holds for any size."""

    def equal_area(lon_lat: Floats) -> Floats:
        lon, lat = np.radians(lon_lat).T
        return np.column_stack([lon, np.sin(lat)]) * EARTH_RADIUS_KM

    return float(shapely.transform(area, equal_area).area)


def valid_area(shape: shapely.Geometry) -> Area:
    """Make a valid area of an outline that may cross itself; empty if that encloses nothing."""
    return shapely.make_valid(shape, method="structure", keep_collapsed=False)


def square_around(centre: LatLon, side_m: float) -> Polygon:
    half_lat = np.degrees(side_m / 2000 / EARTH_RADIUS_KM)
    half_lon = half_lat / max(np.cos(np.radians(centre.lat)), 0.01)
    return shapely.box(
        centre.lon - half_lon, centre.lat - half_lat, centre.lon + half_lon, centre.lat + half_lat
    )


def cut_at_180(region: Area) -> list[Polygon]:
    """Cut an area whose longitudes run on past 180, and move each part back within the world."""
    world = shapely.box(-180, -90, 180, 90)
    copies = [translate(region, shift) & world for shift in (-360, 0, 360)]
    return [part for part in shapely.get_parts(copies) if part.area > 0]


def box_between(south_west: LatLon, north_east: LatLon) -> Area:
    """Return the box between two corners, in two parts if it lies across 180 degrees."""
    west, south, east, north = south_west.lon, south_west.lat, north_east.lon, north_east.lat
    if west <= east:
        return shapely.box(west, south, east, north)
    return MultiPolygon(
        [shapely.box(west, south, 180, north), shapely.box(-180, south, east, north)]
    )
