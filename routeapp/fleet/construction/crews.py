"""Which jobs there are on each day, and which truck is the next to go out for them."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Ints
from routeapp.fleet.construction.workload import Workload
from routeapp.fleet.problem import ANY_TRUCK, Slot
from routeapp.fleet.state.roster import Roster
from routeapp.fleet.state.streams import Stream, grouped


class DayWork(NamedTuple):
    """The jobs of one stream on one of its groups of days that the same slots suit."""

    stream: Stream
    days: int
    slots: tuple[Slot, ...]
    jobs: Ints

    def suits(self, slot: Slot) -> bool:
        return slot in self.slots or slot._replace(number=ANY_TRUCK) in self.slots


def day_work(patterns: Mapping[Stream, Ints]) -> list[DayWork]:
    """List all work, beginning with that which has the least choice of trucks."""
    work: list[DayWork] = []
    for stream, chosen in patterns.items():
        for days in stream.days:
            work += work_on(stream, days, np.flatnonzero(chosen & days))
    return sorted(work, key=lambda candidate: (*_choice(candidate), -candidate.days.bit_count()))


def work_on(stream: Stream, days: int, jobs: Ints) -> list[DayWork]:
    """Divide some jobs by the slots that suit them. Each part keeps their order."""
    slots = [tuple(eligibility.slots(stream.problem, days)) for eligibility in stream.eligibilities]
    parts = grouped(slots[index] for index in stream.eligibility[jobs].tolist())
    return sorted(
        (DayWork(stream, days, own, jobs[part]) for own, part in parts.items()), key=_choice
    )


def _choice(work: DayWork) -> tuple[bool, int]:
    return work.slots[0].number == ANY_TRUCK, len(work.slots)


def by_preference(
    work: DayWork, slots: Iterable[Slot], roster: Roster, workload: Workload, time_left: float
) -> list[Slot]:
    """Order slots for a new round: trucks that exist, the cheapest type, the emptiest shift.

    `time_left` is the workload that has no round yet. If the one truck that some jobs are given to
    is booked, another stands in.
    """

    def dearness(slot: Slot) -> tuple[float, ...]:
        vehicle = work.stream.problem.vehicle_types[slot.vehicle_type]
        room = workload.room(slot.vehicle_type, work.jobs)
        rounds = max(time_left / room, 1)
        return (
            slot.number == ANY_TRUCK,
            roster.is_full(slot),
            rounds * vehicle.round_price,
            vehicle.cost_factor,
            -room,
            roster.out_with(slot),
        )

    free = (slot._replace(number=ANY_TRUCK) if roster.is_booked(slot) else slot for slot in slots)
    return sorted(free, key=dearness)
