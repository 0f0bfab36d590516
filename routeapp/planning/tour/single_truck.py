"""Routes for a truck that holds all the waste: the solver's tours as they are."""

from dataclasses import replace

import numpy as np

from routeapp.cover import Solution, Tour
from routeapp.errors import CheckError
from routeapp.planning.tour.formulation import Formulation
from routeapp.planning.tour.proof import with_bound
from routeapp.route.evaluate import Evaluation, Evaluator
from routeapp.route.itinerary import Itinerary
from routeapp.route.route import Route
from routeapp.runtime.garbage_collection import collector_paused


class SingleTruck:
    tour_share = 1.0

    def __init__(self, formulation: Formulation) -> None:
        self._formulation, self._model = formulation, formulation.model
        self._evaluator = Evaluator(formulation.model)
        self._last: tuple[Tour, Evaluation] | None = None

    def draft(self, tour: Tour) -> Route | None:
        return self._route(tour)

    def finish(self, solution: Solution, time_left_s: float) -> Route:
        route = replace(self._route(solution.tour), stopped=solution.stopped)
        if solution.paper_tour is None or solution.stopped:  # A stop should not wait for extras.
            return route
        return replace(route, paper=self._route(solution.paper_tour))

    def _route(self, tour: Tour) -> Route:
        # Often only the bound is new.
        if not self._last or not np.array_equal(self._last[0].arcs, tour.arcs):
            self._last = tour, self._evaluate(tour)
        return with_bound(self._model, self._last[1], self._formulation.bound(tour))

    @collector_paused()
    def _evaluate(self, tour: Tour) -> Evaluation:
        model, edges = self._model, self._formulation.edges_of(tour)
        service = self._formulation.service(tour, edges)
        evaluation = self._evaluator.evaluate(Itinerary(model.depot, [service.as_round(model)]))
        halts = sum(bool(stop.lifts) and not stop.pinned for stop in evaluation.route.stops)
        expected = model.graph.digraph.costs[edges].sum() + halts * model.roads.halt_cost
        if evaluation.driving_cost != expected:
            raise CheckError("A route was withheld: its streets do not cost what its tour does.")
        return evaluation
