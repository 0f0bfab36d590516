"""What the planner can ask for about GPS traces. Until there are some, only how to get them."""

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction

from routeapp.gui.state.workspace import Workspace
from routeapp.words import tr, translatable

CATCH_UP_FILES = {
    ".pdf": translatable("Driver's sheet (PDF)…"),
    ".gpx": translatable("Track for a navigator (GPX)…"),
    ".routeapp": translatable("A project of its own…"),
}


class TraceActions(QObject):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self.add = self._new(
            tr("Re&view GPS traces…"), tr("Hold the plan against what trucks drove")
        )
        self.show = self._new(tr("&Driven against planned"), tr("Show the review of the traces"))
        self.show.setCheckable(True)
        self.catch_up = self._new(tr("Catch-up round"), tr("Plan a round for what was missed"))
        self.export_catch_up = {kind: self._new(tr(text)) for kind, text in CATCH_UP_FILES.items()}
        self.compare = self._new(tr("Today beside ours…"), tr("What a planned round would save"))
        self.adopt = self._new(
            tr("Collect what this trace collected"),
            tr("Make its streets those that the project collects"),
        )
        self.take_rounds = self._new(
            tr("Take them from the &traces"),
            tr("Make each trace under review one of today's rounds"),
        )
        for signal in (workspace.reviewing.changed, workspace.document.project_changed):
            signal.connect(self._refresh)
        self._refresh()

    def _new(self, text: str, tip: str = "") -> QAction:
        action = QAction(text, self)
        action.setToolTip(tip)
        return action

    def _refresh(self) -> None:
        reviewing, project = self._workspace.reviewing, self._workspace.document.project
        review = reviewing.current
        self.add.setEnabled(project is not None)
        self.show.setVisible(bool(reviewing.traces))
        self.show.setChecked(reviewing.is_open)
        self.catch_up.setEnabled(bool(review and review.missed))
        self.compare.setEnabled(bool(review and review.served))
        self.take_rounds.setVisible(bool(reviewing.traces))
        self.adopt.setEnabled(review is not None and not len(review.project.points))
