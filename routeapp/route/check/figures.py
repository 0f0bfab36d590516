"""Checks the figures that a route gives against those of its itinerary, priced anew."""

import math
from collections.abc import Iterator
from dataclasses import fields, is_dataclass

from routeapp.project.notices import Notice
from routeapp.route.route import Route
from routeapp.words.quantities import format_cost, format_duration

_PRICED = ("steps", "stops", "shifts", "cost", "duration_s", "fuel_l")
BOUND_SLACK = 1e-9
"""The share of a cost by which rounding may lift a bound above it."""


def figure_violations(given: Route, priced: Route) -> Iterator[Notice]:
    unit = given.project.settings.cost_unit
    wrong = [name for name in _PRICED if not _agree(getattr(given, name), getattr(priced, name))]
    if "cost" in wrong:
        costs = format_cost(given.cost, unit), format_cost(priced.cost, unit)
        yield Notice("figures", "Its cost is given as {}, but its steps sum to {}.".format(*costs))
    elif "duration_s" in wrong:
        times = format_duration(given.duration_s), format_duration(priced.duration_s)
        yield Notice("figures", "Its time is given as {}, but it takes {}.".format(*times))
    elif wrong:
        what = " and ".join(name.removesuffix("_l") for name in wrong)
        yield Notice("figures", f"The figures given for its {what} are not what the project gives.")


def bound_violations(route: Route) -> Iterator[Notice]:
    bound, slack = route.lower_bound, BOUND_SLACK * abs(route.cost)
    if bound is not None and not 0 <= bound <= route.cost + slack:
        yield Notice("bound", "The route's lower bound is above its cost, or below zero.")
    if route.optimal and (bound is None or bound < route.cost - slack):
        yield Notice("bound", "The route is called the best possible, but has no proof of that.")
    if (route.least_trucks or 0) > route.truck_count > 0 and not route.violations:
        yield Notice("bound", "The route has fewer trucks than are said to be needed.")
    fleet = route.project.settings.fleet
    if bound is not None and route.project.settings.turns == "legal" and fleet.in_use:
        for_one_truck = route.bound_trucks == 1 or fleet.trucks == 1 or not route.shifts
        if len(route.shifts) > 1 or not for_one_truck:
            yield Notice("bound", "The route's bound is claimed for more than one truck.")


def _agree(given: object, priced: object) -> bool:
    if isinstance(given, float | int) and isinstance(priced, float):
        return math.isclose(given, priced, rel_tol=1e-9, abs_tol=1e-6)
    if given == priced:
        return True
    if is_dataclass(given) and is_dataclass(priced):
        names = (field.name for field in fields(given))
        return all(_agree(getattr(given, name), getattr(priced, name)) for name in names)
    if isinstance(given, tuple) and isinstance(priced, tuple) and len(given) == len(priced):
        return all(map(_agree, given, priced))
    return False
