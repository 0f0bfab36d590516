"""The stops: dots from afar, and their numbers in driving order from close by."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from routeapp.gui.map.layers.points import is_clustered
from routeapp.gui.map.paint import disc, pen, spread_out, tag
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport

DOTS_WITHIN_M_PER_PX = 9
NUMBERS_WITHIN_M_PER_PX = 1.0


def paint_stops(painter: QPainter, scene: Scene, view: Viewport) -> None:
    if scene.route is None or scene.colouring != "service":
        return
    if view.metres_per_px > DOTS_WITHIN_M_PER_PX or scene.is_overview(view):
        return
    if scene.points and is_clustered(scene, view):
        return
    route, fill, radius = scene.route, scene.theme.panel, view.by_zoom(1.2, 3.1, 5)
    colours = [scene.ink(scene.round_colour(index)) for index in range(route.round_count)]
    rims = [pen(colour, radius / 2) for colour in colours]
    shown = spread_out(view, route.stops, radius)
    pixels = view.to_screen(route.stops[shown]).tolist()
    for (x, y), index in zip(pixels, route.stop_round[shown].tolist(), strict=True):
        disc(painter, QPointF(x, y), radius, fill, rims[index])
    if view.metres_per_px < NUMBERS_WITHIN_M_PER_PX:
        for place in spread_out(view, route.stops, 26):
            number, colour = route.stop_numbers[place], colours[route.stop_round[place]]
            tag(painter, view.pixel(route.stops[place]), str(number), fill, colour)
