"""The map's world: Web Mercator, as base-map tiles use it, with y growing southwards."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from routeapp.arrays import Floats
from routeapp.streets.areas import Area, valid_area
from routeapp.streets.geo import LatLon

RADIUS_M = 6_378_137.0
WORLD_SIDE = 2 * math.pi * RADIUS_M
LAST_LATITUDE = 85.0511


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, xy: Floats) -> "Box":
        return cls(*xy.min(axis=0).tolist(), *xy.max(axis=0).tolist())

    @classmethod
    def at(cls, point: Floats) -> "Box":
        return cls.around(point[np.newaxis])

    def within(self, other: "Box") -> "Box | None":
        """Return the part of this box that lies in the other, or None if there is none."""
        left, top = max(self.left, other.left), max(self.top, other.top)
        right, bottom = min(self.right, other.right), min(self.bottom, other.bottom)
        return Box(left, top, right, bottom) if left <= right and top <= bottom else None


def to_world(lat: Floats, lon: Floats, near_x: float) -> Floats:
    """Project locations to world units, on the copy of the world that is nearest to `near_x`.

    The world repeats sideways, and choosing the copy keeps a map at 180° in one piece.
    """
    x = RADIUS_M * np.radians(lon)
    x += WORLD_SIDE * np.round((near_x - x) / WORLD_SIDE)
    y = -RADIUS_M * np.arcsinh(np.tan(np.radians(np.clip(lat, -LAST_LATITUDE, LAST_LATITUDE))))
    return np.column_stack([x, y])


def point_of(location: LatLon, near_x: float) -> Floats:
    point: Floats = to_world(np.array([location.lat]), np.array([location.lon]), near_x)[0]
    return point


def location_of(point: Floats) -> LatLon:
    lon = (math.degrees(point[0] / RADIUS_M) + 180) % 360 - 180
    return LatLon(math.degrees(math.atan(math.sinh(-point[1] / RADIUS_M))), lon)


def rings_of(area: Area, near_x: float) -> list[Floats]:
    """Project the outlines and holes of an area that is given in longitude and latitude."""
    rings = map(shapely.get_coordinates, shapely.get_rings(shapely.get_parts(area)))
    return [to_world(ring[:, 1], ring[:, 0], near_x) for ring in rings]


def box_of(area: Area, near_x: float) -> Box:
    return Box.around(np.vstack(rings_of(area, near_x)))


def enclosed(outline: Floats) -> Area:
    """Return the area that an outline encloses, even if it crosses itself.

    A line has an empty one.
    """
    if len(outline) < 3:
        return shapely.Polygon()
    return valid_area(shapely.Polygon(outline))
