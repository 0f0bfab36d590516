"""Routes for a truck that holds all the waste: the solver's tours as they are."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeAlias

from routeapp.cover import Solution, Tour
from routeapp.errors import CheckError
from routeapp.planning.assembly import Assembler, Itinerary
from routeapp.planning.check import RouteChecker
from routeapp.planning.posing import Posed
from routeapp.planning.route import Route
from routeapp.planning.serving import serve

Report: TypeAlias = Callable[[str, object, Callable[[], Route | None]], None]
"""Takes a stage, a value that changes when there is news, and what makes the route to show."""


class SingleTruck:
    def __init__(self, posed: Posed) -> None:
        self._posed = posed
        self._assembler = Assembler(posed)
        self._checker = RouteChecker(posed.roads.project)
        self.tour_time_s = posed.roads.project.settings.time_limit_s

    def draft(self, tour: Tour) -> Route | None:
        """What to show while the solver works on."""
        return self._route(tour)

    def finish(
        self, solution: Solution, report: Report, should_stop: Callable[[], bool] | None
    ) -> Route:
        paper = self._route(solution.paper_tour) if solution.paper_tour else None
        return replace(self._route(solution.tour), stopped=solution.stopped, paper=paper)

    def _route(self, tour: Tour) -> Route:
        posed = self._posed
        edges = posed.one_lap(tour)
        arcs = posed.arcs_of(edges)
        route = self._checked([serve(posed, arcs)], posed.bound(tour))
        if posed.roads.tariff.counts_metres:
            whole = posed.graph.digraph.costs[edges].sum()
            if not math.isclose(route.cost * posed.roads.tariff.scale, whole, abs_tol=0.5):
                raise CheckError(f"The tour costs {whole} cm, but its streets {route.cost} m.")
        return route

    def _checked(self, itineraries: Sequence[Itinerary], bound: float | None) -> Route:
        route = self._assembler.route(itineraries, bound)
        self._checker.check(route)
        return route
