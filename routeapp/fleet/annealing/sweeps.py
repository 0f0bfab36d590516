"""Anneals a whole plan: sweep after sweep over its clusters, each cooler than the one before."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from random import Random
from statistics import median
from typing import NamedTuple

from routeapp.cycles import collector_paused
from routeapp.errors import StoppedError
from routeapp.fleet.annealing.cooling import STEP_S, Cooling, Units, cool
from routeapp.fleet.annealing.model import Model
from routeapp.fleet.annealing.outings import (
    Outing,
    clusters,
    joined,
    outings_of,
    with_time_to_spare,
)
from routeapp.fleet.annealing.state import MOST_CLIENTS
from routeapp.fleet.batches import consignments_of
from routeapp.fleet.budget import Clock
from routeapp.fleet.measuring import Goal, Measured
from routeapp.fleet.paths import Leg, Paths
from routeapp.fleet.problem import Trip, Work

_COLDEST = 0.01
_MOST_SWEEPS = 60
_SWEEP_S_PER_CLIENT = 1.5e-4
_SWEEP_PER_SETTING_UP = 3
"""Two floors under a sweep's time, so that most of it goes into annealing."""
_STEPS_PER_HEAT = 20
"""For each task. A plan that is melted with fewer has no time to set again."""
_MOST_STEPS = 20
"""Times the square of the number of tasks. More gains next to nothing."""


class _Outcome(NamedTuple):
    cost: float
    trips: list[list[Trip]]
    """Those that take the place of each outing."""
    setting_up_s: float


@dataclass
class Annealer:
    paths: Paths
    work: Work
    clock: Clock
    pool: Executor
    rng: Random
    _setting_up_s: float = 0.0
    """Of the last sweep, the time that went into tables and lists. Nothing, on a counted clock."""

    def sweeps(self, present: Measured, goal: Goal, heat: float, end: float) -> Iterator[Measured]:
        """The plan after each sweep, up to a moment on the clock. The first ones may be worse.

        `heat` is the first temperature, in costs of an average task.
        """
        clock, tasks = self.clock, self.work.tasks
        total_s = min(end - clock.now(), _MOST_STEPS * len(tasks) ** 2 * STEP_S / clock.width)
        end = clock.now() + total_s
        steps_per_task = total_s * clock.width / STEP_S / len(tasks)
        heat = max(min(heat, steps_per_task / _STEPS_PER_HEAT), _COLDEST)
        clients = sum(len(task.options) for task in tasks)
        least_s = max(total_s / _MOST_SWEEPS, _SWEEP_S_PER_CLIENT * clients / clock.width)
        sweeps_left = math.inf
        while sweeps_left > 1 and not clock.is_past(end):
            left_s = end - clock.now()
            usual_s = max(least_s, _SWEEP_PER_SETTING_UP * self._setting_up_s)
            sweeps_left = max(round(left_s / usual_s), 1)
            cooling = Cooling(heat, Cooling(heat, _COLDEST).at(1 / sweeps_left))
            changed = self._sweep(present, goal, cooling, left_s / sweeps_left)
            # A cheaper way past an emptied trip can, though rarely, be a slower one.
            if not goal.is_broken(changed.shifts):
                present = changed
            heat = cooling.last
            yield present

    @collector_paused()
    def _sweep(self, present: Measured, goal: Goal, cooling: Cooling, sweep_s: float) -> Measured:
        paths, work, clock = self.paths, self.work, self.clock
        goal, units = goal.fixed(present.shifts), _units(work, present.shifts)
        outings = outings_of(paths, present.plan, present.shifts)
        groups = list(clusters(paths, work, outings, clock.width, self.rng))
        copies = max(clock.width // len(groups), 1)
        waves = math.ceil(len(groups) / clock.width)
        tries = [
            [
                self.pool.submit(
                    self._anneal,
                    [outings[index] for index in group],
                    goal,
                    units,
                    cooling,
                    sweep_s / waves,
                    Random(self.rng.random()),
                )
                for _ in range(copies)
            ]
            for group in groups
        ]
        new: dict[int, list[Trip]] = {}
        setting_up_s = []
        for group, attempts in zip(groups, tries, strict=True):
            if outcomes := [found for each in attempts if (found := each.result())]:
                best = min(outcomes)
                new.update(zip(group, best.trips, strict=True))
                setting_up_s.append(best.setting_up_s)
        clock.count(sweep_s)
        if not new:
            return present
        self._setting_up_s = waves * median(setting_up_s)
        return Measured.of(paths, work, joined(paths, work, outings, new))

    def _anneal(
        self,
        outings: Sequence[Outing],
        goal: Goal,
        units: Units,
        cooling: Cooling,
        allowed_s: float,
        rng: Random,
    ) -> _Outcome | None:
        """None if it is stopped, or ends with a truck that is too full or too late."""
        paths, work, watcher = self.paths, self.work, self.clock.watcher
        used_s, followed = self.clock.stopwatch(), with_time_to_spare(outings, rng)
        outings = [*outings, *(outings[index].spare() for index in followed)]
        try:
            watcher.check()
            trips = [outing.trip for outing in outings]
            consignments = consignments_of(paths, work, trips, MOST_CLIENTS, rng)
            model = Model(paths, work, goal, outings, consignments, watcher)
            setting_up_s = used_s(0)
            cooling_s = max(allowed_s - setting_up_s, allowed_s / 2)

            def progress(nominal_s: float) -> float:
                return (used_s(nominal_s) - setting_up_s) / cooling_s

            if not cool(model, units, cooling, progress, rng, watcher):
                return None
        except StoppedError:
            return None
        trips = model.trips()
        found = [[trip] for trip in trips[: -len(followed)]]
        for index, spare in zip(followed, trips[-len(followed) :], strict=True):
            found[index].append(spare)
        return _Outcome(model.cost(), found, setting_up_s)


def _units(work: Work, shifts: Sequence[Leg]) -> Units:
    count = len(work.tasks)
    return Units(
        cost=(sum(shift.cost for shift in shifts) + 1) / count,
        load=(sum(task.load for task in work.tasks) + 1) / count,
        duration=(sum(shift.duration for shift in shifts) + 1) / count,
    )
