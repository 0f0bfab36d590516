"""Corner collection against kerbside, on the same district."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from routeapp.gui.app.workers import Task
from routeapp.gui.settings.commands import change_setting
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.widgets.basic import button, column, frame, label
from routeapp.gui.widgets.dialog import Dialog
from routeapp.gui.widgets.status import Status
from routeapp.project.project import Project
from routeapp.route.reports.summary import guarantee
from routeapp.route.route import Route
from routeapp.words.quantities import format_duration, format_fuel, format_length

if TYPE_CHECKING:
    from routeapp.planning.compare import CollectionComparison

MEASURES: dict[str, tuple[Callable[[Route], float], Callable[[float], str]]] = {
    "Distance": (lambda route: route.length_m, format_length),
    "Time": (lambda route: route.duration_s, format_duration),
    "Fuel": (lambda route: route.fuel_l, format_fuel),
    "Longest walk": (lambda route: route.longest_walk_m, format_length),
    "Streets covered": (lambda route: len(route.covered), "{:,.0f}".format),
}
HEADINGS = ("At a corner", "Kerbside", "Corner against\nkerbside")


class CompareDialog(Dialog):
    def __init__(self, window: QWidget, workspace: Workspace) -> None:
        super().__init__(window, "Corner or kerbside?")
        self._document, self._lane = workspace.document, self.lane(workspace.workers, "compare")
        self.cells = {name: [label("–", "strong") for _ in HEADINGS] for name in MEASURES}
        self.status = Status()
        self.status.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self.status.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.use = {
            rule: button(text, partial(self._use, rule))
            for rule, text in (("corner", "Collect at corners"), ("kerbside", "Collect kerbside"))
        }
        self.compose(
            label("The same district, depot and rules, planned both ways.", "muted", wrap=True),
            frame("well", self._table()),
            column(self.status.bar, self.status),
            buttons=[*self.use.values(), button("Close", self.reject, "primary")],
            width=540,
        )
        if project := self._document.project:
            self.status.work("Starting")
            self._lane.start(partial(self._work, project), self._show, self.status.fail)

    def _table(self) -> QGridLayout:
        grid, right = QGridLayout(), Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom
        grid.setContentsMargins(14, 12, 14, 12)
        grid.setVerticalSpacing(9)
        lines = {"": [label(heading, "muted") for heading in HEADINGS], **self.cells}
        for line, (name, cells) in enumerate(lines.items()):
            grid.addWidget(label(name, "muted"), line, 0)
            for place, cell in enumerate(cells, 1):
                cell.setAlignment(right)
                grid.addWidget(cell, line, place)
        return grid

    def _work(self, project: Project, task: Task) -> "CollectionComparison":
        from routeapp.gui.app import backend

        return backend.compare_collection(
            project, lambda progress: task.post(self.status.work, progress.stage), task.should_stop
        )

    def _show(self, comparison: "CollectionComparison") -> None:
        for name, (measure, words) in MEASURES.items():
            corner, kerbside = measure(comparison.corner), measure(comparison.kerbside)
            change = f"{corner / kerbside - 1:+.0%}".replace("-", "−") if kerbside else ""
            texts = words(corner), words(kerbside), "the same" if corner == kerbside else change
            for cell, text in zip(self.cells[name], texts, strict=True):
                cell.setText(text)
        self.status.rest(
            f"Corner: {guarantee(comparison.corner)}.\nKerbside: {guarantee(comparison.kerbside)}."
        )

    def _use(self, rule: str) -> None:
        self._document.do(change_setting("collect", rule, "Collect"))
        self.accept()
