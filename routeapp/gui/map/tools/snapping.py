"""The point of a road that a pointer means."""

import math

import numpy as np

from routeapp.arrays import Bools, Floats
from routeapp.gui.map.mercator import location_of
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.shapes.streets import MINOR
from routeapp.gui.map.tools.tool import Pointer
from routeapp.streets.geo import LatLon

FARTHEST_M = 1000
TOO_FAR = "That is more than a kilometre from any road. Choose a place nearer to the streets."
JUNCTION_WITHIN_PX = 8
"""A click is no more exact than this, so from afar it takes a junction that is some way off."""
JUNCTION_WITHIN_M = 30


def streets_for_pins(scene: Scene, with_a_yard: bool) -> Bools:
    """Until the survey comes, the public ones."""
    if scene.facts:
        return scene.facts.survey.for_yards if with_a_yard else scene.facts.survey.for_stops
    public: Bools = scene.streets.rank != MINOR
    return public if public.any() else np.ones_like(public)


def road_point_at(pointer: Pointer, streets: Bools) -> LatLon | None:
    """The nearest point of one of `streets`, or None if that is far away."""
    shapes, view = pointer.scene.streets, pointer.view
    per_metre = 1 / (view.scale * view.metres_per_px)
    nearest = shapes.nearest_point(pointer.point, streets, FARTHEST_M * per_metre)
    if nearest is None:
        return None
    junction = shapes.nearest_junction(nearest, streets)
    reach = min(JUNCTION_WITHIN_PX / view.scale, JUNCTION_WITHIN_M * per_metre)
    return rounded_location(junction if math.dist(junction, nearest) <= reach else nearest)


def rounded_location(point: Floats) -> LatLon:
    """To OSM's own precision, so that one junction is always the very same location."""
    location = location_of(point)
    return LatLon(round(location.lat, 7), round(location.lon, 7))
