"""Keeps the route up with the project: every change is planned again, from the last route."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand

from routeapp.errors import StoppedError
from routeapp.gui.app.workers import LatestTaskRunner, Task, Workers, is_fault
from routeapp.gui.map.shapes.streets import StreetShapes
from routeapp.gui.route.route_memory import Remembered, RouteMemory
from routeapp.gui.state.document import Document, PlannedRoute
from routeapp.gui.state.messages import StatusMessages, describe
from routeapp.project.notices import Notice, RefusalError
from routeapp.project.project import Project
from routeapp.route.route import Route
from routeapp.words import Message, fact_of, tr

if TYPE_CHECKING:
    from routeapp.planning.planner import PlanProgress

DELAY_MS = 60
"""The wait between an edit and its search, to skip the values that a slider passes through."""


@dataclass(frozen=True)
class PlanRequest:
    project: Project
    streets: StreetShapes
    previous: Route | None


class PlanAfresh(QUndoCommand):
    """Plans from nothing. The project stays as it is, so undo and redo exchange its two routes."""

    def __init__(self, exchange: Callable[[PlannedRoute | None], PlannedRoute | None]) -> None:
        super().__init__(tr("Plan afresh"))
        self._exchange = exchange
        self._other: PlannedRoute | None = None

    def redo(self) -> None:
        self._other = self._exchange(self._other)

    def undo(self) -> None:
        self.redo()


class Planner(QObject):
    """Runs the search on a worker, and hands each better route to the document."""

    changed = Signal()

    def __init__(self, document: Document, workers: Workers, messages: StatusMessages) -> None:
        super().__init__(document)
        self.stage: str | None = None
        """What the search is doing, as a `Message`; None when there is no search."""
        self.preparing: str | None = None
        """What the solver is doing to get ready, on the first run."""
        self.failure: Notice | None = None
        """Why the project, as it is now, has no route."""
        self._can_plan_the_rest = False
        self.route_before_edit: Route | None = None
        """The route from before the last edit, to show the difference from."""
        self._document, self._workers, self._messages = document, workers, messages
        self._runner = LatestTaskRunner(workers, "plan")
        self.stopped = False
        """The user ended the last search."""
        self._memory = RouteMemory()
        self._lost_route = False
        """The streets have just changed, under a route that is to be planned again."""
        self._delay = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._delay.timeout.connect(self.plan)
        document.opened.connect(self._start_afresh)
        document.streets_changed.connect(self._follow_streets)
        document.project_changed.connect(self._follow_project)

    @property
    def busy(self) -> bool:
        return self.stage is not None

    @property
    def can_plan_the_rest(self) -> bool:
        """Tell whether `failure` is about only some of the work."""
        return self.failure is not None and self._can_plan_the_rest

    def warm_up(self) -> None:
        """Compile the solver once there is a map, while the planner looks for the depot."""

        def start() -> None:
            self._document.opened.disconnect(start)
            self._workers.start("compile", self._compile, self._set_preparing, fail)

        def fail(error: Exception) -> None:
            self._set_preparing(None)
            self._messages.fail(error)

        self._document.opened.connect(start)

    def plan(self) -> None:
        """Search now. With no depot, take a central one; with a route, try to better it."""
        planned = self._document.planned
        self.plan_from(planned.route if planned else self._rounds_on_other_streets())

    def _rounds_on_other_streets(self) -> Route | None:
        """Return a fleet's last route if the streets have changed since, to keep its rounds.

        They change when a road is drawn or a newer map is loaded.
        """
        project, last = self._document.project, self._memory.newest
        if project is None or last is None or len(last.route.shifts) < 2:
            return None
        is_of_another_map = last.route.project.network.node_ids is not project.network.node_ids
        return last.route if is_of_another_map else None

    def plan_from(self, previous: Route | None) -> None:
        """Search now, starting from this route."""
        document = self._document
        if document.project is None or document.streets is None:
            return
        self._delay.stop()
        self.stopped, self.failure = False, None
        request = PlanRequest(document.project, document.streets, previous)
        self._runner.start(partial(self._work, request), self._finish, self._fail)
        self._set_stage(Message("search-starting"))

    def plan_afresh(self) -> None:
        """Search with no regard for the rounds as they are. Undo brings them back."""
        if self._document.route:
            self.route_before_edit = self._document.route
            self._document.history.push(PlanAfresh(self._exchange))
        else:
            self.plan_from(None)

    def _exchange(self, planned: PlannedRoute | None) -> PlannedRoute | None:
        """Show this route, or with None search from nothing. Return the route that was current."""
        current = self._document.current
        if planned is None:
            self.plan_from(None)
        else:
            self._runner.abandon()
            self._delay.stop()
            self.stopped, self.failure, self.route_before_edit = False, None, None
            self._show(planned, finished=True)
            self._set_stage(None)
        return current

    def stop(self) -> None:
        """End the search and keep the best route so far."""
        self._delay.stop()
        self._runner.stop()
        self.stopped = True
        self._set_stage(None)

    def _start_afresh(self) -> None:
        self._memory.clear()
        if self._document.planned:
            self._memory.remember(self._document.planned, finished=True)

    def _recall(self, project: Project | None) -> Remembered | None:
        """Return the best route that a project has had. The saved one is never forgotten."""
        if known := self._memory.recall(project):
            return known
        saved = self._document.saved
        if saved and saved.planned and saved.project == project:
            return Remembered(saved.planned, finished=True)
        return None

    def _is_finished(self, planned: PlannedRoute) -> bool:
        known = self._recall(planned.route.project)
        return known is not None and known.finished

    def _show(self, planned: PlannedRoute, finished: bool) -> None:
        self._memory.remember(planned, finished)
        self._document.show_route(planned)

    def _follow_streets(self) -> None:
        self._lost_route = self._memory.newest is not None or self.busy

    def _follow_project(self) -> None:
        """Drop the search after an edit. Bring back the project's known route, or plan it."""
        document = self._document
        self._runner.abandon()
        self._delay.stop()
        self.stopped, self.failure = False, None
        has_depot = document.project is not None and document.project.depot is not None
        if document.planned and document.planned.route.project.depot and not has_depot:
            # Undone to before the first click, when there was no route either.
            document.clear_route()
        if document.planned is None or document.route:
            self.route_before_edit = None
        elif self._is_finished(document.planned) or self.route_before_edit is None:
            # A route from a search that was cut short would flatter the next one.
            self.route_before_edit = document.planned.route
        # Undo brings back the very route that was there, not another of about its cost.
        known = self._recall(document.project)
        if known:
            self._show(known.planned, known.finished)
        had_route, self._lost_route = document.planned is not None or self._lost_route, False
        wanted = not (known and known.finished) and (has_depot or had_route)
        if wanted:
            self._delay.start()
        self._set_stage(Message("search-starting") if wanted else None)

    def _work(self, request: PlanRequest, task: Task) -> PlannedRoute:
        from routeapp.gui.app import backend

        best: PlannedRoute | None = None

        def should_stop() -> bool:
            # After an edit, the next search must not wait for this one's route.
            task.check_wanted()
            return task.should_stop()

        def on_progress(progress: "PlanProgress") -> None:
            nonlocal best
            if task.should_stop():
                return
            if progress.route and (best is None or best.route is not progress.route):
                best = PlannedRoute.of(progress.route, request.streets)
            task.post(self._advance, progress.stage, best)

        route = backend.plan(
            request.project, on_progress, should_stop, request.previous, open_ended=True
        )
        task.check_wanted()
        return PlannedRoute.of(route, request.streets)

    def _advance(self, stage: str, best: PlannedRoute | None) -> None:
        if best:
            self._show(best, finished=False)
        is_new = self.stage is None or fact_of(stage) != fact_of(self.stage)
        if is_new and not self.stopped:
            self._set_stage(stage)

    def _finish(self, planned: PlannedRoute) -> None:
        self._show(planned, finished=True)
        self._set_stage(None)

    def _fail(self, error: Exception) -> None:
        self._can_plan_the_rest = isinstance(error, RefusalError) and error.can_plan_the_rest
        if isinstance(error, RefusalError):
            self.failure = error.notice
        elif not isinstance(error, StoppedError):
            self.failure = Notice("refusal", describe(error))
        if is_fault(error):
            self._messages.fail(error, until_edited=True)
        self._set_stage(None)

    def _set_stage(self, stage: str | None) -> None:
        self.stage = stage
        self.changed.emit()

    def _compile(self, task: Task) -> None:
        from routeapp.gui.app import backend

        backend.warm_up(
            lambda progress: task.post(self._set_preparing, progress.stage), task.should_stop
        )

    def _set_preparing(self, stage: str | None) -> None:
        self.preparing = stage
        self.changed.emit()
