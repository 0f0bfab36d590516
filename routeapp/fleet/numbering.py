"""Gives each round a truck, so that few are needed and a job keeps its truck on all its days."""

from collections import Counter, defaultdict
from itertools import count, islice
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import min_weight_full_bipartite_matching

from routeapp.fleet.problem import ANY_TRUCK, FleetProblem, FleetRound, Slot, bits_of
from routeapp.fleet.state.roster import Roster
from routeapp.fleet.state.rounds import MeasuredRound, Rounds
from routeapp.fleet.state.streams import grouped

_JOB_WITH_ITS_TRUCK = 1_000_000
"""What that is worth. A truck costs its number, which decides between those that are as good."""


class _Waiting(NamedTuple):
    """A round, on all or some of its days."""

    slot: Slot
    planned: MeasuredRound


def with_trucks(problem: FleetProblem, plan: Rounds) -> tuple[FleetRound, ...]:
    """Return a round for each weekday of each of the plan's, with the number of its truck."""
    garage = _Garage(problem, plan)
    waiting = []
    for measured in plan:
        if measured.slot.number == ANY_TRUCK:
            waiting.append(_Waiting(measured.slot, measured))
        else:
            garage.book(_Waiting(measured.slot, measured))

    def urgency(slot: Slot) -> tuple[int, int]:
        """Weekly rounds come first: fortnightly ones could block their trucks by halves."""
        weekdays = problem.weekdays_of(slot.days).bit_count()
        return -slot.days.bit_count() // weekdays, -weekdays

    while waiting:
        slot = min((planned.slot for planned in waiting), key=lambda slot: (urgency(slot), slot))
        left = garage.book_all([planned for planned in waiting if planned.slot == slot])
        waiting = [planned for planned in waiting if planned.slot != slot]
        waiting += [part for planned in left for part in _by_weekday(problem, planned)]
    days = (part for booking in garage.booked for part in _by_weekday(problem, booking))
    return tuple(sorted(FleetRound(slot, planned.trips) for slot, planned in days))


def _by_weekday(problem: FleetProblem, whole: _Waiting) -> list[_Waiting]:
    days = bits_of(whole.slot.days)
    parts = grouped(day % problem.weekdays for day in days).values()
    masks = (sum(1 << days[index] for index in part) for part in parts)
    return [whole._replace(slot=whole.slot._replace(days=mask)) for mask in masks]


class _Garage:
    def __init__(self, problem: FleetProblem, plan: Rounds) -> None:
        self._problem = problem
        self.booked: list[_Waiting] = []
        self._busy: dict[tuple[int, int, int], int] = defaultdict(int)
        """By type, number and shift: the days."""
        self._trucks_of_job: dict[int, set[tuple[int, int]]] = defaultdict(set)
        slots = [*(slot for slot, _ in problem.taken), *(planned.slot for planned in plan)]
        for slot, _ in problem.taken:
            self._busy[slot.vehicle_type, slot.number, slot.shift] |= slot.days
        roster = Roster(problem, (planned.slot for planned in plan))
        self._numbers: list[list[int]] = []
        """Those in use, for each type: the ones that are named, and then the lowest others."""
        for index in range(len(problem.vehicle_types)):
            named = {slot.number for slot in slots if slot.vehicle_type == index} - {ANY_TRUCK}
            self._numbers.append(sorted(named))
            self._add_trucks(index, roster.trucks(index) - len(named))

    def _add_trucks(self, vehicle_type: int, more: int) -> list[int]:
        unused = (number for number in count() if number not in self._numbers[vehicle_type])
        added = list(islice(unused, max(more, 0)))
        self._numbers[vehicle_type] += added
        return added

    def book(self, booking: _Waiting) -> None:
        slot, planned = booking
        self.booked.append(booking)
        self._busy[slot.vehicle_type, slot.number, slot.shift] |= slot.days
        for job in planned.stream.ids[planned.jobs].tolist():
            self._trucks_of_job[job].add((slot.vehicle_type, slot.number))

    def book_all(self, alike: list[_Waiting]) -> list[_Waiting]:
        """Match rounds of one slot with trucks. Return those that need a truck for each day."""
        vehicle_type, _, days, shift = alike[0].slot
        numbers = self._numbers[vehicle_type]
        free = [number for number in numbers if not self._busy[vehicle_type, number, shift] & days]
        if self._problem.weekdays_of(days).bit_count() == 1:
            free += self._add_trucks(vehicle_type, len(alike) - len(free))
        if not free:
            return alike
        known = np.zeros((len(alike), len(free)))
        for row, (_, planned) in enumerate(alike):
            jobs = planned.stream.ids[planned.jobs].tolist()
            trucks = Counter(truck for job in jobs for truck in self._trucks_of_job.get(job, ()))
            known[row] = [trucks[vehicle_type, number] for number in free]
        prices = _JOB_WITH_ITS_TRUCK * (known.max() + 1 - known) + np.array(free)
        rows, columns = min_weight_full_bipartite_matching(csr_array(prices))
        for row, column in zip(rows.tolist(), columns.tolist(), strict=True):
            self.book(alike[row]._replace(slot=alike[row].slot._replace(number=free[column])))
        return [planned for row, planned in enumerate(alike) if row not in rows]
