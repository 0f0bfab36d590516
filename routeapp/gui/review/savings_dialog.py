"""Today's round beside ours, for a round and for a year."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout

from routeapp.gui.app.workers import Task
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.widgets.ask import Ask
from routeapp.gui.widgets.basic import (
    STRETCH,
    button,
    column,
    frame,
    label,
    row,
)
from routeapp.gui.widgets.dialog import Dialog
from routeapp.gui.widgets.editors import Number
from routeapp.gui.widgets.status import Status
from routeapp.review.savings import (
    HEADINGS,
    MEASURES,
    MOST_ROUNDS_A_YEAR,
    USUAL_ROUNDS_A_YEAR,
    saving_rows,
)
from routeapp.route.reports.figures import caption_of
from routeapp.runtime.progress import Watcher
from routeapp.words import Message, tr

if TYPE_CHECKING:
    from routeapp.review.comparison import Comparison
    from routeapp.review.reviewing import Review


class _Compared(NamedTuple):
    comparison: "Comparison"
    notes: str


class SavingsDialog(Dialog):
    def __init__(self, workspace: Workspace, ask: Ask, review: "Review") -> None:
        super().__init__(ask.window, tr("Today's round beside ours"))
        self._workspace, self._ask = workspace, ask
        self._runner = self.runner(workspace.workers, "compare")
        self._comparison: Comparison | None = None
        self._titles = [label(Message("compared-round"), "strong"), label(tr("A year"), "strong")]
        self.tables = [
            {measure: [label("–") for _ in HEADINGS] for measure in MEASURES} for _ in self._titles
        ]
        self.rounds = Number(1, MOST_ROUNDS_A_YEAR, whole=True)
        self.rounds.setAccessibleName(tr("Times a year"))
        self.rounds.show_value(USUAL_ROUNDS_A_YEAR)
        self.rounds.edited.connect(self._fill)
        self.status = Status()
        self.save = button(tr("Save as PDF…"), self._save, "primary")
        self.save.setEnabled(False)
        self.compose(
            label(
                tr("The same streets or points, depot, tips and truck, priced alike."),
                "muted",
                wrap=True,
            ),
            frame("well", self._grid()),
            row(label(tr("Times a year"), "muted"), self.rounds, STRETCH),
            column(self.status.bar, self.status),
            buttons=[button(tr("Close"), self.reject), self.save],
            width=640,
        )
        self.status.work(Message("review-planning-ours"))
        self._runner.start(partial(_compare, review), self._show, self.status.fail)

    def _grid(self) -> QGridLayout:
        grid, line = QGridLayout(), 0
        grid.setContentsMargins(14, 4, 14, 10)
        grid.setVerticalSpacing(4)
        for title, table in zip(self._titles, self.tables, strict=True):
            rows = [(title, [label(tr(heading), "muted") for heading in HEADINGS])]
            rows += [
                (label(caption_of(measure), "muted"), cells) for measure, cells in table.items()
            ]
            grid.setRowMinimumHeight(line, 2 * self.fontMetrics().height())
            for name, cells in rows:
                grid.addWidget(name, line, 0)
                for place, cell in enumerate(cells, 1):
                    cell.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                    grid.addWidget(cell, line, place)
                line += 1
        return grid

    def _show(self, compared: _Compared) -> None:
        self._comparison = compared.comparison
        if self.rounds.amount == USUAL_ROUNDS_A_YEAR:
            self.rounds.show_value(compared.comparison.rounds_a_year)
        self._titles[0].setText(compared.comparison.label)
        self._fill()
        self.status.rest(compared.notes)
        self.save.setEnabled(True)
        if layout := self.layout():
            layout.activate()
            self.setMinimumHeight(layout.totalHeightForWidth(self.width()))

    def _fill(self) -> None:
        if self._comparison is None:
            return
        comparison = self._comparison = replace(self._comparison, rounds_a_year=self.rounds.amount)
        for table, rounds in zip(self.tables, (1, comparison.rounds_a_year), strict=True):
            rows = saving_rows(comparison.driven, comparison.ours, rounds)
            for cells, (_caption, *texts) in zip(table.values(), rows, strict=True):
                for cell, text in zip(cells, texts, strict=True):
                    cell.setText(text)

    def _save(self) -> None:
        workspace, comparison = self._workspace, self._comparison
        stem = tr("{title} savings", title=workspace.document.title)
        if comparison and (
            path := self._ask.file_to_write(tr("Save the comparison"), stem, ".pdf")
        ):
            news = tr("Exported {name} to {folder}.", name=path.name, folder=path.parent)
            work = partial(_write, comparison, path)
            workspace.printing.start(
                tr("Writing {name}", name=path.name), work, lambda _: workspace.messages.tell(news)
            )
            self.accept()


def _compare(review: "Review", task: Task) -> _Compared:
    from routeapp.gui.app import backend

    comparison = backend.compare(review, Watcher(should_stop=task.should_stop))
    return _Compared(comparison, "\n".join(backend.small_print(comparison)))


def _write(comparison: "Comparison", path: Path, _watcher: Watcher) -> None:
    from routeapp.gui.app import backend

    backend.export_comparison(comparison, path)
