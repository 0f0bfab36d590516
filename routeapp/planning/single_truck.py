"""Routes for a truck that holds all the waste: the solver's tours as they are."""

from dataclasses import replace

import numpy as np

from routeapp.cover import Solution, Tour
from routeapp.errors import CheckError
from routeapp.planning.assembly import Assembled, Assembler
from routeapp.planning.formulation import Formulation
from routeapp.planning.serving import serve
from routeapp.route.route import Route


class SingleTruck:
    tour_share = 1.0

    def __init__(self, formulation: Formulation) -> None:
        self._formulation = formulation
        self._assembler = Assembler(formulation)
        self._last: tuple[Tour, Assembled] | None = None

    def draft(self, tour: Tour) -> Route | None:
        return self._route(tour)

    def finish(self, solution: Solution, time_left_s: float) -> Route:
        route = replace(self._route(solution.tour), stopped=solution.stopped)
        if solution.paper_tour is None or solution.stopped:  # A stop should not wait for extras.
            return route
        return replace(route, paper=self._route(solution.paper_tour))

    def _route(self, tour: Tour) -> Route:
        formulation = self._formulation
        # Often only the bound is new.
        if not self._last or not np.array_equal(self._last[0].arcs, tour.arcs):
            edges = formulation.one_lap(tour)
            assembled = self._assembler.assemble([serve(formulation, formulation.arcs_of(edges))])
            if assembled.driving_cost != formulation.graph.digraph.costs[edges].sum():
                raise CheckError(
                    "A route was withheld: its streets do not cost what its tour does."
                )
            self._last = tour, assembled
        return self._last[1].bounded(formulation.bound(tour))
