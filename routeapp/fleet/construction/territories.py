"""Draws compact rounds from nothing: it divides each day's jobs among as few trucks as may do."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from random import Random

import numpy as np

from routeapp.arrays import Ints
from routeapp.fleet.construction.bisection import divide
from routeapp.fleet.construction.crews import DayWork, by_preference, day_work
from routeapp.fleet.construction.workload import Workload
from routeapp.fleet.problem import ANY_TRUCK, FleetProblem, Slot
from routeapp.fleet.state.roster import Roster
from routeapp.fleet.state.rounds import MeasuredRound, Rounds, filled_in_order
from routeapp.fleet.state.streams import Stream

_ALIKE = 0.03
"""Days whose work is within this share of the average get the crew of an average day."""
_BEFORE_HIRING = 1.04
"""The trucks that exist are filled so much more before one too many is taken."""


class Territories:
    """Chooses the slots at once, which is quick, and draws their rounds when asked."""

    def __init__(
        self,
        problem: FleetProblem,
        patterns: Mapping[Stream, Ints],
        workloads: Mapping[Stream, Workload],
        others: Rounds,
    ) -> None:
        """Prepare to draw the streams in `patterns`. `others` are the rounds of the rest."""
        self._problem, self._patterns, self._workloads = problem, patterns, workloads
        self._roster = Roster(problem, (planned.slot for planned in others))
        self._work: dict[tuple[Stream, int], list[DayWork]] = defaultdict(list)
        self._slots: dict[tuple[Stream, int], list[Slot]] = defaultdict(list)
        self._free_time: dict[tuple[Stream, int], list[float]] = defaultdict(list)
        for work in day_work(patterns):
            self._work[work.stream, work.days].append(work)
            self._add_slots_for(work)

    def count(self, stream: Stream) -> int:
        """Return the number of rounds that a stream would get."""
        return sum(len(self._slots.get((stream, days), ())) for days in stream.days)

    def drawn(self, rng: Random) -> Rounds:
        return tuple(planned for key in self._work for planned in self._shared_out(*key, rng))

    def _room(self, stream: Stream, slot: Slot) -> float:
        workload, patterns = self._workloads[stream], self._patterns[stream]
        jobs, times = np.flatnonzero(patterns & slot.days), workload.times
        share = times[jobs].sum() * len(stream.days) / (times @ stream.visits)
        if abs(share - 1) < _ALIKE:
            return float(share * workload.room(slot.vehicle_type, np.arange(stream.count)))
        return workload.room(slot.vehicle_type, jobs)

    def _add_slots_for(self, work: DayWork) -> None:
        stream, workload = work.stream, self._workloads[work.stream]
        slots, free_time = self._slots[stream, work.days], self._free_time[stream, work.days]
        needed = workload.times[work.jobs].sum()
        suited = [index for index, slot in enumerate(slots) if work.suits(slot)]
        while (missing := needed - sum(free_time[index] for index in suited)) > 0 or not suited:
            slot = by_preference(work, work.slots, self._roster, workload, missing)[0]
            stands_in = slot.number == ANY_TRUCK != work.slots[0].number
            if suited and (stands_in or len(suited) >= len(work.jobs)):
                break
            if suited and self._roster.is_full(slot):
                room = sum(self._room(stream, slots[index]) for index in suited)
                if missing < (_BEFORE_HIRING - 1) * room or not self._problem.may_hire:
                    break
            self._roster.add(slot)
            suited.append(len(slots))
            slots.append(slot)
            free_time.append(self._room(stream, slot))
        left_over = max(-missing, 0) / max(needed - missing, 1)
        for index in suited:
            free_time[index] *= left_over

    def _shared_out(self, stream: Stream, days: int, rng: Random) -> Iterator[MeasuredRound]:
        """Fill all trucks alike, as far as the jobs' choice allows."""
        slots, times = self._slots[stream, days], self._workloads[stream].times
        members: dict[int, list[int]] = defaultdict(list)
        left = np.array([self._room(stream, slot) for slot in slots])
        left *= times[self._patterns[stream] & days > 0].sum() / max(left.sum(), 1)
        for work in self._work[stream, days]:
            is_suited = np.array([work.suits(slot) for slot in slots])
            if not is_suited.any():  # Another truck stands in for the one that they are given to.
                is_suited = np.array([slot[0] == work.slots[0].vehicle_type for slot in slots])
            shares = np.maximum(left, 0) * is_suited
            used = np.flatnonzero(shares if shares.any() else is_suited)
            parts = np.full(len(work.jobs), used[0])
            if len(used) > 1:
                shares = shares[used] if shares.any() else np.ones(len(used))
                parts = used[divide(stream.neighbourhood, work.jobs, times[work.jobs], shares, rng)]
            for part in np.unique(parts).tolist():
                members[part] += work.jobs[parts == part].tolist()
                left[part] -= times[work.jobs[parts == part]].sum()
        for part, jobs in members.items():
            yield filled_in_order(stream, slots[part], np.sort(jobs), np.zeros(len(jobs), np.int64))
