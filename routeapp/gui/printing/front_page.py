"""The first page for a truck or a fleet: totals, overview, profiles, table and warnings."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from routeapp.gui.look.theme import LIGHT
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.shapes.route import RouteShapes
from routeapp.gui.printing.blocks import (
    PageBlock,
    balance,
    paint_columns,
    paint_stack,
    stack_height,
)
from routeapp.gui.printing.heading import paint_heading
from routeapp.gui.printing.maps import paint_overview
from routeapp.gui.printing.notes import paragraph
from routeapp.gui.printing.page import CONTENT, Page, list_pages, table_pages
from routeapp.gui.printing.parts import SheetPart
from routeapp.gui.printing.profile import paint_profile, profiles_of
from routeapp.gui.printing.text import Style

PROFILE_PX = 116
MOST_TABLE_ROWS = 20
"""A longer table would crowd out the map, and follows on pages of its own."""
TALLEST_BOARD_PX = 330
"""A taller board follows on pages of its own too."""
WARNING = Style(11, LIGHT.danger)


@dataclass(frozen=True)
class FrontPage:
    title: str
    scene: Scene
    shapes: RouteShapes
    table: Sequence[PageBlock]
    warnings: Sequence[str]
    parts: Sequence[SheetPart] = ()
    board: Sequence[PageBlock] = ()
    board_summary: Sequence[PageBlock] = ()
    """It stands in for a board that follows on pages of its own."""

    def pages(self) -> list[Page]:
        """Return this page, and then those of a board or a table that is too long for it."""
        overflow = self.table if len(self.table) > MOST_TABLE_ROWS else ()
        board = () if self._board_fits else self.board
        return [self._paint, *table_pages(self.title, board), *list_pages(self.title, overflow)]

    @property
    def _board_fits(self) -> bool:
        return stack_height(self.board) <= TALLEST_BOARD_PX

    def _paint(self, painter: QPainter) -> None:
        """Paint the heading from the top and the tables from the foot, and the map between."""
        rect, route = QRectF(CONTENT), self.shapes.route
        rect.setTop(paint_heading(painter, rect, self.title, route))
        for text in reversed(self.warnings):
            block = paragraph(painter, WARNING, text, rect.width(), space_above=4)
            block.paint(painter, _cut_foot(rect, block.height))
        if 0 < len(self.table) <= MOST_TABLE_ROWS:
            paint_columns(painter, _cut_foot(rect, balance(self.table)[1] + 6), self.table)
        if board := self.board if self._board_fits else self.board_summary:
            paint_stack(painter, _cut_foot(rect, stack_height(board) + 4), board)
        for profile in reversed(profiles_of(route)):
            paint_profile(painter, _cut_foot(rect, PROFILE_PX), profile)
        paint_overview(painter, rect, self.scene, self.shapes, self.parts)


def _cut_foot(rect: QRectF, height: float) -> QRectF:
    """Shorten `rect`, and return the strip that it lost."""
    rect.setBottom(rect.bottom() - height)
    return QRectF(rect.left(), rect.bottom(), rect.width(), height)
