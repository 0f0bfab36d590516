"""The route's heights over its distance. A click or a drag moves the truck there."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QWidget

from routeapp.arrays import Floats
from routeapp.gui.look.theme import translucent
from routeapp.gui.map.paint import disc, font, path_of, pen
from routeapp.gui.state.workspace import Workspace
from routeapp.planning.route import Track

INSET_PX = 7
"""Half the slider's handle, so that the two line up."""
SMALLEST_SPAN_M = 20
"""Keeps a level town from looking mountainous."""


class Profile(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._picture: tuple[object, QPixmap] | None = None
        """The chart as last painted, with what it was painted from."""
        self.setFixedHeight(50)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAccessibleName("Height profile")
        for signal in (workspace.playback.changed, workspace.document.route_changed):
            signal.connect(self.update)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        share = (event.position().x() - INSET_PX) / (self.width() - 2 * INSET_PX)
        self._workspace.playback.seek(share * self._workspace.playback.length_m)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def paintEvent(self, _event: QPaintEvent) -> None:
        document, theme = self._workspace.document, self._workspace.display.theme
        track = document.planned.route.track if document.planned else None
        with QPainter(self) as painter:
            if track is None or np.isnan(track.height_m).all() or not track.distance_m[-1]:
                painter.setPen(QColor(theme.faint))
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, "Height profile")
                return
            painter.setOpacity(1 if document.route else 0.35)
            painter.drawPixmap(0, 0, self._chart(track))
            if (position_m := self._workspace.playback.position_m) is not None:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                at = QPointF(*self._pixels(track, np.array([position_m]))[0].tolist())
                painter.setPen(pen(theme.text, 1))
                painter.drawLine(at, QPointF(at.x(), self.height()))
                disc(painter, at, 3.5, theme.selected, pen(theme.text, 1.4))

    def _chart(self, track: Track) -> QPixmap:
        ratio = self.devicePixelRatioF()
        source = (track, self.size(), ratio, self._workspace.display.theme)
        if self._picture is None or self._picture[0] != source:
            picture = QPixmap(self.size() * ratio)
            picture.setDevicePixelRatio(ratio)
            picture.fill(Qt.GlobalColor.transparent)
            with QPainter(picture) as painter:
                self._paint_chart(painter, track)
            self._picture = source, picture
        return self._picture[1]

    def _paint_chart(self, painter: QPainter, track: Track) -> None:
        theme = self._workspace.display.theme
        line = self._pixels(track, np.linspace(0, track.distance_m[-1], self.width() // 2))
        ground = [(line[-1, 0], self.height()), (line[0, 0], self.height())]
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillPath(path_of(np.vstack([line, ground])), QColor(theme.accent_soft))
        painter.strokePath(path_of(line), pen(theme.accent, 1))
        painter.setFont(font(10))
        painter.setPen(QColor(theme.muted))
        text = f"{np.nanmin(track.height_m):,.0f} to {np.nanmax(track.height_m):,.0f} m"
        place = QRectF(INSET_PX, 0, painter.fontMetrics().horizontalAdvance(text) + 6, 13)
        painter.fillRect(place, translucent(theme.panel, 0.75))
        painter.drawText(place, text)

    def _pixels(self, track: Track, distances_m: Floats) -> Floats:
        known = ~np.isnan(track.height_m)
        heights_m = track.height_m[known]
        span_m = max(np.ptp(heights_m), SMALLEST_SPAN_M)
        rise = (
            np.interp(distances_m, track.distance_m[known], heights_m) - heights_m.min()
        ) / span_m
        x = INSET_PX + distances_m / track.distance_m[-1] * (self.width() - 2 * INSET_PX)
        return np.column_stack([x, self.height() - 4 - rise * (self.height() - 9)])
