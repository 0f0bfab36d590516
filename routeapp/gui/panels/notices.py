"""Warnings, streets out of reach and U-turns. Each jumps to its place."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from routeapp.driving.notices import Notice
from routeapp.gui.look.row_list import ListRow, RowList
from routeapp.gui.look.widgets import column
from routeapp.gui.map.mercator import Box
from routeapp.gui.state.document import Planned
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.street_words import title_of
from routeapp.words import format_length

Line = tuple[ListRow, Callable[[], None]]
"""What a line shows, and what a click on it does."""
BROKEN = "The stored route breaks this rule. Plan again for one that does not."


class NoticesPanel(QWidget):
    counted = Signal(int)
    """With the number of warnings."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.list = RowList(workspace.display, wrap=True)
        self._workspace = workspace
        self._notices: list[Line] = []
        self.setLayout(column(self.list))
        self.list.chosen.connect(lambda number: self._notices[number][1]())
        workspace.document.route_changed.connect(self._refresh)
        workspace.planner.changed.connect(self._refresh)

    def showEvent(self, _event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        document = self._workspace.document
        warnings = self._warnings()
        self.counted.emit(len(warnings))
        if not self.isVisible():
            return
        notices = warnings
        if document.planned and document.route:
            notices += [*self._out_of_reach(document.planned), *self._u_turns(document.planned)]
        notices = notices or [(ListRow("done", "Nothing needs your attention."), lambda: None)]
        rows = [row for row, _ in notices]
        unchanged = rows == [row for row, _ in self._notices]
        self._notices = notices
        if not unchanged:
            self.list.show_rows(len(rows), rows.__getitem__)

    def _warnings(self) -> list[Line]:
        document, failure = self._workspace.document, self._workspace.planner.failure
        notices = [failure] if failure else []
        if document.planned and not failure:
            notices += document.planned.route.notices
        elif document.project:
            notices += [Notice("map", text) for text in document.project.network.warnings]
        violations = document.planned.route.violations if document.planned else ()
        rows = [ListRow("warning", each.text, BROKEN, ink="danger") for each in violations]
        rows += [ListRow("warning", each.text, ink="danger") for each in notices]
        visits = (partial(self._workspace.go_to, each) for each in (*violations, *notices))
        return list(zip(rows, visits, strict=True))

    def _out_of_reach(self, planned: Planned) -> list[Line]:
        streets = planned.route.project.network.streets
        return [
            (
                ListRow("pin", title_of(streets[street]), f"Out of reach: {reason}", "unreachable"),
                partial(self._workspace.go_to_streets, [street]),
            )
            for street, reason in planned.route.unreachable.items()
        ]

    def _u_turns(self, planned: Planned) -> list[Line]:
        route, notices = planned.route, list[Line]()
        for number, step in enumerate(route.steps):
            if step.turn_round == "junction":
                at_m = float(route.track.distance_m[route.track.step_starts[number]])
                name = route.project.network.streets[step.street].label
                row = ListRow("turn-u-turn", f"U-turn on {name}", f"After {format_length(at_m)}")
                notices.append((row, partial(self._visit_turn, planned, at_m)))
        return notices

    def _visit_turn(self, planned: Planned, at_m: float) -> None:
        self._workspace.display.look_at(Box.around(planned.shapes.point_at(at_m)[np.newaxis]))
        self._workspace.document.show_truck(None)
        self._workspace.playback.seek(at_m)
