"""Marks on the streets that the planner has changed, drawn, given to a round or closed."""

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from routeapp.gui.look.theme import Theme
from routeapp.gui.map.paint import disc, pen, spread_out, stroke
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport

GIVEN_DASHES = (0.6, 1.4)


def paint_edits(painter: QPainter, scene: Scene, view: Viewport) -> None:
    halo = pen(scene.theme.edited, view.by_zoom(9, 14, 22))
    stroke(painter, view, scene.streets.lines, scene.streets.mask(scene.edited_streets), halo)


def paint_given(painter: QPainter, scene: Scene, view: Viewport) -> None:
    """Dot the streets that have a day or a truck. A halo would hide their round's colour."""
    dotted = pen(scene.theme.text, view.by_zoom(1.6, 2.4, 3), GIVEN_DASHES)
    stroke(painter, view, scene.streets.lines, scene.streets.mask(scene.given_streets), dotted)


def closed_streets(scene: Scene) -> list[int]:
    """Return the streets that are closed in at least one direction."""
    return [
        scene.project.network.index_of[key]
        for key, edit in scene.project.edits.items()
        if edit.forward.closed or edit.backward.closed
    ]


def paint_closures(painter: QPainter, scene: Scene, view: Viewport) -> None:
    lines = scene.streets.lines
    places = lines.at(lines.middles(np.array(closed_streets(scene), dtype=np.intp)))
    for place in places[spread_out(view, places, 18)]:
        no_entry_sign(painter, view.pixel(place), scene.theme)


def no_entry_sign(painter: QPainter, at: QPointF, theme: Theme) -> None:
    disc(painter, at, 7, theme.unreachable, pen(theme.panel, 1.4))
    painter.setPen(pen(theme.panel, 2.2))
    painter.drawLine(at - QPointF(3.2, 0), at + QPointF(3.2, 0))
