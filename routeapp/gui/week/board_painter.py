"""Paints one cell of the board: its round's hours, load, times, lock and warning."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from routeapp.gui.look.icons import icon_image
from routeapp.gui.look.theme import Theme, blend
from routeapp.gui.map.paint import pen
from routeapp.gui.state.display import Display
from routeapp.gui.week.board_cells import Cell
from routeapp.gui.widgets.row_list import Index

ICON_PX, PADDING_PX, BAR_PX = 15, 7, 3
SLIM_PADDING_PX = 5
MIDDLE = Qt.AlignmentFlag.AlignVCenter


class CellLook(NamedTuple):
    cell: Cell
    colour: str
    """The round's colour on the map."""
    is_shown: bool
    is_locked: bool
    has_the_selection: bool
    is_outdated: bool


def lock_place(rect: QRect, is_slim: bool = False) -> QRect:
    """Return where the lock is drawn in a cell's rectangle."""
    if is_slim:
        return QRect(rect.right() - ICON_PX - 3, rect.top() + 3, ICON_PX, ICON_PX)
    return QRect(rect.right() - ICON_PX - PADDING_PX, rect.center().y() - 1, ICON_PX, ICON_PX)


class CellPainter(QStyledItemDelegate):
    def __init__(
        self, view: QWidget, display: Display, look_at: Callable[[int, int], CellLook | None]
    ) -> None:
        """Paint each cell as `look_at` describes it, given its row and its column."""
        super().__init__(view)
        self._display, self._look_at = display, look_at
        self.is_slim = False
        """Whether a cell has just one line, with the times and the load."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        look, theme = self._look_at(index.row(), index.column()), self._display.theme
        card = QRectF(option.rect).adjusted(2.5, 2.5, -1.5, -0.5)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if look is None:
            painter.setPen(pen(theme.border, 1, (3, 3)))
            painter.drawRoundedRect(card, 5, 5)
        else:
            painter.setOpacity(0.5 if look.is_outdated else 1)
            is_hovered = bool(option.state & QStyle.StateFlag.State_MouseOver)
            _paint_card(painter, card, look, theme, self.is_slim)
            if self.is_slim:
                _paint_one_line(painter, option, look, theme, is_hovered)
            else:
                _paint_text(painter, option, look, theme)
                _paint_icons(painter, lock_place(option.rect), look, theme, is_hovered)
        painter.restore()


def _paint_card(
    painter: QPainter, card: QRectF, look: CellLook, theme: Theme, is_slim: bool
) -> None:
    fill = blend(look.colour, theme.panel, 0.8) if look.is_shown else theme.sunken
    if look.has_the_selection:
        painter.setPen(pen(theme.selected, 3))
    else:
        painter.setPen(pen(theme.danger if look.cell.violations else fill, 1.4))
    painter.setBrush(QColor(fill))
    painter.drawRoundedRect(card, 5, 5)
    bar = QRectF(card.left() + 5, card.bottom() - BAR_PX - 2, card.width() - 10, BAR_PX)
    if is_slim:
        bar.adjust(0, 2, 0, 1)
    painter.fillRect(bar, QColor(theme.panel))
    bar.setWidth(bar.width() * min(look.cell.share, 1))
    painter.fillRect(bar, QColor(look.colour if look.is_shown else theme.faint))


def _paint_text(
    painter: QPainter, option: QStyleOptionViewItem, look: CellLook, theme: Theme
) -> None:
    cell, rect, line_px = look.cell, option.rect, option.fontMetrics.height()
    first = QRect(rect.left() + 1 + PADDING_PX, rect.top() + 5, 0, line_px)
    first.setRight(rect.right() - PADDING_PX)
    second = first.translated(0, line_px - 1)
    second.setRight(lock_place(rect).left() - 2 - (ICON_PX + 2) * bool(cell.violations))
    bold = QFont(option.font)
    bold.setWeight(QFont.Weight.DemiBold)
    painter.setFont(bold)
    painter.setPen(QColor(theme.danger if cell.violations else theme.text))
    painter.drawText(first, MIDDLE, cell.hours)
    painter.setFont(option.font)
    painter.setPen(QColor(theme.text))
    painter.drawText(first, MIDDLE | Qt.AlignmentFlag.AlignRight, cell.load)
    painter.setPen(QColor(theme.muted))
    metrics = QFontMetrics(option.font)
    painter.drawText(second, MIDDLE, _fitted_detail(cell, metrics, second.width()))


def _paint_one_line(
    painter: QPainter, option: QStyleOptionViewItem, look: CellLook, theme: Theme, is_hovered: bool
) -> None:
    """Paint the detail, and beside it the icons if they have something to say, or else the load."""
    cell, metrics, lock = look.cell, option.fontMetrics, lock_place(option.rect, is_slim=True)
    line = option.rect.adjusted(SLIM_PADDING_PX + 2, 1, -SLIM_PADDING_PX, -3)
    painter.setFont(option.font)
    if look.is_locked or cell.violations or is_hovered:
        _paint_icons(painter, lock, look, theme, is_hovered)
        line.setRight(lock.left() - 1 - (ICON_PX + 2) * bool(cell.violations))
    elif metrics.horizontalAdvance(f"{cell.detail} {cell.load}") <= line.width():
        painter.setPen(QColor(theme.muted))
        painter.drawText(line, MIDDLE | Qt.AlignmentFlag.AlignRight, cell.load)
    painter.setPen(QColor(theme.danger if cell.violations else theme.text))
    painter.drawText(line, MIDDLE, _fitted_detail(cell, metrics, line.width()))


def _fitted_detail(cell: Cell, metrics: QFontMetrics, width_px: int) -> str:
    """Shorten a cell's detail. A town's names for its rounds tend to differ only at the end."""
    modes = Qt.TextElideMode
    mode = modes.ElideLeft if cell.round_key.name else modes.ElideRight
    return metrics.elidedText(cell.detail, mode, width_px)


def _paint_icons(
    painter: QPainter, place: QRect, look: CellLook, theme: Theme, is_hovered: bool
) -> None:
    size_px = round(ICON_PX * painter.device().devicePixelRatioF())
    if look.is_locked:
        painter.drawImage(place, icon_image("lock", theme.text, size_px))
    else:
        ink = theme.text if is_hovered else theme.faint
        painter.drawImage(place, icon_image("unlocked", ink, size_px))
    if look.cell.violations:
        beside = place.translated(-ICON_PX - 2, 0)
        painter.drawImage(beside, icon_image("warning", theme.danger, size_px))
