"""Each round's territory, as a filled shape under its streets."""

from collections.abc import Sequence

from PySide6.QtGui import QPainter

from routeapp.gui.app.ui_priority import wait_for_ui
from routeapp.gui.look.theme import translucent
from routeapp.gui.map.layers.district import outline_of
from routeapp.gui.map.paint import pen
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport
from routeapp.streets.areas import Area

MOST_BORDERED = 40
"""In a week with more pieces of territory, only the days are parted by a dark line."""


def paint_territories(painter: QPainter, scene: Scene, view: Viewport) -> None:
    """Fill the territories of the route, if it has several rounds or is part of one that has."""
    route = scene.route
    if route is None or not scene.by_round or scene.colouring != "service":
        return
    others = route.other_territories
    fill_areas(painter, view, others, [scene.theme.road_edge] * len(others))
    colours = [scene.ink(scene.territory_colour(piece)) for piece in route.territory_pieces]
    fill_areas(painter, view, [piece.area for piece in route.territory_pieces], colours)


def paint_borders(painter: QPainter, scene: Scene, view: Viewport) -> None:
    """Draw the territories' borders over an overview, to part neighbours of one colour."""
    if (route := scene.route) is None or not scene.is_overview(view):
        return
    areas = [piece.area for piece in route.territory_pieces]
    if route.by_day and len(areas) > MOST_BORDERED:
        areas = route.day_areas
    for area in areas:
        wait_for_ui()
        painter.strokePath(outline_of(area, view), pen(scene.ink(scene.theme.muted), 1.0))


def fill_areas(
    painter: QPainter, view: Viewport, areas: Sequence[Area], colours: Sequence[str]
) -> None:
    """Tint each area, given in longitude and latitude, and draw its border."""
    outlines = [outline_of(area, view) for area in areas]
    for outline, colour in zip(outlines, colours, strict=True):
        wait_for_ui()
        painter.fillPath(outline, translucent(colour, view.by_zoom(0.4, 0.24, 0.1)))
    for outline, colour in zip(outlines, colours, strict=True):
        wait_for_ui()
        painter.strokePath(outline, pen(translucent(colour, 0.8), 1.0))
