"""Saving the project, and asking before unsaved work is lost."""

import os
from collections.abc import Callable
from pathlib import Path

from routeapp.formats.suffixes import PROJECT_SUFFIX
from routeapp.formats.writing.safe_files import ChangedOnDiskError, FileGuard
from routeapp.gui.app.workers import Task
from routeapp.gui.state.document import SavedProject
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.widgets.ask import Ask, Role
from routeapp.words import tr

AfterSaving = Callable[[], object] | None


class Saving:
    def __init__(self, workspace: Workspace, ask: Ask) -> None:
        self._workspace, self._document, self._ask = workspace, workspace.document, ask
        self._is_asking = False

    def save(self, then: AfterSaving = None) -> None:
        if self._document.file:
            self._write(self._document.file, then)
        else:
            self.save_as(then)

    def save_as(self, then: AfterSaving = None) -> None:
        path = self._ask.file_to_write(tr("Save the project"), self._document.title, PROJECT_SUFFIX)
        if path is None:
            return
        # The dialog has asked about replacing a file, but cannot know that our own has changed.
        if (file := self._document.file) and _is_same_path(path, file.path):
            self._write(file, then)
        else:
            self._write(FileGuard(path, digest=""), then, overwrites=True)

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

    def _write(self, file: FileGuard, then: AfterSaving, overwrites: bool = False) -> None:
        """Save to a file. Unless it `overwrites`, ask first if that has changed on disk."""
        workspace, document, path = self._workspace, self._document, file.path
        project, route, streets = document.project, document.route_to_store, document.streets
        if project is None:
            return
        saved = SavedProject(project, document.current)

        def work(_task: Task) -> None:
            from routeapp.gui.app import backend

            guard = FileGuard.of(path) if overwrites else file
            backend.save_project(project, route, path, guard)
            file.digest = guard.digest

        def done(_: None) -> None:
            workspace.preferences.remember(path, is_project=True)
            workspace.messages.tell(tr("Saved {name}.", name=path.name))
            if document.streets is streets:
                document.mark_saved(saved, file)
            if then:
                then()

        def failed(error: Exception) -> None:
            if isinstance(error, ChangedOnDiskError) and document.file is file:
                self._ask_about_change(file, then)
            else:
                workspace.messages.fail(error)

        workspace.workers.start("write", work, done, failed, essential=True)

    def _ask_about_change(self, file: FileGuard, then: AfterSaving) -> None:
        """Let the planner choose between their work and that of whoever changed the file."""
        if self._is_asking:  # They pressed Save twice.
            return
        if file.digest:
            question = tr("“{name}” has changed on disk since you opened it.", name=file.path.name)
        else:
            question = tr("“{name}” may have changed since you opened it.", name=file.path.name)
        self._is_asking = True
        answer = self._ask.question(
            question,
            tr("Overwriting it loses what was saved there. Save under another name to keep both."),
            {
                Role.AcceptRole: tr("Save as…"),
                Role.DestructiveRole: tr("Overwrite"),
                Role.RejectRole: tr("Cancel"),
            },
        )
        self._is_asking = False
        if self._document.file is not file:  # Another project has arrived meanwhile.
            return
        if answer == Role.AcceptRole:
            self.save_as(then)
        elif answer == Role.DestructiveRole:
            self._write(file, then, overwrites=True)


def _is_same_path(path: Path, other: Path) -> bool:
    return os.path.normcase(os.path.realpath(path)) == os.path.normcase(os.path.realpath(other))
