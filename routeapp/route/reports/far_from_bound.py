"""Tells a planner when a route may be much dearer than the best one, and what to do about it."""

from dataclasses import replace

from routeapp.project.notices import Notice
from routeapp.route.route import Route
from routeapp.words.quantities import gap_in_words

FAR_GAP = 0.10


def far_from_bound(route: Route) -> Notice | None:
    """For a single truck's route whose gap is over `FAR_GAP`, or not known.

    A fleet gets none: its bound leaves out the drives to the tip, so its gap says little.
    """
    settings, gap = route.project.settings, route.gap
    if settings.fleet.in_use or (gap is not None and gap <= FAR_GAP):
        return None
    if gap is None:
        known = "The search ended before it could tell how near the best possible this route is."
    else:
        known = f"This route is only known to be {gap_in_words(gap, optimal=False)}."
    return Notice("far-from-bound", f"{known} {_advice(route)}")


def with_gap_notice(route: Route) -> Route:
    """The route with the notice that its gap calls for now, in place of any earlier one."""
    notices = [notice for notice in route.notices if notice.kind != "far-from-bound"]
    if notice := far_from_bound(route):
        notices.insert(0, notice)
    return replace(route, notices=tuple(notices))


def _advice(route: Route) -> str:
    if route.project.settings.method != "best":
        return "The method 'best' usually finds a cheaper one."
    how = "let it run for longer" if route.stopped else "allow it more time"
    advice = f"A cheaper one may be found if you plan again and {how}."
    if route.gap is not None and any(stop.lifts for stop in route.stops):
        advice += (
            " Where points are carried to stops, less can be proven, the more so with long walks: "
            "the route may be much better than this figure."
        )
    return advice
