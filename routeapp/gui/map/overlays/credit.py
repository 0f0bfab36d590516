"""Whose data the map shows."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from routeapp.gui.look.theme import translucent
from routeapp.gui.map.paint import font
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport
from routeapp.streets.online.tiles import ATTRIBUTION
from routeapp.words import tr


def credit_of(scene: Scene) -> str:
    map_credit = scene.project.network.credit  # It is kept in English, like `ATTRIBUTION`.
    credits = [tr(map_credit)]
    if scene.tiles and ATTRIBUTION not in map_credit:
        credits.append(tr("Base map {credit}", credit=tr(ATTRIBUTION)))
    return " · ".join(credits)


def paint_credit(painter: QPainter, scene: Scene, view: Viewport) -> None:
    text = credit_of(scene)
    painter.setFont(font(10))
    width = QFontMetricsF(painter.font()).horizontalAdvance(text) + 14
    rect = QRectF(view.width - width, view.height - 17, width, 17)
    painter.fillRect(rect, translucent(scene.theme.panel, 0.8))
    painter.setPen(QColor(scene.theme.muted))
    painter.drawText(rect, Qt.AlignmentFlag.AlignCenter, text)
