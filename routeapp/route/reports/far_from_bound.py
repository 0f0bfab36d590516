"""Tells a planner when a route may be much costlier than the best one, and what to do about it."""

from collections.abc import Iterator
from dataclasses import replace

from routeapp.project.notices import Notice
from routeapp.route.reports.guarantee import gap_percent
from routeapp.route.route import Route
from routeapp.words import Message, paragraph

FAR_GAP = 0.10


def far_from_bound(route: Route) -> Notice | None:
    """Return a notice for a single truck's route whose gap is over `FAR_GAP`, or not known.

    A fleet gets none: its bound leaves out the drives to the tip, so its gap says little.
    """
    settings, gap = route.project.settings, route.gap
    if settings.fleet.in_use or (gap is not None and gap <= FAR_GAP):
        return None
    known = Message("gap-unknown") if gap is None else Message("gap-wide", percent=gap_percent(gap))
    return Notice("far-from-bound", paragraph([known, *_advice(route)]))


def with_gap_notice(route: Route) -> Route:
    """Give a route the notice that its present gap calls for, in place of any earlier one."""
    notices = [notice for notice in route.notices if notice.kind != "far-from-bound"]
    if notice := far_from_bound(route):
        notices.insert(0, notice)
    return replace(route, notices=tuple(notices))


def _advice(route: Route) -> Iterator[Message]:
    if route.project.settings.method != "best":
        yield Message("gap-try-best-method")
        return
    yield Message("gap-let-it-run" if route.stopped else "gap-allow-more-time")
    if route.gap is not None and any(stop.lifts for stop in route.stops):
        yield Message("gap-weak-for-carried-points")
