"""The street table's rows, filtered and sorted."""

from PySide6.QtCore import QObject, Qt

from routeapp.gui.streets.columns import COLUMNS, FILTERS, StreetTableData
from routeapp.gui.widgets.ordered_model import OrderedModel, order_by


class StreetModel(OrderedModel[StreetTableData]):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, COLUMNS)
        self._filter = next(iter(FILTERS))
        self._column, self._descending = 0, False

    def show(self, listing: StreetTableData | None) -> None:
        order = self.order[:0]
        if listing:
            keys, shown = COLUMNS[self._column].key(listing), FILTERS[self._filter](listing)
            order = order_by(keys, shown, self._descending)
        self.put(listing, order)

    def filter(self, name: str) -> None:
        self._filter = name
        self.show(self.listing)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._column, self._descending = column, order == Qt.SortOrder.DescendingOrder
        self.show(self.listing)
