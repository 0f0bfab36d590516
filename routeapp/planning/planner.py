"""Project in, route out. The window and the command line both come through here."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Protocol

from routeapp import cover
from routeapp.cover.api import is_compiling
from routeapp.errors import InputError, StoppedError
from routeapp.planning.deadline import Deadline
from routeapp.planning.fleet.kept.reference import NO_REFERENCE, ReferencePlan, reference_for
from routeapp.planning.previous_route import PreviousRoute, same_question
from routeapp.planning.reporting import PlanProgress, Reporter
from routeapp.planning.time_limit import can_go_on, time_limit_s
from routeapp.planning.tour.formulation import Formulation, formulate
from routeapp.planning.tour.single_truck import SingleTruck
from routeapp.project.notices import Notice
from routeapp.project.project import Project
from routeapp.route.reports.far_from_bound import with_gap_notice
from routeapp.route.route import Route
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.words import Message, tr

__all__ = ["PlanProgress", "plan"]

_OPEN_ENDED_S = 1e6


class _Trucks(Protocol):
    """Makes routes of the solver's tours."""

    tour_share: float
    """The solver's share of the time for searching."""

    def draft(self, tour: cover.Tour) -> Route | None:
        """Make the route to show while the solver works on."""

    def finish(self, solution: cover.Solution, time_left_s: float) -> Route: ...


def plan(
    project: Project,
    on_progress: Callable[[PlanProgress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    previous: Route | None = None,
    *,
    open_ended: bool = False,
    max_changes: float | None = None,
    reference: ReferencePlan | None = None,
) -> Route:
    """Return the cheapest route found in the project's time limit, with a bound on every other.

    `previous` is a route to start from, such as the one before an edit. If the project has not
    changed since, no worse route is ever reported or returned. When `should_stop` says so, the
    best route so far is returned, or `StoppedError` raised if there is none yet.

    With `open_ended`, a project that `can_go_on` has no time limit: it is planned until
    `should_stop` says so or the search stalls.

    A fleet keeps the days and rounds of `previous`, as far as its limits let it. With
    `max_changes`, up to that share of the points or streets may go to other rounds of their days,
    and rounds that overrun are evened out. A `reference` takes the place of those two.
    """
    if max_changes is not None:
        _require_rounds_to_improve(project, previous, max_changes)
    deadline = Deadline(
        _OPEN_ENDED_S if open_ended and can_go_on(project) else time_limit_s(project)
    )
    reporter = Reporter(on_progress, deadline)
    reporter.report(Message("working-out-costs"))
    # A route that may be kept has to be checked first, which takes the whole formulation.
    may_keep = previous is not None and same_question(previous.project, project)
    watcher = UNWATCHED if may_keep else Watcher(should_stop=should_stop)
    formulation = formulate(project, watcher, previous)
    watcher.check()
    if reference is None:
        reference = NO_REFERENCE
        if project.settings.fleet.in_use:
            reference = reference_for(project, previous, max_changes)
    incumbent = reporter.incumbent = PreviousRoute(formulation.model, previous)
    try:
        if incumbent.route:
            Watcher(should_stop=should_stop).check()
        found = _Search(formulation, previous, reference, reporter, deadline, should_stop).route()
    except (StoppedError, InputError) as error:
        if incumbent.route is None:
            raise
        return with_gap_notice(replace(incumbent.route, stopped=isinstance(error, StoppedError)))
    return with_gap_notice(incumbent.better_of(found))


def _require_rounds_to_improve(project: Project, previous: Route | None, share: float) -> None:
    if not 0 <= share <= 1:
        raise InputError(
            tr("The share that may change is {share:g}; use a number from 0 to 1.", share=share)
        )
    if not (previous and previous.shifts and project.settings.fleet.in_use):
        raise InputError(tr("There are no rounds to improve. Plan a fleet's rounds first."))


class _Search:
    """Runs the solver until it is done, is stopped, or has to end to keep the time limit."""

    def __init__(
        self,
        formulation: Formulation,
        previous: Route | None,
        reference: ReferencePlan,
        reporter: Reporter,
        deadline: Deadline,
        should_stop: Callable[[], bool] | None,
    ) -> None:
        self._formulation, self._settings = formulation, formulation.model.project.settings
        self._reporter, self._deadline, self._should_stop = reporter, deadline, should_stop
        self._stopped = self._has_timed_a_route = False
        self._previous, self._reference = previous, reference

    def route(self) -> Route:
        settings, deadline, model = self._settings, self._deadline, self._formulation.model
        if not (settings.fleet.in_use and model.has_work):
            return self._from_a_tour(SingleTruck(self._formulation))

        # The fleet's search is slow to import, and one truck does not need it.
        from routeapp.planning.fleet.planner import FleetPlanner

        fleet = FleetPlanner(
            self._formulation, self._previous, self._reference, self._reporter, self._should_stop
        )
        return fleet.kept(deadline.search_s()) or self._from_a_tour(fleet)

    def _from_a_tour(self, trucks: _Trucks) -> Route:
        settings, deadline, previous = self._settings, self._deadline, self._previous
        start = self._formulation.start_from(previous) if previous else None
        deadline.note_prepared()
        options = cover.SolveOptions(
            method=settings.method,
            time_limit_s=trucks.tour_share * deadline.search_s(),
            seed=settings.seed,
            iteration_limit=settings.iteration_limit,
            cores=settings.cores,
        )
        problem = self._formulation.problem
        solution = cover.solve(
            problem, options, partial(self._show, trucks), self._should_end, start
        )
        deadline.note_compiling(False)
        # To the solver, the deadline is a stop like any other.
        solution = replace(solution, stopped=solution.stopped and self._stopped)
        route = trucks.finish(solution, deadline.search_s())
        if solution.unfinished:
            cut_short = Notice("cut-short", cover.cut_short(settings.method))
            return replace(route, notices=(*route.notices, cut_short))
        return route

    def _show(self, trucks: _Trucks, progress: cover.Progress) -> None:
        self._deadline.note_compiling(is_compiling(progress.stage))
        if (tour := progress.tour) is None or self._is_stopped():
            self._reporter.report(progress.stage)
            return
        if not is_compiling(progress.stage):
            self._deadline.note_tour()
        news, make = (tour.cost, tour.lower_bound), partial(trucks.draft, tour)
        # Shown or not, one truck's first route tells how long its last will take.
        is_first = isinstance(trucks, SingleTruck) and not self._has_timed_a_route
        if is_first and not self._deadline.is_near():
            self._deadline.finishing_s = self._reporter.draft(news, make)
            self._has_timed_a_route = True
        self._reporter.report(progress.stage, news, make)

    def _is_stopped(self) -> bool:
        self._stopped = self._stopped or bool(self._should_stop and self._should_stop())
        return self._stopped

    def _should_end(self) -> bool:
        return self._is_stopped() or self._deadline.has_passed()
