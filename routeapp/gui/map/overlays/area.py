"""An area that has been drawn or found, and not yet put to use."""

from PySide6.QtGui import QPainter, QPainterPath

from routeapp.gui.look.theme import Theme, translucent
from routeapp.gui.map.layers.district import outline_of
from routeapp.gui.map.paint import pen
from routeapp.gui.map.viewport import Viewport
from routeapp.streets.areas import Area


def paint_area(painter: QPainter, area: Area | None, theme: Theme, view: Viewport) -> None:
    if area is not None:
        paint_outline(painter, outline_of(area, view), theme)


def paint_outline(painter: QPainter, outline: QPainterPath, theme: Theme) -> None:
    painter.fillPath(outline, translucent(theme.accent, 0.12))
    painter.strokePath(outline, pen(theme.accent, 2, (3, 2)))
