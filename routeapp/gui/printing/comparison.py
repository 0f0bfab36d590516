"""Today's round beside ours, on one page: the figures, both maps, and what is measured."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from routeapp.gui.look.theme import LIGHT
from routeapp.gui.map.mercator import Box
from routeapp.gui.map.overlays.legend import LegendEntry, legend_entries
from routeapp.gui.map.overlays.pins import paint_pins
from routeapp.gui.map.paint import pen, stroke
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.shapes.review import ReviewShapes, WorkShapes, lines_of
from routeapp.gui.map.shapes.streets import StreetShapes
from routeapp.gui.map.viewport import Viewport
from routeapp.gui.printing.export import a4_writer, picture_file
from routeapp.gui.printing.maps import framed_map, legend_height, paint_legend_rows
from routeapp.gui.printing.page import CONTENT
from routeapp.gui.printing.text import BODY, FINE, HEADING, MUTED, RIGHT, SMALL, STRONG, TITLE
from routeapp.review import summary
from routeapp.review.comparison import Comparison
from routeapp.review.savings import HEADINGS, saving_rows
from routeapp.words import tr

ROW_PX = 22
GAP_PX = 14
COLUMN_SHARES = (0.31, 0.2, 0.2, 0.29)


def export_comparison(comparison: Comparison, path: Path) -> None:
    title = tr("Today's round beside ours: {map}", map=comparison.review.project.network.name)
    with picture_file(path) as buffer:
        writer = a4_writer(buffer, title)
        with QPainter(writer) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            _paint_page(painter, comparison)


def _paint_page(painter: QPainter, comparison: Comparison) -> None:
    """Paint the figures from the top and the small print from the foot, and the maps between."""
    review, rect = comparison.review, QRectF(CONTENT)
    network = review.project.network
    FINE.line(painter, QRectF(rect.left(), rect.bottom() + 8, rect.width(), 14), network.credits)
    TITLE.line(painter, _cut_head(rect, 34), tr("Today's round beside ours"))
    MUTED.line(painter, _cut_head(rect, 18), f"{network.name} · {summary.subject(review)}")
    _cut_head(rect, GAP_PX)
    headline = summary.headline(comparison)
    HEADING.paragraph(
        painter, _cut_head(rect, HEADING.height(painter, rect.width(), headline)), headline
    )
    year = comparison.rounds_a_year
    year_title = tr("A year, {times:g} times", times=year)
    for title, rounds in ((comparison.label, 1), (year_title, year)):
        _cut_head(rect, GAP_PX - 4)
        _paint_row(painter, _cut_head(rect, ROW_PX), (title, *map(tr, HEADINGS)), is_heading=True)
        for cells in saving_rows(comparison.driven, comparison.ours, rounds):
            _paint_row(painter, _cut_head(rect, ROW_PX), cells, is_heading=False)
    _cut_head(rect, GAP_PX)
    for text in reversed(summary.small_print(comparison)):
        height = SMALL.height(painter, rect.width(), text)
        rect.setBottom(rect.bottom() - height)
        SMALL.paragraph(painter, QRectF(rect.left(), rect.bottom(), rect.width(), height), text)
        rect.setBottom(rect.bottom() - 5)
    _paint_maps(painter, rect, comparison)


def _cut_head(rect: QRectF, height: float) -> QRectF:
    """Shorten `rect`, and return the strip that it lost."""
    rect.setTop(rect.top() + height)
    return QRectF(rect.left(), rect.top() - height, rect.width(), height)


def _paint_row(painter: QPainter, rect: QRectF, cells: tuple[str, ...], is_heading: bool) -> None:
    painter.setPen(pen(LIGHT.text if is_heading else LIGHT.border, 0.7))
    painter.drawLine(rect.bottomLeft(), rect.bottomRight())
    left = rect.left()
    for place, (text, share) in enumerate(zip(cells, COLUMN_SHARES, strict=True)):
        style = STRONG if is_heading or place == len(cells) - 1 else BODY
        cell = QRectF(left, rect.top(), share * rect.width(), rect.height())
        style.line(painter, cell, text, RIGHT if place else Qt.AlignmentFlag.AlignLeft)
        left = cell.right()


def _our_line(painter: QPainter, at: QPointF) -> None:
    painter.fillRect(QRectF(at.x() - 10, at.y() - 1.2, 20, 2.4), QColor(LIGHT.route))


def _paint_maps(painter: QPainter, rect: QRectF, comparison: Comparison) -> None:
    """Paint today's round and ours side by side, at one scale."""
    review = comparison.review
    streets = StreetShapes.of(review.project.network)
    shapes = ReviewShapes.of(review, streets, planned=())
    nothing = WorkShapes(streets.mask(()), np.zeros((0, 2)))
    # The edits that narrow a project are no part of either round.
    project = replace(review.project, depot=review.depot, edits={})
    today = Scene(project, streets, review=replace(shapes, twice=nothing))
    ours = [
        round_route.track
        for pair in comparison.pairs
        for round_route in pair.ours.by_truck
        if round_route.steps
    ]
    lines = lines_of(ours, streets) if ours else None
    entries = [LegendEntry(tr("Our round"), _our_line), *legend_entries(today)]
    legend_px = legend_height(entries, rect.width())
    paint_legend_rows(
        painter,
        QRectF(rect.left(), rect.bottom() - legend_px - 4, rect.width(), legend_px),
        entries,
    )

    box = Box.around(np.vstack([shapes.driven.lines.xy, *([lines.xy] if lines else [])]))
    width, height = (rect.width() - GAP_PX) / 2, rect.height() - legend_px - ROW_PX - 10
    view = Viewport.fitting(box, width, height, margin=18)
    maps = (tr("Today"), today), (tr("Ours"), Scene(project, streets))
    for place, (title, scene) in enumerate(maps):
        corner = QPointF(rect.left() + place * (width + GAP_PX), rect.top() + ROW_PX)
        STRONG.line(painter, QRectF(corner.x(), rect.top(), width, ROW_PX), title)
        with framed_map(painter, corner, scene, view):
            if place and lines:
                line = pen(LIGHT.route, view.by_zoom(1.1, 2.2, 4))
                stroke(painter, view, lines, np.ones(len(lines.first), dtype=bool), line)
                paint_pins(painter, scene, view)
