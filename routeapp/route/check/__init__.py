"""The check of a route. It works from the project, and believes nothing that the route claims.

The rules are read a second time, link by link from the map's own tags, on none of the graphs that
the route was found on. Where sites stand, and every figure, are worked out anew and compared.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from routeapp.driving.model import DrivingModel, model_of
from routeapp.errors import CheckError, InputError
from routeapp.project.calendar.clock import has_a_clock
from routeapp.project.notices import Notice
from routeapp.project.project import Project
from routeapp.route.check.checked_map import CheckedMap
from routeapp.route.check.clock import clock_violations
from routeapp.route.check.collection import StreetWaste, collection_violations, street_waste
from routeapp.route.check.driving import driving_violations
from routeapp.route.check.figures import bound_violations, figure_violations
from routeapp.route.check.form import flaw_in_route
from routeapp.route.check.loads import fleet_violations, load_violations
from routeapp.route.check.naming import with_their_rounds
from routeapp.route.check.points import excused, point_violations
from routeapp.route.check.reach import ReachCheck
from routeapp.route.check.sites import site_violations
from routeapp.route.check.week import round_key_violations, schedule_violations
from routeapp.route.pricing.pricer import price
from routeapp.route.route import Route
from routeapp.words import Listing, Message, tr


class Collected(NamedTuple):
    """What a route's steps and stops collect, whatever it claims."""

    checked: CheckedMap
    """Fitted to the steps."""
    fractions: list[StreetWaste]
    streets: frozenset[int]
    """Those of which every fraction is collected as their rule demands."""


class Inspection:
    """Holds freshly priced routes of one project against its rules."""

    def __init__(self, model: DrivingModel) -> None:
        self._model = model
        self._checked = CheckedMap(model, model.roads.rules.links)
        self._reach = ReachCheck(self._checked)
        self._of_types = [CheckedMap(of_type, of_type.roads.rules.links) for of_type in model.types]
        self._reach_of_types = list(map(ReachCheck, self._of_types))

    def collected(self, route: Route) -> Collected:
        """Find what a route's steps and stops collect."""
        checked = self._checked.fitted_to(route)
        fractions = street_waste(checked, route)
        return Collected(checked, fractions, frozenset.intersection(*(f.served for f in fractions)))

    def violations(self, route: Route, collected: Collected) -> Iterator[Notice]:
        """Yield every rule that a route breaks, given what it has `collected`."""
        model, checked = self._model, collected.checked
        of_types = [of_type.fitted_to(route) for of_type in self._of_types] or [checked]
        yield from self._driving_violations(of_types, route)
        yield from site_violations(model, route)
        yield from collection_violations(checked, route, collected.fractions, collected.streets)
        yield from self._reach_violations(route)
        if route.unserved or model.layout.points:
            in_reach = self._reach.links_in_reach(route)
            if self._of_types:
                in_reach &= np.any([c.links_in_reach(route) for c in self._reach_of_types], axis=0)
            drivable = self._checked.links.directed.take(in_reach)
            yield from point_violations(checked, route, checked.links_along(drivable))
        yield from load_violations(model, route)
        yield from fleet_violations(route)
        yield from round_key_violations(model, route)
        if route.project.settings.fleet.in_use:
            yield from schedule_violations(checked, route)
        if has_a_clock(route.project):
            yield from clock_violations(model, route, of_types)

    def _driving_violations(self, of_types: list[CheckedMap], route: Route) -> Iterator[Notice]:
        """Hold each round against the rules of the road for its own truck's type."""
        fleet = route.project.settings.fleet
        if not route.shifts:
            yield from driving_violations(of_types[fleet.type_index(1)], route, 0, len(route.steps))
        committed = []
        for shift in route.shifts:
            own = of_types[fleet.type_index(shift.round_key.truck)]
            found = driving_violations(own, route, shift.first_step, shift.last_step)
            committed += [(shift.round_key, violation) for violation in found]
        yield from with_their_rounds(committed)

    def _reach_violations(self, route: Route) -> Iterator[Notice]:
        """Check that no street is called out of reach which some truck could serve."""
        lost = self._reach.wrongly_out_of_reach(route)
        if self._of_types:  # The smallest truck need not be one of them.
            lost &= set().union(
                *(check.wrongly_out_of_reach(route) for check in self._reach_of_types)
            )
        lost -= excused(route).streets.keys()
        if lost:
            message = Message("streets-wrongly-out-of-reach", number=len(lost))
            yield Notice("reach", message, tuple(sorted(lost)))


class RouteChecker:
    """Checks a route from anywhere: a file, a program, or another project."""

    def __init__(self, project: Project, model: DrivingModel | None = None) -> None:
        """Check against a project. Its `model`, if given, saves working that out again."""
        self._project, self._model = project, model

    def check(self, route: Route) -> None:
        """Raise `CheckError` if the route breaks any rule, or gives any figure wrongly."""
        require_none(self.violations(route))

    def violations(self, route: Route) -> tuple[Notice, ...]:
        """Return the rules that a route breaks, and the figures that it gives wrongly."""
        route = replace(route, project=self._project)
        if malformed := form_violations(route):
            return malformed
        try:
            model = self._model or model_of(self._project, usual_depot=route.depot)
        except InputError as error:
            return (Notice("refusal", error.args[0]),)
        inspection, priced = Inspection(model), price(model, route.itinerary).route
        as_priced = replace(
            priced, covered=route.covered, unreachable=route.unreachable, unserved=route.unserved
        )
        found = (
            *inspection.violations(as_priced, inspection.collected(priced)),
            *load_violations(model, route),
            *figure_violations(route, priced),
            *bound_violations(route),
        )
        return tuple(dict.fromkeys(found))


def form_violations(route: Route) -> tuple[Notice, ...]:
    """Return the one violation of a route that does not hang together, or none."""
    flaw = flaw_in_route(route)
    return (Notice("malformed", Message("route-is-malformed", flaw=flaw)),) if flaw else ()


def require_none(violations: Iterable[Notice]) -> None:
    """Raise `CheckError` with the first violation of each kind."""
    firsts: dict[str, str] = {}
    for violation in violations:
        firsts.setdefault(violation.kind, violation.message)
    if firsts:
        broken = Listing(tuple(firsts.values()), "sentences")
        raise CheckError(tr("A route failed its check and was withheld. {broken}", broken=broken))
