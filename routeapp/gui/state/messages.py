"""The one thing that the window has to tell the planner at the moment."""

import logging
from typing import Literal, NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from routeapp.errors import StoppedError
from routeapp.gui.app.workers import is_fault

NEWS_LASTS_MS = 6000

log = logging.getLogger(__name__)


class StatusMessage(NamedTuple):
    kind: Literal["news", "problem", "fault"]
    """News fades. A problem with the input or a service, or a fault of ours, stays until read."""
    text: str


def describe(error: BaseException) -> str:
    if isinstance(error, MemoryError):
        return "There was not enough memory. Close other programs, or use a smaller map."
    if not is_fault(error):
        return str(error)
    return (
        f"Something went wrong inside routeapp ({type(error).__name__}: {error}). "
        "Your project is unharmed. The details are in the log."
    )


class StatusMessages(QObject):
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.current: StatusMessage | None = None
        self._fade = QTimer(self, singleShot=True, interval=NEWS_LASTS_MS)
        self._fade.timeout.connect(self.clear)

    def tell(self, text: str, lasting: bool = False) -> None:
        self._show(StatusMessage("news", text))
        if not lasting:
            self._fade.start()

    def warn(self, text: str) -> None:
        self._show(StatusMessage("problem", text))

    def fail(self, error: BaseException) -> None:
        """Say what went wrong. Work that the planner stopped has not gone wrong."""
        if not isinstance(error, StoppedError):
            log.warning("Told the user: %s", error, exc_info=error.__cause__)
            self._show(StatusMessage("fault" if is_fault(error) else "problem", describe(error)))

    def clear(self) -> None:
        self._show(None)

    def _show(self, message: StatusMessage | None) -> None:
        self._fade.stop()
        if message != self.current:
            self.current = message
            self.changed.emit()
