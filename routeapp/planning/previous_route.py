"""Keeps an unchanged project's route from ever being replaced by a worse one."""

from dataclasses import replace

from routeapp.driving.model import DrivingModel
from routeapp.driving.truck_model import REFERENCE_KMH
from routeapp.project.project import Project
from routeapp.route.changes import Changes
from routeapp.route.check import RouteChecker, require_none
from routeapp.route.check.figures import BOUND_SLACK, bound_violations
from routeapp.route.route import Route

_FULL_EVENNESS = 10
"""At an evenness of 1, a second over the average shift costs as much as so many of driving."""


def unevenness_price(model: DrivingModel) -> float:
    """Return the price of each second by which a truck works longer than the average one."""
    second_of_driving = model.roads.cost_model.per_metre * REFERENCE_KMH / 3.6
    return _FULL_EVENNESS * model.project.settings.fleet.evenness**2 * second_of_driving


class PreviousRoute:
    """The earlier route, if it answers the same question and still passes its check."""

    def __init__(self, model: DrivingModel, previous: Route | None) -> None:
        self._price = unevenness_price(model)
        self.route: Route | None = None
        project = model.project
        if previous and previous.is_settled and same_question(previous.project, project):
            route = replace(previous, project=project, violations=(), stopped=False)
            if not RouteChecker(project, model).violations(route):
                self.route = route

    def better_of(self, found: Route) -> Route:
        """Return `found` if it is better; else the earlier route, with the better bound."""
        kept = self.route
        if kept is None or self._is_better(found, kept):
            return found
        paper = kept.paper or (found.paper and replace(found.paper, project=kept.project))
        kept = replace(kept, stopped=found.stopped, paper=paper)
        if found.changed:
            notices = tuple(notice for notice in kept.notices if notice.kind != "changes")
            kept = replace(kept, changed=Changes().counts, changes=Changes(), notices=notices)
        if found.lower_bound is None or found.lower_bound <= (kept.lower_bound or 0):
            return kept
        proven = replace(kept, lower_bound=found.lower_bound, bound_trucks=found.bound_trucks)
        require_none(bound_violations(replace(proven, optimal=False)))
        if found.lower_bound >= kept.cost * (1 - BOUND_SLACK):
            return replace(proven, lower_bound=kept.cost, optimal=True)
        return proven

    def _is_better(self, found: Route, kept: Route) -> bool:
        """Tell whether a new route wins. A draft that has no territories yet does not."""
        is_fit = found.is_settled and not found.violations
        return is_fit and self._rank(found) < self._rank(kept, margin=BOUND_SLACK)

    def _rank(self, route: Route, margin: float = 0) -> tuple[int, int, int, float]:
        """Rank a route, least first: by work undone, trucks, rounds, and then cost.

        That includes the price of uneven shifts.
        """
        durations_s = [shift.duration_s for shift in route.shifts]
        mean_s = sum(durations_s) / max(len(durations_s), 1)
        over_s = sum(max(duration_s - mean_s, 0) for duration_s in durations_s)
        undone = len(route.unserved) + len(route.unreachable)
        cost = (route.cost + self._price * over_s) * (1 - margin)
        return undone, route.truck_count, len(route.shifts), cost


def same_question(earlier: Project, later: Project) -> bool:
    """Tell whether two projects differ only in how long and how luckily the search goes."""
    search = later.settings
    settings = replace(
        earlier.settings,
        time_limit_s=search.time_limit_s,
        time_limit_grows=search.time_limit_grows,
        seed=search.seed,
        iteration_limit=search.iteration_limit,
        cores=search.cores,
    )
    return replace(earlier, settings=settings) == later
