"""Plans with more and more change: from today's rounds, or else from the current plan."""

import math
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QObject, Signal

from routeapp.errors import InputError
from routeapp.gui.app.workers import LatestTaskRunner, Task, Workers
from routeapp.gui.map.shapes.streets import StreetShapes
from routeapp.gui.route.searches import SearchCall, run_afresh, run_within
from routeapp.gui.state.document import Document, PlannedRoute
from routeapp.gui.state.messages import describe
from routeapp.project.project import Project
from routeapp.project.today import Baseline
from routeapp.route.route import Route
from routeapp.words import fact_of

if TYPE_CHECKING:
    from routeapp.planning.planner import PlanProgress

AS_IT_IS, AFRESH = -1.0, math.inf
"""The two ends of the degrees. The others are the share of the work that may change its round."""
USUAL_SHARES = (0.02, 0.05, 0.1, 0.25)


class Origin(NamedTuple):
    """What the plans are made from, and measured against."""

    project: Project
    streets: StreetShapes
    route: Route | None
    """None if it is the project's baseline."""

    @property
    def totals(self) -> Route | Baseline:
        totals = self.route or self.project.today
        assert totals
        return totals


class Degrees(QObject):
    """Keeps the plans until the project is edited, since a city's take minutes each."""

    changed = Signal()
    progressed = Signal()
    """The `stage` has changed, and nothing else."""

    def __init__(self, document: Document, workers: Workers) -> None:
        super().__init__(document)
        self.origin: Origin | None = None
        self.share = 0.1
        """The planner's own."""
        self.plans: dict[float, PlannedRoute] = {}
        self.refusals: dict[float, str] = {}
        self.waiting: list[float] = []
        """The degrees that are still to be planned. The first is being planned."""
        self.stage: str | None = None
        self.failure: Exception | None = None
        self._document, self._runner = document, LatestTaskRunner(workers, "compare")
        document.opened.connect(self._forget)
        document.project_changed.connect(self._follow_project)

    @property
    def listed(self) -> list[float]:
        """Return every degree that is on offer, from no change to the most."""
        known = (*self.plans, *self.refusals, *self.waiting)
        return sorted({AS_IT_IS, *USUAL_SHARES, self.share, *known, AFRESH})

    @property
    def taken(self) -> float | None:
        """Return the degree whose plan is the current one."""
        current = self._document.current
        return next((degree for degree, plan in self.plans.items() if plan is current), None)

    def prepare(self) -> None:
        """Set out from the baseline or the current plan, unless the plans so far still hold."""
        document, current = self._document, self._document.current
        project, streets = document.project, document.streets
        if project is None or streets is None:
            return
        if self.origin is None or (project.today is None and self.taken is None):
            self._forget()
            if project.today:
                self.origin = Origin(project, streets, None)
            elif current:
                self.origin = Origin(project, streets, current.route)
                self.plans[AS_IT_IS] = current
        if current and project.today and is_the_baseline(current.route, project.today):
            self.plans[AS_IT_IS] = current
        self.changed.emit()

    def plan(self, share: float) -> None:
        """Plan the planner's own share, and then every other degree that has no plan yet."""
        self.share, self.failure = share, None
        self.refusals.clear()
        running = self.waiting[:1]
        wanted = dict.fromkeys([share, *self.listed])
        self.waiting = [degree for degree in wanted if degree not in self.plans]
        if self.waiting[:1] == running:
            self.changed.emit()
        else:
            self._start_next()

    def stop(self) -> None:
        """End the searches. One that is cut short gives nothing, as it is no fair comparison."""
        self._runner.abandon()
        self.waiting = []
        self._start_next()

    def _start_next(self) -> None:
        self.stage = None
        if self.waiting and self.origin:
            work = partial(self._work, self.origin, self.waiting[0])
            self._runner.start(work, self._finish, self._fail)
        self.changed.emit()

    def _work(self, origin: Origin, degree: float, task: Task) -> PlannedRoute:
        def on_progress(progress: "PlanProgress") -> None:
            task.post(self._advance, progress.stage)

        def should_stop() -> bool:
            task.check_wanted()
            return False

        route = _planned(degree, SearchCall(origin.project, on_progress, should_stop, origin.route))
        task.check_wanted()
        return PlannedRoute.of(route, origin.streets)

    def _advance(self, stage: str) -> None:
        if self.stage is None or fact_of(stage) != fact_of(self.stage):
            self.stage = stage
            self.progressed.emit()

    def _finish(self, planned: PlannedRoute) -> None:
        self.plans[self.waiting.pop(0)] = planned
        self._start_next()

    def _fail(self, error: Exception) -> None:
        if isinstance(error, InputError):
            self.refusals[self.waiting.pop(0)] = describe(error)
            self._start_next()
        else:
            self.failure = error
            self.stop()

    def _follow_project(self) -> None:
        origin, project = self.origin, self._document.project
        if (
            origin
            and project
            and (project.today != origin.project.today or project != origin.project)
        ):
            self._forget()

    def _forget(self) -> None:
        self.origin, self.plans, self.refusals, self.failure = None, {}, {}, None
        self.stop()


def is_the_baseline(route: Route, today: Baseline) -> bool:
    """Tell whether a route has just the rounds of a baseline, at their lengths."""
    return len(route.shifts) == len(today.rounds) and all(
        shift.round_key == kept.round_key and math.isclose(shift.length_m, figures.length_m)
        for shift, kept, figures in zip(route.shifts, today.rounds, today.figures, strict=True)
    )


def _planned(degree: float, call: SearchCall) -> Route:
    from routeapp.gui.app import backend

    project = call.project
    if project.today is None:
        return run_afresh(call) if degree == AFRESH else run_within(degree, call)
    if degree == AS_IT_IS:
        rounds = backend.carried_over(project.today.rounds, project, project)
        return backend.plan(
            *call,
            reference=backend.ReferencePlan(
                rounds, is_kept=True, is_fixed=True, breaks_limits=True
            ),
        )
    share = None if degree == AFRESH else degree
    return backend.improve_on_today(project, share, call.on_progress, call.should_stop)
