"""Chooses where the town's own rounds come from: the steps of `--as-today`, for programs too."""

from collections.abc import Callable, Sequence
from pathlib import Path

from routeapp.demand.todays_rounds import (
    RoundZone,
    named_rounds,
    rounds_in_zones,
    with_days_of_zones,
)
from routeapp.errors import InputError
from routeapp.formats.reading.round_zones import read_round_zones
from routeapp.planning import today
from routeapp.planning.planner import PlanProgress
from routeapp.project.project import Project
from routeapp.project.today import TodaysRound
from routeapp.project.traces import Trace
from routeapp.route.route import Route
from routeapp.runtime.progress import Watcher
from routeapp.words import in_words, tr


def route_today(
    project: Project,
    zones: Path | str | None = None,
    *,
    column: str | None = None,
    on_report: Callable[[str], None] | None = None,
    on_progress: Callable[[PlanProgress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Route:
    """Route the town's rounds as they are: those of a file of zones, or else the project's own.

    `column` is the attribute that has the zones' names. The route's own `project` has the days and
    shifts that the rounds need, no locks, and the baseline.
    """
    if column and zones is None:
        raise InputError(tr("A column describes a file of zones. Name that file too."))
    tell = on_report and (lambda line: on_report(in_words(line)))
    areas = () if zones is None else read_round_zones(zones, column, tell)
    traces = project.traces.traces() if zones is None and has_only_traces(project) else ()
    project, rounds = find_rounds(project, areas, traces, Watcher(should_stop=should_stop))
    return today.route_today(project, rounds, on_progress, should_stop)


def has_only_traces(project: Project) -> bool:
    """Tell whether a project knows the town's rounds by nothing but the traces that it holds."""
    return bool(len(project.traces)) and not project.names_rounds


def find_rounds(
    project: Project, zones: Sequence[RoundZone], traces: Sequence[Trace], watcher: Watcher
) -> tuple[Project, list[TodaysRound]]:
    """Return the rounds of the zones, or else of the traces, or else of the list and the edits.

    The project that comes with them has the zones' days.
    """
    if zones:
        project = with_days_of_zones(project, zones)
        return project, rounds_in_zones(project, zones)
    if traces:
        from routeapp.review.todays_rounds import rounds_driven  # The matcher is slow to import.

        return project, rounds_driven(project, traces, watcher)
    if not project.names_rounds:
        raise InputError(
            tr(
                "This project names none of the town's rounds. Give its list or its street table "
                "a column '{column}', or take the rounds from zones or from GPS traces.",
                column="round",
            )
        )
    return project, named_rounds(project)
