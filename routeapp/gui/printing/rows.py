"""A row of the instructions on the page."""

from functools import partial

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from routeapp.gui.look.icons import icon_image
from routeapp.gui.look.theme import LIGHT, blend
from routeapp.gui.map.paint import pen
from routeapp.gui.printing.blocks import PageBlock
from routeapp.gui.printing.marks import STOP_NUMBER, badge, badge_width, stop_dot
from routeapp.gui.printing.text import BODY, MUTED, RIGHT, SMALL, Style
from routeapp.route.directions.instructions import Instruction
from routeapp.route.directions.manoeuvres import ManoeuvreKind
from routeapp.words import tr
from routeapp.words.quantities import format_length

NUMBER_PX = 32
ICON_PX = 18
TEXT_FROM_PX = NUMBER_PX + ICON_PX + 10
DISTANCE_PX = 54
KERBSIDE = Style(11, LIGHT.kerbside, bold=True)
TIME_PX = 34
TIME = Style(11, bold=True)
_PAUSE = blend(LIGHT.good, LIGHT.panel, 0.85)
ROW_COLOURS: dict[ManoeuvreKind | None, str] = {
    "tip": LIGHT.danger_soft,
    "break": _PAUSE,
    "wait": _PAUSE,
}
"""The colours behind the rows at which the truck stands."""


def row_block(painter: QPainter, row: Instruction, width: float) -> PageBlock:
    """Lay out one instruction. With a clock, its time stands in a margin before it."""
    if not row.time:
        return _untimed_block(painter, row, width)
    block = _untimed_block(painter, row, width - TIME_PX)
    return PageBlock(block.height, partial(_paint_timed, row, block))


def _paint_timed(row: Instruction, block: PageBlock, painter: QPainter, rect: QRectF) -> None:
    margin = QRectF(rect.left(), rect.top(), TIME_PX, 13)
    if row.turn:
        _paint_background(row, painter, rect)
        margin = QRectF(rect.left(), rect.top() + 3, TIME_PX, ICON_PX)
    (TIME if row.turn in ROW_COLOURS else MUTED).line(painter, margin, row.time)
    block.paint(painter, rect.adjusted(TIME_PX, 0, 0, 0))


def _paint_background(row: Instruction, painter: QPainter, rect: QRectF) -> None:
    if row.turn in ROW_COLOURS:
        painter.fillRect(rect, QColor(ROW_COLOURS[row.turn]))
    painter.setPen(pen(LIGHT.border, 0.6))
    painter.drawLine(rect.topLeft(), rect.topRight())


def _untimed_block(painter: QPainter, row: Instruction, width: float) -> PageBlock:
    text_width = width - TEXT_FROM_PX - _distance_px(row)
    if row.turn is None:
        return PageBlock(SMALL.height(painter, text_width, row.text) + 3, partial(_paint_stop, row))
    turn_px = BODY.height(painter, text_width, row.text)
    # What to lift may be long, so it also takes the room under the distance.
    kerb_px = KERBSIDE.height(painter, width - TEXT_FROM_PX, row.at_the_kerb)
    height = turn_px + 9 + (kerb_px if row.kerbside else 0)
    return PageBlock(height, partial(_paint_turn, row, turn_px))


def _distance_px(row: Instruction) -> float:
    """Return the width kept for a row's distance. Where the truck stands, the text takes it."""
    return 0 if row.turn in ROW_COLOURS and not row.distance_m else DISTANCE_PX


def _paint_turn(row: Instruction, turn_px: float, painter: QPainter, rect: QRectF) -> None:
    if not row.time:
        _paint_background(row, painter, rect)
    first_line = QRectF(rect.left(), rect.top() + 3, rect.width(), ICON_PX)
    number = str(row.number)
    centre = QPointF(rect.left() + NUMBER_PX - badge_width(number) / 2, first_line.center().y())
    badge(painter, centre, number)
    icon = QRectF(rect.left() + NUMBER_PX + 5, first_line.top(), ICON_PX, ICON_PX)
    painter.drawImage(icon, icon_image(f"turn-{row.turn}", LIGHT.text, 6 * ICON_PX))
    words = rect.adjusted(TEXT_FROM_PX, 5, -_distance_px(row), 0)
    BODY.paragraph(painter, words, row.text)
    if row.distance_m:
        BODY.line(painter, first_line, format_length(row.distance_m), RIGHT)
    if row.kerbside:
        KERBSIDE.paragraph(painter, words.adjusted(0, turn_px + 1, DISTANCE_PX, 0), row.at_the_kerb)


def _paint_stop(row: Instruction, painter: QPainter, rect: QRectF) -> None:
    first_line = QRectF(rect.left(), rect.top(), rect.width(), 13)
    number = QRectF(rect.left(), rect.top(), NUMBER_PX + 4, first_line.height())
    STOP_NUMBER.line(painter, number, str(row.number), RIGHT)
    stop_dot(painter, QPointF(rect.left() + NUMBER_PX + 5 + ICON_PX / 2, first_line.center().y()))
    SMALL.paragraph(painter, rect.adjusted(TEXT_FROM_PX, 0, -DISTANCE_PX, 0), row.text)
    MUTED.line(
        painter, first_line, tr("at {distance}", distance=format_length(row.distance_m)), RIGHT
    )
