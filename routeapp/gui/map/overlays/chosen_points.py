"""Rings round the selected points, and a card of facts for the one under the pointer."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from routeapp.arrays import Ints
from routeapp.gui.map.layers.points import dot_radius
from routeapp.gui.map.overlays.hover import paint_card
from routeapp.gui.map.paint import pen, segments, spread_out
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport
from routeapp.gui.points.descriptions import point_lines

MOST_RINGS = 150
"""They are painted on the UI thread, so those of a large selection are spread out."""


def paint_chosen_points(painter: QPainter, scene: Scene, view: Viewport, chosen: Ints) -> None:
    if scene.points is None or not len(chosen):
        return
    xy, theme, radius = scene.points.xy, scene.theme, dot_radius(view) + 4.5
    chosen = chosen[view.shows(xy[chosen])]
    if len(chosen) > MOST_RINGS:
        sample = chosen[:: len(chosen) // (20 * MOST_RINGS) + 1]
        spacing_px = np.sqrt(view.width * view.height / MOST_RINGS)
        chosen = sample[spread_out(view, xy[sample], spacing_px)]
    elif lifts := scene.lifts:
        own = np.isin(lifts.point, chosen)
        ends = view.to_screen(xy[lifts.point[own]]), view.to_screen(lifts.truck_xy[own])
        segments(painter, *ends, pen(theme.text, 1.8))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for ring in (pen(theme.text, 5), pen(theme.selected, 3)):
        painter.setPen(ring)
        for x, y in view.to_screen(xy[chosen]).tolist():
            painter.drawEllipse(QPointF(x, y), radius, radius)


def paint_point_hover(
    painter: QPainter, scene: Scene, view: Viewport, index: int, at: QPointF
) -> None:
    if index < len(scene.project.points):
        paint_chosen_points(painter, scene, view, np.array([index]))
        paint_card(painter, scene.theme, view, point_lines(scene, index), at)
