"""What the planner can ask for about GPS traces. Until there are some, only how to get them."""

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction

from routeapp.gui.state.workspace import Workspace

CATCH_UP_FILES = {
    ".pdf": "Driver's sheet (PDF)…",
    ".gpx": "Track for a navigator (GPX)…",
    ".routeapp": "A project of its own…",
}


class TraceActions(QObject):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self.add = self._new("Re&view GPS traces…", "Hold the plan against what trucks drove")
        self.show = self._new("&Driven against planned", "Show the review of the traces")
        self.show.setCheckable(True)
        self.catch_up = self._new("Catch-up round", "Plan a round for what was missed")
        self.export_catch_up = {kind: self._new(text) for kind, text in CATCH_UP_FILES.items()}
        self.compare = self._new("Today beside ours…", "What a planned round would save")
        self.adopt = self._new(
            "Collect what this trace collected", "Make its streets those that the project collects"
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
        self.adopt.setEnabled(review is not None and not len(review.project.points))
