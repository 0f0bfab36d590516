"""The zones that fix a day, each with its border and its day."""

import numpy as np
import shapely
from PySide6.QtGui import QPainter

from routeapp.gui.app.ui_priority import wait_for_ui
from routeapp.gui.map.layers.district import outline_of
from routeapp.gui.map.paint import pen, spread_out, tag
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport
from routeapp.project.calendar.descriptions import days_in_words
from routeapp.project.calendar.weekdays import days_as_data, parse_days
from routeapp.project.week import DayZone

ZONE_DASHES = (3.0, 2.0)


def paint_day_zones(painter: QPainter, scene: Scene, view: Viewport) -> None:
    zones = [zone for zone in scene.project.day_zones if not zone.area.is_empty]
    if not zones:
        return
    theme, (left, top, right, bottom) = scene.theme, view.box
    west, south, east, north = shapely.bounds([zone.area for zone in zones]).T
    low, high = scene.streets.to_world(north, west), scene.streets.to_world(south, east)
    in_view = ((low <= (right, bottom)) & (high >= (left, top))).all(axis=1)
    zones = [zones[index] for index in np.flatnonzero(in_view)]
    for zone in zones:
        wait_for_ui()
        border = outline_of(zone.area.simplify(view.metres_per_px / 200_000), view)
        painter.strokePath(border, pen(theme.text, 1.3, ZONE_DASHES))
    lon, lat = shapely.get_coordinates(shapely.point_on_surface([zone.area for zone in zones])).T
    middles = scene.streets.to_world(lat, lon)
    for index in spread_out(view, middles, 90).tolist():
        tag(painter, view.pixel(middles[index]), _days_of(zones[index]), theme.panel, theme.text)


def _days_of(zone: DayZone) -> str:
    """Word a zone's days in the current language, unless they are in the user's own spelling."""
    days = parse_days(zone.day)
    return str(days_in_words(days)) if zone.day == days_as_data(days) else zone.day
