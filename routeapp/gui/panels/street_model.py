"""The street table's rows: an order over the streets, and no object for any of them."""

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QItemSelection, QItemSelectionRange, QObject, Qt

from routeapp.arrays import Ints
from routeapp.gui.look.row_list import ROOT, Index
from routeapp.gui.look.widgets import tip
from routeapp.gui.panels.street_columns import COLUMNS, FILTERS, Listing

# Plain numbers, because a view asks for seven roles of every cell that it paints.
TEXT = int(Qt.ItemDataRole.DisplayRole)
TIP = int(Qt.ItemDataRole.ToolTipRole)
ALIGNMENT = int(Qt.ItemDataRole.TextAlignmentRole)
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class StreetModel(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.order: Ints = np.empty(0, dtype=np.intp)
        """The street in each row."""
        self._listing: Listing | None = None
        self._filter = next(iter(FILTERS))
        self._column, self._descending = 0, False

    def show(self, listing: Listing | None) -> None:
        self._listing = listing
        self._arrange()

    def filter(self, name: str) -> None:
        self._filter = name
        self._arrange()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._column, self._descending = column, order == Qt.SortOrder.DescendingOrder
        self._arrange()

    def rows_of(self, streets: frozenset[int]) -> QItemSelection:
        """Neighbouring rows make one range, which keeps a large selection quick."""
        chosen = np.isin(self.order, np.fromiter(streets, dtype=np.intp))
        edges = np.flatnonzero(np.diff(chosen, prepend=False, append=False))
        selection = QItemSelection()
        for first, end in edges.reshape(-1, 2).tolist():
            corners = self.createIndex(first, 0), self.createIndex(end - 1, len(COLUMNS) - 1)
            selection.append(QItemSelectionRange(*corners))
        return selection

    def streets_in(self, selection: QItemSelection) -> list[int]:
        ranges = (selection.at(number) for number in range(selection.count()))
        return [s for each in ranges for s in self.order[each.top() : each.bottom() + 1].tolist()]

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(COLUMNS)

    def data(self, index: Index, role: int = TEXT) -> Any:
        if role == ALIGNMENT:
            return RIGHT if COLUMNS[index.column()].numeric else LEFT
        if role not in (TEXT, TIP) or self._listing is None:
            return None
        text = COLUMNS[index.column()].text(self._listing, int(self.order[index.row()]))
        return text if role == TEXT else tip(text)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = TEXT) -> Any:
        if role not in (TEXT, ALIGNMENT) or orientation != Qt.Orientation.Horizontal:
            return None
        if role == TEXT:
            return COLUMNS[section].title
        return RIGHT if COLUMNS[section].numeric else LEFT

    def _arrange(self) -> None:
        order = self.order[:0]
        if self._listing:
            shown = np.flatnonzero(FILTERS[self._filter](self._listing))
            keys = COLUMNS[self._column].key(self._listing)[shown]
            # Negated and not reversed, so that unknown values stay at the bottom.
            order = shown[np.argsort(-keys if self._descending else keys, kind="stable")]
        if not np.array_equal(order, self.order):
            self.beginResetModel()
            self.order = order
            self.endResetModel()
        elif len(order):
            self.dataChanged.emit(self.index(0, 0), self.index(len(order) - 1, len(COLUMNS) - 1))
