"""The largest groups of streets out of reach: letters on the map, and their causes below it."""

from functools import partial

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from routeapp.driving.cut_off.group import CutOff
from routeapp.gui.printing.blocks import PageBlock
from routeapp.gui.printing.marks import badge
from routeapp.gui.printing.text import MUTED, SMALL
from routeapp.route.route import Route
from routeapp.words import tr_plural

LETTERS = "ABCDE"
"""Groups have letters, since the numbers on a map are those of trucks, parts and turns."""
ROW_PX = 18


def lettered_groups(route: Route) -> list[tuple[str, CutOff]]:
    return list(zip(LETTERS, route.cut_off, strict=False))


def cut_off_rows(route: Route) -> list[PageBlock]:
    """Return a row for each lettered group, and one for all the others."""
    rows = [
        PageBlock(ROW_PX, partial(_paint_row, letter, group))
        for letter, group in lettered_groups(route)
    ]
    if others := route.cut_off[len(LETTERS) :]:
        text = tr_plural(
            "{count:,} more street out of reach, in {groups}",
            "{count:,} more streets out of reach, in {groups}",
            count=sum(len(group.streets) for group in others),
            groups=tr_plural("{count:,} group", "{count:,} groups", count=len(others)),
        )
        rows.append(PageBlock(ROW_PX, lambda painter, rect: MUTED.line(painter, rect, text)))
    return rows


def _paint_row(letter: str, group: CutOff, painter: QPainter, rect: QRectF) -> None:
    badge(painter, QPointF(rect.left() + 7, rect.center().y()), letter)
    text = tr_plural(
        "{count:,} street: {cause}",
        "{count:,} streets: {cause}",
        count=len(group.streets),
        cause=group.cause,
    )
    SMALL.line(painter, rect.adjusted(20, 0, 0, 0), text)
