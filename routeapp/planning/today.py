"""Routes the town's own rounds as they are, which gives the baseline, and improves on them."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from routeapp.errors import InputError
from routeapp.planning.fleet.kept.reference import ReferencePlan, carried_over
from routeapp.planning.fleet.kept.todays_rounds import fleet_for, reference_of
from routeapp.planning.planner import PlanProgress, plan
from routeapp.planning.time_limit import time_limit_s
from routeapp.project.notices import Notice
from routeapp.project.project import Project
from routeapp.project.settings.general import USUAL_LIMIT_S
from routeapp.project.today import Baseline, RoundFigures, TodaysRound
from routeapp.project.truck_types import longest_round_s
from routeapp.route.kept_rounds import kept_rounds
from routeapp.route.route import Route
from routeapp.words import Message, tr

_SHARE_OF_THE_LIMIT = 0.45


def route_today(
    project: Project,
    rounds: Sequence[TodaysRound],
    on_progress: Callable[[PlanProgress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Route:
    """Put each of the town's rounds in its best order, and move nothing between them.

    A round may overrun its shift, and then has that violation. The route's own `project` has the
    days and shifts that the rounds need, no locks, and this plan as its baseline, `today`.
    """
    if not any(len(one.points) or len(one.streets) for one in rounds):
        raise InputError(tr("None of today's rounds has a street or a point of this project."))
    settings = replace(project.settings, fleet=fleet_for(project, rounds))
    project = replace(project, settings=settings, locks=(), today=None)
    reference = reference_of(project, rounds)
    route = plan(_in_less_time(project), on_progress, should_stop, reference=reference)
    baseline = Baseline(kept_rounds(route), tuple(map(_figures, route.by_truck)))
    return replace(
        route,
        project=replace(project, today=baseline),
        notices=(*_notices(route, rounds), *route.notices),
        changed=None,
        changes=None,
    )


def improve_on_today(
    project: Project,
    max_changes: float | None,
    on_progress: Callable[[PlanProgress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Route:
    """Plan with at most a share of the work in other rounds than today; or afresh, with None."""
    if project.today is None:
        raise InputError(tr("This project has no baseline. Route today's rounds first."))
    rounds = carried_over(project.today.rounds, project, project)
    reference = ReferencePlan(rounds, is_kept=max_changes is not None, max_changes=max_changes)
    return plan(project, on_progress, should_stop, reference=reference)


def _in_less_time(project: Project) -> Project:
    """Shorten an automatic time limit: to order rounds takes less than to draw them."""
    if not project.settings.time_limit_grows:
        return project
    limit_s = max(_SHARE_OF_THE_LIMIT * time_limit_s(project), USUAL_LIMIT_S)
    settings = replace(project.settings, time_limit_s=limit_s, time_limit_grows=False)
    return replace(project, settings=settings)


def _figures(part: Route) -> RoundFigures:
    shift, key = part.shifts[0], part.round_key
    limit_s = longest_round_s(part.project.settings.fleet, key.truck, key.shift)
    return RoundFigures(
        length_m=shift.length_m,
        duration_s=shift.duration_s,
        load_kg=sum(trip.load_kg for trip in shift.trips),
        fuel_l=shift.fuel_l,
        overrun_s=max(shift.delay_s + shift.duration_s - limit_s, 0),
    )


def _notices(route: Route, rounds: Sequence[TodaysRound]) -> list[Notice]:
    """Tell of the work that no round has, and of any that could not stay in its round."""
    project, notices = route.project, []
    points = {lift.point for lift in route.lifts}.difference(*(one.points for one in rounds))
    streets = route.covered.difference(*(one.streets for one in rounds))
    if points:
        message = Message("points-without-todays-round", points=len(points))
        notices.append(Notice("changes", message, location=project.points.location(min(points))))
    if streets:
        message = Message("streets-without-todays-round", streets=len(streets))
        notices.append(Notice("changes", message, tuple(sorted(streets))))
    if route.changed and any(route.changed):
        notices.append(
            Notice("changes", Message("moved-from-todays-round", places=sum(route.changed)))
        )
    return notices
