"""An A4 page: its measures, its heading, and lists that run over several."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeAlias

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from routeapp.gui.printing.blocks import (
    PageBlock,
    column_width,
    count_fitting,
    paint_columns,
    paint_stack,
    stack_height,
)
from routeapp.gui.printing.text import HEADING, MUTED, RIGHT

DOTS_PER_INCH = 100
"""So that the map's pixel sizes suit paper. A page is then 827 by 1169."""
CONTENT = QRectF(44, 40, 739, 1070)
BELOW_HEADING = CONTENT.adjusted(0, 30, 0, 0)
COLUMN_PX = column_width(CONTENT.width())

Page: TypeAlias = Callable[[QPainter], None]


def paint_page_heading(painter: QPainter, title: str, aside: str) -> None:
    line = QRectF(CONTENT.left(), CONTENT.top(), CONTENT.width(), 24)
    room = line.adjusted(0, 0, -MUTED.width(aside) - 12, 0)
    HEADING.fitted(title, room.width()).line(painter, room, title)
    MUTED.line(painter, line, aside, RIGHT)


def table_pages(title: str, blocks: Sequence[PageBlock]) -> list[Page]:
    """Spread full-width rows over pages. The first has the headings, and is on every page."""

    def paint(shown: Sequence[PageBlock], painter: QPainter) -> None:
        paint_page_heading(painter, title, "")
        paint_stack(painter, BELOW_HEADING, shown)

    filled: list[list[PageBlock]] = []
    for block in blocks[1:]:
        if not filled or stack_height([*filled[-1], block]) > BELOW_HEADING.height():
            filled.append([blocks[0]])
        filled[-1].append(block)
    return [partial(paint, shown) for shown in filled]


def list_pages(title: str, blocks: Sequence[PageBlock], aside: str = "") -> list[Page]:
    """Spread blocks over pages of two columns."""

    def paint(shown: Sequence[PageBlock], painter: QPainter) -> None:
        paint_page_heading(painter, title, aside)
        paint_columns(painter, BELOW_HEADING, shown)

    pages: list[Page] = []
    while blocks:
        count = count_fitting(blocks, BELOW_HEADING.height())
        pages.append(partial(paint, blocks[:count]))
        blocks = blocks[count:]
    return pages
