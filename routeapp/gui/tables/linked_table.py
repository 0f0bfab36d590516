"""A sortable, filtered table whose selection is the map's."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Generic

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTableView, QWidget

from routeapp.arrays import Ints
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.tables.layout import RowQuery, TableLayout
from routeapp.gui.widgets.basic import label
from routeapp.gui.widgets.editors import Choice
from routeapp.gui.widgets.ordered_model import Listed, OrderedModel

_NO_COLUMN = -1


class LinkedTable(QWidget, Generic[Listed]):
    """A subclass lays the widgets out, works out the rows, and says what the map has selected."""

    def __init__(
        self, workspace: Workspace, layout: TableLayout[Listed], sort_by: str | None
    ) -> None:
        super().__init__()
        self._workspace, self._document = workspace, workspace.document
        self._layout, self._codes = layout, list(layout.columns)
        self._syncing = False
        """The selection is being copied from one side to the other."""
        self.model = OrderedModel(self, list(layout.columns.values()))
        self.view = QTableView()
        self.model.show_in(self.view, self.column_number(sort_by) if sort_by else _NO_COLUMN)
        self.filter = Choice(layout.filters_on_offer(None))
        self.filter.setCurrentIndex(0)
        self.count = label(role="muted")
        self.view.selectionModel().selectionChanged.connect(self._follow_rows)
        for signal in (
            self._document.project_changed,
            self._document.route_changed,
            self.filter.edited,
            self.view.horizontalHeader().sortIndicatorChanged,
        ):
            signal.connect(self._refresh)

    def column_number(self, code: str) -> int:
        return self._codes.index(code)

    def showEvent(self, _event: QShowEvent) -> None:
        self._refresh()
        self._follow_map()

    def _refresh(self) -> None:
        """Work out the rows for `_query`, if the table is visible, and pass them to `_put`."""
        raise NotImplementedError

    def _selected_on_map(self) -> Ints:
        raise NotImplementedError

    def _select_on_map(self, indices: Ints) -> None:
        raise NotImplementedError

    def _reveal(self, indices: Ints) -> None:
        """Bring these into view on the map."""
        raise NotImplementedError

    def _is_current(self) -> bool:
        """Tell whether the rows' indices still mean what the map's do."""
        return True

    def _query(self) -> RowQuery:
        header = self.view.horizontalHeader()
        column = header.sortIndicatorSection()
        return RowQuery(
            filter=self.filter.value,
            sort_by=None if column == _NO_COLUMN else self._codes[column],
            descending=header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder,
        )

    def _hide_columns(self, codes: Collection[str]) -> None:
        """Hide the columns with these codes, and show all others."""
        for number, code in enumerate(self._codes):
            self.view.setColumnHidden(number, code in codes)

    def _put(self, data: Listed | None, order: Ints) -> None:
        """Show new rows, and leave the map's selection as it is."""
        with self._while_syncing():
            self.model.put(data, order)
        self.filter.update_options(self._layout.filters_on_offer(data, self.filter.value))

    def _follow_map(self) -> None:
        if self._syncing or not self.isVisible() or not self._is_current():
            return
        with self._while_syncing():
            self.model.select_in(self.view, self._selected_on_map())

    def _follow_rows(self) -> None:
        if self._syncing or not self._is_current():
            return
        indices = self.model.selected_in(self.view)
        with self._while_syncing():
            self._select_on_map(indices)
        if len(indices) == 1:
            self._reveal(indices)

    @contextmanager
    def _while_syncing(self) -> Iterator[None]:
        was_syncing, self._syncing = self._syncing, True
        try:
            yield
        finally:
            self._syncing = was_syncing
