"""How the streets off the route fare: collected from a corner, or out of reach."""

from PySide6.QtGui import QPainter

from routeapp.gui.map.paint import pen, stroke
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport

UNREACHABLE_DASHES = (1.8, 1.0)


def paint_service(painter: QPainter, scene: Scene, view: Viewport) -> None:
    if scene.route is None or scene.colouring != "service":
        return
    theme, lines, route = scene.theme, scene.streets.lines, scene.route
    # A street may be driven only in part, so the route is painted over this and not instead.
    corner = pen(scene.ink(theme.corner), view.by_zoom(0.9, 1.9, 3.5))
    stroke(painter, view, lines, route.covered, corner)
    lost = pen(scene.ink(theme.unreachable), view.by_zoom(1.6, 3, 5), UNREACHABLE_DASHES)
    stroke(painter, view, lines, route.unreachable, lost)
