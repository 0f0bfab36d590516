"""Slow work that the planner is waiting for: a load, a download, or a long export."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, Signal

from routeapp.gui.jobs import Job, Jobs, OnError
from routeapp.gui.state.messages import Messages
from routeapp.progress import Watcher

T = TypeVar("T")
THREADS = 3
"""A cancelled operation that is slow to end must not hold up the next."""


class Operation(QObject):
    """One at a time: a new operation cancels the one before."""

    changed = Signal()

    def __init__(self, jobs: Jobs, messages: Messages, writes: bool = False) -> None:
        """An operation that `writes` a file is finished even if the window closes."""
        super().__init__(jobs)
        self._writes = writes
        self.title: str | None = None
        self.stage = ""
        self.fraction: float | None = None
        self._jobs, self._messages = jobs, messages
        self._job: Job | None = None

    @property
    def busy(self) -> bool:
        return self.title is not None

    def start(
        self,
        title: str,
        work: Callable[[Watcher], T],
        on_done: Callable[[T], None],
        on_error: OnError | None = None,
    ) -> None:
        def watched(job: Job) -> T:
            return work(Watcher(partial(job.post, self._advance), job.should_stop))

        def done(result: T) -> None:
            self.cancel()
            on_done(result)

        def failed(error: Exception) -> None:
            self.cancel()
            (on_error or self._messages.fail)(error)

        self.cancel()
        self._messages.clear()
        self.title = title
        self._job = self._jobs.start(
            "operation", watched, done, failed, threads=THREADS, essential=self._writes
        )
        self._advance("", None)

    def cancel(self) -> None:
        if self._job:
            self._job.abandon()
            self._job = self.title = None
            self.changed.emit()

    def _advance(self, stage: str, fraction: float | None) -> None:
        self.stage, self.fraction = stage, fraction
        self.changed.emit()
