"""Slow work that the planner is waiting for: a load, a download, or a long export."""

from collections import deque
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, Signal

from routeapp.gui.app.workers import OnError, Task, Workers
from routeapp.gui.state.messages import StatusMessages
from routeapp.runtime.progress import Watcher

T = TypeVar("T")
THREADS = 3
"""A cancelled load that is slow to end must not hold up the next."""


class Operation(QObject):
    """Runs one piece of work at a time, with a title and its progress.

    A new load cancels the one before. A new file to write waits for its turn.
    """

    changed = Signal()

    def __init__(self, workers: Workers, messages: StatusMessages, writes: bool = False) -> None:
        """Start idle. If it `writes` files, its work is finished even if the window closes."""
        super().__init__(workers)
        self._writes = writes
        self.stage = ""
        self.fraction: float | None = None
        self._workers, self._messages = workers, messages
        self._queue: deque[tuple[Task, str]] = deque()
        """The tasks, each with its translated title. The first is running."""

    @property
    def busy(self) -> bool:
        return bool(self._queue)

    @property
    def title(self) -> str:
        return self._queue[0][1] if self._queue else ""

    def start(
        self,
        title: str,
        work: Callable[[Watcher], T],
        on_done: Callable[[T], None],
        on_error: OnError | None = None,
    ) -> None:
        def watched(task: Task) -> T:
            return work(Watcher(partial(task.post, self._advance), task.should_stop))

        def done(result: T) -> None:
            self.cancel()
            on_done(result)

        def failed(error: Exception) -> None:
            self.cancel()
            (on_error or self._messages.fail)(error)

        if not self._writes:
            self.cancel()
        self._messages.clear()
        pool, threads = ("printing", 1) if self._writes else ("operation", THREADS)
        task = self._workers.start(
            pool, watched, done, failed, threads=threads, essential=self._writes
        )
        self._queue.append((task, title))
        self.changed.emit()

    def cancel(self) -> None:
        """End the running task, and ignore its result."""
        if self._queue:
            task, _ = self._queue.popleft()
            task.abandon()
            self._advance("", None)

    def _advance(self, stage: str, fraction: float | None) -> None:
        self.stage, self.fraction = stage, fraction
        self.changed.emit()
