"""The check of a route. It works from the project, and believes nothing that the route claims.

The rules are read a second time, link by link from the map's own tags, on none of the graphs that
the route was found on. Where sites stand, and every figure, are worked out anew and compared.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from routeapp.driving.model import DrivingModel, model_of
from routeapp.driving.notices import Notice
from routeapp.errors import CheckError, InputError
from routeapp.project.project import Project
from routeapp.route.check.collection import (
    Taken,
    collection_violations,
    served_streets,
    taken_at_stops,
)
from routeapp.route.check.driving import driving_violations
from routeapp.route.check.figures import bound_violations, figure_violations
from routeapp.route.check.form import flaw_in_route
from routeapp.route.check.ground import Ground
from routeapp.route.check.loads import fleet_violations, load_violations
from routeapp.route.check.points import point_violations
from routeapp.route.check.reach import ReachCheck
from routeapp.route.check.sites import site_violations
from routeapp.route.pricing import price
from routeapp.route.route import Route


class Collected(NamedTuple):
    """What a route's steps and stops collect, whatever it claims."""

    ground: Ground
    """Fitted to the steps."""
    taken: Taken
    streets: frozenset[int]
    """Those that are collected as their rule demands."""


class Inspection:
    """Holds freshly priced routes of one project against its rules."""

    def __init__(self, model: DrivingModel) -> None:
        self._model = model
        self._ground = Ground(model, model.roads.rules.links)
        self._reach = ReachCheck(self._ground)

    def collected(self, route: Route) -> Collected:
        ground = self._ground.fitted_to(route)
        taken = taken_at_stops(ground, route)
        return Collected(ground, taken, served_streets(ground, route, taken))

    def violations(self, route: Route, collected: Collected) -> Iterator[Notice]:
        ground, taken, served = collected
        yield from driving_violations(ground, route)
        yield from site_violations(self._model, route)
        yield from collection_violations(ground, route, taken, served)
        yield from self._reach.violations(route)
        if route.unserved or self._model.layout.points:
            in_reach = ground.along(self._ground, self._reach.links_in_reach(route))
            yield from point_violations(ground, route, in_reach)
        yield from load_violations(self._model.roads.demand, route)
        yield from fleet_violations(route)


class RouteChecker:
    """For a route from anywhere: a file, a program, or another project."""

    def __init__(self, project: Project, model: DrivingModel | None = None) -> None:
        """`model` saves working out the project's again."""
        self._project, self._model = project, model

    def check(self, route: Route) -> None:
        """Raise `CheckError` if the route breaks any rule, or gives any figure wrongly."""
        require_none(self.violations(route))

    def violations(self, route: Route) -> tuple[Notice, ...]:
        route = replace(route, project=self._project)
        if flaw := flaw_in_route(route):
            return (Notice("malformed", f"The route is malformed: {flaw}."),)
        try:
            model = self._model or model_of(self._project, usual_depot=route.depot)
        except InputError as error:
            return (Notice("refusal", str(error)),)
        inspection, priced = Inspection(model), price(model, route.itinerary).route
        as_priced = replace(
            priced, covered=route.covered, unreachable=route.unreachable, unserved=route.unserved
        )
        found = (
            *inspection.violations(as_priced, inspection.collected(priced)),
            *load_violations(model.roads.demand, route),
            *figure_violations(route, priced),
            *bound_violations(route),
        )
        return tuple(dict.fromkeys(found))


def require_none(violations: Iterable[Notice]) -> None:
    """Raise `CheckError` with the first violation of each kind."""
    firsts: dict[str, str] = {}
    for violation in violations:
        firsts.setdefault(violation.kind, violation.text)
    if firsts:
        raise CheckError(f"A route failed its check and was withheld. {' '.join(firsts.values())}")
