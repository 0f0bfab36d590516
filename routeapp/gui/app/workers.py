"""Slow work on other threads, with every result handed back on the UI thread.

Work gets frozen values and a `Task`, and touches no widget and no model.
"""

import logging
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any, TypeAlias, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from routeapp.errors import CheckError, RouteappError, StoppedError
from routeapp.gui.app.ui_priority import give_way

T = TypeVar("T")
OnError: TypeAlias = Callable[[Exception], None]
SEARCH_LANES = ("plan", "compare")
"""Their work keeps every core busy."""

log = logging.getLogger(__name__)


class Task:
    """One piece of work, as both threads see it."""

    def __init__(self, send: Callable[[Callable[[], None]], None], essential: bool) -> None:
        self.essential = essential
        """It writes a file, so the program waits for it before it ends."""
        self._send = send
        self._stop = threading.Event()
        self._abandoned = False

    def should_stop(self) -> bool:
        return self._stop.is_set()

    def stop(self) -> None:
        """Ask the work to end soon. Its result is still handed back."""
        self._stop.set()

    def abandon(self) -> None:
        """Ask the work to end, and hear no more of it, not even what is already on its way."""
        self._abandoned = True
        self.stop()

    def check_wanted(self) -> None:
        """From the worker: end here if nobody will look at the result."""
        if self._abandoned:
            raise StoppedError("Stopped.")

    def post(self, callback: Callable[..., None], *values: object) -> None:
        """From the worker: have `callback(*values)` called on the UI thread."""
        self._send(lambda: None if self._abandoned else callback(*values))


class Workers(QObject):
    """Owns every worker thread. A lane is a named queue with threads of its own."""

    _posted = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._lanes: dict[str, ThreadPoolExecutor] = {}
        self._running: dict[Task, Future[None]] = {}
        self._open = True
        self._open_lock = threading.Lock()
        self._posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def idle(self) -> bool:
        return not self._running

    def start(
        self,
        lane: str,
        work: Callable[[Task], T],
        on_done: Callable[[T], None],
        on_error: OnError,
        *,
        threads: int = 1,
        essential: bool = False,
    ) -> Task:
        task = Task(self._send, essential)
        if self._open:
            if lane not in self._lanes:
                self._lanes[lane] = ThreadPoolExecutor(
                    max_workers=threads,
                    thread_name_prefix=f"routeapp-{lane}",
                    initializer=give_way if lane in SEARCH_LANES else None,
                )
            self._running[task] = self._lanes[lane].submit(self._run, task, work, on_done, on_error)
        return task

    def close(self, patience_s: float) -> bool:
        """End all work, and say whether it did end. Files being written are always waited for."""
        with self._open_lock:
            self._open = False
        for task in self._running:
            if not task.essential:
                task.abandon()
        wait([future for task, future in self._running.items() if task.essential])
        ended = not wait(self._running.values(), patience_s).not_done
        for lane in self._lanes.values():
            lane.shutdown(wait=ended)
        return ended

    def _run(
        self, task: Task, work: Callable[[Task], T], on_done: Callable[[T], None], on_error: OnError
    ) -> None:
        try:
            task.check_wanted()
            task.post(on_done, work(task))
        except Exception as error:
            if is_fault(error):
                log.exception("A worker failed")
            # Without its frames, the error does not keep the worker's large values alive.
            task.post(on_error, error.with_traceback(None))
        finally:
            self._send(lambda: self._running.pop(task))

    def _send(self, call: Callable[[], Any]) -> None:
        # Once closed, this object may be deleted while a worker is still finishing.
        with self._open_lock:
            if self._open:
                self._posted.emit(call)

    def _deliver(self, call: Callable[[], Any]) -> None:
        if self._open:
            call()


class Latest:
    """A lane for work of which only the newest request matters."""

    def __init__(self, workers: Workers, lane: str) -> None:
        self._workers, self._lane = workers, lane
        self._task: Task | None = None

    def start(
        self, work: Callable[[Task], T], on_done: Callable[[T], None], on_error: OnError
    ) -> None:
        self.abandon()
        self._task = self._workers.start(self._lane, work, on_done, on_error)

    def stop(self) -> None:
        if self._task:
            self._task.stop()

    def abandon(self) -> None:
        if self._task:
            self._task.abandon()


def is_fault(error: BaseException) -> bool:
    """Whether routeapp is to blame, and not the input or a service."""
    return isinstance(error, CheckError) or not isinstance(error, RouteappError)
