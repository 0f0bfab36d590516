"""A stream: the jobs that may share rounds, as arrays with an entry for each."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property, reduce
from operator import or_
from typing import NamedTuple, TypeVar

import numpy as np

from routeapp.arrays import Bools, Floats, Ints, starts_of
from routeapp.fleet.paths.leg_cache import LegCache
from routeapp.fleet.problem import (
    ANY_TRUCK,
    FleetProblem,
    Job,
    Leg,
    Slot,
    Tip,
    VehicleType,
    Way,
)
from routeapp.fleet.state.neighbours import Matrix, Neighbourhood
from routeapp.fleet.state.timing import Timing

_Value = TypeVar("_Value", bound=Hashable)
_NO_WAY = Way(vertices=(), duration=0)


class Eligibility(NamedTuple):
    """Where a job may be done. Most jobs share theirs with many others."""

    patterns: tuple[int, ...]
    """Sets of days of the cycle."""
    periods: int
    vehicle_types: tuple[int, ...]
    vehicle: tuple[int, int] | None

    def suits(self, problem: FleetProblem, slot: Slot) -> bool:
        """Tell whether a slot's truck may do it, in that shift."""
        if not self.periods >> problem.period_of(slot) & 1:
            return False
        if self.vehicle is not None:
            return self.vehicle == (slot.vehicle_type, slot.number)
        return slot.vehicle_type in self.vehicle_types

    def allows(self, problem: FleetProblem, slot: Slot) -> bool:
        """Tell whether the slot suits it, and lies on days that it may have."""
        return self.suits(problem, slot) and bool(reduce(or_, self.patterns) & slot.days)

    def slots(self, problem: FleetProblem, days: int) -> list[Slot]:
        """List each kind of slot on some days that suits it."""
        trucks = [(vehicle_type, ANY_TRUCK) for vehicle_type in self.vehicle_types]
        slots = [
            Slot(vehicle_type, number, days, shift)
            for vehicle_type, number in ([self.vehicle] if self.vehicle else trucks)
            for shift in range(len(problem.shifts))
        ]
        return [slot for slot in slots if self.suits(problem, slot)] or slots


class StreamWays:
    """How trucks of one type do a stream's jobs. An option is the index of a way's vertex."""

    def __init__(self, vehicle: VehicleType, ways: Sequence[Way], fraction: int) -> None:
        self.vehicle = vehicle
        self.tips: tuple[Tip, ...] = vehicle.tips_for(fraction)
        self.option_counts: Ints = np.array([len(way.vertices) for way in ways], dtype=np.int64)
        """0 where the type cannot do the job."""
        self._first_vertex = starts_of(self.option_counts)
        self.vertices = np.array([vertex for way in ways for vertex in way.vertices], np.int64)
        self.durations = np.array([way.duration for way in ways], dtype=np.int64)
        self.setups = np.array([way.setup for way in ways], dtype=np.int64)
        self.legs = LegCache(vehicle.distances)
        self._loops: dict[int, Leg] = {}

    def vertices_at(self, jobs: Ints, options: Ints) -> Ints:
        return np.asarray(self.vertices[self._first_vertex[jobs] + options])

    def setups_in_order(self, jobs: Ints, in_one_pass: Bools) -> Ints:
        """Return those that are needed. `in_one_pass` marks visits made with the one before."""
        setups = self.setups[jobs]
        return np.asarray(np.where(in_one_pass & (np.roll(setups, 1) > 0), 0, setups))

    def loops(self, vertices: Ints) -> Ints:
        """Return a row of costs on top of one of durations, from each vertex round to itself."""
        for vertex in set(vertices.tolist()) - self._loops.keys():
            self._loops[vertex] = self.vehicle.distances.loop(vertex)
        loops = [self._loops[vertex] for vertex in vertices.tolist()]
        return np.array(loops, dtype=np.int64).reshape(-1, 2).T


class Stream:
    """Jobs count from 0 within it. `ids` has their indices in the problem.

    Its `days` are groups of days of the cycle that are alike for all of its jobs. A round is
    planned once for such a group, and driven on each of its days.
    """

    def __init__(
        self,
        problem: FleetProblem,
        ids: Ints,
        days: Sequence[int],
        borders: Matrix,
        households: Ints,
    ) -> None:
        """Gather some jobs. `households` has the number that each shares with another, or -1."""
        self.problem, self.ids, self.days = problem, ids, tuple(days)
        self.borders, self.households = borders, households
        self.jobs: list[Job] = [problem.jobs[index] for index in ids.tolist()]
        jobs = self.jobs
        self.count, self.fraction = len(jobs), jobs[0].fraction
        self.repeats = max(map(int.bit_count, days)) / problem.weeks
        """How often a week its rounds are driven, at the most."""
        self.ways = [
            StreamWays(vehicle, [job.ways[index] or _NO_WAY for job in jobs], self.fraction)
            for index, vehicle in enumerate(problem.vehicle_types)
        ]
        self.loads = np.array([job.load for job in jobs], dtype=np.int64)
        self.per_load: Floats = 1 / np.maximum(self.loads.mean(axis=0), 1)
        self.passing: Bools = np.array([job.passing for job in jobs])
        self.pass_keys: Ints = np.array([job.pass_key for job in jobs])

        tips = [tip for ways in self.ways for tip in ways.tips]
        windows = [(), *(job.windows for job in jobs), *(tip.windows for tip in tips)]
        self.window_lists, hours = numbered(windows)
        self.hours: Ints = hours[1 : self.count + 1]
        """Which of the `window_lists` each job has. The first is empty."""
        tip_starts = starts_of(np.array([len(ways.tips) for ways in self.ways]))
        self.tip_hours = np.split(hours[self.count + 1 :], tip_starts[1:-1])

        self.eligibilities, self.eligibility = numbered(map(_eligibility, jobs))
        visits = [len(self.days_in(eligibility.patterns[0])) for eligibility in self.eligibilities]
        self.visits: Ints = np.array(visits)[self.eligibility]
        """In how many rounds each job is."""
        self.has_choice_of_days = any(
            len(eligibility.patterns) > 1 for eligibility in self.eligibilities
        )

        self._earlier_lists, self._earlier = numbered(job.earlier for job in jobs)
        self.sizes: Ints = np.array([job.size for job in jobs])

    @cached_property
    def neighbourhood(self) -> Neighbourhood:
        return Neighbourhood(self.borders)

    def days_in(self, pattern: int) -> list[int]:
        """List the groups of days that make up a pattern."""
        return [days for days in self.days if days & pattern]

    def day_index(self, slot: Slot) -> int:
        return self.days.index(slot.days)

    def timing(self, slot: Slot) -> Timing:
        problem = self.problem
        return Timing(problem.period_of(slot), problem.time_limit(slot), problem.rest)

    def eligibility_of(self, job: int) -> Eligibility:
        return self.eligibilities[self.eligibility.item(job)]

    def allowed(self, jobs: Ints, slot: Slot) -> Bools:
        """Tell for each job whether it may have a visit in a slot."""
        allows = [eligibility.allows(self.problem, slot) for eligibility in self.eligibilities]
        return np.array(allows)[self.eligibility[jobs]]

    def has_given_jobs(self, jobs: Ints) -> bool:
        """Tell whether any of the jobs is given to one truck."""
        return any(self.eligibilities[index].vehicle for index in np.unique(self.eligibility[jobs]))

    def changes(self, jobs: Ints, slot: Slot) -> Ints:
        """Return what a visit to each job in a slot counts as against the `ChangeLimit`."""
        if self._earlier_lists == [()]:
            return np.zeros(len(jobs), dtype=np.int64)
        lists, index = np.unique(self._earlier[jobs], return_inverse=True)
        changes = np.array([count_changes(self._earlier_lists[index], slot) for index in lists])
        return np.asarray(self.sizes[jobs] * changes[index])


def count_changes(earlier: Sequence[Slot], slot: Slot) -> int:
    """Return 0 for one of the earlier slots, 1 for another truck or shift, 2 for another day."""
    on_the_day = [before for before in earlier if before.days & slot.days]
    if not on_the_day:
        return 2 if earlier else 0
    return 0 if any(map(slot.clashes_with, on_the_day)) else 1


def numbered(values: Iterable[_Value]) -> tuple[list[_Value], Ints]:
    """Return the distinct values, and the index of each value among those."""
    distinct: dict[_Value, int] = {}
    indices = [distinct.setdefault(value, len(distinct)) for value in values]
    return list(distinct), np.array(indices, dtype=np.int64)


def grouped(keys: Iterable[_Value]) -> dict[_Value, list[int]]:
    """Return the indices at which each key stands."""
    groups = defaultdict(list)
    for index, key in enumerate(keys):
        groups[key].append(index)
    return groups


def _eligibility(job: Job) -> Eligibility:
    types = tuple(index for index, way in enumerate(job.ways) if way)
    return Eligibility(job.patterns, job.periods, types, job.vehicle)
