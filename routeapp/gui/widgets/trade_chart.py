"""What some plans gain against what they ask of residents, as a small chart."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QWidget

from routeapp.gui.map.paint import disc, font, pen
from routeapp.gui.state.display import Display
from routeapp.gui.widgets.basic import tooltip
from routeapp.words import tr

HEADROOM = 1.08
REACH_PX = 24
"""How far to the side of a mark a click still chooses it."""
LINE_PX = 16
Align = Qt.AlignmentFlag


class ChartAxis(NamedTuple):
    name: str
    ticks: Mapping[float, str]
    """The last is the axis's end. It begins at zero."""
    scale: Callable[[float], float] = float
    is_named: bool = False
    """Whether the name is written under it, and not only given to screen readers."""


class ChartMark(NamedTuple):
    x: float
    value: float
    is_hollow: bool = False
    label: str = ""
    tip: str = ""


class TradeChart(QWidget):
    """A line chart whose scale includes zero, so that a small saving looks small."""

    chosen = Signal(float)
    """Carries the key of the mark that was clicked."""

    def __init__(
        self, title: str, words: Callable[[float], str], axis: ChartAxis, display: Display
    ) -> None:
        super().__init__()
        self._marks: Mapping[float, ChartMark] = {}
        self._title, self._words, self._axis, self._display = title, words, axis, display
        self._selected: float | None = None
        self.setMinimumSize(170, 150)
        self.setMouseTracking(True)
        self.setAccessibleName(tr("{measure}, by: {axis}", measure=title, axis=axis.name))

    @property
    def values(self) -> dict[float, float]:
        return {key: mark.value for key, mark in self._marks.items()}

    @property
    def places(self) -> dict[float, QPointF]:
        """Return where each mark is drawn."""
        marks = self._marks.items()
        return {key: QPointF(self._x(mark.x), self._y(mark.value)) for key, mark in marks}

    def show_marks(self, marks: Mapping[float, ChartMark], selected: float | None) -> None:
        self._marks, self._selected = marks, selected if selected in marks else None
        self.update()

    def paintEvent(self, _event: QPaintEvent) -> None:
        theme, plot, places = self._display.theme, self._plot, self.places
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_axes(painter)
            if self._selected is not None:
                x = places[self._selected].x()
                painter.setPen(pen(theme.selected, 3))
                painter.drawLine(QPointF(x, plot.top()), QPointF(x, plot.bottom()))
            painter.setPen(pen(theme.accent, 2))
            painter.drawPolyline(QPolygonF(sorted(places.values(), key=QPointF.x)))
            for key, place in places.items():
                mark = self._marks[key]
                fill = theme.panel if mark.is_hollow else theme.accent
                disc(painter, place, 4.5 if mark.label else 3.4, fill, pen(theme.accent, 1.6))
            self._paint_labels(painter, places)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        key = self._key_at(event.position())
        if key is not None and event.button() == Qt.MouseButton.LeftButton:
            self.chosen.emit(key)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        key, shapes = self._key_at(event.position()), Qt.CursorShape
        self.setCursor(shapes.ArrowCursor if key is None else shapes.PointingHandCursor)
        self.setToolTip("" if key is None else tooltip(self._marks[key].tip))

    def _key_at(self, at: QPointF) -> float | None:
        """Return the key of the nearest mark. Height counts little: a click above one will do."""
        gaps = {key: place - at for key, place in self.places.items()}
        near = (key for key in self._selected_first() if abs(gaps[key].x()) <= REACH_PX)
        return min(near, key=lambda key: abs(gaps[key].x()) + abs(gaps[key].y()) / 10, default=None)

    def _selected_first(self) -> list[float]:
        """List the keys in the order in which marks that coincide are labelled and chosen."""
        return sorted(self._marks, key=lambda key: (key != self._selected, key))

    @property
    def _plot(self) -> QRectF:
        above_px = LINE_PX * any(mark.label for mark in self._marks.values())
        below_px = LINE_PX * self._axis.is_named
        return QRectF(self.rect()).adjusted(16, 26 + above_px, -20, -20 - below_px)

    def _x(self, x: float) -> float:
        plot, scale = self._plot, self._axis.scale
        return plot.left() + plot.width() * scale(x) / scale(max(self._axis.ticks))

    def _y(self, value: float) -> float:
        values, plot = [0.0, *self.values.values()], self._plot
        low, high = HEADROOM * min(values), HEADROOM * max(values)
        return plot.bottom() - plot.height() * (value - low) / (high - low or 1)

    def _paint_axes(self, painter: QPainter) -> None:
        theme, plot = self._display.theme, self._plot
        heading = QRectF(plot.left() - 4, 0, plot.width() + 8, 20)
        painter.setFont(font(12, bold=True))
        painter.setPen(QColor(theme.text))
        painter.drawText(heading, Align.AlignVCenter, self._title)
        painter.setFont(font(11))
        if self._selected is not None:
            value = self._words(self._marks[self._selected].value)
            painter.drawText(heading, Align.AlignVCenter | Align.AlignRight, value)
        for tick, text in self._axis.ticks.items():
            x = self._x(tick)
            painter.setPen(pen(theme.border, 1))
            painter.drawLine(QPointF(x, plot.top()), QPointF(x, plot.bottom()))
            painter.setPen(QColor(theme.muted))
            painter.drawText(
                QRectF(x - 30, plot.bottom() + 3, 60, LINE_PX), Align.AlignCenter, text
            )
        if self._axis.is_named:
            below = QRectF(plot.left(), plot.bottom() + 3 + LINE_PX, plot.width(), LINE_PX)
            painter.drawText(below, Align.AlignCenter, self._axis.name)
        painter.setPen(pen(theme.faint, 1))
        painter.drawLine(QPointF(plot.left(), self._y(0)), QPointF(plot.right(), self._y(0)))

    def _paint_labels(self, painter: QPainter, places: Mapping[float, QPointF]) -> None:
        """Write each label over its mark, but for those that would cover another."""
        painter.setPen(QColor(self._display.theme.text))
        taken: list[QRectF] = []
        for key in self._selected_first():
            text, place = self._marks[key].label, places[key]
            width = painter.fontMetrics().horizontalAdvance(text) + 4
            left = min(max(place.x() - width / 2, 0), self.width() - width)
            box = QRectF(left, place.y() - LINE_PX - 6, width, LINE_PX)
            if text and not any(map(box.intersects, taken)):
                painter.fillRect(box.adjusted(0, 2, 0, -1), QColor(self._display.theme.panel))
                painter.drawText(box, Align.AlignCenter, text)
                taken.append(box)
