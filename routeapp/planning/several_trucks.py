"""Routes within a capacity and a shift: the tour chooses the stops, and is cut into trips."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import TypeAlias

from routeapp.cover import Solution, Tour
from routeapp.errors import InputError, StoppedError
from routeapp.fleet.cutting import cut_evenly
from routeapp.fleet.improving import TOUR_SHARE, Budget, improve
from routeapp.fleet.measuring import Goal, measure, visits_of
from routeapp.fleet.problem import UNLIMITED, Plan, Work
from routeapp.planning.dispatch import Assignment, Dispatcher
from routeapp.planning.formulation import Formulation
from routeapp.planning.proof import with_bound
from routeapp.planning.resuming import assignment_of
from routeapp.route.evaluate import Evaluator
from routeapp.route.route import Route
from routeapp.words import counted

Report: TypeAlias = Callable[[str, object, Callable[[], Route | None]], None]
"""Takes a stage, a value that changes when there is news, and what makes the route to show."""


class SeveralTrucks:
    tour_share = TOUR_SHARE

    def __init__(
        self,
        formulation: Formulation,
        incumbent: Route | None,
        report: Report,
        should_stop: Callable[[], bool] | None,
    ) -> None:
        """The search goes on from `incumbent`, unless the new tour, merely cut, is better."""
        self._formulation, self._model = formulation, formulation.model
        self._incumbent, self._report, self._should_stop = incumbent, report, should_stop
        self._settings = self._model.project.settings
        self._evaluator, self._dispatcher = Evaluator(self._model), Dispatcher(self._model)

    def draft(self, tour: Tour) -> Route | None:
        with suppress(InputError):  # A better tour may choose stops that a shift can reach.
            assignment = self._assign(tour)
            return self._route(assignment, assignment.start, tour)
        return None

    def finish(self, solution: Solution, time_left_s: float) -> Route:
        tour, should_stop = solution.tour, self._should_stop
        deadline = time.monotonic() + time_left_s
        assignment = self._best_start(tour)

        def on_plan(stage: str, plan: Plan) -> None:
            self._report(stage, plan, lambda: self._route(assignment, plan, tour))

        budget = Budget(deadline - time.monotonic(), self._settings.seed, on_plan, should_stop)
        plan = improve(self._dispatcher.paths, assignment.work, assignment.start, budget)
        stopped = solution.stopped or bool(should_stop and should_stop())
        if route := self._route(assignment, plan, tour):
            return replace(route, stopped=stopped)
        if stopped:
            raise StoppedError("Stopped before a plan with so few trucks was found.")
        raise InputError(self._too_few(assignment.work, plan))

    def _assign(self, tour: Tour) -> Assignment:
        edges = self._formulation.edges_of(tour)
        return self._dispatcher.assign(self._formulation.service(tour, edges), edges)

    def _best_start(self, tour: Tour) -> Assignment:
        resumed = self._incumbent and assignment_of(self._dispatcher, self._incumbent)
        if not resumed or self._rank(resumed)[0]:
            return self._assign(tour)
        with suppress(InputError):
            fresh = self._assign(tour)
            return min(resumed, fresh, key=self._rank)
        return resumed

    def _rank(self, assignment: Assignment) -> tuple[bool, int, float]:
        """Less is better. The first part says whether a shift is broken."""
        work = assignment.work
        goal = Goal(work.shift, None, work.unevenness_price)
        return goal.rank(measure(self._dispatcher.paths, work, assignment.start))

    def _route(self, assignment: Assignment, plan: Plan, tour: Tour) -> Route | None:
        if len(plan) > (self._settings.fleet.trucks or len(plan)):
            return None
        evaluation = self._evaluator.evaluate(self._dispatcher.itinerary(assignment.pickups, plan))
        return with_bound(self._model, evaluation, self._formulation.bound(tour))

    def _too_few(self, work: Work, plan: Plan) -> str:
        paths, trucks = self._dispatcher.paths, self._settings.fleet.trucks or 1
        words = f"No plan was found with only {counted(trucks, 'truck')}. "
        words += f"{len(plan)} trucks would be enough"
        longest = min(2 * len(plan) * work.shift, UNLIMITED)
        if len(fewer := cut_evenly(paths, work, visits_of(plan), trucks, longest)) <= trucks:
            longest_ms = max(shift.duration for shift in measure(paths, work, fewer))
            words += f", or shifts of about {math.ceil(longest_ms / 360_000) / 10:g} h"
        return f"{words}."
