"""A truck's height and load against the distance driven."""

import math
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from routeapp.arrays import Floats
from routeapp.gui.look.theme import LIGHT, blend
from routeapp.gui.map.overlays.scale_bar import round_length_m
from routeapp.gui.map.paint import path_of, pen
from routeapp.gui.printing.text import CENTRE, FINE, RIGHT, Style
from routeapp.route.route import Route
from routeapp.words import tr, translatable

CAPTION = Style(10, bold=True)


class ProfilePlot(NamedTuple):
    title: str
    level_label: str
    """A template for a `value` on the vertical axis."""
    colour: str
    least_range: float
    """The least that the vertical axis spans, so that flat country looks flat."""
    distances_m: Floats
    values: Floats
    """NaN where unknown, which is left blank."""


def profiles_of(route: Route) -> list[ProfilePlot]:
    """Return the profiles of height and load, where those are known.

    A fleet has none: each of its rounds has its own.
    """
    if not route.length_m or len(route.by_truck) > 1:
        return []
    track, found = route.track, []
    if not np.isnan(track.height_m).all():
        metres = translatable("{value:,g} m")
        found.append(
            ProfilePlot(tr("Height"), metres, LIGHT.route, 20, track.distance_m, track.height_m)
        )
    if route.trips:
        distances_m, loads_kg = route.load_profile()
        tonnes = translatable("{value:,g} t")
        found.append(ProfilePlot(tr("Load"), tonnes, LIGHT.good, 0.1, distances_m, loads_kg / 1000))
    return found


def paint_profile(painter: QPainter, rect: QRectF, profile: ProfilePlot) -> None:
    plot, length_m = rect.adjusted(44, 20, -14, -18), float(profile.distances_m[-1])
    levels = _levels(profile)

    def across(distances_m: Floats) -> Floats:
        return plot.left() + plot.width() * distances_m / length_m

    def up(values: Floats) -> Floats:
        return plot.bottom() - plot.height() * (values - float(levels[0])) / float(np.ptp(levels))

    CAPTION.line(painter, QRectF(plot.left(), rect.top() + 4, plot.width(), 14), profile.title)
    points = np.column_stack([across(profile.distances_m), up(profile.values)])
    _paint_curve(painter, points, plot.bottom(), profile.colour)
    for level, y in zip(levels, up(levels), strict=True):
        painter.setPen(pen(LIGHT.faint, 0.4))
        painter.drawLine(QPointF(plot.left(), y), QPointF(plot.right(), y))
        FINE.line(
            painter, QRectF(rect.left(), y - 6, 40, 12), tr(profile.level_label, value=level), RIGHT
        )
    marks_m = np.arange(0, length_m, round_length_m(length_m / 5), dtype=np.float64)
    for mark_m, x in zip(marks_m, across(marks_m), strict=True):
        painter.setPen(pen(LIGHT.muted, 0.6))
        painter.drawLine(QPointF(x, plot.bottom()), QPointF(x, plot.bottom() + 3))
        label = QRectF(x - 30, plot.bottom() + 4, 60, 12)
        FINE.line(painter, label, tr("{kilometres:g} km", kilometres=mark_m / 1000), CENTRE)


def _levels(profile: ProfilePlot) -> Floats:
    """Return a few round values that span the profile."""
    low = float(np.nanmin(profile.values))
    high = max(float(np.nanmax(profile.values)), low + profile.least_range)
    step = round_length_m((high - low) / 2)
    return step * np.arange(math.floor(low / step), math.ceil(high / step) + 1, dtype=np.float64)


def _paint_curve(painter: QPainter, points: Floats, base: float, colour: str) -> None:
    known = np.flatnonzero(~np.isnan(points[:, 1]))
    for run in np.split(points[known], np.flatnonzero(np.diff(known) > 1) + 1):
        outline = np.vstack([[run[0, 0], base], run, [run[-1, 0], base]])
        painter.fillPath(path_of(outline), QColor(blend(colour, LIGHT.panel, 0.86)))
        painter.strokePath(path_of(run), pen(colour, 1.1))
