"""The route as one picture: heading, map, legend, what is out of reach, and board."""

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QPainter

from routeapp.gui.map.scene import Scene
from routeapp.gui.map.shapes.route import RouteShapes
from routeapp.gui.printing.blocks import PageBlock, paint_stack, stack_height
from routeapp.gui.printing.cut_off import cut_off_rows
from routeapp.gui.printing.heading import paint_heading
from routeapp.gui.printing.maps import (
    causes_height,
    overview_box,
    paint_overview,
)
from routeapp.gui.printing.text import FINE
from routeapp.gui.printing.week_board import board_blocks, needs_a_board, summary_blocks

WIDTH_PX = 1200
MARGIN_PX = 24
AROUND_MAP_PX = 190
ABOVE_BOARD_PX = 8
TALLEST_BOARD_PX = 420
"""A taller one gives way to its summary, so that the map stays the most of the picture."""


def picture_size(scene: Scene, shapes: RouteShapes) -> QSizeF:
    """Return the picture's size, which is taller for a route that runs north and south."""
    left, top, right, bottom = overview_box(scene, shapes, with_unreachable=True)
    shape = min(max((bottom - top) / max(right - left, 1), 0.5), 1.1)
    board_px = stack_height(_board(scene, shapes))
    causes_px = causes_height(cut_off_rows(shapes.route), WIDTH_PX - 2 * MARGIN_PX)
    return QSizeF(WIDTH_PX, round(WIDTH_PX * shape + board_px + causes_px) + AROUND_MAP_PX)


def _board(scene: Scene, shapes: RouteShapes) -> list[PageBlock]:
    if not needs_a_board(shapes.route):
        return []
    width = WIDTH_PX - 2 * MARGIN_PX
    board = board_blocks(scene, shapes.route, width)
    return board if stack_height(board) <= TALLEST_BOARD_PX else summary_blocks(shapes.route, width)


def paint_picture(painter: QPainter, scene: Scene, shapes: RouteShapes, size: QSizeF) -> None:
    rect = QRectF(QPointF(), size)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.fillRect(rect, QColor(scene.theme.panel))
    rect.adjust(MARGIN_PX, MARGIN_PX, -MARGIN_PX, -MARGIN_PX)
    FINE.line(
        painter, QRectF(rect.left(), rect.bottom(), rect.width(), 14), scene.project.network.credits
    )
    rect.setTop(paint_heading(painter, rect, scene.project.network.name, shapes.route))
    board = _board(scene, shapes)
    rect.setBottom(rect.bottom() - stack_height(board))
    paint_stack(painter, rect.translated(0, rect.height()), board)
    rect.setBottom(rect.bottom() - (ABOVE_BOARD_PX if board else 0))
    paint_overview(painter, rect, scene, shapes)
