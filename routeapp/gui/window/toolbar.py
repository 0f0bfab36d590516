"""The main steps from left to right: get a map, work on it, hand the route over."""

from PySide6.QtCore import QSize, QStringListModel, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QCompleter, QLineEdit, QMenu, QSizePolicy, QToolBar, QWidget

from routeapp.gui.look.icons import set_icon
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.widgets.basic import beside_icon, button, tool_button
from routeapp.gui.window.actions import Actions
from routeapp.words import tr


class StreetSearch(QLineEdit):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(placeholderText=tr("Find a street"), clearButtonEnabled=True)
        self._workspace = workspace
        self._names = QStringListModel(self)
        completer = QCompleter(self._names, self)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        self.setCompleter(completer)
        self.setFixedWidth(240)
        self.setAccessibleName(tr("Find a street"))
        lens = QAction(self)
        set_icon(lens, "search", workspace.display.theme, "muted")
        self.addAction(lens, QLineEdit.ActionPosition.LeadingPosition)
        completer.activated.connect(self._find)
        lens.triggered.connect(self._find)
        self.returnPressed.connect(self._find)
        workspace.document.opened.connect(self._start_afresh)
        workspace.document.streets_changed.connect(self._list_names)

    def _start_afresh(self) -> None:
        self.clear()
        self._list_names()

    def _list_names(self) -> None:
        if streets := self._workspace.document.streets:
            self._names.setStringList(list(streets.names[:-1]))

    def _find(self) -> None:
        streets, text = self._workspace.document.streets, self.text().strip()
        if streets and text:
            if found := streets.streets_named(text) or self._workspace.document.streets_in(text):
                self._workspace.go_to_streets(found)
            else:
                self._workspace.messages.tell(
                    tr("No street on this map has “{text}” in its name.", text=text)
                )


class Toolbar(QToolBar):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(tr("Toolbar"), movable=False)
        self.setIconSize(QSize(20, 20))
        self.toggleViewAction().setVisible(False)
        for action in (actions.find_place, actions.open, actions.save):
            self.addWidget(tool_button(action, with_text=True))
        self.addSeparator()
        self.addActions([actions.undo, actions.redo])
        self.addSeparator()
        self.search = StreetSearch(workspace)
        self.addWidget(self.search)
        self.addWidget(tool_button(actions.table, with_text=True))
        for action in (actions.point_table, actions.trips, actions.board, actions.today_table):
            shown = self.addWidget(tool_button(action, with_text=True))
            shown.setVisible(False)
            action.enabledChanged.connect(shown.setVisible)
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(gap)
        self.export = button(beside_icon(tr("Export route")), role="primary")
        menu = QMenu(self)
        menu.addActions(list(actions.exports.values()))
        menu.addAction(actions.export_points)
        self.export.setMenu(menu)
        self.export.setToolTip(tr("For the driver, a navigator or a GIS"))
        set_icon(self.export, "export", workspace.display.theme, "on_accent")
        self.addWidget(self.export)
        any_export = actions.exports[".csv"]
        self.export.setEnabled(any_export.isEnabled())
        any_export.enabledChanged.connect(self.export.setEnabled)
        actions.find_street.triggered.connect(self._focus_search)

    def _focus_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()
