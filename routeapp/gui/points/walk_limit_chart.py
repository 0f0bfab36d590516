"""One measure against the walking limit, as a small chart."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QWidget

from routeapp.gui.map.paint import disc, font, pen
from routeapp.gui.points.walk_limits import KERB, LIMITS_M
from routeapp.gui.state.display import Display
from routeapp.words import tr
from routeapp.words.quantities import format_length

AXIS_TICKS_M = (KERB, 100.0, 200.0, 300.0)
HEADROOM = 1.08
Align = Qt.AlignmentFlag


def limit_in_words(limit_m: float) -> str:
    return tr("Kerb") if limit_m == KERB else format_length(limit_m)


class WalkLimitChart(QWidget):
    """A line chart whose scale starts at zero, so that a small saving looks small."""

    chosen = Signal(float)

    def __init__(self, title: str, words: Callable[[float], str], display: Display) -> None:
        super().__init__()
        self.values: Mapping[float, float] = {}
        """By walking limit."""
        self._title, self._words, self._display = title, words, display
        self._incomplete: Sequence[float] = ()
        self._selected: float | None = None
        self.setMinimumSize(170, 150)
        self.setAccessibleName(tr("{measure} against the walking limit", measure=title))

    def show_values(
        self, values: Mapping[float, float], incomplete: Sequence[float], selected: float | None
    ) -> None:
        """Draw values by limit, hollow for the `incomplete`, which serve fewer than the kerb."""
        self.values, self._incomplete, self._selected = values, incomplete, selected
        self.update()

    def paintEvent(self, _event: QPaintEvent) -> None:
        theme, plot = self._display.theme, self._plot
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_axes(painter)
            if self._selected is not None and self._selected in self.values:
                x = self._x(self._selected)
                painter.setPen(pen(theme.selected, 3))
                painter.drawLine(QPointF(x, plot.top()), QPointF(x, plot.bottom()))
            top = HEADROOM * max(self.values.values(), default=0) or 1
            places = {
                limit_m: QPointF(self._x(limit_m), plot.bottom() - plot.height() * value / top)
                for limit_m, value in sorted(self.values.items())
            }
            painter.setPen(pen(theme.accent, 2))
            painter.drawPolyline(QPolygonF(list(places.values())))
            for limit_m, place in places.items():
                fill = theme.panel if limit_m in self._incomplete else theme.accent
                disc(painter, place, 3.4, fill, pen(theme.accent, 1.6))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.values:
            x = event.position().x()
            self.chosen.emit(min(self.values, key=lambda limit_m: abs(self._x(limit_m) - x)))

    @property
    def _plot(self) -> QRectF:
        return QRectF(self.rect()).adjusted(16, 26, -20, -20)

    def _x(self, limit_m: float) -> float:
        return self._plot.left() + self._plot.width() * limit_m / LIMITS_M[-1]

    def _paint_axes(self, painter: QPainter) -> None:
        theme, plot = self._display.theme, self._plot
        heading = QRectF(plot.left() - 4, 0, plot.width() + 8, 20)
        painter.setFont(font(12, bold=True))
        painter.setPen(QColor(theme.text))
        painter.drawText(heading, Align.AlignVCenter, self._title)
        painter.setFont(font(11))
        if self._selected is not None and self._selected in self.values:
            value = self._words(self.values[self._selected])
            painter.drawText(heading, Align.AlignVCenter | Align.AlignRight, value)
        for limit_m in AXIS_TICKS_M:
            x = self._x(limit_m)
            painter.setPen(pen(theme.border, 1))
            painter.drawLine(QPointF(x, plot.top()), QPointF(x, plot.bottom()))
            painter.setPen(QColor(theme.muted))
            below = QRectF(x - 30, plot.bottom() + 3, 60, 16)
            painter.drawText(below, Align.AlignCenter, limit_in_words(limit_m))
        painter.setPen(pen(theme.faint, 1))
        painter.drawLine(plot.bottomLeft(), plot.bottomRight())
