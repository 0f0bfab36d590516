"""The trade between walking and driving: one project's points, planned at several limits."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from routeapp.errors import InputError, StoppedError
from routeapp.gui.app.workers import Task
from routeapp.project.project import Project
from routeapp.project.settings.general import Settings
from routeapp.route.route import Route

KERB = 0.0
LIMITS_M = (KERB, 25.0, 50.0, 100.0, 150.0, 200.0, 300.0)


@dataclass(frozen=True, eq=False)
class WalkLimitPlan:
    limit_m: float
    route: Route | None = None
    halts: int = 0
    """At stops and at the kerb."""
    refusal: str = ""
    """Why there is no route."""


def settings_at(settings: Settings, limit_m: float) -> Settings:
    if limit_m != KERB:
        return replace(settings, collect="corner", max_walk_m=limit_m)
    return settings if settings.collect == "both-sides" else replace(settings, collect="kerbside")


def plans_by_limit(project: Project, task: Task) -> Iterator[WalkLimitPlan]:
    """For a worker. Each search starts from the route before, whose stops a longer walk allows.

    Each has the project's whole time limit. One that is stopped gives nothing, since it would be
    no fair comparison.
    """
    from routeapp.gui.app import backend

    previous = None
    for limit_m in LIMITS_M:
        settings = settings_at(project.settings, limit_m)
        try:
            route = backend.plan(
                replace(project, settings=settings), None, task.should_stop, previous
            )
        except InputError as error:
            yield WalkLimitPlan(limit_m, refusal=str(error))
            continue
        if route.stopped:
            raise StoppedError("Stopped.")
        previous = route
        yield WalkLimitPlan(limit_m, route, _halts(route))


def _halts(route: Route) -> int:
    from routeapp.gui.app import backend

    at_the_kerb = [lift.point for step in route.steps for lift in step.lifts]
    demand = backend.point_demand_of(route.project) if at_the_kerb else None
    return len(route.stops) + (round(demand.halts[at_the_kerb].sum()) if demand else 0)
