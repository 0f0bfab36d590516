"""Cuts an order of jobs into rounds. Every plan begins so, and is then within its limits."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np

from routeapp.arrays import Ints
from routeapp.fleet.construction.building import Partial, RoundBuilder
from routeapp.fleet.construction.crews import DayWork, by_preference, day_work, work_on
from routeapp.fleet.construction.workload import Workload
from routeapp.fleet.problem import ANY_TRUCK, FleetProblem, Slot
from routeapp.fleet.state.roster import Roster
from routeapp.fleet.state.rounds import MeasuredRound, Rounds, filled_in_order
from routeapp.fleet.state.streams import Stream

_ROUNDS_TRIED = 6
"""The latest of a day, for each job. A round that a job without windows has not fitted is full."""


@dataclass
class _OpenRound:
    builder: RoundBuilder
    partial: Partial
    is_full: bool = False
    forced: list[int] = field(default_factory=list)
    """Jobs that break its limits, but that no other truck may take."""


def cut(
    problem: FleetProblem, patterns: Mapping[Stream, Ints], workloads: Mapping[Stream, Workload]
) -> Rounds:
    """Fill one round after another with the jobs of each day, in the order of the tour."""
    cutter = _Cutter(Roster(problem), workloads)
    for work in day_work(patterns):
        cutter.add(work, options={})
    return cutter.rounds()


def spilled(problem: FleetProblem, plan: Rounds, workloads: Mapping[Stream, Workload]) -> Rounds:
    """Cut the rounds that break a limit again. What they cannot hold goes into new ones."""
    broken = [planned for planned in plan if not planned.is_within_limits]
    cutter = _Cutter(Roster(problem, (planned.slot for planned in plan)), workloads)
    for planned in broken:
        cutter.reopen(planned.stream, planned.slot)
        options = dict(zip(planned.jobs.tolist(), planned.options.tolist(), strict=True))
        for work in work_on(planned.stream, planned.slot.days, planned.jobs):
            cutter.add(work, options)
    return (*(planned for planned in plan if planned.is_within_limits), *cutter.rounds())


class _Cutter:
    def __init__(self, roster: Roster, workloads: Mapping[Stream, Workload]) -> None:
        self._roster, self._workloads = roster, workloads
        self._open: dict[tuple[Stream, int], list[_OpenRound]] = defaultdict(list)

    def rounds(self) -> Rounds:
        return tuple(
            _finished(stream, planned)
            for (stream, _), rounds in self._open.items()
            for planned in rounds
            if planned.partial.previous or planned.forced
        )

    def reopen(self, stream: Stream, slot: Slot) -> _OpenRound:
        """Begin a round in a slot that the roster has counted."""
        builder = RoundBuilder.of(stream, slot)
        self._open[stream, slot.days].append(_OpenRound(builder, builder.empty))
        return self._open[stream, slot.days][-1]

    def add(self, work: DayWork, options: Mapping[int, int]) -> None:
        """Put each job into a round. `options` has the one to try first, where that is not 0."""
        stream, jobs = work.stream, _by_deadline(work)
        _look_up_legs(work, jobs)
        time_left = np.cumsum(self._workloads[stream].times[jobs][::-1])[::-1]
        suited = [
            growing for growing in self._open[stream, work.days] if work.suits(growing.builder.slot)
        ]
        for job, left in zip(jobs, time_left.tolist(), strict=True):
            if not _joins(stream, job, options.get(job, 0), reversed(suited[-_ROUNDS_TRIED:])):
                suited = self._with_a_new_round(work, job, left, suited)

    def _with_a_new_round(
        self, work: DayWork, job: int, time_left: float, suited: list[_OpenRound]
    ) -> list[_OpenRound]:
        """Send another truck out for a job, if one may go. Return the rounds that suit the work."""
        stream, roster = work.stream, self._roster
        slots = by_preference(work, work.slots, roster, self._workloads[stream], time_left)
        is_given = work.slots[0].number != ANY_TRUCK
        slots = [
            slot
            for slot in slots
            if not (is_given and slot.number == ANY_TRUCK and suited)
            and (stream.problem.may_hire or not (roster.is_full(slot) and suited))
        ]
        if not slots:
            suited[-1].forced.append(job)
            return suited
        slot = next((slot for slot in slots if _can_do_alone(stream, slot, job)), slots[0])
        roster.add(slot)
        if not _joins(stream, job, 0, [new := self.reopen(stream, slot)]):
            new.forced.append(job)
        return [*suited, new]


def _can_do_alone(stream: Stream, slot: Slot, job: int) -> bool:
    builder = RoundBuilder.of(stream, slot)
    return builder.extended(builder.empty, job, stream.jobs[job]) is not None


def _joins(stream: Stream, job: int, option: int, rounds: Iterable[_OpenRound]) -> bool:
    """Add a job to the first of some rounds that can take it. Return False if none can."""
    for planned in rounds:
        if planned.is_full and planned.builder.slot.number == ANY_TRUCK:
            continue
        if longer := planned.builder.extended(planned.partial, job, stream.jobs[job], option):
            planned.partial = longer
            return True
        planned.is_full = not stream.jobs[job].windows
    return False


def _by_deadline(work: DayWork) -> list[int]:
    """Put the jobs with windows first, by when they close. The rest keep their order."""
    jobs = work.stream.jobs

    def deadline(job: int) -> float:
        return max((window.latest for window in jobs[job].windows), default=np.inf)

    return sorted(work.jobs.tolist(), key=deadline)


def _look_up_legs(work: DayWork, jobs: list[int]) -> None:
    """Find the legs between successive jobs in one go, which is quicker than one by one."""
    for vehicle_type in {slot.vehicle_type for slot in work.slots}:
        ways = work.stream.ways[vehicle_type]
        vertices = ways.vertices_at(np.array(jobs), np.zeros(len(jobs), dtype=np.int64))
        ways.legs.between(vertices[:-1], vertices[1:])


def _finished(stream: Stream, planned: _OpenRound) -> MeasuredRound:
    if not planned.forced:
        return planned.builder.finished(stream, planned.partial)
    visits = [(visit.job, visit.option) for visit in planned.partial.visits()]
    jobs, options = np.array([*visits, *((job, 0) for job in planned.forced)]).T
    return filled_in_order(stream, planned.builder.slot, jobs, options)
