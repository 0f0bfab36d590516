"""The legend as a card in the map's bottom left corner, in as many columns as it needs to fit."""

import math

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPixmap

from routeapp.gui.look.theme import Theme
from routeapp.gui.map.overlays.legend import Detail, LegendEntry, legend_entries
from routeapp.gui.map.paint import card, font
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport
from routeapp.words.language import Language, current_language

ROW_PX = 19
SYMBOL_PX = 42
PADDING_PX = 7
MARGIN_PX = 12
NOTES_PX = 60
"""Kept free at the top of the map, for a hint or a message."""

Columns = list[list[LegendEntry]]


def paint_legend(painter: QPainter, scene: Scene, view: Viewport) -> None:
    if columns := _columns(legend_entries(scene, Detail.of(scene, view)), _most_rows(view)):
        _paint_columns(painter, scene.theme, columns, _place(_size_of(columns), view))


class CachedLegend:
    """The legend as an image, painted once for each scene.

    Painting it takes half of a frame's time.
    """

    def __init__(self) -> None:
        self.rect = QRectF()
        """Where it was last painted."""
        self._painted_for: tuple[tuple[Scene, Detail, int, float], Language] | None = None
        self._picture = QPixmap()

    def paint(
        self, painter: QPainter, scene: Scene, view: Viewport, clear_of: QRectF | None
    ) -> None:
        """Paint it in the bottom left corner, or beside `clear_of` if that reaches down so far."""
        ratio = painter.device().devicePixelRatioF()
        source = scene, Detail.of(scene, view), _most_rows(view), ratio
        if (source, current_language()) != self._painted_for:
            self._painted_for = source, current_language()
            self._picture = _picture_of(*source)
        self.rect = _place(self._picture.deviceIndependentSize(), view)
        if clear_of is not None and self.rect.intersects(clear_of):
            self.rect.moveLeft(clear_of.right() + 8)
        painter.drawPixmap(self.rect.topLeft(), self._picture)


def _picture_of(scene: Scene, detail: Detail, most_rows: int, pixel_ratio: float) -> QPixmap:
    if not (columns := _columns(legend_entries(scene, detail), most_rows)):
        return QPixmap()
    size = _size_of(columns)
    picture = QPixmap((size * pixel_ratio).toSize())
    picture.setDevicePixelRatio(pixel_ratio)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        _paint_columns(painter, scene.theme, columns, QRectF(QPointF(), size))
    return picture


def _most_rows(view: Viewport) -> int:
    return max(int(view.height - NOTES_PX - MARGIN_PX - 2 * PADDING_PX) // ROW_PX, 1)


def _columns(entries: list[LegendEntry], most_rows: int) -> Columns:
    """Spread the entries over as few columns as will do, of about one length."""
    if not entries:
        return []
    rows = math.ceil(len(entries) / math.ceil(len(entries) / most_rows))
    return [entries[first : first + rows] for first in range(0, len(entries), rows)]


def _width_of(column: list[LegendEntry]) -> int:
    metrics = QFontMetricsF(font(11))
    return round(SYMBOL_PX + 12 + max(metrics.horizontalAdvance(entry.text) for entry in column))


def _size_of(columns: Columns) -> QSizeF:
    return QSizeF(sum(map(_width_of, columns)), ROW_PX * len(columns[0]) + 2 * PADDING_PX)


def _place(size: QSizeF, view: Viewport) -> QRectF:
    return QRectF(QPointF(MARGIN_PX, view.height - MARGIN_PX - size.height()), size)


def _paint_columns(painter: QPainter, theme: Theme, columns: Columns, rect: QRectF) -> None:
    card(painter, rect, theme)
    left = rect.left()
    for column in columns:
        width = _width_of(column)
        for row, (text, symbol) in enumerate(column):
            line = QRectF(left, rect.top() + PADDING_PX + row * ROW_PX, width, ROW_PX)
            if symbol:
                symbol(painter, QPointF(left + 22, line.center().y()))
            painter.setFont(font(11, bold=not symbol))
            painter.setPen(QColor(theme.text))
            indented = line.adjusted(SYMBOL_PX if symbol else 11, 0, 0, 0)
            painter.drawText(indented, Qt.AlignmentFlag.AlignVCenter, text)
        left += width
