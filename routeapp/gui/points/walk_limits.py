"""Plans one project's points at several walking limits, to show what a longer walk saves."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from routeapp.errors import InputError, StoppedError
from routeapp.gui.app.workers import Task
from routeapp.project.project import Project
from routeapp.project.settings.general import Settings
from routeapp.route.route import Route
from routeapp.words import tr

KERB = 0.0
"""The limit at which nobody walks, and the truck lifts every point at the kerb."""
LIMITS_M = (KERB, 25.0, 50.0, 100.0, 150.0, 200.0, 300.0)


@dataclass(frozen=True, eq=False)
class WalkLimitPlan:
    """What planning gave at one walking limit."""

    limit_m: float
    route: Route | None = None
    halts: int = 0
    """How often the truck halts, at stops and at the kerb."""
    refusal: str = ""
    """Why there is no route."""


def settings_at(settings: Settings, limit_m: float) -> Settings:
    """Return the settings with this walking limit, and the collection rule that it needs."""
    if limit_m != KERB:
        return replace(settings, collect="corner", max_walk_m=limit_m)
    return settings if settings.collect == "both-sides" else replace(settings, collect="kerbside")


def plans_by_limit(project: Project, task: Task) -> Iterator[WalkLimitPlan]:
    """Yield a plan for each of `LIMITS_M`, on a worker.

    Each search starts from the route before, whose stops a longer walk still allows, and has the
    project's whole time limit. One that is stopped gives nothing, since it would be no fair
    comparison.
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
            raise StoppedError(tr("Stopped."))
        previous = route
        yield WalkLimitPlan(limit_m, route, _halts(route))


def _halts(route: Route) -> int:
    from routeapp.gui.app import backend

    at_the_kerb = [lift.point for step in route.steps for lift in step.lifts]
    demand = backend.point_demand_of(route.project) if at_the_kerb else None
    return len(route.stops) + (round(demand.halts[at_the_kerb].sum()) if demand else 0)
