"""The route's height against the distance driven."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from routeapp.arrays import Floats
from routeapp.gui.look.theme import LIGHT
from routeapp.gui.map.overlays.scale_bar import round_length_m
from routeapp.gui.map.paint import path_of, pen
from routeapp.gui.paper.text import CENTRE, FINE, RIGHT
from routeapp.planning.route import Route

LEAST_RANGE_M = 20.0
"""Flat country should look flat."""


def has_profile(route: Route) -> bool:
    return route.length_m > 0 and not np.isnan(route.track.height_m).all()


def paint_profile(painter: QPainter, rect: QRectF, route: Route) -> None:
    """Stretches of unknown height are left blank."""
    plot, track = rect.adjusted(44, 6, -14, -16), route.track
    low_m, high_m = float(np.nanmin(track.height_m)), float(np.nanmax(track.height_m))
    step_m = round_length_m(max(high_m - low_m, LEAST_RANGE_M) / 2)
    low_m = math.floor(low_m / step_m) * step_m
    high_m = math.ceil(max(high_m, low_m + LEAST_RANGE_M) / step_m) * step_m

    def across(distance_m: Floats) -> Floats:
        return plot.left() + plot.width() * distance_m / route.length_m

    def up(height_m: Floats) -> Floats:
        return plot.bottom() - plot.height() * (height_m - low_m) / (high_m - low_m)

    points = np.column_stack([across(track.distance_m), up(track.height_m)])
    _paint_curve(painter, points, plot.bottom())
    levels_m = np.arange(low_m, high_m + step_m / 2, step_m, dtype=np.float64)
    for level_m, y in zip(levels_m, up(levels_m), strict=True):
        painter.setPen(pen(LIGHT.faint, 0.4))
        painter.drawLine(QPointF(plot.left(), y), QPointF(plot.right(), y))
        FINE.line(painter, QRectF(rect.left(), y - 6, 40, 12), f"{level_m:,.0f} m", RIGHT)
    marks_m = np.arange(0, route.length_m, round_length_m(route.length_m / 5), dtype=np.float64)
    for mark_m, x in zip(marks_m, across(marks_m), strict=True):
        painter.setPen(pen(LIGHT.muted, 0.6))
        painter.drawLine(QPointF(x, plot.bottom()), QPointF(x, plot.bottom() + 3))
        FINE.line(
            painter, QRectF(x - 30, plot.bottom() + 4, 60, 12), f"{mark_m / 1000:g} km", CENTRE
        )


def _paint_curve(painter: QPainter, points: Floats, base: float) -> None:
    known = np.flatnonzero(~np.isnan(points[:, 1]))
    for run in np.split(points[known], np.flatnonzero(np.diff(known) > 1) + 1):
        outline = np.vstack([[run[0, 0], base], run, [run[-1, 0], base]])
        painter.fillPath(path_of(outline), QColor(LIGHT.accent_soft))
        painter.strokePath(path_of(run), pen(LIGHT.route, 1.1))
