"""Routes for a truck that holds all the waste: the solver's tours as they are."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from routeapp.cover import Solution, Tour
from routeapp.errors import CheckError
from routeapp.planning.assembly import Assembled, Assembler, Itinerary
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
        self._last: tuple[Tour, Assembled] | None = None
        self.tour_time_s = posed.roads.project.settings.time_limit_s

    def draft(self, tour: Tour) -> Route | None:
        """What to show while the solver works on."""
        return self._route(tour)

    def finish(
        self, solution: Solution, report: Report, should_stop: Callable[[], bool] | None
    ) -> Route:
        route = replace(self._route(solution.tour), stopped=solution.stopped)
        if solution.paper_tour is None or solution.stopped:  # A stop should not wait for extras.
            return route
        return replace(route, paper=self._route(solution.paper_tour))

    def _route(self, tour: Tour) -> Route:
        posed = self._posed
        # Often only the bound is new.
        if not self._last or not np.array_equal(self._last[0].arcs, tour.arcs):
            edges = posed.one_lap(tour)
            assembled = self._checked([serve(posed, posed.arcs_of(edges))])
            if assembled.driving_cost != posed.graph.digraph.costs[edges].sum():
                raise CheckError(
                    "A route was withheld: its streets do not cost what its tour does."
                )
            self._last = tour, assembled
        return self._last[1].bounded(posed.bound(tour))

    def _checked(self, itineraries: Sequence[Itinerary]) -> Assembled:
        assembled = self._assembler.assemble(itineraries)
        self._checker.check(assembled.route)
        return assembled
