"""A table model whose rows are an array of indices, so that no row needs an object."""

from collections.abc import Callable, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelection,
    QItemSelectionModel,
    QItemSelectionRange,
    QObject,
    Qt,
)
from PySide6.QtWidgets import QTableView

from routeapp.arrays import Bools, Floats, Ints
from routeapp.gui.widgets.basic import as_list, tooltip
from routeapp.gui.widgets.row_list import ROOT, Index
from routeapp.words import tr

# Plain numbers, because a view asks for seven roles of every cell that it paints.
TEXT = int(Qt.ItemDataRole.DisplayRole)
TIP = int(Qt.ItemDataRole.ToolTipRole)
ALIGNMENT = int(Qt.ItemDataRole.TextAlignmentRole)
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter

Listed = TypeVar("Listed")
"""All that a table's cells are worked out from."""


class TableColumn(NamedTuple, Generic[Listed]):
    title: str
    """A `translatable` template, which the model translates."""
    width_px: int
    text: Callable[[Listed, int], str]
    """Gives the translated text of the cell for an index."""
    key: Callable[[Listed], Floats | Ints]
    """Gives the number to sort by, for every index."""
    numeric: bool = False


def order_by(keys: Floats | Ints, shown: Bools, descending: bool) -> Ints:
    """Return the indices that are `shown`, sorted by their keys."""
    indices = np.flatnonzero(shown)
    # Negated and not reversed, so that unknown values stay at the bottom.
    return indices[np.argsort(-keys[indices] if descending else keys[indices], kind="stable")]


class OrderedModel(QAbstractTableModel, Generic[Listed]):
    def __init__(self, parent: QObject, columns: Sequence[TableColumn[Listed]]) -> None:
        super().__init__(parent)
        self.order: Ints = np.empty(0, dtype=np.intp)
        """The index of what is in each row."""
        self.listing: Listed | None = None
        self._columns = columns

    def show_in(self, view: QTableView, sorted_by: int) -> None:
        view.setModel(self)
        as_list(view)
        header = view.horizontalHeader()
        header.setStretchLastSection(True)
        # With the view's own selection, the header would ask every row whether it is selected.
        header.setSelectionModel(QItemSelectionModel(self, header))
        header.setSortIndicator(sorted_by, Qt.SortOrder.AscendingOrder)
        view.setSortingEnabled(True)
        for number, column in enumerate(self._columns):
            view.setColumnWidth(number, column.width_px)

    def put(self, listing: Listed | None, order: Ints) -> None:
        """Show new data. The view is reset only if the rows or their order differ."""
        if not np.array_equal(order, self.order):
            self.beginResetModel()
            self.listing, self.order = listing, order
            self.endResetModel()
            return
        self.listing = listing
        if len(order):
            last = self.index(len(order) - 1, len(self._columns) - 1)
            self.dataChanged.emit(self.index(0, 0), last)

    def select_in(self, view: QTableView, indices: Ints) -> None:
        """Select the rows of these indices. Neighbours make one range, which keeps that quick."""
        edges = np.flatnonzero(np.diff(np.isin(self.order, indices), prepend=False, append=False))
        rows = QItemSelection()
        for first, end in edges.reshape(-1, 2).tolist():
            corners = self.createIndex(first, 0), self.createIndex(end - 1, len(self._columns) - 1)
            rows.append(QItemSelectionRange(*corners))
        view.selectionModel().select(rows, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        if rows.count() and not view.hasFocus():
            view.scrollTo(self.index(rows.at(0).top(), 0), QTableView.ScrollHint.PositionAtCenter)

    def selected_in(self, view: QTableView) -> Ints:
        """Return the indices whose rows are selected."""
        selection = view.selectionModel().selection()
        ranges = (selection.at(number) for number in range(selection.count()))
        parts = [self.order[rows.top() : rows.bottom() + 1] for rows in ranges]
        return np.concatenate([self.order[:0], *parts])

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._columns)

    def data(self, index: Index, role: int = TEXT) -> Any:
        if role == ALIGNMENT:
            return RIGHT if self._columns[index.column()].numeric else LEFT
        if role not in (TEXT, TIP) or self.listing is None:
            return None
        text = self._columns[index.column()].text(self.listing, int(self.order[index.row()]))
        return text if role == TEXT else tooltip(text)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = TEXT) -> Any:
        if role not in (TEXT, ALIGNMENT) or orientation != Qt.Orientation.Horizontal:
            return None
        if role == TEXT:
            return tr(self._columns[section].title)
        return RIGHT if self._columns[section].numeric else LEFT
