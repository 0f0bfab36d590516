"""A sortable table of the streets, which shares the map's selection."""

import numpy as np

from routeapp.arrays import Ints
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.streets.columns import COLUMNS_BESIDE_THE_CHANGE, STREET_LAYOUT
from routeapp.gui.streets.table_data import StreetTableData
from routeapp.gui.tables.changes import CHANGE_FILTERS
from routeapp.gui.tables.linked_table import LinkedTable
from routeapp.gui.widgets.basic import STRETCH, action_button, column, row
from routeapp.gui.window.actions import Actions
from routeapp.words import tr, tr_plural


class StreetTable(LinkedTable[StreetTableData]):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(workspace, STREET_LAYOUT, sort_by="street")
        self.filter.setAccessibleName(tr("Streets to list"))
        heading = row(
            self.filter,
            self.count,
            STRETCH,
            action_button(actions.import_table, tr("Import edits…")),
            action_button(actions.export_table, tr("Export table…")),
            margin=6,
        )
        self.setLayout(column(heading, self.view, spacing=0))
        self.view.doubleClicked.connect(lambda: workspace.go_to_streets(self._document.selection))
        self._document.selection_changed.connect(self._follow_map)
        self._document.facts_changed.connect(self._refresh)

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        document, before = self._document, self.model.order
        data, order = None, before[:0]
        if document.project and document.streets and document.facts:
            data = StreetTableData(
                document.project, document.streets, document.facts, document.current
            )
            order = STREET_LAYOUT.order(data, self._query())
            hidden = data.blank_column_codes()
            if self.filter.value in CHANGE_FILTERS:
                hidden |= COLUMNS_BESIDE_THE_CHANGE
            self._hide_columns(hidden)
        self._put(data, order)
        self.count.setText(tr_plural("{count:,} street", "{count:,} streets", count=len(order)))
        if not np.array_equal(order, before):  # Otherwise it would scroll for no reason.
            self._follow_map()

    def _selected_on_map(self) -> Ints:
        return np.fromiter(self._document.selection, dtype=np.intp)

    def _select_on_map(self, indices: Ints) -> None:
        self._document.select(indices.tolist())

    def _reveal(self, indices: Ints) -> None:
        if shapes := self._document.streets:
            self._workspace.display.reveal(shapes.lines.box_of(indices))
