"""The route along the real shapes of its streets, with arrows in the direction driven."""

import numpy as np
from PySide6.QtGui import QPainter

from routeapp.gui.look.theme import blend
from routeapp.gui.map.paint import arrowheads, pen, spread_out, stroke
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport

ARROW_SPACING_PX = 64
LEAST_ROUND_PX = 3.0
"""A thinner round is lost among a city's streets, where it only passes through."""


def paint_route(painter: QPainter, scene: Scene, view: Viewport) -> None:
    if scene.route is None:
        return
    theme, lines, kerbside = scene.theme, scene.route.lines, scene.route.kerbside
    every_step = np.ones_like(kerbside)
    if scene.colouring != "service":
        # A hairline leaves the colours of the streets to be seen.
        thin = pen(scene.ink(theme.text), view.by_zoom(0.4, 1, 2))
        stroke(painter, view, lines, every_step, thin)
        return
    width = view.by_zoom(1.4, 3.2, 6)
    if scene.is_overview(view):
        return
    if scene.by_round:
        colours = scene.route.round_colours[scene.route.step_round]
        width = max(width, LEAST_ROUND_PX)
        passing = width / 2 if kerbside.any() else width
        for steps, line_px in ((~kerbside, passing), (kerbside, width)):
            for number in np.unique(colours).tolist():
                line = pen(scene.ink(theme.truck(number)), line_px)
                stroke(painter, view, lines, steps & scene.route.traced & (colours == number), line)
        return
    stroke(painter, view, lines, ~kerbside, pen(scene.ink(theme.route), width))
    stroke(painter, view, lines, kerbside, pen(scene.ink(theme.kerbside), width))


def paint_arrows(painter: QPainter, scene: Scene, view: Viewport) -> None:
    if scene.route is None or scene.is_overview(view):
        return
    theme, lines = scene.theme, scene.route.lines
    spacing = ARROW_SPACING_PX / view.scale
    along = np.arange(spacing / 2, lines.along[-1], spacing)
    along = along[spread_out(view, lines.at(along), view.by_zoom(64, 34, 40))]
    pixels, headings = view.to_screen(lines.at(along)), lines.headings(along, 3 / view.scale)
    steps = np.searchsorted(lines.along[lines.last], along)
    rounds, size = scene.route.step_round[steps], view.by_zoom(3.5, 5, 7.5)
    for index in np.unique(rounds).tolist():
        shade = 0.45 if scene.colouring == "service" else 1
        colour = scene.ink(blend(scene.round_colour(index), theme.text, shade))
        own = rounds == index
        arrowheads(painter, pixels[own], headings[own], size, colour, theme.land)
