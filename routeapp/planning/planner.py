"""Project in, route out. The window and the command line both come through here."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Protocol

from routeapp import cover
from routeapp.driving.notices import Notice
from routeapp.errors import InputError, StoppedError
from routeapp.planning.formulation import Formulation, formulate
from routeapp.planning.incumbent import Incumbent, same_question
from routeapp.planning.single_truck import SingleTruck
from routeapp.planning.time_limit import can_go_on, time_limit_s
from routeapp.progress import UNWATCHED, Watcher
from routeapp.project.project import Project
from routeapp.route.far_from_bound import with_gap_notice
from routeapp.route.route import Route

_OPEN_ENDED_S = 1e6
_SOLVING_PER_REPORTING = 8
"""Between two routes made for display, the solver gets this many times what the last one took."""
_FINISHING_PER_PREPARING = 0.5
"""The last route's pricing and check take about this share of what costs and rules did."""
_PROTECTED_SEARCH_S = 10.0
"""Never taken from the search. In its first seconds a city's route becomes half as long."""


@dataclass(frozen=True)
class PlanProgress:
    stage: str
    route: Route | None
    """The best so far, checked. It is the same object until it or its bound changes."""


class _Trucks(Protocol):
    """Makes routes of the solver's tours."""

    tour_share: float
    """The solver's share of the time for searching."""

    def draft(self, tour: cover.Tour) -> Route | None:
        """What to show while the solver works on."""

    def finish(self, solution: cover.Solution, time_left_s: float) -> Route: ...


def plan(
    project: Project,
    on_progress: Callable[[PlanProgress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    previous: Route | None = None,
    *,
    open_ended: bool = False,
) -> Route:
    """The cheapest route found in the project's time limit, with a bound on every other.

    `previous` is a route to start from, such as the one before an edit. If the project has not
    changed since, no worse route is ever reported or returned. When `should_stop` says so, the
    best route so far is returned, or `StoppedError` raised if there is none yet.

    With `open_ended`, a project that `can_go_on` has no time limit: it is planned until
    `should_stop` says so or the search stalls.
    """
    reporter, began = _Reporter(on_progress), time.monotonic()
    reporter.report("Working out costs and rules")
    # A route that may be kept has to be checked first, which takes the whole formulation.
    may_keep = previous is not None and same_question(previous.project, project)
    watcher = UNWATCHED if may_keep else Watcher(should_stop=should_stop)
    formulation = formulate(project, watcher, previous)
    watcher.check()
    incumbent = reporter.incumbent = Incumbent(formulation.model, previous)
    limit_s = _OPEN_ENDED_S if open_ended and can_go_on(project) else time_limit_s(project)
    try:
        found = _search(formulation, reporter, should_stop, previous, began, limit_s)
    except (StoppedError, InputError) as error:
        if incumbent.route is None:
            raise
        return with_gap_notice(replace(incumbent.route, stopped=isinstance(error, StoppedError)))
    return with_gap_notice(incumbent.better_of(found))


def _search(
    formulation: Formulation,
    reporter: "_Reporter",
    should_stop: Callable[[], bool] | None,
    previous: Route | None,
    began: float,
    limit_s: float,
) -> Route:
    model, settings = formulation.model, formulation.model.project.settings
    trucks: _Trucks
    if settings.fleet.in_use and model.has_work:
        from routeapp.planning.several_trucks import SeveralTrucks  # PyVRP is only needed here.

        kept = reporter.incumbent.route if reporter.incumbent else None
        trucks = SeveralTrucks(formulation, kept, reporter.report, should_stop)
    else:
        trucks = SingleTruck(formulation)

    def report(progress: cover.Progress) -> None:
        if (tour := progress.tour) is None or (should_stop and should_stop()):
            reporter.report(progress.stage)
        else:
            news = tour.cost, tour.lower_bound
            reporter.report(progress.stage, news, lambda: trucks.draft(tour))

    prepared = time.monotonic()
    search_s = _search_time_s(limit_s, prepared - began)
    tour_s = trucks.tour_share * search_s
    solution = cover.solve(
        formulation.problem,
        cover.SolveOptions(
            method=settings.method,
            time_limit_s=tour_s,
            seed=settings.seed,
            iteration_limit=settings.iteration_limit,
            cores=settings.cores,
        ),
        report,
        should_stop,
        formulation.start_from(previous) if previous else None,
    )
    # Compiling on a first run may have taken longer than the tour's share; that is not counted.
    route = trucks.finish(solution, search_s - min(time.monotonic() - prepared, tour_s))
    if solution.unfinished:
        cut_short = Notice("cut-short", cover.cut_short(settings.method))
        return replace(route, notices=(*route.notices, cut_short))
    return route


def _search_time_s(limit_s: float, preparing_s: float) -> float:
    left_s = limit_s - (1 + _FINISHING_PER_PREPARING) * preparing_s
    return max(left_s, min(limit_s, _PROTECTED_SEARCH_S))


class _Reporter:
    """Makes routes for display only when there is news, and only as often as can be afforded."""

    def __init__(self, on_progress: Callable[[PlanProgress], None] | None) -> None:
        self._on_progress = on_progress
        self.incumbent: Incumbent | None = None
        """No route that is worse than this is shown."""
        self._latest: Route | None = None
        self._news: object = None
        self._next_due = 0.0

    def report(
        self, stage: str, news: object = None, make: Callable[[], Route | None] | None = None
    ) -> None:
        if not self._on_progress:
            return
        began = time.monotonic()
        if make and news != self._news and began >= self._next_due:
            if draft := make():
                self._latest = self.incumbent.better_of(draft) if self.incumbent else draft
            self._news = news
            ended = time.monotonic()
            self._next_due = ended + _SOLVING_PER_REPORTING * (ended - began)
        self._on_progress(PlanProgress(stage, self._latest))
