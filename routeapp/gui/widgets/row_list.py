"""A list of rows with an icon, a title and a line of detail. Rows are made only as they show."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

from PySide6.QtCore import (
    QAbstractListModel,
    QModelIndex,
    QPersistentModelIndex,
    QRect,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QKeyEvent, QPainter
from PySide6.QtWidgets import QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from routeapp.gui.look.icons import icon_image
from routeapp.gui.state.display import Display
from routeapp.gui.widgets.basic import tooltip

Index: TypeAlias = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
TEXT_LEFT_PX, TEXT_RIGHT_PX, PADDING_PX, ICON_PX = 46, 12, 7, 20


class ListRow(NamedTuple):
    icon: str
    title: str
    detail: str = ""
    ink: str = "muted"
    """The theme's name for the icon's colour."""


class _Rows(QAbstractListModel):
    count = 0
    row_at: Callable[[int], ListRow]

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.count

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            return self.row_at(index.row()).title
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(self.row_at(index.row()).title)
        return None


class RowList(QListView):
    chosen = Signal(int)
    """The user clicked a row, or moved to it with the keys."""

    def __init__(self, display: Display, wrap: bool) -> None:
        super().__init__()
        self._rows = _Rows(self)
        self.setModel(self._rows)
        self.setItemDelegate(_Painter(self, self._rows, display, wrap))
        self.setUniformItemSizes(not wrap)
        self.setLayoutMode(QListView.LayoutMode.Batched)
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setWordWrap(wrap)
        self.setMouseTracking(True)
        self.clicked.connect(lambda index: self.chosen.emit(index.row()))

    @property
    def rows(self) -> list[ListRow]:
        return [self._rows.row_at(number) for number in range(self._rows.count)]

    def show_rows(self, count: int, row_at: Callable[[int], ListRow]) -> None:
        self._rows.beginResetModel()
        self._rows.count, self._rows.row_at = count, row_at
        self._rows.endResetModel()

    def mark(self, number: int) -> None:
        """Make a row the current one and scroll to it, without emitting `chosen`."""
        if number != self.currentIndex().row():
            self.setCurrentIndex(self._rows.index(number))
            self.scrollTo(self.currentIndex(), QListView.ScrollHint.PositionAtCenter)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        before = self.currentIndex().row()
        super().keyPressEvent(event)
        if self.currentIndex().row() != before:
            self.chosen.emit(self.currentIndex().row())


class _Painter(QStyledItemDelegate):
    def __init__(self, view: QListView, rows: _Rows, display: Display, wrap: bool) -> None:
        super().__init__(view)
        self._view, self._rows, self._display, self._wrap = view, rows, display, wrap

    def sizeHint(self, _option: QStyleOptionViewItem, index: Index) -> QSize:
        row = self._rows.row_at(index.row())
        text_px = self._height(row.title) + self._height(row.detail)
        return QSize(self._view.viewport().width(), max(text_px, ICON_PX) + 2 * PADDING_PX)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        row, theme, rect = self._rows.row_at(index.row()), self._display.theme, option.rect
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(rect, QColor(theme.accent_soft))
        elif option.state & QStyle.StateFlag.State_MouseOver:
            painter.fillRect(rect, QColor(theme.sunken))
        size_px = round(ICON_PX * self._view.devicePixelRatioF())
        icon = icon_image(row.icon, getattr(theme, row.ink), size_px)
        painter.drawImage(QRect(rect.left() + 16, rect.top() + PADDING_PX, ICON_PX, ICON_PX), icon)
        top = rect.top() + PADDING_PX
        for text, colour in ((row.title, theme.text), (row.detail, theme.muted)):
            place = QRect(rect.left() + TEXT_LEFT_PX, top, self._width(), self._height(text))
            painter.setPen(QColor(colour))
            if self._wrap:
                painter.drawText(place, Qt.TextFlag.TextWordWrap, text)
            else:
                cut = option.fontMetrics.elidedText(
                    text, Qt.TextElideMode.ElideRight, place.width()
                )
                painter.drawText(place, Qt.AlignmentFlag.AlignVCenter, cut)
            top += place.height()

    def _width(self) -> int:
        return self._view.viewport().width() - TEXT_LEFT_PX - TEXT_RIGHT_PX

    def _height(self, text: str) -> int:
        metrics = self._view.fontMetrics()
        if not self._wrap:
            return metrics.height() + 2
        room = QRect(0, 0, self._width(), 0)
        return (
            metrics.boundingRect(room, Qt.TextFlag.TextWordWrap, text).height() + 2 if text else 0
        )
