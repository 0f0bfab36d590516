"""Blocks of a page, and how they are set in one column or two."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

GUTTER_PX = 22


class PageBlock(NamedTuple):
    height: float
    paint: Callable[[QPainter, QRectF], None]


def column_width(page_width: float) -> float:
    return (page_width - GUTTER_PX) / 2


def count_fitting(blocks: Sequence[PageBlock], height: float) -> int:
    """Count how many of the first blocks fit into two columns of this height, but at least one."""
    count = 0
    for _ in range(2):
        count += bisect_right(list(accumulate(block.height for block in blocks[count:])), height)
    return max(count, 1)


def balance(blocks: Sequence[PageBlock]) -> tuple[int, float]:
    """Return how many blocks go on the left to keep two columns short, and their height then."""
    tops = [0.0, *accumulate(block.height for block in blocks)]
    heights = [max(top, tops[-1] - top) for top in tops]
    on_left = min(reversed(range(len(tops))), key=heights.__getitem__)
    return on_left, heights[on_left]


def paint_columns(painter: QPainter, rect: QRectF, blocks: Sequence[PageBlock]) -> None:
    """Paint the blocks in two columns of about one height."""
    on_left, width = balance(blocks)[0], column_width(rect.width())
    for left, column in ((rect.left(), blocks[:on_left]), (rect.right() - width, blocks[on_left:])):
        paint_stack(painter, QRectF(left, rect.top(), width, rect.height()), column)


def stack_height(blocks: Sequence[PageBlock]) -> float:
    return sum(block.height for block in blocks)


def paint_stack(painter: QPainter, rect: QRectF, blocks: Sequence[PageBlock]) -> None:
    """Paint the blocks one under another, each as wide as `rect`."""
    top = rect.top()
    for block in blocks:
        block.paint(painter, QRectF(rect.left(), top, rect.width(), block.height))
        top += block.height
