"""A bar of a round length, in the bottom right corner."""

import math

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPolygonF

from routeapp.gui.look.theme import Theme, translucent
from routeapp.gui.map.paint import font, pen
from routeapp.gui.map.viewport import Viewport
from routeapp.words import tr

LONGEST_PX = 130


def round_length_m(at_most_m: float) -> float:
    """Return the largest of 1, 2 and 5 times a power of ten that is within the limit."""
    power = 10.0 ** math.floor(math.log10(at_most_m))
    return max(step * power for step in (1, 2, 5) if step * power <= at_most_m)


def paint_scale_bar(painter: QPainter, theme: Theme, view: Viewport) -> None:
    length_m = round_length_m(LONGEST_PX * view.metres_per_px)
    width = length_m / view.metres_per_px
    rect = QRectF(view.width - 16 - width, view.height - 45, width, 17)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(translucent(theme.land, 0.8))
    painter.drawRoundedRect(rect.adjusted(-4, -1, 4, 4), 4, 4)
    left, right, tick = rect.bottomLeft(), rect.bottomRight(), QPointF(0, -5)
    painter.setPen(pen(theme.text, 1.3))
    painter.drawPolyline(QPolygonF([left + tick, left, right, right + tick]))
    painter.setFont(font(11))
    if length_m >= 1000:
        text = tr("{kilometres:g} km", kilometres=length_m / 1000)
    else:
        text = tr("{metres:g} m", metres=length_m)
    painter.drawText(rect, Qt.AlignmentFlag.AlignCenter, text)
