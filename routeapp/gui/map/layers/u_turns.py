"""A sign on each U-turn. Those at dead ends are expected, and show only from close by."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter, QPainterPath

from routeapp.gui.map.paint import disc, pen, spread_out
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport

DEAD_ENDS_WITHIN_M_PER_PX = 1.5
SIGN_OFFSET = QPointF(11, -11)
"""Beside the junction, where there is often a stop."""


def paint_u_turns(painter: QPainter, scene: Scene, view: Viewport) -> None:
    if scene.route is None:
        return
    theme, size = scene.theme, view.by_zoom(0.6, 0.9, 1.1)
    kinds = [(scene.route.u_turns, theme.text, theme.panel)]
    if view.metres_per_px < DEAD_ENDS_WITHIN_M_PER_PX:
        kinds.insert(0, (scene.route.dead_end_turns, theme.panel, theme.muted))
    offset = SIGN_OFFSET * view.by_zoom(0, 0.6, 1.4)
    for places, fill, ink in kinds:
        for place in places[spread_out(view, places, 22)]:
            u_turn_sign(painter, view.pixel(place) + offset, scene.ink(fill), scene.ink(ink), size)


def u_turn_sign(painter: QPainter, at: QPointF, fill: str, ink: str, size: float) -> None:
    arrow = QPainterPath(QPointF(3, 4))
    arrow.lineTo(3, -1.5)
    arrow.arcTo(-2, -4, 5, 5, 0, 180)
    arrow.lineTo(-2, 3.5)
    arrow.moveTo(-4, 1.5)
    arrow.lineTo(-2, 3.7)
    arrow.lineTo(0, 1.5)
    painter.save()
    painter.translate(at)
    painter.scale(size, size)
    disc(painter, QPointF(), 8, fill, pen(ink, 1))
    painter.strokePath(arrow, pen(ink, 1.4))
    painter.restore()
