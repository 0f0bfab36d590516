"""Moves a pointer's place onto the nearest road or junction."""

import math

import numpy as np

from routeapp.arrays import Bools, Floats
from routeapp.gui.map.mercator import location_of
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.shapes.streets import MINOR
from routeapp.gui.map.tools.tool import Pointer
from routeapp.streets.geo import LatLon
from routeapp.words import translatable

FARTHEST_M = 1000
TOO_FAR = translatable(
    "That is more than a kilometre from any road. Choose a place nearer to the streets."
)
JUNCTION_WITHIN_PX = 8
"""A click is no more exact than this, so from afar it takes a junction that is some way off."""
JUNCTION_WITHIN_M = 30


def streets_for_pins(scene: Scene, with_a_yard: bool) -> Bools:
    """Flag the streets on which a pin may stand or, until the survey comes, the public ones."""
    if scene.facts:
        return scene.facts.survey.for_depot_or_tip if with_a_yard else scene.facts.survey.for_stops
    public: Bools = scene.streets.rank != MINOR
    return public if public.any() else np.ones_like(public)


def road_point_at(pointer: Pointer, streets: Bools) -> LatLon | None:
    """Return the nearest location on one of `streets`, or None if that is far away."""
    shapes, view = pointer.scene.streets, pointer.view
    per_metre = 1 / (view.scale * view.metres_per_px)
    nearest = shapes.nearest_point(pointer.point, streets, FARTHEST_M * per_metre)
    if nearest is None:
        return None
    junction = shapes.nearest_junction(nearest, streets)
    reach = min(JUNCTION_WITHIN_PX / view.scale, JUNCTION_WITHIN_M * per_metre)
    return rounded_location(junction if math.dist(junction, nearest) <= reach else nearest)


def rounded_location(point: Floats) -> LatLon:
    """Convert a point to a location at OSM's precision, so that one junction is one location."""
    location = location_of(point)
    return LatLon(round(location.lat, 7), round(location.lon, 7))
