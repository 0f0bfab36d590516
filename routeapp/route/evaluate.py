"""Project and itinerary in; route and violations out. Every route is made here."""

from collections.abc import Mapping, Set
from dataclasses import replace
from typing import NamedTuple

from routeapp.demand.point_statuses import Unserved
from routeapp.driving.cut_off.finding import cut_off_groups
from routeapp.driving.cut_off.group import CutOff
from routeapp.driving.cut_off.reasons import reasons_with_causes
from routeapp.driving.model import DrivingModel, model_of
from routeapp.errors import InputError
from routeapp.project.notices import Notice
from routeapp.project.project import Project
from routeapp.route.check import Inspection, form_violations
from routeapp.route.check.form import flaw_in
from routeapp.route.itinerary import Itinerary, LeftOut
from routeapp.route.pricing.pricer import price
from routeapp.route.reports.advice import advice_for, advice_on
from routeapp.route.route import Route
from routeapp.runtime.garbage_collection import collector_paused
from routeapp.words import tr


class Evaluation(NamedTuple):
    route: Route
    """With no bound."""
    violations: tuple[Notice, ...]
    """The route carries them too."""
    driving_cost: int
    """In solver units: all of the cost that the solver knows of."""


def evaluate(project: Project, itinerary: Itinerary) -> Evaluation:
    """Price any itinerary, legal or not, and list the rules that it breaks.

    Raises `InputError` only for one that does not lie on the project's map.
    """
    if flaw := flaw_in(project, itinerary):
        raise InputError(tr("The itinerary cannot be priced: {flaw}.", flaw=flaw))
    return Evaluator(model_of(project, usual_depot=itinerary.depot)).evaluate(itinerary)


class Evaluator:
    """Evaluates many itineraries of one project, and works out only once what they share."""

    @collector_paused()
    def __init__(self, model: DrivingModel) -> None:
        self._model, self._inspection = model, Inspection(model)
        misfits = (
            Notice("map", misfit.text, (), misfit.location) for misfit in model.project.misfits
        )
        self._advice = (*misfits, *advice_for(model))
        self._cut_off = cut_off_groups(model)
        self._reasons = reasons_with_causes(model, self._cut_off)

    @collector_paused()
    def evaluate(self, itinerary: Itinerary) -> Evaluation:
        """Price an itinerary, say what it leaves unserved, and list the rules that it breaks."""
        route, driving_cost = price(self._model, itinerary)
        collected = self._inspection.collected(route)
        covered = collected.streets
        unreachable = {
            street: why for street, why in self._reasons.items() if street not in covered
        }
        unserved = self._still_unserved(route)
        left_out = _still_left_out(route, covered.union(unreachable), unserved.keys())
        given_up = {row: Unserved("left out", why) for row, why in left_out.points.items()}
        route = replace(route, left_out=left_out)
        route = replace(
            route,
            covered=covered,
            unreachable={**unreachable, **left_out.streets},
            cut_off=self._still_cut_off(covered),
            unserved={**unserved, **given_up},
            notices=(*self._advice, *route.notices, *advice_on(self._model, route)),
        )
        violations = (*form_violations(route), *self._inspection.violations(route, collected))
        return Evaluation(replace(route, violations=violations), violations, driving_cost)

    def _still_unserved(self, route: Route) -> Mapping[int, Unserved]:
        """Return the points out of reach, less those that the route lifts and is allowed to."""
        unserved, points = self._model.point_reach.unserved, self._model.layout.points
        if points is None:
            return unserved
        lifted = {lift.point for lift in route.lifts}
        lifted -= points.left_out.keys()
        return {row: why for row, why in unserved.items() if row not in lifted}

    def _still_cut_off(self, covered: frozenset[int]) -> tuple[CutOff, ...]:
        """Return the groups that are cut off, less the streets that are covered all the same.

        An itinerary that breaks the rules can serve streets that are out of reach.
        """
        if covered.isdisjoint(self._reasons):
            return self._cut_off
        groups = (
            replace(
                group, streets=tuple(street for street in group.streets if street not in covered)
            )
            for group in self._cut_off
        )
        return tuple(group for group in groups if group.streets)


def _still_left_out(route: Route, streets: Set[int], points: Set[int]) -> LeftOut:
    """Return what a route leaves out, but for what it lifts, and these that are accounted for."""
    if not any(route.left_out):
        return LeftOut()
    points = {*points, *(lift.point for lift in route.lifts)}
    return LeftOut(
        points={row: why for row, why in route.left_out.points.items() if row not in points},
        streets={key: why for key, why in route.left_out.streets.items() if key not in streets},
    )
