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
from routeapp.fleet.measuring import measure, visits_of
from routeapp.fleet.problem import UNLIMITED, Plan
from routeapp.planning.assembly import Assembler
from routeapp.planning.dispatch import Assignment, Dispatcher
from routeapp.planning.formulation import Formulation
from routeapp.route.route import Route
from routeapp.words import counted

Report: TypeAlias = Callable[[str, object, Callable[[], Route | None]], None]
"""Takes a stage, a value that changes when there is news, and what makes the route to show."""


class SeveralTrucks:
    tour_share = TOUR_SHARE

    def __init__(
        self, formulation: Formulation, report: Report, should_stop: Callable[[], bool] | None
    ) -> None:
        self._formulation, self._assembler = formulation, Assembler(formulation)
        self._report, self._should_stop = report, should_stop
        self._settings = formulation.roads.project.settings
        self._dispatcher = Dispatcher(formulation, self._assembler.kerbside.duration_s)

    def draft(self, tour: Tour) -> Route | None:
        with suppress(InputError):  # A better tour may choose stops that a shift can reach.
            assignment = Assignment(self._dispatcher, self._formulation.one_lap(tour))
            return self._fleet_route(assignment, assignment.start, tour)
        return None

    def finish(self, solution: Solution, time_left_s: float) -> Route:
        tour, settings, should_stop = solution.tour, self._settings, self._should_stop
        deadline = time.monotonic() + time_left_s
        assignment = Assignment(self._dispatcher, self._formulation.one_lap(tour))

        def on_plan(stage: str, plan: Plan) -> None:
            self._report(stage, plan, lambda: self._fleet_route(assignment, plan, tour))

        budget = Budget(deadline - time.monotonic(), settings.seed, on_plan, should_stop)
        plan = improve(assignment.paths, assignment.work, assignment.start, budget)
        stopped = solution.stopped or bool(should_stop and should_stop())
        if route := self._fleet_route(assignment, plan, tour):
            return replace(route, stopped=stopped)
        if stopped:
            raise StoppedError("Stopped before a plan with so few trucks was found.")
        raise InputError(self._too_few(assignment, plan))

    def _fleet_route(self, assignment: Assignment, plan: Plan, tour: Tour) -> Route | None:
        if len(plan) > (self._settings.fleet.trucks or len(plan)):
            return None
        # Joined up, the trucks' rounds are one tour, so the tour's bound holds for them. But with
        # legal turns each truck may leave the depot in a way that a passing one could not.
        bound_holds = len(plan) == 1 or not self._formulation.lap
        assembled = self._assembler.assemble(assignment.itineraries(plan))
        return assembled.bounded(self._formulation.bound(tour)) if bound_holds else assembled.route

    def _too_few(self, assignment: Assignment, plan: Plan) -> str:
        paths, work, trucks = assignment.paths, assignment.work, self._settings.fleet.trucks or 1
        words = f"No plan was found with only {counted(trucks, 'truck')}. "
        words += f"{len(plan)} trucks would be enough"
        longest = min(2 * len(plan) * work.shift, UNLIMITED)
        if len(fewer := cut_evenly(paths, work, visits_of(plan), trucks, longest)) <= trucks:
            longest_ms = max(shift.duration for shift in measure(paths, work, fewer))
            words += f", or shifts of about {math.ceil(longest_ms / 360_000) / 10:g} h"
        return f"{words}."
