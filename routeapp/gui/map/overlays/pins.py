"""The depot, the tips and the pinned stops."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPolygonF

from routeapp.gui.look.theme import Theme
from routeapp.gui.map.paint import disc, pen
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport

HEAD = QPointF(0, -22)
"""From a pin's point to the centre of its head, at full size."""
HEAD_RADIUS = 13
SMALL = 0.8
"""The size of every pin but the depot's."""
_HOUSE = ((0, -7), (7, -1), (5, -1), (5, 6), (2, 6), (2, 1), (-2, 1), (-2, 6), (-5, 6), (-5, -1))
_BIN = ((-5, -2), (5, -2), (4, 7), (-4, 7))
_LID = ((-6, -4), (-6, -5), (-2, -5), (-2, -7), (2, -7), (2, -5), (6, -5), (6, -4))


def paint_pins(painter: QPainter, scene: Scene, view: Viewport) -> None:
    for location in scene.project.pinned_stops:
        stop_pin(painter, view.pixel_of(location), scene.theme)
    for location in scene.project.tips:
        tip_pin(painter, view.pixel_of(location), scene.theme)
    if scene.depot:
        depot_pin(painter, view.pixel_of(scene.depot), scene.theme)


def touches_pin(pixel: QPointF, point: QPointF, size: float = 1) -> bool:
    """Tell whether `pixel` is on a pin whose point is at `point`."""
    offset = (pixel - point) / size
    return abs(offset.x()) <= HEAD_RADIUS and HEAD.y() - HEAD_RADIUS <= offset.y() <= 4


def depot_pin(painter: QPainter, at: QPointF, theme: Theme, size: float = 1) -> None:
    painter.save()
    _drop(painter, at, size, theme.text, theme)
    _emblem(painter, (*_HOUSE, (-7, -1)), theme)
    painter.restore()


def tip_pin(painter: QPainter, at: QPointF, theme: Theme, size: float = SMALL) -> None:
    painter.save()
    _drop(painter, at, size, theme.good, theme)
    _emblem(painter, _BIN, theme)
    _emblem(painter, _LID, theme)
    painter.restore()


def stop_pin(painter: QPainter, at: QPointF, theme: Theme, size: float = SMALL) -> None:
    painter.save()
    _drop(painter, at, size, theme.accent, theme)
    disc(painter, HEAD, 4.5, theme.panel, pen(theme.panel, 1))
    painter.restore()


def _drop(painter: QPainter, at: QPointF, size: float, fill: str, theme: Theme) -> None:
    """Draw a pin's body, and leave the painter at the pin's point and scale."""
    body = QPainterPath(QPointF())
    body.arcTo(-HEAD_RADIUS, HEAD.y() - HEAD_RADIUS, 2 * HEAD_RADIUS, 2 * HEAD_RADIUS, -36, 252)
    body.closeSubpath()
    painter.translate(at)
    painter.scale(size, size)
    painter.strokePath(body, pen(theme.panel, 3.5))
    painter.fillPath(body, QColor(fill))


def _emblem(painter: QPainter, corners: tuple[tuple[int, int], ...], theme: Theme) -> None:
    painter.setPen(pen(theme.panel, 0.6))
    painter.setBrush(QColor(theme.panel))
    painter.drawPolygon(QPolygonF([HEAD + QPointF(x, y) for x, y in corners]))
