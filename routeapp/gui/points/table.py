"""A sortable table of the points, which shares the map's selection. A worker arranges its rows."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLineEdit, QTableView, QWidget

from routeapp.arrays import Ints
from routeapp.gui.app.workers import Latest, Task
from routeapp.gui.map.shapes.points import have_same_rows
from routeapp.gui.map.tools.point import PointTool
from routeapp.gui.points.columns import (
    COLUMNS,
    FILTERS,
    NOT_SERVED,
    OF_THE_SERVED,
    PointListing,
)
from routeapp.gui.state.document import Planned
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.widgets.basic import STRETCH, action_button, column, label, row
from routeapp.gui.widgets.editors import Choice
from routeapp.gui.widgets.ordered_model import OrderedModel, order_by
from routeapp.gui.window.actions import Actions
from routeapp.project.project import Project
from routeapp.words.quantities import counted

AS_READ = -1
"""In place of a column to sort by."""


@dataclass(frozen=True)
class Arrangement:
    filter: str
    search: str
    column: int
    descending: bool


class Arranged(NamedTuple):
    listing: PointListing
    order: Ints
    hidden: set[str]
    """The titles of the columns that would be blank. Without them there is room for the reason."""


class PointTable(QWidget):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self._workspace, self._document = workspace, workspace.document
        self._lane = Latest(workspace.workers, "point table")
        self._syncing = False
        """The selection is being copied from one side to the other."""
        self.model, self.view = OrderedModel(self, COLUMNS), QTableView()
        self.model.show_in(self.view, sorted_by=AS_READ)
        self.filter, self.count = Choice({name: name for name in FILTERS}), label(role="muted")
        self.filter.setCurrentIndex(0)
        self.filter.setAccessibleName("Points to list")
        self.search = QLineEdit(placeholderText="Find a point", clearButtonEnabled=True)
        self.search.setAccessibleName("Find a point")
        self.search.setMaximumWidth(200)
        heading = row(
            self.filter,
            self.search,
            self.count,
            STRETCH,
            action_button(actions.tools[PointTool], " Add"),
            action_button(actions.edit_point, "Edit…"),
            action_button(actions.delete_points, "Delete"),
            action_button(actions.point_defaults, "Defaults…"),
            action_button(actions.export_points, "Export…"),
            margin=6,
        )
        self.setLayout(column(heading, self.view, spacing=0))
        self._connect()

    def _connect(self) -> None:
        document = self._document
        self.view.selectionModel().selectionChanged.connect(self._follow_rows)
        self.view.doubleClicked.connect(self._workspace.go_to_chosen_points)
        document.points_chosen.connect(self._follow_map)
        for signal in (
            document.project_changed,
            document.route_changed,
            self.filter.edited,
            self.search.textChanged,
            self.view.horizontalHeader().sortIndicatorChanged,
        ):
            signal.connect(self._refresh)

    def list_unserved(self) -> None:
        self.filter.show_value(NOT_SERVED)
        self.search.clear()
        self._refresh()

    def showEvent(self, _event: QShowEvent) -> None:
        self._refresh()

    @property
    def _is_current(self) -> bool:
        """Whether the rows' indices still mean the project's points."""
        listing, project = self.model.listing, self._document.project
        return bool(listing and project and have_same_rows(listing.points, project.points))

    def _refresh(self) -> None:
        project, header = self._document.project, self.view.horizontalHeader()
        if project is None or not self.isVisible():
            return
        wanted = Arrangement(
            filter=self.filter.value,
            search=self.search.text(),
            column=header.sortIndicatorSection(),
            descending=header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder,
        )
        work = partial(_arrange, project, self._document.current, self.model.listing, wanted)
        self._lane.start(work, self._show, self._workspace.messages.fail)

    def _show(self, arranged: Arranged) -> None:
        listing, order, hidden = arranged
        for number, each in enumerate(COLUMNS):
            self.view.setColumnHidden(number, each.title in hidden)
        self._syncing = True
        self.model.put(listing, order)
        self._syncing = False
        some = f"{len(order):,} of " if len(order) < len(listing.points) else ""
        self.count.setText(some + counted(len(listing.points), "point"))
        self._follow_map()

    def _follow_map(self) -> None:
        if self._syncing or not self.isVisible() or not self._is_current:
            return
        self._syncing = True
        self.model.select_in(self.view, self._document.chosen_points)
        self._syncing = False

    def _follow_rows(self) -> None:
        if self._syncing or not self._is_current:
            return
        chosen, shapes = self.model.selected_in(self.view), self._document.points
        self._syncing = True
        self._document.choose_points(chosen)
        self._syncing = False
        if len(chosen) == 1 and shapes and (box := shapes.box_of(chosen)):
            self._workspace.display.reveal(box)


def _arrange(
    project: Project,
    planned: Planned | None,
    listing: PointListing | None,
    wanted: Arrangement,
    task: Task,
) -> Arranged:
    """`listing` is the one that is showing, which will do if only the order is to change."""
    route = planned.route if planned else None
    if listing is None or listing.project is not project or listing.route is not route:
        listing = PointListing.of(project, planned)
    task.check_wanted()
    shown = FILTERS[wanted.filter](listing) & listing.matching(wanted.search)
    if wanted.column == AS_READ:
        order = np.flatnonzero(shown)
    else:
        order = order_by(COLUMNS[wanted.column].key(listing), shown, wanted.descending)
    hidden = listing.blank_columns() | (OF_THE_SERVED if wanted.filter == NOT_SERVED else set())
    return Arranged(listing, order, hidden)
