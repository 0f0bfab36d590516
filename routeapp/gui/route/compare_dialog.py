"""Corner collection against kerbside, on the same district."""

from collections.abc import Callable
from functools import partial
from operator import attrgetter
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from routeapp.gui.app.workers import Task
from routeapp.gui.settings.commands import change_setting
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.widgets.basic import button, column, frame, label
from routeapp.gui.widgets.dialog import Dialog
from routeapp.gui.widgets.status import Status
from routeapp.project.project import Project
from routeapp.route.reports.guarantee import guarantee
from routeapp.route.route import Route
from routeapp.words import format_number, tr, translatable
from routeapp.words.quantities import format_duration, format_fuel, format_length

if TYPE_CHECKING:
    from routeapp.planning.compare import CollectionComparison


class ComparedFigure(NamedTuple):
    """A row of the comparison."""

    caption: str
    value: Callable[[Route], float]
    text: Callable[[float], str]


FIGURES = {
    "distance": ComparedFigure(translatable("Distance"), attrgetter("length_m"), format_length),
    "time": ComparedFigure(translatable("Time"), attrgetter("duration_s"), format_duration),
    "fuel": ComparedFigure(translatable("Fuel"), attrgetter("fuel_l"), format_fuel),
    "longest-walk": ComparedFigure(
        translatable("Longest walk"), attrgetter("longest_walk_m"), format_length
    ),
    "streets-covered": ComparedFigure(
        translatable("Streets covered"), lambda route: len(route.covered), format_number
    ),
}
HEADINGS = (
    translatable("At a corner"),
    translatable("Kerbside"),
    translatable("Corner against\nkerbside"),
)


class CompareDialog(Dialog):
    def __init__(self, window: QWidget, workspace: Workspace) -> None:
        super().__init__(window, tr("Corner or kerbside?"))
        self._document = workspace.document
        self._runner = self.runner(workspace.workers, "compare")
        self.cells = {name: [label("–", "strong") for _ in HEADINGS] for name in FIGURES}
        self.status = Status()
        self.status.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self.status.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.use = {
            rule: button(text, partial(self._use, rule))
            for rule, text in (
                ("corner", tr("Collect at corners")),
                ("kerbside", tr("Collect kerbside")),
            )
        }
        self.compose(
            label(tr("The same district, depot and rules, planned both ways."), "muted", wrap=True),
            frame("well", self._table()),
            column(self.status.bar, self.status),
            buttons=[*self.use.values(), button(tr("Close"), self.reject, "primary")],
            width=540,
        )
        if project := self._document.project:
            self.status.work(tr("Starting"))
            self._runner.start(partial(self._work, project), self._show, self.status.fail)

    def _table(self) -> QGridLayout:
        grid, right = QGridLayout(), Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom
        grid.setContentsMargins(14, 12, 14, 12)
        grid.setVerticalSpacing(9)
        lines = [("", [label(tr(heading), "muted") for heading in HEADINGS])]
        lines += [(tr(FIGURES[name].caption), cells) for name, cells in self.cells.items()]
        for line, (caption, cells) in enumerate(lines):
            grid.addWidget(label(caption, "muted"), line, 0)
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
        for name, figure in FIGURES.items():
            corner, kerbside = figure.value(comparison.corner), figure.value(comparison.kerbside)
            texts = figure.text(corner), figure.text(kerbside), _difference(corner, kerbside)
            for cell, text in zip(self.cells[name], texts, strict=True):
                cell.setText(text)
        guarantees = (
            tr("Corner: {guarantee}.", guarantee=guarantee(comparison.corner)),
            tr("Kerbside: {guarantee}.", guarantee=guarantee(comparison.kerbside)),
        )
        self.status.rest("\n".join(guarantees))

    def _use(self, rule: str) -> None:
        self._document.do(change_setting("collect", rule))
        self.accept()


def _difference(corner: float, kerbside: float) -> str:
    """Word a figure of corner collection against that of kerbside, such as '−12%'."""
    if corner == kerbside:
        return tr("the same")
    return format_number(corner / kerbside - 1, "+.0%").replace("-", "−") if kerbside else ""
