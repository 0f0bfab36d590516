"""The route's heights and loads over its distance. A click or a drag moves the truck there."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QWidget

from routeapp.arrays import Floats
from routeapp.gui.map.paint import font, path_of, pen
from routeapp.gui.map.shapes.route import RouteShapes
from routeapp.gui.state.workspace import Workspace
from routeapp.words import tr
from routeapp.words.quantities import format_load

INSET_PX = 7
"""Half the slider's handle, so that the two line up."""
CAPTION_PX = 13
SMALLEST_SPAN_M = 20
"""Keeps a level town from looking mountainous."""


class ProfileChart(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._picture: tuple[object, QPixmap] | None = None
        """The chart as last painted, with what it was painted from."""
        self.setFixedHeight(56)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAccessibleName(tr("Height profile"))
        for signal in (workspace.playback.changed, workspace.document.route_changed):
            signal.connect(self.update)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        share = (event.position().x() - INSET_PX) / (self.width() - 2 * INSET_PX)
        self._workspace.playback.seek(share * self._workspace.playback.length_m)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def paintEvent(self, _event: QPaintEvent) -> None:
        document, theme = self._workspace.document, self._workspace.display.theme
        shown, position_m = document.shown, self._workspace.playback.position_m
        if shown is None or not shown.route.length_m:
            return
        with QPainter(self) as painter:
            painter.setOpacity(1 if document.route else 0.35)
            painter.drawPixmap(0, 0, self._chart(shown))
            if position_m is not None:
                x = INSET_PX + position_m / shown.route.length_m * (self.width() - 2 * INSET_PX)
                painter.fillRect(QRectF(x - 1, CAPTION_PX, 2, self.height()), QColor(theme.text))

    def _chart(self, shown: RouteShapes) -> QPixmap:
        ratio = self.devicePixelRatioF()
        source = (shown, self.size(), ratio, self._workspace.display.theme)
        if self._picture is None or self._picture[0] != source:
            picture = QPixmap(self.size() * ratio)
            picture.setDevicePixelRatio(ratio)
            picture.fill(Qt.GlobalColor.transparent)
            with QPainter(picture) as painter:
                self._paint_chart(painter, shown)
            self._picture = source, picture
        return self._picture[1]

    def _paint_chart(self, painter: QPainter, shown: RouteShapes) -> None:
        theme, track = self._workspace.display.theme, shown.route.track
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(font(10))
        caption = QRectF(INSET_PX, 0, self.width() - 2 * INSET_PX, CAPTION_PX)
        if (known := ~np.isnan(track.height_m)).any():
            heights_m = track.height_m[known]
            low_m, high_m = heights_m.min(), heights_m.max()
            shares = (heights_m - low_m) / max(high_m - low_m, SMALLEST_SPAN_M)
            line = self._line(shown, track.distance_m[known], shares)
            ground = [(line[-1, 0], self.height()), (line[0, 0], self.height())]
            painter.fillPath(path_of(np.vstack([line, ground])), QColor(theme.accent_soft))
            painter.strokePath(path_of(line), pen(theme.accent, 1))
            painter.setPen(QColor(theme.accent))
            text = tr("Height {low:z,.0f} to {high:z,.0f} m", low=low_m, high=high_m)
            painter.drawText(caption, text)
        if shown.loads:
            distances_m, loads_kg = shown.loads
            line = self._line(shown, distances_m, loads_kg / max(loads_kg.max(), 1))
            painter.strokePath(path_of(line), pen(theme.text, 1.2))
            painter.setPen(QColor(theme.text))
            text = tr("Load up to {load}", load=format_load(loads_kg.max()))
            painter.drawText(caption, Qt.AlignmentFlag.AlignRight, text)

    def _line(self, shown: RouteShapes, distances_m: Floats, shares: Floats) -> Floats:
        """Return the pixels of a line at these `shares` of the chart's height, resampled to fit."""
        samples_m = np.linspace(0, shown.route.length_m, self.width() // 2)
        x = np.linspace(INSET_PX, self.width() - INSET_PX, len(samples_m))
        rise = np.interp(samples_m, distances_m, shares) * (self.height() - CAPTION_PX - 4)
        return np.column_stack([x, self.height() - 3 - rise])
