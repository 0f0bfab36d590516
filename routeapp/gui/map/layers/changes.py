"""Marks on the streets and points that have another day, week or truck than in the plan before."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter

from routeapp.arrays import Floats
from routeapp.gui.app.ui_priority import wait_for_ui
from routeapp.gui.look.theme import Theme, blend
from routeapp.gui.map.paint import path_of, pen, spread_out, stroke
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.shapes.changes import CHANGE_KINDS
from routeapp.gui.map.viewport import Viewport
from routeapp.route.changes import ChangeKind

MARKS_PER_CALL = 40
FEW = 30
"""So few marks keep their size from afar, where small ones would not be found."""
_OUTLINES: dict[ChangeKind, Floats] = {
    "day": 1.3 * np.array([(0, -1), (1, 0), (0, 1), (-1, 0), (0, -1)]),
    "week": 1.3 * np.array([(0, -1.15), (1, 0.65), (-1, 0.65), (0, -1.15)]),
    "truck": 0.8 * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)]),
}
"""A diamond, a triangle and a square."""


def change_colour(kind: ChangeKind, theme: Theme) -> str:
    red = theme.ramp[2 if theme.dark else 3]
    return {"day": red, "week": theme.ramp[4], "truck": theme.text}[kind]


def paint_changed_streets(painter: QPainter, scene: Scene, view: Viewport) -> None:
    """Paint a band under each changed street, which shows how far its mark reaches."""
    if (changes := scene.changes) is None:
        return
    theme, streets = scene.theme, scene.streets
    for kind in reversed(CHANGE_KINDS):
        chosen = streets.mask(changes.index[changes.are(kind) & changes.is_street])
        colour = blend(change_colour(kind, theme), theme.land, 0.6 if kind == "truck" else 0.35)
        stroke(painter, view, streets.lines, chosen, pen(colour, view.by_zoom(2, 8, 17)))


def paint_changes(painter: QPainter, scene: Scene, view: Viewport) -> None:
    """Paint the marks, the gravest on top. Leave out those that crowd one of their kind."""
    if (changes := scene.changes) is None:
        return
    for kind in reversed(CHANGE_KINDS):
        xy = changes.xy[changes.are(kind)]
        size = view.by_zoom(6, 6, 9) if len(xy) <= FEW else view.by_zoom(3.6, 4.6, 9)
        pixels = view.to_screen(xy[spread_out(view, xy, 2.6 * size)])
        change_marks(painter, pixels, kind, size, scene.theme)


def change_marks(
    painter: QPainter, pixels: Floats, kind: ChangeKind, size: float, theme: Theme
) -> None:
    """Draw a kind's mark at each pixel. That of a truck is hollow: no resident need be told."""
    outline, colour = size * _OUTLINES[kind], change_colour(kind, theme)
    fill, edge = (theme.panel, colour) if kind == "truck" else (colour, theme.panel)
    rim = pen(edge, 2.4)
    rim.setJoinStyle(Qt.PenJoinStyle.MiterJoin)
    rim.setCapStyle(Qt.PenCapStyle.SquareCap)
    for at in range(0, len(pixels), MARKS_PER_CALL):
        corners = (pixels[at : at + MARKS_PER_CALL, None] + outline).reshape(-1, 2)
        path = path_of(corners, np.arange(len(corners)) % len(outline) == 0)
        path.setFillRule(Qt.FillRule.WindingFill)
        wait_for_ui()
        painter.strokePath(path, rim)
        painter.fillPath(path, QColor(fill))
