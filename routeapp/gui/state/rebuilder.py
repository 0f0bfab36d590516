"""Runs the commands that change the set of streets, whose shapes must be built on a worker."""

from collections import deque
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject

from routeapp.gui.app.workers import LatestTaskRunner, Task, Workers
from routeapp.gui.state.command import Command
from routeapp.gui.state.document import Document, OpenedProject
from routeapp.gui.state.messages import StatusMessages
from routeapp.project.project import Project

OnDone = Callable[[Project], None]


class Rebuilder(QObject):
    """Commands are done in the order given, each on the project as it is by then."""

    def __init__(self, document: Document, workers: Workers, messages: StatusMessages) -> None:
        super().__init__(document)
        self._document, self._messages = document, messages
        self._runner = LatestTaskRunner(workers, "rebuild")
        self._waiting: deque[tuple[Command, OnDone | None]] = deque()
        document.opened.connect(self._start_afresh)

    def do(self, command: Command, on_done: OnDone | None = None) -> None:
        self._waiting.append((command, on_done))
        if len(self._waiting) == 1:
            self._start()

    def _start(self) -> None:
        if self._waiting and (project := self._document.project):
            work = partial(_rebuild, self._waiting[0][0], project)
            self._runner.start(work, partial(self._finish, project), self._fail)

    def _finish(self, before: Project, after: OpenedProject) -> None:
        # If the planner has gone on editing meanwhile, the work is done again.
        if self._document.project is before:
            command, on_done = self._waiting.popleft()
            self._document.change_streets(command.text, after)
            if on_done:
                on_done(after.project)
        self._start()

    def _fail(self, error: Exception) -> None:
        self._waiting.popleft()
        self._messages.fail(error)
        self._start()

    def _start_afresh(self) -> None:
        self._waiting.clear()
        self._runner.abandon()


def _rebuild(command: Command, project: Project, _task: Task) -> OpenedProject:
    return OpenedProject.of(command.apply(project))
