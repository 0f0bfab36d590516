"""Makes a plan better: fewer trucks first, then less cost and evener shifts."""

import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from random import Random
from typing import NamedTuple

from pyvrp.exceptions import PenaltyBoundWarning

from routeapp.errors import StoppedError
from routeapp.fleet.batches import client_count, consignments_of
from routeapp.fleet.clusters import Stint, clusters, joined, stints_of, with_way_home
from routeapp.fleet.cutting import cut_evenly
from routeapp.fleet.measuring import Goal, measure, visits_of
from routeapp.fleet.paths import Leg, Paths
from routeapp.fleet.problem import UNLIMITED, Plan, Schedule, Work
from routeapp.fleet.vrp_model import VrpModel
from routeapp.fleet.vrp_search import search
from routeapp.progress import Watcher


class _Pace(NamedTuple):
    most_s: float
    heat: float


TOUR_SHARE = 0.3
"""Of the time limit, what the single tour may take before it is cut into trips."""
CLIENTS = 500
"""The most in one of PyVRP's problems."""
_THREADS = 2
_QUICK = _Pace(most_s=0.7, heat=0.15)
_THOROUGH = _Pace(most_s=30, heat=0.5)
"""For a plan that is small enough to be one cluster, once a quick search has had its turn."""
_FRUITLESS_SWEEPS = 4
_SQUEEZABLE = 1.25
"""One truck fewer is tried if cutting alone gets its shifts within this factor of the limit."""
_OVERTIME_FACTOR = 30
"""While squeezing, time over the limit costs this many times what time does on average."""

# A cluster that PyVRP cannot make feasible simply stays as it was.
warnings.filterwarnings("ignore", category=PenaltyBoundWarning)


@dataclass(frozen=True)
class Budget:
    time_limit_s: float
    seed: int = 0
    on_plan: Callable[[str, Plan], None] | None = None
    """Hears the stage and the best plan so far."""
    should_stop: Callable[[], bool] | None = None


def improve(paths: Paths, work: Work, plan: Plan, budget: Budget) -> Plan:
    """From a plan within capacity and shift to one that is no worse."""
    if not plan:
        return plan
    with ThreadPoolExecutor(_THREADS, thread_name_prefix="fleet") as pool:
        search = _Search(paths, work, plan, budget, pool)
        if len(plan) > 1:
            search.polish(share=0.25)
            while len(search.best) > 1 and search.drop_a_truck(share=0.5):
                pass
            search.even_out()
        search.polish(share=1)
        return search.best


class _Search:
    """Each step takes a share of the time that is left."""

    def __init__(
        self, paths: Paths, work: Work, plan: Plan, budget: Budget, pool: ThreadPoolExecutor
    ) -> None:
        self._paths, self._work, self._budget, self._pool = paths, work, budget, pool
        self._deadline = time.monotonic() + budget.time_limit_s
        self._rng = Random(budget.seed)
        self._goal = Goal(work.shift, None, work.unevenness_price)
        self.best = plan

    def polish(self, share: float) -> None:
        for plan in self._sweeps(self.best, self._goal, share):
            self._offer(plan, "Improving the trips")

    def even_out(self) -> None:
        if self._goal.price and not self._is_over(self._deadline):
            self._offer(self._recut(len(self.best), self._work.shift), "Evening out the shifts")

    def drop_a_truck(self, share: float) -> bool:
        """Cut the plan for one truck fewer, in shifts that are too long, and squeeze those."""
        trucks, shift = len(self.best) - 1, self._work.shift
        if self._is_over(self._deadline):
            return False
        start = self._recut(trucks, int(shift * _SQUEEZABLE))
        if len(start) > trucks:
            return False
        shifts = self._measure(start)
        per_time = sum(each.cost for each in shifts) / (sum(each.duration for each in shifts) + 1)
        goal = Goal(int(shift * _SQUEEZABLE), shift, _OVERTIME_FACTOR * per_time)
        for plan in self._sweeps(start, goal, share):
            self._offer(plan, "Trying with one truck fewer")
            if len(self.best) <= trucks:
                return True
        return False

    def _recut(self, trucks: int, longest: int) -> Plan:
        return cut_evenly(self._paths, self._work, visits_of(self.best), trucks, longest)

    def _measure(self, plan: Plan) -> list[Leg]:
        return measure(self._paths, self._work, plan)

    def _beats(self, plan: Plan, other: Plan, goal: Goal) -> bool:
        return goal.rank(self._measure(plan)) < goal.rank(self._measure(other))

    def _offer(self, plan: Plan, stage: str) -> None:
        if self._beats(plan, self.best, self._goal):
            self.best = plan
        if self._budget.on_plan:
            self._budget.on_plan(stage, self.best)

    def _is_over(self, deadline: float) -> bool:
        should_stop = self._budget.should_stop
        return time.monotonic() > deadline or bool(should_stop and should_stop())

    def _sweeps(self, plan: Plan, goal: Goal, share: float) -> Iterator[Plan]:
        """The plan, and then the plan after each cluster that is planned again."""
        deadline = time.monotonic() + share * (self._deadline - time.monotonic())
        fruitless, pace = 0, _QUICK
        yield plan
        while fruitless < _FRUITLESS_SWEEPS and not self._is_over(deadline):
            every_trip = [trip for schedule in plan for trip in schedule]
            whole = client_count(self._work, every_trip) <= CLIENTS
            work = self._with_free_tips() if whole and fruitless else self._work
            stints = stints_of(self._paths, work, plan)
            groups = self._groups(stints, whole)
            fixed = goal._replace(usual=goal.usual_for(self._measure(plan)) if goal.price else None)
            tries = [
                self._pool.submit(
                    self._replan,
                    work,
                    [stints[index] for index in group],
                    fixed if work is self._work else Goal(work.shift),
                    Random(self._rng.random()),
                    pace,
                    deadline,
                )
                for group in groups
            ]
            before, accepted = plan, dict[int, Schedule]()
            try:
                for group, attempt in zip(groups, tries, strict=True):
                    if (trips := attempt.result()) is None:
                        continue
                    new = accepted | dict(zip(group, trips, strict=True))
                    changed = joined(self._paths, work, stints, new)
                    if self._beats(changed, plan, goal):
                        plan, accepted = changed, new
                    yield plan
            finally:
                for attempt in tries:
                    attempt.cancel()
            fruitless = 0 if plan is not before else fruitless + (2 if whole else 1)
            pace = _THOROUGH if whole else _QUICK

    def _with_free_tips(self) -> Work:
        """The work, posed so that the search can change the tips between a truck's trips.

        Without a shift each trip is planned between fixed tips. That is quicker, but it cannot move
        a tip together with the visits beside it, and takes the drive of an emptied trip for saved.
        A shift that never binds makes the whole truck one stint.
        """
        roadmap = self._paths.roadmap
        if self._work.shift < UNLIMITED or roadmap.tips == (roadmap.start,):
            return self._work
        return replace(self._work, shift=UNLIMITED - 1)

    def _groups(self, stints: list[Stint], whole: bool) -> list[list[int]]:
        """Small clusters mend the detail, and large ones, in longer batches, the overall shape."""
        size = len(stints) if whole else self._rng.choice((2, 3, 4, 8))
        groups = list(clusters(self._paths, stints, size, self._rng))
        return groups * _THREADS if len(groups) == 1 else groups

    def _replan(
        self,
        work: Work,
        stints: Sequence[Stint],
        goal: Goal,
        rng: Random,
        pace: _Pace,
        deadline: float,
    ) -> list[Schedule] | None:
        paths = self._paths
        watcher = Watcher(should_stop=lambda: self._is_over(deadline))
        try:
            watcher.check()
            stints = [with_way_home(paths, work, stint, rng) for stint in stints]
            trips = [trip for stint in stints for trip in stint.trips]
            consignments = consignments_of(paths, work, trips, CLIENTS, rng)
            model = VrpModel(paths, work, goal, stints, consignments, watcher)
        except StoppedError:
            return None
        began, most_iterations = time.monotonic(), 200 + 10 * sum(map(len, consignments)) ** 2
        most_s = max(min(pace.most_s, deadline - began), 1e-3)

        def progress(iterations: int) -> float:
            done = max((time.monotonic() - began) / most_s, iterations / most_iterations)
            return 1 if self._is_over(deadline) else done

        best = search(model, pace.heat, rng, progress)
        return model.trips(best) if best.is_feasible() else None
