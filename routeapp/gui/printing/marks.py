"""The numbers that tie a map to its list, set where they hide neither the route nor each other."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from routeapp.arrays import Floats, Ints
from routeapp.gui.look.theme import LIGHT, translucent
from routeapp.gui.map.paint import disc, pen
from routeapp.gui.map.viewport import Viewport
from routeapp.gui.printing.text import CENTRE, Style

BADGE_NUMBER = Style(10, LIGHT.panel, bold=True)
STOP_NUMBER = Style(10, LIGHT.route, bold=True)
BADGE_HEIGHT_PX = 14
_GAPS_PX = np.array([5, 11, 19, 30, 44, 60])
"""How far from its place a number may be set."""
_BEARINGS = np.radians(np.arange(0, 360, 22.5) - 45)
_OUTWARD = np.column_stack([np.cos(_BEARINGS), np.sin(_BEARINGS)])


def badge_width(text: str) -> float:
    return max(BADGE_NUMBER.width(text) + 6, BADGE_HEIGHT_PX)


def badge(painter: QPainter, centre: QPointF, text: str, colour: str = LIGHT.text) -> None:
    rect = _around(centre, badge_width(text), BADGE_HEIGHT_PX)
    _plate(painter, rect, QColor(colour))
    BADGE_NUMBER.line(painter, rect, text, CENTRE)


def stop_dot(painter: QPainter, at: QPointF) -> None:
    disc(painter, at, 3.6, LIGHT.panel, pen(LIGHT.route, 1.8))


class Labeller:
    """Sets numbers on one map. `avoid` holds the pixels that are better left uncovered."""

    def __init__(self, painter: QPainter, view: Viewport, avoid: Floats) -> None:
        self._painter, self._avoid = painter, avoid
        self._size = np.array([view.width, view.height])
        self._taken = np.empty((0, 4))

    def reserve(self, rect: QRectF) -> None:
        """Keep later numbers off this rectangle."""
        box = [rect.center().x(), rect.center().y(), rect.width() / 2, rect.height() / 2]
        self._taken = np.vstack([self._taken, box])

    def badge(self, pixel: Floats, text: str, colour: str = LIGHT.text) -> None:
        rect = self._place(pixel, badge_width(text), BADGE_HEIGHT_PX, colour)
        badge(self._painter, rect.center(), text, colour)

    def stop_number(self, pixel: Floats, text: str) -> None:
        rect = self._place(pixel, STOP_NUMBER.width(text) + 2, 11, LIGHT.route)
        _plate(self._painter, rect, translucent(LIGHT.panel, 0.9))
        STOP_NUMBER.line(self._painter, rect, text, CENTRE)

    def _place(self, pixel: Floats, width: float, height: float, colour: str) -> QRectF:
        """Reserve and return the best spot around `pixel`, and draw a line to it."""
        half = np.array([width, height]) / 2
        to_edge = _OUTWARD / (abs(_OUTWARD) / half).max(axis=1, keepdims=True)
        centres = pixel + to_edge + _GAPS_PX[:, None, None] * _OUTWARD
        costs = _GAPS_PX[:, None] + self._harm(centres.reshape(-1, 2), half).reshape(
            centres.shape[:2]
        )
        gap, bearing = np.unravel_index(np.argmin(costs), costs.shape)

        rect = _around(QPointF(*centres[gap, bearing].tolist()), width, height)
        self.reserve(rect)
        start, end = pixel + 4 * _OUTWARD[bearing], centres[gap, bearing] - to_edge[bearing]
        self._painter.setPen(pen(colour, 0.8))
        self._painter.drawLine(QPointF(*start.tolist()), QPointF(*end.tolist()))
        return rect

    def _harm(self, centres: Floats, half: Floats) -> Floats:
        """Rate what a number would hide at each spot, in pixels of extra distance."""
        hidden = _overlaps(centres, half + 2, self._avoid, np.zeros(2))
        clashes = _overlaps(centres, half + 1, self._taken[:, :2], self._taken[:, 2:])
        outside = ((centres < half) | (centres > self._size - half)).any(axis=1)
        return (4 * hidden + 500 * (clashes + outside)).astype(np.float64)


def _overlaps(centres: Floats, half: Floats, others: Floats, other_halves: Floats) -> Ints:
    """Count how many other boxes each box touches. A box is its centre and half its size."""
    reach_x, reach_y = (half + other_halves).T
    across = abs(centres[:, :1] - others[:, 0]) < reach_x
    counts: Ints = (across & (abs(centres[:, 1:] - others[:, 1]) < reach_y)).sum(axis=1)
    return counts


def _around(centre: QPointF, width: float, height: float) -> QRectF:
    return QRectF(centre.x() - width / 2, centre.y() - height / 2, width, height)


def _plate(painter: QPainter, rect: QRectF, colour: QColor) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.drawRoundedRect(rect, 3, 3)
