"""A sortable table of the streets, which shares the map's selection."""

import numpy as np
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTableView, QWidget

from routeapp.gui.state.workspace import Workspace
from routeapp.gui.streets.columns import COLUMNS, FILTERS, StreetTableData, blank_columns
from routeapp.gui.streets.table_model import StreetModel
from routeapp.gui.widgets.basic import STRETCH, action_button, column, label, row
from routeapp.gui.widgets.editors import Choice
from routeapp.gui.window.actions import Actions
from routeapp.words.quantities import counted


class StreetTable(QWidget):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self._workspace, self._document = workspace, workspace.document
        self.model, self.view = StreetModel(self), QTableView()
        self.filter, self._count = Choice({name: name for name in FILTERS}), label(role="muted")
        self._syncing = False
        """The selection is being copied from one side to the other."""
        self.model.show_in(self.view, sorted_by=0)
        self.filter.setAccessibleName("Streets to list")
        heading = row(
            self.filter,
            self._count,
            STRETCH,
            action_button(actions.import_table, "Import edits…"),
            action_button(actions.export_table, "Export table…"),
            margin=6,
        )
        self.setLayout(column(heading, self.view, spacing=0))
        self.filter.edited.connect(self.model.filter)
        self.model.modelReset.connect(self._follow_map)
        self.view.selectionModel().selectionChanged.connect(self._follow_rows)
        self.view.doubleClicked.connect(lambda: workspace.go_to_streets(self._document.selection))
        document = self._document
        document.selection_changed.connect(self._follow_map)
        for signal in (document.project_changed, document.facts_changed, document.route_changed):
            signal.connect(self._refresh)

    def showEvent(self, _event: QShowEvent) -> None:
        self._refresh()
        self._follow_map()

    def _refresh(self) -> None:
        document = self._document
        if not self.isVisible():
            return
        if document.project and document.streets and document.facts:
            self.model.show(
                StreetTableData(
                    document.project, document.streets, document.facts, document.current
                )
            )
            blank = blank_columns(document.project)
            for number, each in enumerate(COLUMNS):
                self.view.setColumnHidden(number, each.title in blank)
        else:
            self.model.show(None)

    def _follow_map(self) -> None:
        if self._syncing or not self.isVisible():
            return
        self._count.setText(counted(len(self.model.order), "street"))
        self._syncing = True
        self.model.select_in(self.view, np.fromiter(self._document.selection, dtype=np.intp))
        self._syncing = False

    def _follow_rows(self) -> None:
        if self._syncing:
            return
        streets = self.model.selected_in(self.view).tolist()
        self._syncing = True
        self._document.select(streets)
        self._syncing = False
        if len(streets) == 1 and self._document.streets:
            self._workspace.display.reveal(self._document.streets.lines.box_of(np.array(streets)))
