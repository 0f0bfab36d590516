"""A copy of unsaved work, kept apart from the project's own file until it is saved or discarded."""

import logging
import uuid
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from routeapp.formats.writing.safe_files import FileGuard
from routeapp.gui.app.workers import Task, Workers
from routeapp.gui.state.document import Document
from routeapp.gui.state.messages import StatusMessages, describe
from routeapp.project.project import Project
from routeapp.route.route import Route
from routeapp.runtime.folders import state_folder
from routeapp.words import tr

DELAY_MS = 20_000

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class RecoveryCopy:
    """An autosaved project. Beside it lie notes on the file it belongs to, and a lock."""

    file: Path

    @property
    def origin(self) -> Path | None:
        """Return the project file that this is a copy of, or None if it was never saved."""
        text = _text_of(self._note)
        return Path(text) if text else None

    @property
    def origin_digest(self) -> str:
        """Return what that file held when this work began, or '' if that was not noted."""
        return _text_of(self._digest_note)

    def lock(self) -> QLockFile:
        lock = QLockFile(str(self.file.with_suffix(".lock")))
        # Only the death of its owner frees a lock, however old it is.
        lock.setStaleLockTime(0)
        return lock

    def write(
        self, project: Project, route: Route | None, origin: Path | None, _task: Task
    ) -> None:
        from routeapp.gui.app import backend

        backend.save_project(project, route, self.file)
        self._note.write_text(str(origin or ""), encoding="utf-8")

    def note_digest(self, origin: FileGuard | None) -> None:
        self._digest_note.write_text(origin.digest if origin else "", encoding="utf-8")

    def delete(self, _task: Task | None = None) -> None:
        for file in (self.file, self._note, self._digest_note):
            with suppress(OSError):
                file.unlink()

    def set_aside(self) -> None:
        """Keep a copy that does not open, under a name that is not offered again."""
        with suppress(OSError):
            self.file.replace(self.file.with_suffix(".damaged"))
        self.delete()

    @property
    def _note(self) -> Path:
        return self.file.with_suffix(".origin")

    @property
    def _digest_note(self) -> Path:
        return self.file.with_suffix(".digest")


def _text_of(note: Path) -> str:
    try:
        return note.read_text(encoding="utf-8")
    except (OSError, ValueError):
        return ""


def _folder() -> Path:
    return state_folder() / "autosave"


def abandoned_copy() -> RecoveryCopy | None:
    """Return the newest copy that a crashed window left. Other live windows keep theirs."""
    with suppress(OSError):
        for file in sorted(_folder().glob("[!.]*.routeapp"), key=lambda f: -f.stat().st_mtime):
            lock = RecoveryCopy(file).lock()
            if lock.tryLock(0):
                lock.unlock()
                return RecoveryCopy(file)
    return None


class Autosave(QObject):
    def __init__(self, document: Document, workers: Workers, messages: StatusMessages) -> None:
        super().__init__(document)
        self._document, self._workers, self._messages = document, workers, messages
        self._copy = RecoveryCopy(_folder() / f"{uuid.uuid4().hex}.routeapp")
        self._lock = self._copy.lock()
        self._written = self._warned = False
        self._timer = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._timer.timeout.connect(self.save)
        document.history_changed.connect(self._follow_document)
        document.route_changed.connect(self._follow_document)
        document.file_changed.connect(self._follow_document)

    def save(self, replaces: RecoveryCopy | None = None) -> None:
        """Write the copy. `replaces`, a recovered one, is deleted once its work is safe in this."""
        document = self._document
        if document.project is None:
            return
        with suppress(OSError):  # The write below then fails too, and says why.
            _folder().mkdir(parents=True, exist_ok=True)
        if not self._lock.isLocked():
            self._lock.tryLock(0)
        self._written = True
        write = partial(self._copy.write, document.project, document.route_to_store, document.path)
        origin = document.file

        def work(task: Task) -> None:
            write(task)
            self._copy.note_digest(origin)
            if replaces:
                replaces.delete()

        self._workers.start("write", work, lambda _: None, self._fail, essential=True)

    def discard(self) -> None:
        self._timer.stop()
        if self._written:
            self._written = False
            # In the same queue as the writes, so that none of them brings the copy back.
            delete = self._copy.delete
            self._workers.start("write", delete, lambda _: None, self._fail, essential=True)

    def close(self) -> None:
        self.discard()
        self._lock.unlock()

    def _follow_document(self) -> None:
        if not self._document.modified:
            self.discard()
        elif not self._timer.isActive():
            self._timer.start()

    def _fail(self, error: Exception) -> None:
        log.warning("Autosave failed: %s", error)
        if not self._warned:
            self._warned = True
            self._messages.warn(
                tr("Autosave does not work, so save often. {cause}", cause=describe(error))
            )
