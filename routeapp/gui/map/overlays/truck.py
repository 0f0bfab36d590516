"""The truck during playback, with the road just behind it or the stretch that was picked."""

import math

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from routeapp.gui.map.paint import path_of, pen
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport
from routeapp.gui.route.playback import Playback

TRAIL_PX = 170


def paint_truck(painter: QPainter, scene: Scene, view: Viewport, playback: Playback) -> None:
    route, theme, position_m = scene.played, scene.theme, playback.position_m
    if route is None or position_m is None:
        return
    trail_m = (max(position_m - TRAIL_PX * view.metres_per_px, 0), position_m)
    from_m, to_m = playback.stretch_m or trail_m
    trail = path_of(view.to_screen(route.stretch(from_m, to_m)))
    width = view.by_zoom(3, 5, 8)
    painter.strokePath(trail, pen(theme.text, width + 2))
    painter.strokePath(trail, pen(theme.selected, width))
    reach = 5 / view.scale
    (east, south), *_ = route.lines.headings(np.array([route.along(position_m) + reach]), 2 * reach)
    painter.save()
    painter.translate(view.pixel(route.point_at(position_m)))
    painter.rotate(math.degrees(math.atan2(south, east)))
    painter.setPen(pen(theme.panel, 1.5))
    painter.setBrush(QColor(theme.text))
    painter.drawRoundedRect(QRectF(5, -7, 11, 14), 4, 4)
    painter.drawRoundedRect(QRectF(-16, -8, 22, 16), 2.5, 2.5)
    painter.fillRect(QRectF(10.5, -4, 2.2, 8), QColor(theme.panel))
    painter.fillRect(QRectF(-12, -4, 14, 8), QColor(theme.selected))
    painter.restore()
