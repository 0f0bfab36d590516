"""Makes a plan better: fewer trucks first, then less cost and evener shifts."""

from concurrent.futures import Executor, ThreadPoolExecutor
from itertools import chain
from random import Random

from routeapp.cores import usable_cores
from routeapp.cover.api import COMPILING
from routeapp.errors import StoppedError
from routeapp.fleet.annealing.sweeps import Annealer
from routeapp.fleet.budget import Budget, Clock
from routeapp.fleet.cutting import cut_evenly
from routeapp.fleet.measuring import Goal, Measured, measure, visits_of
from routeapp.fleet.paths import Paths
from routeapp.fleet.problem import Plan, Work
from routeapp.fleet.repacking import repacked
from routeapp.fleet.replanning import Replanner, is_one_cluster
from routeapp.fleet.tips import with_quickest_tips
from routeapp.fleet.warmup import KERNELS

__all__ = ["TOUR_SHARE", "Budget", "improve"]

TOUR_SHARE = 0.15
"""Of the time limit, what the single tour may take before it is cut into trips."""
_WARM = 0.3
_HOT = 3.0
"""First temperatures: one that mends trips, and one at which they change their areas."""
_SQUEEZABLE = 1.25
"""Fewer trucks are tried if their shifts start within this factor of the limit."""
_OVERFULL = 1.02
"""An annealed plan is not squeezed if its hours overfill one truck fewer by this factor."""
_OVERTIME_FACTOR = 30
"""While squeezing, time over the limit costs this many times what time does on average."""
_IMPROVING = "Improving the trips"


def improve(paths: Paths, work: Work, plan: Plan, budget: Budget) -> Plan:
    """From a plan within capacity and shift to one that is no worse.

    PyVRP plans a small problem whole. A large one is annealed, and PyVRP gets what time is left.
    Time spent compiling is not counted.
    """
    try:
        if not KERNELS.load():
            if budget.on_plan:
                budget.on_plan(COMPILING, plan)
            KERNELS.wait(budget.should_stop or (lambda: False))
        clock = Clock(budget)
        if not plan or clock.is_past(clock.after(share=1)):
            return plan
        paths.hierarchy(clock.watcher)
    except StoppedError:
        return plan
    with ThreadPoolExecutor(usable_cores(budget.cores), thread_name_prefix="fleet") as pool:
        search = _Search(paths, work, plan, budget, clock, pool)
        if is_one_cluster(work):
            if len(plan) > 1:
                search.replan(share=0.25)
                search.save_trucks(share=0.5)
        elif len(plan) == 1:
            search.anneal(_WARM, share=0.06)
            search.anneal(_HOT, share=0.95)
        else:
            search.anneal(_WARM, share=0.06)
            search.save_trucks(share=0.2)
            search.anneal(_HOT, share=0.65)
            search.save_trucks(share=0.4)
            search.anneal(_WARM, share=0.95)
        search.replan(share=1)
        return search.best.plan


class _Search:
    """Each step takes a share of the time that is left."""

    def __init__(
        self, paths: Paths, work: Work, plan: Plan, budget: Budget, clock: Clock, pool: Executor
    ) -> None:
        self._paths, self._work, self._clock, self._on_plan = paths, work, clock, budget.on_plan
        rng = Random(budget.seed)
        self._annealer = Annealer(paths, work, clock, pool, rng)
        self._replanner = Replanner(paths, work, clock, pool, rng)
        self._goal = Goal(work.shift, None, work.unevenness_price)
        self.best = Measured.of(paths, work, plan)

    def anneal(self, heat: float, share: float) -> None:
        for found in self._annealer.sweeps(self.best, self._goal, heat, self._clock.after(share)):
            self._offer(found, _IMPROVING)

    def replan(self, share: float) -> None:
        for found in self._replanner.sweeps(self.best, self._goal, self._clock.after(share)):
            self._offer(found, _IMPROVING)

    def save_trucks(self, share: float) -> None:
        """Each try gets the share. The shifts that remain are evened out, if that has a price."""
        while (trucks := self._worth_trying()) and self._squeeze_into(trucks, share):
            pass
        if self._goal.price and (even := self._shared_out(len(self.best.plan), self._goal)):
            self._offer(even, "Evening out the shifts")

    def _worth_trying(self) -> int:
        """A number of trucks halfway to those that the hours would fill, by quick tips; or 0."""
        paths, work, trucks = self._paths, self._work, len(self.best.plan)
        if self._clock.must_end():
            return 0
        hurried = tuple(with_quickest_tips(paths, work, schedule) for schedule in self.best.plan)
        filled = sum(shift.duration for shift in measure(paths, work, hurried)) / work.shift
        if not is_one_cluster(work) and filled > _OVERFULL * (trucks - 1):
            return 0
        return trucks - max(int(trucks - filled) // 2, 1)

    def _squeeze_into(self, trucks: int, share: float) -> bool:
        """Give so many trucks all the work, in shifts that are too long, and shorten those."""
        end, shift = self._clock.after(share), self._work.shift
        cost = sum(each.cost for each in self.best.shifts)
        per_time = cost / (sum(each.duration for each in self.best.shifts) + 1)
        goal = Goal(int(shift * _SQUEEZABLE), shift, _OVERTIME_FACTOR * per_time)
        if (start := self._shared_out(trucks, goal)) is None:
            return False
        if is_one_cluster(self._work):
            sweeps = self._replanner.sweeps(start, goal, end)
        else:
            sweeps = self._annealer.sweeps(start, goal, _WARM, end)
        for found in chain([start], sweeps):
            self._offer(found, "Trying with fewer trucks")
            if len(self.best.plan) <= trucks:
                return True
        return False

    def _shared_out(self, trucks: int, goal: Goal) -> Measured | None:
        """The best plan for so many trucks. None if that breaks the goal's limit.

        A large plan keeps its trips whole if it can, since cutting anew undoes their annealing.
        """
        paths, work, watcher = self._paths, self._work, self._clock.watcher

        def fitting(plan: Plan) -> Measured | None:
            found = Measured.of(paths, work, plan)
            return None if len(plan) > trucks or goal.is_broken(found.shifts) else found

        try:
            watcher.check()
            is_large = not is_one_cluster(work)
            if is_large and (found := fitting(repacked(paths, work, self.best.plan, trucks))):
                return found
            order = visits_of(self.best.plan)
            return fitting(cut_evenly(paths, work, order, trucks, goal.limit, watcher))
        except StoppedError:
            return None

    def _offer(self, found: Measured, stage: str) -> None:
        if self._goal.rank(found.shifts) < self._goal.rank(self.best.shifts):
            self.best = found
        if self._on_plan and not self._clock.must_end():
            self._on_plan(stage, self.best.plan)
