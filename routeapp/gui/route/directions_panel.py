"""Turn-by-turn directions, tied to the map and to playback."""

from bisect import bisect_right
from functools import partial
from operator import attrgetter
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from routeapp.gui.app.workers import LatestTaskRunner, Task
from routeapp.gui.map.mercator import Box
from routeapp.gui.map.shapes.route import RouteShapes
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.widgets.basic import STRETCH, column, label
from routeapp.gui.widgets.row_list import ListRow, RowList
from routeapp.route.route import Route
from routeapp.words import in_words, tr
from routeapp.words.quantities import format_length, format_time

if TYPE_CHECKING:
    from routeapp.route.directions.turns import Direction


class DirectionRows(NamedTuple):
    """Directions with their rows for the list, both made on a worker."""

    directions: "tuple[Direction, ...]" = ()
    rows: tuple[ListRow, ...] = ()


class DirectionsPanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.list = RowList(workspace.display, wrap=False)
        self._workspace = workspace
        self._runner = LatestTaskRunner(workspace.workers, "directions")
        self._route: Route | None = None
        self._directions: tuple[Direction, ...] = ()
        self._empty = QWidget()
        note = label(tr("The directions appear here once there is a route."), "muted", wrap=True)
        self._empty.setLayout(column(note, STRETCH, margin=16))
        self.setLayout(column(self._empty, self.list))
        self.list.chosen.connect(self._go_to)
        workspace.document.route_changed.connect(self._refresh)
        workspace.document.project_changed.connect(self._refresh)
        workspace.document.focus_changed.connect(self._refresh)
        workspace.playback.changed.connect(self._follow_truck)
        self._show(DirectionRows())

    def showEvent(self, _event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        document = self._workspace.document
        shown = document.shown if document.route and self.isVisible() else None
        route = shown.route if shown else None
        if route is self._route:
            return
        self._route = route
        self._runner.abandon()
        self._show(DirectionRows())
        if shown:
            self._runner.start(
                partial(_list_directions, shown), self._show, self._workspace.messages.fail
            )

    def _show(self, listed: DirectionRows) -> None:
        self._directions = directions = listed.directions
        self.list.show_rows(len(directions), listed.rows.__getitem__)
        self._empty.setVisible(self._route is None)
        self.list.setVisible(self._route is not None)

    def _go_to(self, number: int) -> None:
        direction, shown = self._directions[number], self._workspace.document.shown
        if shown:
            stretch_m = direction.start_m, direction.start_m + direction.length_m
            self._workspace.display.look_at(Box.around(shown.stretch(*stretch_m)))
            self._workspace.playback.seek(direction.start_m, stretch_m)

    def _follow_truck(self) -> None:
        playback = self._workspace.playback
        if self._directions and playback.position_m is not None and playback.stretch_m is None:
            after = bisect_right(self._directions, playback.position_m, key=attrgetter("start_m"))
            self.list.mark(max(after - 1, 0))


def _list_directions(shown: RouteShapes, _task: Task) -> DirectionRows:
    from routeapp.gui.app import backend

    directions = backend.directions(shown.route)
    return DirectionRows(directions, tuple(_row(shown, direction) for direction in directions))


def _row(shown: RouteShapes, direction: "Direction") -> ListRow:
    route, schedule, details = shown.route, shown.schedule, []
    if schedule:
        begun = bisect_right(route.shifts, direction.first_step, key=lambda shift: shift.first_step)
        shift = route.shifts[begun - 1]
        if direction.kind == "depart" and shown.round_count > 1:
            details.append(in_words(shift.round_key.title_in(route.project.settings.fleet)))
        if schedule.has_a_clock:
            start_s = shift.start_s(route.project.settings.fleet)
            details.append(format_time(start_s + direction.time_s))
    if direction.length_m:
        details.append(format_length(direction.length_m))
    if direction.kerbside:
        details.append(in_words(direction.lifts) or tr("collect at the kerb"))
    if stops := direction.stops:
        first, last = shown.stop_numbers[stops[0]], shown.stop_numbers[stops[-1]]
        if first == last:
            details.append(tr("stop {number}", number=first))
        else:
            details.append(tr("stops {first} to {last}", first=first, last=last))
    collecting = direction.kerbside or direction.stops
    ink = "accent" if collecting else "muted"
    return ListRow(f"turn-{direction.kind}", in_words(direction.message), " · ".join(details), ink)
