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
from routeapp.words import tr

T = TypeVar("T")
OnError: TypeAlias = Callable[[Exception], None]
SEARCH_POOLS = ("plan", "compare")
"""The pools whose tasks keep every core busy, and so get a lower priority."""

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
        """Ask the work to end, and ignore all that it posts, even what is already on its way."""
        self._abandoned = True
        self.stop()

    def check_wanted(self) -> None:
        """Raise `StoppedError`, on the worker, if the task has been abandoned."""
        if self._abandoned:
            raise StoppedError(tr("Stopped."))

    def post(self, callback: Callable[..., None], *values: object) -> None:
        """Have `callback(*values)` called on the UI thread. Call this on the worker."""
        self._send(lambda: None if self._abandoned else callback(*values))


class Workers(QObject):
    """Owns every worker thread. Each named pool has its own threads and queue of tasks."""

    _posted = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._pools: dict[str, ThreadPoolExecutor] = {}
        self._running: dict[Task, Future[None]] = {}
        self._open = True
        self._open_lock = threading.Lock()
        self._posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def idle(self) -> bool:
        return not self._running

    def start(
        self,
        pool: str,
        work: Callable[[Task], T],
        on_done: Callable[[T], None],
        on_error: OnError,
        *,
        threads: int = 1,
        essential: bool = False,
    ) -> Task:
        """Queue work on a pool, whose first task sets its number of `threads`.

        `on_done` or `on_error` is then called on the UI thread.
        """
        task = Task(self._send, essential)
        if self._open:
            if pool not in self._pools:
                self._pools[pool] = ThreadPoolExecutor(
                    max_workers=threads,
                    thread_name_prefix=f"routeapp-{pool}",
                    initializer=give_way if pool in SEARCH_POOLS else None,
                )
            self._running[task] = self._pools[pool].submit(self._run, task, work, on_done, on_error)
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
        for executor in self._pools.values():
            executor.shutdown(wait=ended)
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


class LatestTaskRunner:
    """Runs tasks of which only the newest matters: starting one abandons the one before."""

    def __init__(self, workers: Workers, pool: str) -> None:
        self._workers, self._pool = workers, pool
        self._task: Task | None = None

    def start(
        self, work: Callable[[Task], T], on_done: Callable[[T], None], on_error: OnError
    ) -> None:
        self.abandon()
        self._task = self._workers.start(self._pool, work, on_done, on_error)

    def stop(self) -> None:
        if self._task:
            self._task.stop()

    def abandon(self) -> None:
        if self._task:
            self._task.abandon()


def is_fault(error: BaseException) -> bool:
    """Tell whether routeapp is to blame, and not the input or a service."""
    return isinstance(error, CheckError) or not isinstance(error, RouteappError)
