"""Project in, route out. The window and the command line both come through here."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace

from routeapp import cover
from routeapp.planning.assembly import Assembler
from routeapp.planning.check import RouteChecker
from routeapp.planning.posing import Posed, pose
from routeapp.planning.project import Project
from routeapp.planning.route import Route
from routeapp.progress import Watcher
from routeapp.streets.geo import LatLon

_SOLVING_PER_REPORTING = 8
"""Between two routes made for display, the solver gets this many times what the last one took."""


@dataclass(frozen=True)
class PlanProgress:
    stage: str
    route: Route | None
    """The best so far, checked. It is the same object until it or its bound changes."""


def plan(
    project: Project,
    on_progress: Callable[[PlanProgress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    previous: Route | None = None,
) -> Route:
    """The cheapest route found in the project's time limit, with a bound on every other.

    `previous` is a route to start from, such as the one before an edit. When `should_stop` says
    so, the best route so far is returned, or `StoppedError` raised if there is none yet.
    """
    if on_progress:
        on_progress(PlanProgress("Working out costs and rules", None))
    posed = pose(project, Watcher(should_stop=should_stop))
    routes, settings = _Routes(posed), project.settings

    def report(progress: cover.Progress) -> None:
        assert on_progress is not None
        on_progress(PlanProgress(progress.stage, routes.latest(progress)))

    solution = cover.solve(
        posed.problem,
        cover.SolveOptions(settings.method, settings.time_limit_s, settings.seed),
        report if on_progress else None,
        should_stop,
        posed.start_from(previous) if previous else None,
    )
    paper = routes.checked(solution.paper_tour) if solution.paper_tour else None
    return replace(routes.checked(solution.tour), stopped=solution.stopped, paper=paper)


def snap(project: Project, position: LatLon) -> LatLon:
    """The junction at which a depot at `position` would stand."""
    return project.network.position(pose(replace(project, depot=position)).depot)


class _Routes:
    def __init__(self, posed: Posed) -> None:
        self._assembler = Assembler(posed)
        self._checker = RouteChecker(posed.roads.project)
        self._latest: Route | None = None
        self._figures: tuple[int, float] | None = None
        self._next_due = 0.0

    def checked(self, tour: cover.Tour) -> Route:
        route = self._assembler.route(tour)
        self._checker.check(route)
        return route

    def latest(self, progress: cover.Progress) -> Route | None:
        tour, began = progress.tour, time.monotonic()
        if tour and (tour.cost, tour.lower_bound) != self._figures and began >= self._next_due:
            self._latest, self._figures = self.checked(tour), (tour.cost, tour.lower_bound)
            ended = time.monotonic()
            self._next_due = ended + _SOLVING_PER_REPORTING * (ended - began)
        return self._latest
