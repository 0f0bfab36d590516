"""Plans a fleet: within the limits first, then with few trucks, then cheaply and compactly."""

from collections.abc import Callable, Collection, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from random import Random

import numpy as np

from routeapp.cover.api import COMPILING
from routeapp.errors import StoppedError
from routeapp.fleet.budget import Budget, Clock
from routeapp.fleet.construction.cutting import cut, spilled
from routeapp.fleet.construction.days import choose_days
from routeapp.fleet.construction.dropping import dispensable, unnumbered, with_even_shifts, without
from routeapp.fleet.construction.placing import placed
from routeapp.fleet.construction.territories import Territories
from routeapp.fleet.construction.workload import Workload
from routeapp.fleet.incumbent import Incumbent
from routeapp.fleet.problem import (
    NO_CHANGES,
    NO_HOUSEHOLD,
    UNLIMITED,
    FleetPlan,
    FleetProblem,
    FleetRound,
)
from routeapp.fleet.state.changes import count_changed
from routeapp.fleet.state.objective import Objective, Rank
from routeapp.fleet.state.repeating import streams_of
from routeapp.fleet.state.rounds import (
    Rounds,
    are_within_limits,
    by_stream,
    stops_in,
    with_streams_of,
)
from routeapp.fleet.state.streams import Stream
from routeapp.fleet.sweeps.annealer import FleetAnnealer, Pace
from routeapp.fleet.sweeps.clusters import Reserve
from routeapp.fleet.sweeps.cooling import STEP_S
from routeapp.fleet.warmup import KERNELS
from routeapp.runtime.cores import usable_cores
from routeapp.words import Message

__all__ = ["first_plan", "plan_fleet"]

_COOL = 0.05
_WARM = 0.3
_HOT = 2.0
"""First temperatures: to mend a plan in use, to mend trips, and to let them change their areas."""
_HOT_WITHOUT_SHIFTS = 1.2
"""For a long run in which only loads bind. It is then trips that trade stops, and not rounds."""
_DEGREES = 1.0
_RUNS_BY_DEGREES = 8
"""The first temperature, and the number of runs, where a share of changes is allowed."""
_FIRM = 100.0
_STRICT = 1e4
"""The highest penalties: as a rule, and when nothing matters but the limits."""
_LEAST_STEPS = 3_000
_STEPS_PER_PAIR = 5
"""A run has so many steps for each pair of stops, unless the time is up sooner."""
_IDLE_RUNS = 2
"""After so many without a gain, the search ends."""
_GAIN = 0.01
"""In costs of an average visit: less than this is no gain."""
_MANY_STOPS = 300
"""With fewer, annealing soon gets back within the limits, so that they can be strict throughout."""
_HOPEFUL_FILL = 1.03
"""Of the shifts, by the times of a first plan that has been annealed only briefly."""
_TOO_FULL = 1.04
_TOO_FULL_FOR_TERRITORIES = 1.01
"""Likewise, of rounds that are drawn. Annealing saves less where it has to keep their shapes."""
_TIGHT = 0.975
_FILL_STEP = 0.99
_LEAST_FILL = 0.5
_DRAWINGS = 4
_RELIEVED = 0.9
"""More trucks are tried while each try leaves at most this share of the breach."""
_PUTTING_IN_S = 0.4
_STEPS_PER_NEW_VISIT = 100
_COMPARISON_SHARE = 0.06
_LAST_SHARE = 0.99
"""The rest of the time is for measuring the last sweep."""

_DIVIDING = Message("dividing-work")
_PUTTING_IN = Message("putting-in-changes")
_MENDING = Message("keeping-limits")
_SAVING = Message("trying-fewer-trucks")
_IMPROVING = Message("improving-trips")
_COMPARING = Message("pricing-territories")

OnPlan = Callable[[str, object, Callable[[], FleetPlan]], None]
"""Hears the stage, a value that changes with the best plan, and a function that gives that plan."""


def first_plan(problem: FleetProblem) -> FleetPlan:
    """Cut the jobs' order into rounds, which is quick and needs no annealer.

    It keeps every limit, if each job can be done alone. It may take trucks too many.
    """
    if not problem.jobs:
        return FleetPlan(rounds=(), is_within_limits=True)
    return _Start(problem, (), is_thrifty=False).best.plan()


def plan_fleet(
    problem: FleetProblem,
    start: Sequence[FleetRound],
    budget: Budget,
    on_plan: OnPlan | None = None,
) -> FleetPlan:
    """Return the best plan that is found. It is never worse than `first_plan`'s, or than `start`.

    `start` is an earlier plan to go on from, or empty. It may lack visits, and hold some that are
    no longer allowed. The first plan that `on_plan` then hears has those put in, and all others
    with the truck and on the day that they had. Time spent compiling is not counted.
    """
    if not problem.jobs:
        return first_plan(problem)
    KERNELS.load()  # On a first run, they are compiled while the first plan is made.
    with ThreadPoolExecutor(usable_cores(budget.cores), thread_name_prefix="fleet") as pool:
        annealer = FleetAnnealer(Clock(budget), pool, Random(budget.seed))
        search = _Search(_Start(problem, start, is_thrifty=False), annealer, budget, on_plan)
        with suppress(StoppedError):
            search.fit_the_fleet()
            if search.best.rank.hired and search.could_be_thriftier:
                thrifty = _Search(
                    _Start(problem, start, is_thrifty=True), annealer, budget, on_plan
                )
                with suppress(StoppedError):
                    thrifty.fit_the_fleet()
                search = min(search, thrifty, key=lambda rival: rival.best.rank[:2])
            search.improve()
        return search.best.plan(is_final=True)._replace(is_rough=search.is_rough)


class _Start:
    """The streams, and the plan from which a search of them sets out."""

    def __init__(
        self, problem: FleetProblem, start: Sequence[FleetRound], is_thrifty: bool
    ) -> None:
        self.problem, self.streams = problem, streams_of(problem, start, is_thrifty)
        self.workloads = {stream: Workload(stream) for stream in self.streams}
        self.placed = placed(problem, self.streams, start) if start else None
        is_afresh, day_shares = not any(job.earlier for job in problem.jobs), None
        if self.placed is None:
            patterns, day_shares = choose_days(problem, self.workloads, rng=None)
            rounds = with_even_shifts(problem, cut(problem, patterns, self.workloads))
        else:
            rounds = tuple(map(unnumbered, self.placed.plan)) if is_afresh else self.placed.plan
        self.best = Incumbent(Objective.of(problem, rounds, day_shares, is_afresh), rounds)


class _Search:
    """Each step takes a share of the time that is left, or less if the problem is small."""

    def __init__(
        self, start: _Start, annealer: FleetAnnealer, budget: Budget, on_plan: OnPlan | None
    ) -> None:
        self._problem, self._streams, self._workloads = (
            start.problem,
            start.streams,
            start.workloads,
        )
        self._placed, self.best = start.placed, start.best
        self._annealer, self._budget, self._on_plan = annealer, budget, on_plan
        self.is_rough = True
        self._hopeful: Rounds = ()
        """A plan that may break its limits, but that a long annealing is likely to mend."""

    @property
    def _clock(self) -> Clock:
        return self._annealer.clock

    @property
    def _objective(self) -> Objective:
        return self.best.objective

    @property
    def _is_thorough(self) -> bool:
        """Tell whether the best plan is sought, and not only a mended one."""
        return self._objective.is_afresh or self._problem.changes != NO_CHANGES

    @property
    def could_be_thriftier(self) -> bool:
        """Tell whether its streams or its households ask for more than the limits do."""
        fractions = {stream.fraction for stream in self._streams}
        has_households = any((stream.households != NO_HOUSEHOLD).any() for stream in self._streams)
        is_strict = len(self._streams) > len(fractions) or (has_households and len(fractions) > 1)
        return is_strict and self._placed is None

    def fit_the_fleet(self) -> None:
        """Get within the limits, with as few trucks as a short search allows."""
        plan = self._put_in_the_changes() if self._placed else self._divide_the_work()
        is_served = not (self.best.rank.breach or self.best.rank.hired)
        if is_served and self._objective.is_afresh and self._is_large(self._clock.after(1)):
            self._hopeful = self.best.rounds if self._placed else plan
        else:
            self._mend(plan)
            self._save_rounds(share=0.12)

    def improve(self) -> None:
        compares = self._problem.compactness > 0 and self._objective.is_afresh
        comparison_share = _COMPARISON_SHARE if compares and self.best.has_borders else 0
        end = self._clock.after(_LAST_SHARE - comparison_share)
        if self._hopeful or (self._objective.is_afresh and self._is_large(end)):
            self._improve_once(end)
        elif self._problem.changes.allowed:
            self._improve_by_degrees(end)
        else:
            self._improve_in_runs(end)
        if compares and len(self.best.rounds) > 1:
            self._compare()

    def _divide_the_work(self) -> Rounds:
        self._report(_DIVIDING)
        self._compile()
        self._annealer.prepare(self._problem)
        plan = self._anneal(self.best.rounds, _WARM, 0.04, _DIVIDING, effort=0.3)
        self.best.reprice(plan, self._objective.day_shares)
        return self._redrawn(plan)

    def _put_in_the_changes(self) -> Rounds:
        assert self._placed is not None
        plan, unsettled = self.best.rounds, self._placed.unsettled
        with suppress(StoppedError):
            if KERNELS.load():
                self._annealer.prepare(self._problem)
                new = sum(int(np.count_nonzero(jobs.changed)) for jobs in unsettled.values())
                if new and not self._problem.changes.is_forbidden:
                    steps = _LEAST_STEPS + _STEPS_PER_NEW_VISIT * new
                    end = min(self._clock.now() + _PUTTING_IN_S, self._clock.after(0.5))
                    pace = Pace(_WARM, end, steps, _FIRM, repair=unsettled)
                    found = self._annealer.sweeps(self._objective, plan, pace)
                    plan = min([plan, *found], key=self._objective.rank)
        self.best.offer(plan)
        self.best.reprice(plan, day_shares=None)
        if self._problem.may_hire:
            self.best.offer(spilled(self._problem, plan, self._workloads))
        self._report(_PUTTING_IN)
        self._compile()
        self._annealer.prepare(self._problem)
        return plan

    def _compile(self) -> None:
        """Wait for the kernels, and give the clock that time back."""
        if not KERNELS.load():
            self._report(COMPILING)
            KERNELS.wait(self._budget.should_stop or (lambda: False))
            self._annealer.clock = Clock(self._budget)

    def _redrawn(self, plan: Rounds) -> Rounds:
        """Draw the fewest rounds that the measured hours allow, and then more until they do."""
        problem, workloads, rng = self._problem, self._workloads, self._annealer.rng
        has_a_price = any(vehicle.round_price for vehicle in problem.vehicle_types)
        shapes_matter = any(
            prices.round_border or prices.day_border for prices in self._objective.prices.values()
        )
        for stream, rounds in by_stream(plan).items():
            workloads[stream].learn(rounds)
            workloads[stream].fill = _HOPEFUL_FILL
        patterns, day_shares = choose_days(problem, workloads, rng)
        territories = Territories(problem, patterns, workloads, others=())
        needs_fewer = sum(map(territories.count, self._streams)) < len(plan)
        if not (shapes_matter or (needs_fewer and (has_a_price or self.best.rank.hired))):
            return plan
        self.best.reprice(plan, day_shares)
        plan = territories.drawn(rng)
        too_full = _TOO_FULL_FOR_TERRITORIES if problem.compactness else _TOO_FULL
        for _ in range(_DRAWINGS):
            plan = self._anneal(plan, _WARM, 0.05, _DIVIDING, effort=0.3)
            late = {stream: own for stream, own in by_stream(plan).items() if _fill(own) > too_full}
            if not (late and (more := self._with_more_rounds(plan, late))):
                break
            plan = more
        return plan

    def _with_more_rounds(self, plan: Rounds, late: dict[Stream, Rounds]) -> Rounds | None:
        """Draw the streams again that are over their shifts. Return None if no more rounds help."""
        problem, workloads, rng = self._problem, self._workloads, self._annealer.rng
        others = tuple(planned for planned in plan if planned.stream not in late)
        patterns = {stream: np.zeros(stream.count, dtype=np.int64) for stream in late}
        for stream, rounds in late.items():
            workloads[stream].learn(rounds)
            for planned in rounds:
                patterns[stream][planned.jobs] |= planned.slot.days
        while True:
            territories = Territories(problem, patterns, workloads, others)
            short = [stream for stream in late if territories.count(stream) <= len(late[stream])]
            if not short:
                return with_streams_of(plan, territories.drawn(rng))
            for stream in short:
                workloads[stream].fill *= _FILL_STEP
                if workloads[stream].fill < _LEAST_FILL:
                    return None

    def _mend(self, plan: Rounds, share: float = 0.08) -> None:
        """Use the trucks that are out; then others that exist; then hired ones."""
        objective = self._objective
        for reserve in Reserve:
            if reserve == Reserve.HIRED and not self._problem.may_hire:
                break
            while breach := objective.breach(plan):
                heat = self._mild_heat()
                found = self._anneal(plan, heat, share, _MENDING, reserve=reserve, is_mending=True)
                left = objective.breach(found)
                if left < breach * (_RELIEVED if len(found) > len(plan) else 1):
                    plan = found
                if left >= _RELIEVED * breach or (reserve == Reserve.NONE and left > breach / 3):
                    break
        if self._problem.may_hire and not are_within_limits(plan):
            self._offer(spilled(self._problem, plan, self._workloads), _MENDING)

    def _mild_heat(self) -> float:
        return _WARM if self._objective.is_afresh else _COOL

    def _save_rounds(self, share: float) -> None:
        """Drop rounds and let the others take their jobs, while that gives a better plan."""
        failures = dict.fromkeys(self._streams, 0)
        while True:
            self._clock.watcher.check()
            before, plan, tried = by_stream(self.best.rounds), self.best.rounds, []
            for stream in self._streams:
                choices = dispensable(self._objective, self.best.rounds, stream)
                for dropped in choices[failures[stream] :][:1]:
                    plan = with_streams_of(plan, without(plan, dropped))
                    tried.append(stream)
            if not tried:
                return
            plan = with_even_shifts(self._problem, plan)
            self._offer(plan, _SAVING)
            reserve = Reserve.OWN if self.best.rank.hired else Reserve.NONE
            self._anneal(
                plan, 3 * self._mild_heat(), share, _SAVING, reserve=reserve, is_mending=True
            )
            after = by_stream(self.best.rounds)
            for stream in tried:
                has_gained = len(after[stream]) < len(before[stream])
                failures[stream] = 0 if has_gained else failures[stream] + 1

    def _is_large(self, end: float) -> bool:
        """Tell whether there is time for only one run of annealing until a moment."""
        return self._steps(1) * STEP_S > (end - self._clock.now()) / 2

    def _improve_once(self, end: float) -> None:
        """Anneal for long. That shortens the rounds, so the plan may begin over its limits."""
        plan = self._hopeful or self.best.rounds
        may_save_trucks = self._problem.time_limit(plan[0].slot) < UNLIMITED
        heat, share = (_HOT, 0.82) if may_save_trucks else (_HOT_WITHOUT_SHIFTS, 1.0)
        tight = [stream for stream, own in by_stream(plan).items() if _fill(own) > _TIGHT]
        plan = self._anneal(
            plan, heat, share * self._share_until(end), _IMPROVING, np.inf, tight=tight
        )
        self._mend(plan, share=0.25 * self._share_until(end))
        self._save_rounds(share=0.5 * self._share_until(end))
        self._anneal(self.best.rounds, _WARM, self._share_until(end), _IMPROVING, effort=np.inf)

    def _improve_by_degrees(self, end: float) -> None:
        """Anneal the best plan again and again, while the price of a change finds its level."""
        for runs_left in range(_RUNS_BY_DEGREES, 0, -1):
            share = self._share_until(end) / runs_left
            self._anneal(self.best.rounds, _DEGREES, share, _IMPROVING)

    def _improve_in_runs(self, end: float) -> None:
        """Anneal again and again, until that gains nothing."""
        idle = 0
        while idle < _IDLE_RUNS and not self._clock.is_past(end):
            before, heat = self.best.rank, _HOT if self._is_thorough else _COOL
            self._anneal(self.best.rounds, heat, self._share_until(end), _IMPROVING, 1.0 + idle)
            if self._objective.is_afresh:
                self._save_rounds(share=0.2)
            idle = 0 if self._has_gained(before) else idle + 1

    def _share_until(self, end: float) -> float:
        """Return the share of the time left that lies before a moment."""
        now = self._clock.now()
        return max(end - now, 0) / max(self._clock.after(1) - now, STEP_S)

    def _has_gained(self, before: Rank) -> bool:
        least = _GAIN * min(prices.unit_cost for prices in self._objective.prices.values())
        if not self._is_thorough:
            least *= max(stops_in(self.best.rounds) / 10, 1)
        return self.best.rank < before._replace(price=before.price - least)

    def _compare(self) -> None:
        """Anneal a copy in which the borders between a day's rounds cost nothing.

        It stays cool, since the time is too short for a melted plan to set again.
        """
        objective, plan = self._objective.without_territories(), self.best.rounds
        self.best.without_territories = plan
        if not self.best.has_borders:
            return
        self._report(_COMPARING)
        pace = Pace(_COOL, self._clock.after(0.9), self._steps(1), _STRICT)
        plans = [plan, *self._annealer.sweeps(objective, plan, pace)]
        self.best.without_territories = min(plans, key=objective.rank)

    def _steps(self, effort: float) -> float:
        pairs = sum(
            int(stream.visits.sum()) * (stops_in(rounds) if self._is_thorough else 8)
            for stream, rounds in by_stream(self.best.rounds).items()
        )
        return effort * (_LEAST_STEPS + _STEPS_PER_PAIR * pairs)

    def _anneal(
        self,
        plan: Rounds,
        heat: float,
        share: float,
        stage: str,
        effort: float = 1.0,
        reserve: Reserve = Reserve.NONE,
        is_mending: bool = False,
        tight: Collection[Stream] = (),
    ) -> Rounds:
        """Return the last plan. Each one on the way is offered."""
        self._clock.watcher.check()
        is_strict = (is_mending and heat <= _WARM) or stops_in(plan) <= _MANY_STOPS
        pace = Pace(
            heat=heat,
            end=self._clock.after(share),
            steps=self._steps(effort),
            most_penalty=_STRICT if is_strict else _FIRM,
            reserve=reserve,
            is_mending=is_mending,
            tight=tight,
        )
        for found in self._annealer.sweeps(self._objective, plan, pace):
            plan = found
            self._offer(plan, stage)
            self.is_rough &= self._clock.must_end()
            if not (self._objective.is_afresh or is_mending):
                self._adapt_change_price(plan)
        return plan

    def _adapt_change_price(self, plan: Rounds) -> None:
        best = self.best
        unavoidable = count_changed(best.rounds) if best.rank.excess else 0
        self._objective.change_price.adapt(count_changed(plan), unavoidable)

    def _offer(self, plan: Rounds, stage: str) -> None:
        if self.best.offer(plan):
            self._report(stage)

    def _report(self, stage: str) -> None:
        if self._on_plan and not self._clock.must_end():
            self._on_plan(stage, self.best.rounds, self.best.plan)


def _fill(rounds: Rounds) -> float:
    """Return the time of some rounds as a share of their shifts."""
    time_limit = rounds[0].stream.problem.time_limit
    return sum(planned.duration for planned in rounds) / sum(
        time_limit(planned.slot) for planned in rounds
    )
