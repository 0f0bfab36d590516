"""Plans what `routeapp plan` asks for, and counts it against the plan before."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from routeapp.cli.outputs.terminal import say
from routeapp.errors import InputError, StoppedError
from routeapp.planning.fleet.kept.reference import carried_over
from routeapp.planning.planner import PlanProgress, plan
from routeapp.planning.today import improve_on_today, route_today
from routeapp.project.project import Project
from routeapp.project.today import TodaysRound
from routeapp.project.week import KeptRound
from routeapp.route.changes import Changes, changes_between
from routeapp.route.kept_rounds import kept_round
from routeapp.route.route import Route
from routeapp.words import tr


class PlanRun(NamedTuple):
    """The ways to plan a project. Each route says what has changed, if there was one before."""

    project: Project
    stored: Route | None
    on_progress: Callable[[PlanProgress], None]
    should_stop: Callable[[], bool]

    def keeping_rounds(self) -> Route:
        return self._counted(plan(self.project, self.on_progress, self.should_stop, self.stored))

    def afresh(self) -> Route:
        """Plan with no regard for the stored rounds, but for those that are locked."""
        if not (self.stored and self.stored.shifts):
            return self.keeping_rounds()
        return self._counted(plan(self.project, self.on_progress, self.should_stop))

    def improved(self, max_changes: float) -> Route:
        """Improve the stored rounds; or the baseline, in a project that has lost its route."""
        project, stored, on_progress, should_stop = self
        if stored and stored.shifts:
            route = plan(project, on_progress, should_stop, stored, max_changes=max_changes)
            return self._counted(route)
        if project.today is None:
            raise InputError(
                tr(
                    "--max-changes has no rounds to improve. Name a project with a planned fleet, "
                    "or add --as-today for the town's own rounds."
                )
            )
        return improve_on_today(project, max_changes, on_progress, should_stop)

    def as_today(self, rounds: Sequence[TodaysRound], max_changes: float | None) -> Route:
        """Route the town's rounds. What is then improved is counted against them."""
        today = route_today(self.project, rounds, self.on_progress, self.should_stop)
        if max_changes is None:
            return self._counted(today)
        if not self.should_stop():
            with suppress(StoppedError):
                return improve_on_today(
                    today.project, max_changes, self.on_progress, self.should_stop
                )
        say(tr("Stopped before today's rounds were improved. They are given as they are."))
        return self._counted(replace(today, stopped=True))

    def _counted(self, route: Route) -> Route:
        """Count a route against the stored one, where the search has not."""
        stored = self.stored
        if stored is None:
            return route
        # The stored route itself may come back, with the changes of its own planning.
        if route.steps is stored.steps or not (stored.shifts or route.shifts):
            changes = Changes()
        elif route.changes is not None:
            return route
        else:
            earlier = carried_over(_rounds(stored), stored.project, route.project)
            changes = changes_between(earlier, _rounds(route), route.project)
        return replace(route, changed=changes.counts, changes=changes)


def _rounds(route: Route) -> tuple[KeptRound, ...]:
    """Return a route's rounds. That of one truck without a fleet is truck 1's, on the first day."""
    return tuple(map(kept_round, route.by_truck))
