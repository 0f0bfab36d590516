"""Has PyVRP plan the clusters of a plan again, sweep after sweep, and keeps what is better."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from random import Random
from typing import NamedTuple

from routeapp.errors import StoppedError
from routeapp.fleet.batches import consignments_of
from routeapp.fleet.budget import Clock
from routeapp.fleet.clusters import Stint, clusters, joined, stints_of, with_way_home
from routeapp.fleet.measuring import Goal, Measured
from routeapp.fleet.paths import Paths
from routeapp.fleet.problem import UNLIMITED, Schedule, Work
from routeapp.fleet.vrp_model import VrpModel
from routeapp.fleet.vrp_search import search


class _Pace(NamedTuple):
    most_s: float
    heat: float


class _Outcome(NamedTuple):
    trips: list[Schedule] | None
    """Of each stint. None if the search was stopped, or found nothing feasible."""
    nominal_s: float


CLIENTS = 500
"""The most in one of PyVRP's problems."""
_QUICK = _Pace(most_s=0.7, heat=0.15)
_THOROUGH = _Pace(most_s=30, heat=0.5)
"""For a plan that is small enough to be one cluster, once a quick search has had its turn."""
_FRUITLESS_SWEEPS = 4
_ITERATION_S_PER_CLIENT = 2e-6
"""About what one of PyVRP's iterations takes."""


def is_one_cluster(work: Work) -> bool:
    """Whether PyVRP can take all the work at once, with every task free to move."""
    return sum(len(task.options) for task in work.tasks) <= CLIENTS


@dataclass(frozen=True)
class Replanner:
    paths: Paths
    work: Work
    clock: Clock
    pool: Executor
    rng: Random

    def sweeps(self, present: Measured, goal: Goal, end: float) -> Iterator[Measured]:
        """The plan after each cluster, until a moment on the clock or until nothing is gained."""
        whole, fruitless, pace = is_one_cluster(self.work), 0, _QUICK
        while fruitless < _FRUITLESS_SWEEPS and not self.clock.is_past(end):
            work = self._with_free_tips() if whole and fruitless else self.work
            before = present
            for present in self._sweep(work, before, goal, pace, end):
                yield present
            fruitless = 0 if present is not before else fruitless + (2 if whole else 1)
            pace = _THOROUGH if whole else _QUICK

    def _sweep(
        self, work: Work, present: Measured, goal: Goal, pace: _Pace, end: float
    ) -> Iterator[Measured]:
        paths, clock = self.paths, self.clock
        stints = stints_of(paths, work, present.plan)
        groups = self._groups(stints)
        fixed = goal.fixed(present.shifts) if work is self.work else Goal(work.shift)
        accepted: dict[int, Schedule] = {}
        for first in range(0, len(groups), clock.width):
            if clock.is_past(end):
                return
            wave = groups[first : first + clock.width]
            hurried = pace._replace(most_s=max(min(pace.most_s, end - clock.now()), 1e-3))
            tries = [
                self.pool.submit(
                    self._replan,
                    work,
                    [stints[index] for index in group],
                    fixed,
                    hurried,
                    Random(self.rng.random()),
                )
                for group in wave
            ]
            outcomes = [attempt.result() for attempt in tries]
            clock.count(max(outcome.nominal_s for outcome in outcomes))
            for group, outcome in zip(wave, outcomes, strict=True):
                if outcome.trips is not None:
                    new = accepted | dict(zip(group, outcome.trips, strict=True))
                    changed = Measured.of(paths, self.work, joined(paths, work, stints, new))
                    if goal.rank(changed.shifts) < goal.rank(present.shifts):
                        present, accepted = changed, new
            yield present

    def _with_free_tips(self) -> Work:
        """The work, posed so that the search can change the tips between a truck's trips.

        Without a shift each trip is planned between fixed tips. That is quicker, but it cannot move
        a tip together with the visits beside it, and takes the drive of an emptied trip for saved.
        A shift that never binds makes the whole truck one stint.
        """
        roadmap = self.paths.roadmap
        if self.work.shift < UNLIMITED or roadmap.tips == (roadmap.start,):
            return self.work
        return replace(self.work, shift=UNLIMITED - 1)

    def _groups(self, stints: list[Stint]) -> list[list[int]]:
        """Small clusters mend the detail, and large ones, in longer batches, the overall shape."""
        size = len(stints) if is_one_cluster(self.work) else self.rng.choice((2, 3, 4, 8))
        groups = list(clusters(self.paths, stints, size, self.rng))
        return groups * self.clock.width if len(groups) == 1 else groups

    def _replan(
        self, work: Work, stints: Sequence[Stint], goal: Goal, pace: _Pace, rng: Random
    ) -> _Outcome:
        paths, watcher, used_s = self.paths, self.clock.watcher, self.clock.stopwatch()
        try:
            watcher.check()
            stints = [with_way_home(paths, work, stint, rng) for stint in stints]
            trips = [trip for stint in stints for trip in stint.trips]
            consignments = consignments_of(paths, work, trips, CLIENTS, rng)
            model = VrpModel(paths, work, goal, stints, consignments, watcher)
        except StoppedError:
            return _Outcome(None, 0)
        most_iterations, nominal_s = 200 + 10 * sum(map(len, consignments)) ** 2, 0.0

        def progress(iterations: int) -> float:
            nonlocal nominal_s
            nominal_s = iterations * model.data.num_clients * _ITERATION_S_PER_CLIENT
            done = max(used_s(nominal_s) / pace.most_s, iterations / most_iterations)
            return 1 if self.clock.must_end() else done

        best = search(model, pace.heat, rng, progress)
        return _Outcome(model.trips(best) if best.is_feasible() else None, nominal_s)
