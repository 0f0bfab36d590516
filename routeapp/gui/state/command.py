"""A command, which is any edit of the project, and its entry on Qt's undo stack."""

import time
from collections.abc import Callable, Hashable
from typing import NamedTuple

from PySide6.QtGui import QUndoCommand

from routeapp.project.project import Project

MERGE_WITHIN_S = 2.0


class Command(NamedTuple):
    text: str
    """A verb and its object, already translated, for the Undo menu."""
    apply: Callable[[Project], Project]
    subject: Hashable = None
    """Commands in quick succession on one subject, as from a slider, are undone as one.
    It is a code or a field's name, and never display text."""


class DoneCommand(QUndoCommand):
    """A command that has been done. Projects are frozen, so undo puts the earlier one back."""

    def __init__(
        self, command: Command, before: Project, after: Project, put: Callable[[Project], None]
    ) -> None:
        super().__init__(command.text)
        self._subject, self._before, self._after, self._put = command.subject, before, after, put
        self._time_s = time.monotonic()

    def redo(self) -> None:
        self._put(self._after)

    def undo(self) -> None:
        self._put(self._before)

    def id(self) -> int:
        return -1 if self._subject is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, DoneCommand) or other._subject != self._subject:
            return False
        if other._time_s - self._time_s > MERGE_WITHIN_S:
            return False
        self._after, self._time_s = other._after, other._time_s
        self.setObsolete(self._after == self._before)
        return True
