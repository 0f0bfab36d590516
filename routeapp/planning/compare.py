"""Corner collection against kerbside, on the same district."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from routeapp.errors import StoppedError
from routeapp.planning.planner import PlanProgress, plan
from routeapp.planning.time_limit import time_limit_s
from routeapp.project.project import Project
from routeapp.project.settings.general import Collect
from routeapp.route.route import Route
from routeapp.words import Message, tr


@dataclass(frozen=True)
class CollectionComparison:
    corner: Route
    kerbside: Route


def compare_collection(
    project: Project,
    on_progress: Callable[[PlanProgress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> CollectionComparison:
    """Plan both ways, in half the time limit each. Streets with a rule of their own keep it."""

    def planned(rule: Collect) -> Route:
        def report(progress: PlanProgress) -> None:
            if on_progress:
                stage = Message(
                    "stage-at-corners" if rule == "corner" else "stage-at-kerbside",
                    stage=progress.stage,
                )
                on_progress(replace(progress, stage=stage))

        half_s = max(time_limit_s(project) / 2, 0.001)
        settings = replace(
            project.settings, collect=rule, time_limit_s=half_s, time_limit_grows=False
        )
        route = plan(replace(project, settings=settings), report, should_stop)
        if route.stopped:
            raise StoppedError(tr("Stopped. A search that was cut short gives no fair comparison."))
        return route

    return CollectionComparison(planned("corner"), planned("kerbside"))
