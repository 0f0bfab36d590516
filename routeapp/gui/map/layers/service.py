"""How the streets off the route fare: collected from a corner, or out of reach."""

import numpy as np
from PySide6.QtGui import QPainter

from routeapp.gui.look.theme import blend
from routeapp.gui.map.paint import pen, stroke
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport

UNREACHABLE_DASHES = (1.8, 1.0)


def paler(scene: Scene, colour: str) -> str:
    return blend(colour, scene.theme.land, 0.5)


def paint_service(painter: QPainter, scene: Scene, view: Viewport) -> None:
    if scene.route is None or scene.colouring != "service":
        return
    theme, lines, route = scene.theme, scene.streets.lines, scene.route
    # A street may be driven only in part, so the route is painted over this and not instead.
    width = view.by_zoom(0.9, 1.9, 3.5)
    if scene.by_round:
        # A street with points may run on far beyond the last of them.
        drawn = (route.covered | (not len(scene.project.points))) & (route.street_round >= 0)
        for number in np.unique(route.street_colours[drawn]).tolist():
            pale = pen(scene.ink(paler(scene, theme.truck(number))), width)
            stroke(painter, view, lines, drawn & (route.street_colours == number), pale)
    else:
        stroke(painter, view, lines, route.covered, pen(scene.ink(theme.corner), width))
    unreachable = pen(scene.ink(theme.unreachable), view.by_zoom(1.6, 3, 5), UNREACHABLE_DASHES)
    stroke(painter, view, lines, route.unreachable, unreachable)
