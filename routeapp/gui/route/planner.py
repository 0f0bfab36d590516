"""Keeps the route up with the project: every change is planned again, from the last route."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand

from routeapp.errors import StoppedError
from routeapp.gui.app.workers import LatestTaskRunner, Task, Workers, is_fault
from routeapp.gui.map.shapes.streets import StreetShapes
from routeapp.gui.route.route_memory import Remembered, RouteMemory
from routeapp.gui.route.searches import NamedSearch, SearchCall, afresh, follow_on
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
    named: NamedSearch | None


class _PlanState(NamedTuple):
    project: Project
    memory: RouteMemory


class TakePlan(QUndoCommand):
    """Puts another plan in place of the settled one. Undo and redo exchange the two."""

    def __init__(
        self, text: str, other: _PlanState, exchange: Callable[[_PlanState], _PlanState]
    ) -> None:
        super().__init__(text)
        self._other, self._exchange = other, exchange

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
        self.named_search: NamedSearch | None = None
        """The one that is running, or that has failed and will run again after the next edit."""
        self._plans_without_today = False
        """The user has planned, although the project names rounds that are not routed yet."""
        self._memory = RouteMemory()
        self._lost_route = False
        """The streets have just changed, under a route that is to be planned again."""
        self._delay = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._delay.timeout.connect(lambda: self._start(self._previous()))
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

    @property
    def awaits_today(self) -> bool:
        """Tell whether nothing is planned unasked, as the town's own rounds should come first."""
        project = self._document.project
        if project is None or project.today or self._plans_without_today:
            return False
        return project.names_rounds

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
        self.plan_from(self._previous())

    def plan_from(self, previous: Route | None) -> None:
        """Search now, starting from this route."""
        self.named_search = None
        self._plans_without_today |= self.awaits_today
        self._start(previous)

    def search(self, named: NamedSearch) -> None:
        """Run a search, and take its plan as one step that can be undone."""
        self.named_search = named
        self._start(self._previous())

    def plan_afresh(self) -> None:
        """Search with no regard for the rounds as they are. Undo brings them back."""
        project = self._document.project
        if self._memory.last_finished or (project and project.today):
            self._plans_without_today |= self.awaits_today
            self.search(afresh())
        else:
            self.plan_from(None)

    def take(self, text: str, planned: PlannedRoute) -> None:
        """Make a finished plan the current one, with its own project, as one step."""
        document, before = self._document, self._document.route
        if document.project:
            project = replace(planned.route.project, traces=document.project.traces)
            state = _PlanState(project, RouteMemory(planned))
            document.history.push(TakePlan(text, state, self._exchange))
            self.route_before_edit = before
            self.changed.emit()

    def stop(self) -> None:
        """End the search and keep the best route so far, if that may be cut short."""
        self._delay.stop()
        if self.named_search and not self.named_search.may_be_cut_short:
            self._runner.abandon()
        self._runner.stop()
        self.stopped, self.named_search = True, None
        self._set_stage(None)

    def _previous(self) -> Route | None:
        """Return the route to start from. A fleet's changes are never counted from a draft.

        Its rounds are also kept on other streets: after a road is drawn or a newer map is loaded.
        """
        document, finished = self._document, self._memory.last_finished
        if finished and document.project:
            route = finished.route
            is_on_these_streets = route.project.network.streets is document.project.network.streets
            if len(route.shifts) > (0 if is_on_these_streets else 1):
                return route
        return document.planned.route if document.planned else None

    def _start(self, previous: Route | None) -> None:
        document, named = self._document, self.named_search
        if document.project is None or document.streets is None:
            return
        self._delay.stop()
        self.stopped, self.failure = False, None
        request = PlanRequest(document.project, document.streets, previous, named)
        self._runner.start(
            partial(self._work, request), partial(self._finish, named), partial(self._fail, named)
        )
        self._set_stage(Message("search-starting"))

    def _exchange(self, state: _PlanState) -> _PlanState:
        """Go over to a project and the routes that it has had. Return those that were current."""
        document = self._document
        assert document.project
        current = _PlanState(document.project, self._memory)
        self._memory, self.named_search = state.memory, None
        if self._recall(state.project) is None:
            self._lost_route = state.memory.newest is not None
            document.clear_route()
        document.put(state.project)
        self.route_before_edit = None
        self.changed.emit()
        return current

    def _start_afresh(self) -> None:
        self._memory, self.named_search = RouteMemory(self._document.planned), None
        self._plans_without_today = self._document.planned is not None

    def _recall(self, project: Project | None) -> Remembered | None:
        """Return the best route that a project has had. The saved one is never forgotten."""
        if known := self._memory.recall(project):
            return known
        saved = self._document.saved
        if (
            saved
            and saved.planned
            and saved.project == project
            and self._memory.has_held(saved.planned)
        ):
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
            self._memory.last_finished = None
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
        self._follow_named_search()
        is_due = not (known and known.finished) and (has_depot or had_route)
        wanted = self.named_search is not None or (is_due and not self.awaits_today)
        if wanted:
            self._delay.start()
        self._set_stage(Message("search-starting") if wanted else None)

    def _follow_named_search(self) -> None:
        """Give up a search that was asked for, if an edit has taken away what it needs."""
        project, named = self._document.project, self.named_search
        if project and not project.names_rounds:
            self._plans_without_today = False
        if project and named and not named.suits(project):
            self.named_search = None
            self._messages.tell(tr("{search} was stopped by this change.", search=named.doing))

    def _work(self, request: PlanRequest, task: Task) -> PlannedRoute:
        best: PlannedRoute | None = None

        def should_stop() -> bool:
            # After an edit, the next search must not wait for this one's route.
            task.check_wanted()
            return task.should_stop()

        def on_progress(progress: "PlanProgress") -> None:
            nonlocal best
            if task.should_stop():
                return
            is_new = best is None or best.route is not progress.route
            if progress.route and is_new and request.named is None:
                best = PlannedRoute.of(progress.route, request.streets)
            task.post(self._advance, progress.stage, best)

        run = request.named.run if request.named else follow_on
        route = run(SearchCall(request.project, on_progress, should_stop, request.previous))
        task.check_wanted()
        return PlannedRoute.of(route, request.streets)

    def _advance(self, stage: str, best: PlannedRoute | None) -> None:
        if best:
            self._show(best, finished=False)
        is_new = self.stage is None or fact_of(stage) != fact_of(self.stage)
        if is_new and not self.stopped:
            self._set_stage(stage)

    def _finish(self, named: NamedSearch | None, planned: PlannedRoute) -> None:
        if named:
            self.take(named.text, planned)
            named.on_taken()
        else:
            self._show(planned, finished=True)
            self._set_stage(None)

    def _fail(self, named: NamedSearch | None, error: Exception) -> None:
        if named and self._document.route:  # The plan that was to be replaced still holds.
            self.named_search = None
            self._messages.fail(error, until_edited=True)
            self._set_stage(None)
            return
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
