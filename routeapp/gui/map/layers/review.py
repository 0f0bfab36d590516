"""Driven against planned: the plan as a pale band, the drives on it, and what was missed."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath

from routeapp.arrays import Floats
from routeapp.gui.look.theme import Theme, blend
from routeapp.gui.map.layers.points import crosses, point_dots
from routeapp.gui.map.paint import arrowheads, disc, dots, font, pen, segments, spread_out, stroke
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.shapes.review import DrivenShapes
from routeapp.gui.map.viewport import Viewport

UNKNOWN_DASHES = (1.2, 0.9)
GAP_DASHES = (1.0, 2.0)
_ARROW_SPACING_PX = 90


def planned_colour(theme: Theme) -> str:
    return blend(theme.route, theme.land, 0.72)


def _band_px(view: Viewport) -> float:
    return view.by_zoom(3.5, 8, 14)


def paint_planned(painter: QPainter, scene: Scene, view: Viewport) -> None:
    if scene.review and scene.route is None and (planned := scene.review.planned):
        every_step = np.ones(len(planned.first), dtype=bool)
        stroke(painter, view, planned, every_step, pen(planned_colour(scene.theme), _band_px(view)))


def paint_review(painter: QPainter, scene: Scene, view: Viewport) -> None:
    """Paint the drives and how each street fared. Under a catch-up round, only what was missed."""
    if (review := scene.review) is None:
        return
    theme, streets, driven = scene.theme, scene.streets.lines, review.driven.lines
    wide, thin = _band_px(view), view.by_zoom(1.1, 2.2, 4)
    missed = pen(theme.unreachable, wide if scene.route else view.by_zoom(2.4, 4.5, 8))
    if scene.route is None:
        stroke(painter, view, streets, review.twice.streets, pen(theme.edited, 0.75 * wide))
        stroke(painter, view, streets, review.served.streets, pen(theme.corner, thin))
        unknown = pen(theme.muted, missed.widthF(), UNKNOWN_DASHES)
        stroke(painter, view, streets, review.unknown.streets, unknown)
    stroke(painter, view, streets, review.missed.streets, missed)
    if scene.route is None:
        stroke(painter, view, driven, np.ones(len(driven.first), bool), pen(theme.kerbside, thin))
        _paint_arrows(painter, view, review.driven, theme)


def _paint_arrows(painter: QPainter, view: Viewport, driven: DrivenShapes, theme: Theme) -> None:
    lines = driven.lines
    seen = np.flatnonzero(lines.touching(view.box) & (lines.lengths * view.scale > 24))
    along = lines.middles(seen)
    along = along[spread_out(view, lines.at(along), _ARROW_SPACING_PX)]
    pixels, headings = view.to_screen(lines.at(along)), lines.headings(along, 3 / view.scale)
    arrowheads(painter, pixels, headings, view.by_zoom(3.5, 5, 7), theme.kerbside, theme.land)


def paint_review_marks(painter: QPainter, scene: Scene, view: Viewport) -> None:
    """Paint a review's points, gaps and broken rules, which no street's name may hide."""
    if (review := scene.review) is None:
        return
    theme, radius = scene.theme, view.by_zoom(1.4, 2.6, 4)

    def pixels(xy: Floats, spacing_px: float = 4) -> Floats:
        return view.to_screen(xy[spread_out(view, xy, spacing_px)])

    if scene.route is None:
        dots(painter, pixels(review.twice.points), radius + 2.5, theme.edited)
        point_dots(painter, pixels(review.served.points), radius, theme.corner, theme)
        point_dots(painter, pixels(review.unknown.points), radius, theme.panel, theme)
    crosses(painter, pixels(review.missed.points, 6), radius + 1, theme)
    if scene.route:
        return
    starts, ends = (view.to_screen(review.gaps[:, end]) for end in (0, 1))
    # A dashed line that runs far beyond the picture takes Qt very long.
    near = np.abs(np.hstack([starts, ends])).max(axis=1, initial=0) < 20 * view.width
    segments(painter, starts[near], ends[near], pen(theme.text, 1.6, GAP_DASHES))
    for x, y in pixels(review.gaps.reshape(-1, 2), 14):
        gap_sign(painter, QPointF(x, y), theme)
    for x, y in pixels(review.breaches, 16):
        breach_sign(painter, QPointF(x, y), theme)


def gap_sign(painter: QPainter, at: QPointF, theme: Theme) -> None:
    disc(painter, at, 6.5, theme.panel, pen(theme.text, 1.2))
    _letter(painter, at, "?", theme.text)


def breach_sign(painter: QPainter, at: QPointF, theme: Theme) -> None:
    triangle = QPainterPath(at + QPointF(0, -9))
    triangle.lineTo(at + QPointF(9, 7))
    triangle.lineTo(at + QPointF(-9, 7))
    triangle.closeSubpath()
    painter.strokePath(triangle, pen(theme.panel, 3))
    painter.fillPath(triangle, QColor(theme.danger))
    _letter(painter, at + QPointF(0, 1.5), "!", theme.panel)


def _letter(painter: QPainter, at: QPointF, letter: str, colour: str) -> None:
    painter.setFont(font(10, bold=True))
    painter.setPen(QColor(colour))
    painter.drawText(QRectF(at.x() - 7, at.y() - 7, 14, 14), Qt.AlignmentFlag.AlignCenter, letter)
