"""The stops: dots from afar, and their numbers in driving order from close by."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from routeapp.gui.map.paint import disc, pen, spread_out, tag
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport

DOTS_WITHIN_M_PER_PX = 9
NUMBERS_WITHIN_M_PER_PX = 1.0


def paint_stops(painter: QPainter, scene: Scene, view: Viewport) -> None:
    if scene.route is None or scene.colouring != "service":
        return
    if view.metres_per_px > DOTS_WITHIN_M_PER_PX:
        return
    stops, colour, fill = scene.route.stops, scene.ink(scene.theme.route), scene.theme.panel
    radius = view.by_zoom(1.2, 3.1, 5)
    rim = pen(colour, radius / 2)
    for x, y in view.to_screen(stops[spread_out(view, stops, radius)]).tolist():
        disc(painter, QPointF(x, y), radius, fill, rim)
    if view.metres_per_px < NUMBERS_WITHIN_M_PER_PX:
        for number in spread_out(view, stops, 26):
            tag(painter, view.pixel(stops[number]), str(number + 1), fill, colour)
