"""The junction that a pointer means."""

import math

from routeapp.gui.map.mercator import location_of
from routeapp.gui.map.street_shapes import MINOR
from routeapp.gui.map.tools.tool import Pointer
from routeapp.streets.geo import LatLon

FARTHEST_M = 1000
TOO_FAR = "That is more than a kilometre from any junction. Choose a place nearer to the streets."


def junction_at(pointer: Pointer) -> LatLon | None:
    """The nearest junction that is open to the truck, or None if that is far away."""
    scene, point = pointer.scene, pointer.point
    usable = ~scene.facts.excluded if scene.facts else scene.streets.rank != MINOR
    nearest = scene.streets.nearest_junction(point, usable)
    away_m = math.dist(nearest, point) * pointer.view.scale * pointer.view.metres_per_px
    if away_m > FARTHEST_M:
        return None
    # OSM's own precision, so that one junction is always the very same location.
    location = location_of(nearest)
    return LatLon(round(location.lat, 7), round(location.lon, 7))
