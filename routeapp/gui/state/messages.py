"""The one thing that the window has to tell the planner at the moment."""

import logging
from typing import Literal, NamedTuple, TypeAlias

from PySide6.QtCore import QObject, QTimer, Signal

from routeapp.errors import StoppedError
from routeapp.gui.app.workers import is_fault
from routeapp.words import in_words, tr

Kind: TypeAlias = Literal["news", "problem", "fault"]
NEWS_LASTS_MS = 6000

log = logging.getLogger(__name__)


class StatusMessage(NamedTuple):
    kind: Kind
    """News fades. A problem with the input or a service, or a fault of ours, stays until read."""
    text: str
    until_edited: bool = False
    """It is about the project as it stands, so the next edit clears it."""


def describe(error: BaseException) -> str:
    """Word an error for the planner. A fault of routeapp's own points to the log."""
    if isinstance(error, MemoryError):
        return tr("There was not enough memory. Close other programs, or use a smaller map.")
    if not is_fault(error):
        return str(error)
    return tr(
        "Something went wrong inside routeapp ({kind}: {error}). "
        "Your project is unharmed. The details are in the log.",
        kind=type(error).__name__,
        error=error,
    )


class StatusMessages(QObject):
    """Holds the message that is showing. It is handed translated text, or a `Message`."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.current: StatusMessage | None = None
        self._fade = QTimer(self, singleShot=True, interval=NEWS_LASTS_MS)
        self._fade.timeout.connect(self.clear)

    def tell(self, text: str, lasting: bool = False) -> None:
        """Show news, which fades unless it is `lasting`."""
        self._show(StatusMessage("news", in_words(text)))
        if not lasting:
            self._fade.start()

    def warn(self, text: str) -> None:
        """Show a problem, which stays until it is dismissed."""
        self._show(StatusMessage("problem", in_words(text)))

    def fail(self, error: BaseException, until_edited: bool = False) -> None:
        """Say what went wrong. Work that the planner stopped has not gone wrong."""
        if not isinstance(error, StoppedError):
            log.warning("Told the user: %s", error, exc_info=error.__cause__)
            kind: Kind = "fault" if is_fault(error) else "problem"
            self._show(StatusMessage(kind, describe(error), until_edited))

    def follow_edit(self) -> None:
        """Clear a message that was about the project before this edit."""
        if self.current and self.current.until_edited:
            self.clear()

    def clear(self) -> None:
        self._show(None)

    def _show(self, message: StatusMessage | None) -> None:
        self._fade.stop()
        if message != self.current:
            self.current = message
            self.changed.emit()
