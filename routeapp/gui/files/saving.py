"""Saving the project, and asking before unsaved work is lost."""

from collections.abc import Callable
from pathlib import Path

from routeapp.formats.suffixes import PROJECT_SUFFIX
from routeapp.gui.app.workers import Task
from routeapp.gui.state.document import SavedProject
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.widgets.ask import Ask, Role
from routeapp.words import tr

AfterSaving = Callable[[], object] | None


class Saving:
    def __init__(self, workspace: Workspace, ask: Ask) -> None:
        self._workspace, self._document, self._ask = workspace, workspace.document, ask

    def save(self, then: AfterSaving = None) -> None:
        if self._document.path:
            self._write(self._document.path, then)
        else:
            self.save_as(then)

    def save_as(self, then: AfterSaving = None) -> None:
        if path := self._ask.file_to_write(
            tr("Save the project"), self._document.title, PROJECT_SUFFIX
        ):
            self._write(path, then)

    def may_discard(self, after_saving: Callable[[], object]) -> bool:
        """Tell whether the project may be closed now, and ask the planner if it has changes.

        If the planner chooses to save, the answer is False, and `after_saving` is called later.
        """
        if not self._document.modified:
            return True
        answer = self._ask.question(
            tr("Save the changes to “{title}”?", title=self._document.title),
            tr("They will be lost if you do not."),
            {
                Role.AcceptRole: tr("Save"),
                Role.DestructiveRole: tr("Discard"),
                Role.RejectRole: tr("Cancel"),
            },
        )
        if answer == Role.AcceptRole:
            self.save(after_saving)
        return answer == Role.DestructiveRole

    def _write(self, path: Path, then: AfterSaving) -> None:
        workspace, document = self._workspace, self._document
        project, route, streets = document.project, document.route, document.streets
        if project is None:
            return
        saved = SavedProject(project, document.current)

        def work(_task: Task) -> None:
            from routeapp.gui.app import backend

            backend.save_project(project, route, path)

        def done(_: None) -> None:
            workspace.preferences.remember(path, is_project=True)
            workspace.messages.tell(tr("Saved {name}.", name=path.name))
            if document.streets is streets:
                document.mark_saved(saved, path)
            if then:
                then()

        workspace.workers.start("write", work, done, workspace.messages.fail, essential=True)
