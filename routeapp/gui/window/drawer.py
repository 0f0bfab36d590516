"""The space under the map, for one table at a time."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QStackedWidget

from routeapp.gui.points.table import PointTable
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.streets.table import StreetTable
from routeapp.gui.today.table import TodayTable
from routeapp.gui.week.board import Board
from routeapp.gui.week.trip_table import TripTable
from routeapp.gui.window.actions import Actions


class Drawer(QStackedWidget):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self.streets, self.trips = StreetTable(workspace, actions), TripTable(workspace)
        self.points = PointTable(workspace, actions)
        self.board, self.today = Board(workspace, actions), TodayTable(workspace, actions)
        self._tables = {
            actions.table: self.streets,
            actions.trips: self.trips,
            actions.board: self.board,
            actions.point_table: self.points,
            actions.today_table: self.today,
        }
        for action, table in self._tables.items():
            self.addWidget(table)
            action.toggled.connect(self._refresh)
        self._reviewing = workspace.reviewing
        self._plan_tables = actions.board, actions.trips, actions.today_table
        """The tables of the plan's rounds, which are not on the map during a review."""
        self._put_away: QAction | None = None
        """The one of these that the review has closed."""
        actions.board.enabledChanged.connect(lambda: self._open_unasked(actions.board))
        self._reviewing.changed.connect(self._follow_review)
        for action in self._plan_tables:
            action.triggered.connect(self._leave_review)

    def _open_unasked(self, action: QAction) -> None:
        """Open a table, such as the board when a week begins, unless another is in use."""
        if not action.isEnabled() or any(other.isChecked() for other in self._tables):
            return
        if self._reviewing.is_open:
            self._put_away = action
        else:
            action.setChecked(True)

    def _follow_review(self) -> None:
        if self._reviewing.is_open:
            for action in filter(QAction.isChecked, self._plan_tables):
                self._put_away = action
                action.setChecked(False)
        elif self._put_away:
            self._open_unasked(self._put_away)
            self._put_away = None

    def _leave_review(self) -> None:
        if self._reviewing.is_open:
            self._reviewing.show(False)

    def _refresh(self) -> None:
        chosen = [table for action, table in self._tables.items() if action.isChecked()]
        if chosen:
            self.setCurrentWidget(chosen[0])
        self.setVisible(bool(chosen))
