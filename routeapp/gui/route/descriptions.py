"""The summary's sentences: how the search is going, and what its route achieves and lacks."""

from routeapp.cover.api import is_compiling
from routeapp.gui.route.planner import Planner
from routeapp.gui.state.document import Document
from routeapp.gui.week.violations import breaks_only_limits
from routeapp.gui.widgets.status import stage_text
from routeapp.planning.time_limit import can_go_on
from routeapp.route.reports.guarantee import guarantee
from routeapp.route.route import Route
from routeapp.words import in_words, tr, tr_plural
from routeapp.words.quantities import format_change, format_cost, sentence


def status_text(document: Document, planner: Planner) -> str:
    """Say what the search is doing or, if it is at rest, how it ended and what to do next."""
    stage = planner.stage or planner.preparing
    if planner.named_search and planner.stage and not is_compiling(planner.stage):
        doing, step = planner.named_search.doing, stage_text(planner.stage)
        return tr("{search}. {stage}", search=doing, stage=step)
    if document.route and planner.stage and is_compiling(planner.stage):
        return tr("A rough route, while routeapp sets itself up (first start only)…")
    if document.route and planner.busy and can_go_on(document.route.project):
        return tr("Improving until you stop it or it stalls. You can export now.")
    if planner.stopped and planner.preparing:
        return tr("Stopped. routeapp is still setting itself up…")
    if stage and is_compiling(stage):
        return tr("Setting routeapp up (first start only)…")
    if stage:
        return stage_text(stage)
    if planner.can_plan_the_rest:
        return tr("Change the input, undo, or leave this out:")
    if planner.failure:
        return tr("Change the input, or undo.")
    if document.route:
        return _outcome_text(document.route, planner.route_before_edit, planner.stopped)
    if planner.awaits_today:
        return tr("Route today's rounds first, or plan without them.")
    if document.planned:
        return tr("Stopped. The route is out of date.")
    if document.project and document.project.depot is None:
        return tr("Click the depot, or plan from the centre.")
    return tr("Stopped before a route was found.") if document.project else ""


def _outcome_text(route: Route, before: Route | None, stopped: bool) -> str:
    """Say how a search ended, and how the cost has changed: a shorter route may cost more."""
    if breaks_only_limits(route):
        outcome = tr_plural(
            "This plan breaks {count:,} limit: see the notices.",
            "This plan breaks {count:,} limits: see the notices.",
            count=len(route.violations),
        )
    elif route.violations:
        return tr("This stored route breaks today's rules: see the notices.")
    elif stopped or route.stopped:
        outcome = tr("Stopped at the best so far.")
    else:
        outcome = tr("Route ready.")
    if before is None:
        return outcome
    settings, earlier = route.project.settings, before.project.settings
    if (settings.objective, settings.climb_weight) != (earlier.objective, earlier.climb_weight):
        return outcome
    change = format_change(route.cost - before.cost, settings.cost_unit, tr("no change"))
    return " ".join([outcome, tr("Cost: {change}.", change=change)])


def guarantee_text(route: Route) -> str:
    """Say how near the best possible a route is, or how many of the fleet's limits it breaks."""
    if breaks_only_limits(route):
        count = len(route.violations)
        return tr_plural("Breaks {count:,} limit", "Breaks {count:,} limits", count=count)
    return sentence(in_words(guarantee(route)))


def distance_change_text(route: Route, before: Route) -> str:
    return format_change(route.length_m - before.length_m, "m", tr("same distance"))


def paper_tour_text(route: Route, paper: Route) -> str:
    """Give the cost of the paper's tour, and how much more than the route's that is."""
    cost = format_cost(paper.cost, route.project.settings.cost_unit)
    if not route.cost:
        return tr("The paper's tour costs {cost}", cost=cost)
    more = paper.cost / route.cost - 1
    return tr("The paper's tour costs {cost} ({more:+.0%})", cost=cost, more=more)


def uncollected_streets_text(route: Route) -> str:
    """Count the streets that are out of reach, or that "Plan the rest" has left out."""
    count, left_out = len(route.unreachable), len(route.left_out.streets)
    if not left_out:
        return tr_plural(
            "{count:,} street out of reach", "{count:,} streets out of reach", count=count
        )
    if left_out == count:
        return tr_plural("{count:,} street left out", "{count:,} streets left out", count=count)
    return tr_plural(
        "{count:,} street not collected, {left_out:,} left out",
        "{count:,} streets not collected, {left_out:,} left out",
        count=count,
        left_out=left_out,
    )


def uncollected_points_text(route: Route) -> str:
    """Count the points that are not served, or that "Plan the rest" has left out."""
    count, left_out = len(route.unserved), len(route.left_out.points)
    if not left_out:
        return tr_plural("{count:,} point not served", "{count:,} points not served", count=count)
    if left_out == count:
        return tr_plural("{count:,} point left out", "{count:,} points left out", count=count)
    return tr_plural(
        "{count:,} point not collected, {left_out:,} left out",
        "{count:,} points not collected, {left_out:,} left out",
        count=count,
        left_out=left_out,
    )
