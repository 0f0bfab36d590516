"""Each round's trips. Choosing one shows that round alone, at the start of that trip."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QColor, QPixmap, QShowEvent
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from routeapp.gui.map.mercator import Box
from routeapp.gui.state.document import PlannedRoute
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.week.focus import EVERYTHING, Focus
from routeapp.gui.widgets.basic import STRETCH, as_list, button, column, label, row
from routeapp.route.reports.figures import caption_of
from routeapp.route.reports.trips import TRIP_COLUMNS, trip_columns
from routeapp.words import tr
from routeapp.words.quantities import format_duration

FIGURES = ("trucks", "trips", "waste", "shifts")


class TripTable(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._document = workspace, workspace.document
        self._trips: list[tuple[int, int]] = []
        """For each row, the index of the round, and of the trip within it."""
        self.view, self.heading = QTableWidget(), label(role="muted")
        self.everyone = button(tr("Show all trucks"), self._show_all)
        as_list(self.view)
        self.view.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.view.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.view.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.view.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        top = row(self.heading, STRETCH, self.everyone)
        top.setContentsMargins(10, 6, 6, 6)
        self.setLayout(column(top, self.view, spacing=0))
        self.view.itemSelectionChanged.connect(self._go_to_trip)
        document = self._document
        for signal in (document.route_changed, document.project_changed):
            signal.connect(self._refresh)
        workspace.display.theme_changed.connect(self._refresh)
        document.focus_changed.connect(self._follow_focus)

    def showEvent(self, _event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        planned, route = self._document.current, self._document.route
        shifts = route.shifts if route else ()
        self._trips = [
            (index, trip) for index, shift in enumerate(shifts) for trip in range(len(shift.trips))
        ]
        with QSignalBlocker(self.view):
            self.view.clearContents()
            names = trip_columns(route) if route else TRIP_COLUMNS
            headings = [*map(caption_of, names), tr("Whole shift")]
            self.view.setColumnCount(len(headings))
            self.view.setHorizontalHeaderLabels(headings)
            self.view.setRowCount(len(self._trips))
            if planned:
                self._fill(planned)
        text = "  ·  ".join(planned.figure_lines(FIGURES)) if planned else ""
        self.heading.setText(text or tr("The trips appear here once they are planned."))
        self._follow_focus()

    def _fill(self, planned: PlannedRoute) -> None:
        route, shapes = planned.route, planned.shapes
        theme, swatch = self._workspace.display.theme, QPixmap(12, 12)
        for line, (texts, (index, trip)) in enumerate(zip(planned.trips, self._trips, strict=True)):
            shift = "" if trip else format_duration(route.shifts[index].duration_s)
            items = [QTableWidgetItem(text) for text in (*texts, shift)]
            swatch.fill(QColor(theme.truck(shapes.colour_number(index))))
            items[0].setData(Qt.ItemDataRole.DecorationRole, swatch.copy())
            for place, item in enumerate(items):
                self.view.setItem(line, place, item)

    def _follow_focus(self) -> None:
        self.everyone.setEnabled(self._document.focus != EVERYTHING)

    def _show_all(self) -> None:
        self.view.clearSelection()
        self._document.focus_on(EVERYTHING)
        self._workspace.show_whole_map()

    def _go_to_trip(self) -> None:
        if not self.view.selectedItems() or (route := self._document.route) is None:
            return
        index, number = self._trips[self.view.selectedItems()[0].row()]
        self._document.focus_on(Focus.on(route.shifts[index].round_key))
        if shown := self._document.shown:
            trip, track = shown.route.trips[number], shown.route.track
            ends = track.step_starts[[trip.first_step, trip.last_step]]
            start_m, end_m = track.distance_m[ends].tolist()
            self._workspace.display.look_at(Box.around(shown.stretch(start_m, end_m)))
            self._workspace.playback.seek(start_m)
