"""Warnings, streets out of reach and U-turns. Each jumps to its place."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from routeapp.gui.look.row_list import ListRow as Row
from routeapp.gui.look.row_list import RowList
from routeapp.gui.look.widgets import column
from routeapp.gui.map.mercator import Box
from routeapp.gui.state.document import Planned
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.street_words import title_of
from routeapp.words import format_length

Notice = tuple[Row, Callable[[], None]]


class NoticesPanel(QWidget):
    counted = Signal(int)
    """With the number of warnings."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.list = RowList(workspace.display, wrap=True)
        self._workspace = workspace
        self._notices: list[Notice] = []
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
        notices = notices or [(Row("done", "Nothing needs your attention."), lambda: None)]
        rows = [row for row, _ in notices]
        unchanged = rows == [row for row, _ in self._notices]
        self._notices = notices
        if not unchanged:
            self.list.show_rows(len(rows), rows.__getitem__)

    def _warnings(self) -> list[Notice]:
        document, failure = self._workspace.document, self._workspace.planner.failure
        texts: tuple[str, ...] = (failure,) if failure else ()
        if document.planned and not failure:
            texts += document.planned.route.warnings
        elif document.project:
            texts += document.project.network.warnings
        return [(Row("warning", text, ink="danger"), partial(self._visit, text)) for text in texts]

    def _visit(self, warning: str) -> None:
        """A warning is only words, so its place is the thing that it speaks of."""
        document = self._workspace.document
        if streets := document.streets_in(warning):
            self._workspace.go_to_streets(streets)
        elif document.route and "out of reach" in warning:
            self._workspace.go_to_streets(document.route.unreachable)
        elif document.planned and "depot" in warning:
            self._workspace.display.look_at(Box.around(document.planned.shapes.lines.xy[:1]))
        else:
            self._workspace.show_whole_map()

    def _out_of_reach(self, planned: Planned) -> list[Notice]:
        streets = planned.route.project.network.streets
        return [
            (
                Row("pin", title_of(streets[street]), f"Out of reach: {reason}", "unreachable"),
                partial(self._workspace.go_to_streets, [street]),
            )
            for street, reason in planned.route.unreachable.items()
        ]

    def _u_turns(self, planned: Planned) -> list[Notice]:
        route, notices = planned.route, list[Notice]()
        for number, step in enumerate(route.steps):
            if step.u_turn and not step.dead_end:
                at_m = float(route.track.distance_m[route.track.step_starts[number]])
                name = route.project.network.streets[step.street].label
                row = Row("turn-u-turn", f"U-turn on {name}", f"After {format_length(at_m)}")
                notices.append((row, partial(self._visit_turn, planned, at_m)))
        return notices

    def _visit_turn(self, planned: Planned, at_m: float) -> None:
        self._workspace.display.look_at(Box.around(planned.shapes.point_at(at_m)[np.newaxis]))
        self._workspace.document.show_truck(None)
        self._workspace.playback.seek(at_m)
