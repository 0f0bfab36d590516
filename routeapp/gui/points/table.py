"""A sortable table of the points, which shares the map's selection. A worker sorts its rows."""

from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QLineEdit

from routeapp.arrays import Ints
from routeapp.gui.app.workers import LatestTaskRunner, Task
from routeapp.gui.map.shapes.points import have_same_rows
from routeapp.gui.map.tools.point import PointTool
from routeapp.gui.points.columns import (
    COLUMNS_BESIDE_THE_CHANGE,
    COLUMNS_OF_THE_SERVED,
    NOT_SERVED,
    POINT_LAYOUT,
)
from routeapp.gui.points.table_data import PointTableData
from routeapp.gui.state.document import PlannedRoute
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.tables.changes import CHANGE_FILTERS
from routeapp.gui.tables.layout import RowQuery
from routeapp.gui.tables.linked_table import LinkedTable
from routeapp.gui.widgets.basic import STRETCH, action_button, column, row
from routeapp.gui.window.actions import Actions
from routeapp.project.project import Project
from routeapp.words import tr, tr_plural


class _QueryResult(NamedTuple):
    data: PointTableData
    order: Ints
    hidden: set[str]
    """The codes of the columns that would be blank. Without them there is room for the reason."""


class PointTable(LinkedTable[PointTableData]):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(workspace, POINT_LAYOUT, sort_by=None)
        self._runner = LatestTaskRunner(workspace.workers, "point table")
        self.filter.setAccessibleName(tr("Points to list"))
        self.search = QLineEdit(placeholderText=tr("Find a point"), clearButtonEnabled=True)
        self.search.setAccessibleName(tr("Find a point"))
        self.search.setMaximumWidth(200)
        heading = row(
            self.filter,
            self.search,
            self.count,
            STRETCH,
            action_button(actions.tools[PointTool], " " + tr("Add")),  # Room after its icon.
            action_button(actions.edit_point, tr("Edit…")),
            action_button(actions.delete_points, tr("Delete")),
            action_button(actions.point_defaults, tr("Defaults…")),
            action_button(actions.export_points, tr("Export…")),
            margin=6,
        )
        self.setLayout(column(heading, self.view, spacing=0))
        self.view.doubleClicked.connect(workspace.go_to_chosen_points)
        self._document.points_chosen.connect(self._follow_map)
        self.search.textChanged.connect(self._refresh)

    def list_unserved(self) -> None:
        self.filter.show_value(NOT_SERVED)
        self.search.clear()
        self._refresh()

    def _refresh(self) -> None:
        project = self._document.project
        if project is None or not self.isVisible():
            return
        planned, showing = self._document.current, self.model.listing
        work = partial(_run_query, project, planned, showing, self._query(), self.search.text())
        self._runner.start(work, self._show, self._workspace.messages.fail)

    def _show(self, result: _QueryResult) -> None:
        self._hide_columns(result.hidden)
        self._put(result.data, result.order)
        self.count.setText(_count_text(len(result.order), len(result.data.points)))
        self._follow_map()

    def _is_current(self) -> bool:
        data, project = self.model.listing, self._document.project
        return bool(data and project and have_same_rows(data.points, project.points))

    def _selected_on_map(self) -> Ints:
        return self._document.chosen_points

    def _select_on_map(self, indices: Ints) -> None:
        self._document.choose_points(indices)

    def _reveal(self, indices: Ints) -> None:
        shapes = self._document.points
        if shapes and (box := shapes.box_of(indices)):
            self._workspace.display.reveal(box)


def _count_text(shown: int, count: int) -> str:
    if shown == count:
        return tr_plural("{count:,} point", "{count:,} points", count=count)
    return tr_plural(
        "{shown:,} of {count:,} point", "{shown:,} of {count:,} points", count=count, shown=shown
    )


def _run_query(
    project: Project,
    planned: PlannedRoute | None,
    data: PointTableData | None,
    query: RowQuery,
    search: str,
    task: Task,
) -> _QueryResult:
    """Filter and sort the points, on a worker. `data` is what shows, and is reused if it fits."""
    route = planned.route if planned else None
    if data is None or data.project is not project or data.route is not route:
        data = PointTableData.of(project, planned)
    task.check_wanted()
    hidden = data.blank_column_codes()
    if query.filter == NOT_SERVED:
        hidden |= COLUMNS_OF_THE_SERVED
    if query.filter in CHANGE_FILTERS:
        hidden |= COLUMNS_BESIDE_THE_CHANGE
    return _QueryResult(data, POINT_LAYOUT.order(data, query, data.matching(search)), hidden)
