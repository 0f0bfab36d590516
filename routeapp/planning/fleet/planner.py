"""Plans a project that has a fleet. The tour chooses the stops, and their first order."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from routeapp.cover import Solution, Tour
from routeapp.demand.assignments import has_given_trucks
from routeapp.demand.fractions import fractions_of
from routeapp.driving.model import DrivingModel, model_of
from routeapp.errors import InputError, StoppedError
from routeapp.fleet.budget import Budget
from routeapp.fleet.problem import FleetPlan, FleetProblem
from routeapp.fleet.search import first_plan, plan_fleet
from routeapp.fleet.warmup import KERNELS
from routeapp.planning.fleet.kept.reference import NO_REFERENCE, ReferencePlan
from routeapp.planning.fleet.least_trucks import least_trucks
from routeapp.planning.fleet.notices import cost_of_the_change, notices_on
from routeapp.planning.fleet.problem.formulation import FleetFormulation
from routeapp.planning.fleet.problem.roads import roads_of_types
from routeapp.planning.fleet.refusing import refusals
from routeapp.planning.fleet.refusing.obstacles import reason_for
from routeapp.planning.fleet.rounds import itinerary_of
from routeapp.planning.reporting import Reporter
from routeapp.planning.tour.formulation import Formulation
from routeapp.planning.tour.proof import with_bound
from routeapp.planning.tour.serving import ArcRound
from routeapp.project.notices import Notice, RefusalError
from routeapp.project.settings.fleet import Fleet
from routeapp.route.changes import changes_between
from routeapp.route.check import require_none
from routeapp.route.evaluate import Evaluation, Evaluator
from routeapp.route.kept_rounds import kept_rounds
from routeapp.route.route import Route
from routeapp.runtime.garbage_collection import collector_paused
from routeapp.runtime.progress import Watcher
from routeapp.words import Message, tr

_LIMITS = frozenset({"capacity", "shift", "opening-hours", "break", "day", "given"})
"""The violations that a planner's own choices can force on a route."""
TOUR_SHARE = 0.1
_ONE_TRIP_SHARE = 0.9
"""The tour's share of the time: as a rule, and where it is not cut and only has to end at a tip."""
_FINISHING_PER_POSING = 2.0
"""Until it is measured: pricing and checking take about so many times what the jobs did."""
_TRIAL_S = 2.0
_TRIAL_ITERATIONS = 25
"""The most that the search gets to show that a remedy works."""


class FleetPlanner:
    @collector_paused()
    def __init__(
        self,
        formulation: Formulation,
        previous: Route | None,
        reference: ReferencePlan,
        reporter: Reporter,
        should_stop: Callable[[], bool] | None,
    ) -> None:
        self._formulation, self._model = formulation, formulation.model
        self._reporter, self._should_stop = reporter, should_stop or (lambda: False)
        _require_lockable(self._model)
        KERNELS.load()  # On a first run, they are compiled while the tour is sought.
        self.tour_share = _ONE_TRIP_SHARE if _is_one_trip(self._model) else TOUR_SHARE
        self._previous, self._reference = previous, reference
        self._roads, self._evaluator = roads_of_types(self._model), Evaluator(self._model)
        self._least = least_trucks(self._model)
        self._by_hand = reference.is_fixed
        """Whether limits may be broken, and no truck added, to do as the planner has said."""
        self._notices: list[Notice] = []
        self._posed: tuple[Tour, FleetFormulation] | None = None
        self._evaluated: tuple[FleetFormulation, FleetPlan, Evaluation] | None = None
        self._posing_s = self._evaluating_s = 0.0

    def kept(self, time_left_s: float) -> Route | None:
        """Mend the earlier rounds, which takes no tour. Return None unless they are to be kept."""
        reference = self._reference
        if not (reference.is_kept and reference.is_routed):
            return None
        deadline = time.monotonic() + time_left_s
        posed = FleetFormulation(self._model, self._roads, None, reference)
        self._posing_s = time_left_s - (deadline - time.monotonic())
        is_assigned = posed.is_displaced and not reference.has_old_settings
        self._by_hand = is_assigned or reference.breaks_limits
        if reference.has_old_settings:
            self._notices.append(Notice("changes", Message("rounds-kept-under-new-settings")))
        return self._planned(posed, None, deadline)

    def draft(self, tour: Tour) -> Route | None:
        """Cut the tour into rounds."""
        with suppress(InputError):  # A better tour may choose stops that a shift can reach.
            posed = self._pose(tour)
            if not (self._has_obstacles(posed) or self._reference.is_fixed):
                return self._shown(posed, first_plan(posed.problem), tour)
        return None

    def finish(self, solution: Solution, time_left_s: float) -> Route:
        """Plan the fleet from the final tour. The time includes pricing and checking the route."""
        deadline, tour = time.monotonic() + time_left_s, solution.tour
        is_too_late = time_left_s < self._posing_s + self._evaluating_s or self._should_stop()
        if is_too_late and self._evaluated and not self._evaluated[2].violations:
            posed, plan, _ = self._evaluated
            route = self._route(posed, plan, tour)
            return replace(route, stopped=solution.stopped or self._should_stop())
        route = self._planned(self._pose(tour), tour, deadline)
        return replace(route, stopped=route.stopped or solution.stopped)

    def _pose(self, tour: Tour) -> FleetFormulation:
        """Set out from the tour; or, for the same question as before, from the earlier rounds."""
        if not self._posed or not np.array_equal(self._posed[0].arcs, tour.arcs):
            began, incumbent = time.monotonic(), self._reporter.incumbent
            start = self._reference if self._reference.is_kept else NO_REFERENCE
            # One trip's tour has set out from the earlier route itself.
            if incumbent and incumbent.route and self.tour_share != _ONE_TRIP_SHARE:
                start = ReferencePlan(kept_rounds(incumbent.route))
            posed = FleetFormulation(self._model, self._roads, self._service(tour), start)
            self._posed = tour, posed
            self._posing_s = time.monotonic() - began
        return self._posed[1]

    def _service(self, tour: Tour) -> ArcRound:
        return self._formulation.service(tour, self._formulation.edges_of(tour))

    def _has_obstacles(self, posed: FleetFormulation) -> bool:
        """Tell whether something cannot be done that may not be left out."""
        obstacles = posed.maker.obstacles
        may_leave_out = posed.rows and all(obstacle.pickup.requirements for obstacle in obstacles)
        return bool(obstacles) and not (may_leave_out and self._fleet.plan_the_rest)

    @property
    def _fleet(self) -> Fleet:
        return self._model.project.settings.fleet

    def _planned(self, posed: FleetFormulation, tour: Tour | None, deadline: float) -> Route:
        project = self._model.project

        def works(fleet: Fleet) -> bool:
            return self._works(fleet, tour)

        if self._has_obstacles(posed):
            raise refusals.for_obstacles(posed, works)
        plan = self._searched(posed, tour, deadline)
        stopped = self._should_stop()
        if _lacks_trucks(posed.problem, plan):
            if not (plan.trimmed and self._fleet.plan_the_rest):
                if stopped:
                    raise StoppedError(tr("Stopped before a plan with so few trucks was found."))
                raise refusals.for_too_few_trucks(posed, plan, self._least, works)
            plan = plan.trimmed
        if plan.is_rough and not self._reference.is_routed:
            self._notices.append(Notice("cut-short", Message("todays-rounds-in-rough-order")))
        route = self._route(posed, plan, tour)
        is_forced = self._by_hand or project.locks or has_given_trucks(project)
        if route.violations and not is_forced:
            raise refusals.out_of_limits(route)
        return replace(route, stopped=stopped)

    def _searched(self, posed: FleetFormulation, tour: Tour | None, deadline: float) -> FleetPlan:
        problem = replace(posed.problem, may_hire=not self._by_hand)
        is_unheard = self._by_hand and posed.is_displaced

        def note_the_change(plan: FleetPlan) -> None:
            nonlocal is_unheard
            if is_unheard and self._previous and not _lacks_trucks(problem, plan):
                as_given = self._evaluate(posed, plan).route
                self._notices.append(cost_of_the_change(self._previous, as_given))
            is_unheard = False

        def on_plan(stage: str, news: object, best: Callable[[], FleetPlan]) -> None:
            if is_unheard:
                note_the_change(best())
            self._reporter.report(stage, news, lambda: self._shown(posed, best(), tour))

        finishing_s = self._evaluating_s or _FINISHING_PER_POSING * self._posing_s
        budget = self._budget(max(deadline - time.monotonic() - finishing_s, 0))
        plan = plan_fleet(problem, posed.start, budget, on_plan)
        note_the_change(plan)  # The time may have run out before any was reported.
        return plan

    def _budget(self, time_limit_s: float) -> Budget:
        settings = self._model.project.settings
        return Budget(
            time_limit_s=time_limit_s,
            seed=settings.seed,
            should_stop=self._should_stop,
            iteration_limit=settings.iteration_limit,
            cores=settings.cores,
        )

    def _works(self, fleet: Fleet, tour: Tour | None) -> bool:
        """Tell whether a plan is found, at once or by a short search, with another fleet."""
        self._reporter.report(Message("trying-remedies"))
        project = self._model.project
        project = replace(project, settings=replace(project.settings, fleet=fleet))
        model = model_of(project, Watcher(should_stop=self._should_stop), self._model.depot)
        service = self._service(tour) if tour else None
        posed = FleetFormulation(model, roads_of_types(model), service)
        if posed.maker.obstacles or least_trucks(model) > (fleet.truck_count or math.inf):
            return False

        def is_valid(plan: FleetPlan) -> bool:
            return plan.is_within_limits and not _lacks_trucks(posed.problem, plan)

        budget = self._budget(_TRIAL_S)
        if budget.iteration_limit is not None:
            iterations = min(budget.iteration_limit, _TRIAL_ITERATIONS)
            budget = replace(
                budget, time_limit_s=project.settings.time_limit_s, iteration_limit=iterations
            )
        return is_valid(first_plan(posed.problem)) or is_valid(
            plan_fleet(posed.problem, (), budget)
        )

    def _shown(self, posed: FleetFormulation, plan: FleetPlan, tour: Tour | None) -> Route | None:
        """Make the route to show while the search goes on, if the plan is fit for that."""
        if _lacks_trucks(posed.problem, plan) or not (plan.is_within_limits or self._by_hand):
            return None
        return replace(self._route(posed, plan, tour), is_settled=self._reference.is_kept)

    @collector_paused()
    def _route(self, posed: FleetFormulation, plan: FleetPlan, tour: Tour | None) -> Route:
        evaluation = self._evaluate(posed, plan)
        route = evaluation.route
        does_all = not (plan.left_out or posed.maker.obstacles)
        if (
            tour
            and does_all
            and not self._reference.is_fixed
            and not route.violations
            and _is_bounded_by_the_tour(posed)
        ):
            route = with_bound(self._model, evaluation, self._formulation.bound(tour))
        without_territories = None
        if costs := plan.territories_cost:
            saved = sum(cost * posed.calendar.cycles[fraction] for fraction, cost in costs.items())
            without_territories = route.cost - max(saved, 0) / self._model.roads.cost_model.scale
        has_a_number = self._fleet.shift_h or self._fleet.types or len(route.shifts) > 1
        changes = None
        if earlier := self._reference.rounds:
            changes = changes_between(earlier, kept_rounds(route), route.project)
        return replace(
            route,
            notices=(*self._notices, *notices_on(posed, plan.rounds), *route.notices),
            least_trucks=self._least if has_a_number and does_all else None,
            cost_without_territories=without_territories,
            changed=changes.counts if changes else None,
            changes=changes,
        )

    @collector_paused()
    def _evaluate(self, posed: FleetFormulation, plan: FleetPlan) -> Evaluation:
        """Price and check a plan. Raise `CheckError` for a violation that no limit explains."""
        if self._evaluated and (self._evaluated[0], self._evaluated[1].rounds) == (
            posed,
            plan.rounds,
        ):
            return self._evaluated[2]
        began = time.monotonic()
        obstacles = [
            *posed.maker.obstacles,
            *(refusals.left_over(posed, job) for job in plan.left_out),
        ]
        undone = [(obstacle.pickup, reason_for(self._model, obstacle)) for obstacle in obstacles]
        try:
            itinerary = itinerary_of(posed, plan.rounds, undone)
        except LookupError as error:
            raise RefusalError(Message("no-round-from-depot")) from error
        evaluation = self._evaluator.evaluate(itinerary)
        require_none(
            violation for violation in evaluation.violations if violation.kind not in _LIMITS
        )
        self._evaluated, self._evaluating_s = (posed, plan, evaluation), time.monotonic() - began
        return evaluation


def _lacks_trucks(problem: FleetProblem, plan: FleetPlan) -> bool:
    types = problem.vehicle_types
    return any(slot.number >= types[slot.vehicle_type].count for slot, _ in plan.rounds)


def _is_one_trip(model: DrivingModel) -> bool:
    """Tell whether nothing cuts the tour, so that the best tour is all but the best plan."""
    fleet = model.project.settings.fleet
    is_cut = fleet.capacity_kg or fleet.shift_h or fleet.types or fleet.shift_starts
    return not (is_cut or fleet.days > 1 or len(fractions_of(model.project)) > 1)


def _is_bounded_by_the_tour(posed: FleetFormulation) -> bool:
    """Tell whether every plan loads as this one does, and drives at least as far as the tour."""
    problem = posed.problem
    is_done_once = all(
        job.patterns[0].bit_count() == 1 and not job.windows and pickup.loads == 1
        for pickup, job in posed.rows
    )
    is_one_kind = not posed.model.types and len(posed.calendar.cycles) == problem.weeks == 1
    return is_done_once and is_one_kind


def _require_lockable(model: DrivingModel) -> None:
    project, fleet = model.project, model.project.settings.fleet
    names = [fraction.name for fraction in fractions_of(project)]
    for round_key in (lock.round_key for lock in project.locks):
        truck_type = fleet.type_of(round_key.truck)
        if (
            round_key.truck > (fleet.truck_count or math.inf)
            or round_key.day not in fleet.weekdays
            or round_key.shift > len(fleet.starts_s)
            or round_key.fraction not in names
            or round_key.every_weeks != model.schedules.cycle_weeks(names.index(round_key.fraction))
            or (truck_type and not truck_type.takes(round_key.fraction))
        ):
            raise RefusalError(Message("locked-round-gone", round=round_key.title_in(fleet)))
