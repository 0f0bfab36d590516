"""Carries the solver's bound on driving over to a route's whole cost, and says what it proves."""

from dataclasses import replace

from routeapp.driving.model import DrivingModel
from routeapp.route.check import require_none
from routeapp.route.check.figures import bound_violations
from routeapp.route.evaluate import Evaluation
from routeapp.route.pricing.pricer import tipping_cost
from routeapp.route.route import Route


def with_bound(model: DrivingModel, evaluation: Evaluation, driving_bound: float) -> Route:
    """Give a route its bound. Raise `CheckError` if it breaks a rule or costs less than that.

    Loading and one tipping cost the same on every route, so they join the bound.

    Joined up, several trucks' rounds are one tour, so with free turns the bound holds for any
    number. With legal turns each truck may leave the depot in a way that a passing one could not,
    so more trucks may cost less, and the bound is for one.
    """
    require_none(evaluation.violations)
    route, settings = evaluation.route, model.project.settings
    for_one_truck = settings.turns == "legal" and bool(route.shifts)
    if for_one_truck and len(route.shifts) > 1:
        return route
    above = (evaluation.driving_cost - driving_bound) / model.roads.cost_model.scale
    if above < 0:
        require_none(bound_violations(replace(route, lower_bound=route.cost - above)))
    above = max(above, 0) + max(len(route.trips) - 1, 0) * tipping_cost(model.roads)
    if above and not driving_bound:
        return route
    return replace(
        route,
        lower_bound=route.cost - above,
        optimal=not above,
        bound_trucks=1 if for_one_truck and settings.fleet.trucks != 1 else None,
    )
