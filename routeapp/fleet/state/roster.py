"""How many trucks are out in each shift of each day, and which are spoken for."""

from collections.abc import Iterable

import numpy as np

from routeapp.fleet.problem import ANY_TRUCK, FleetProblem, Slot, bits_of


class Roster:
    """It begins with the slots that the problem says are taken."""

    def __init__(self, problem: FleetProblem, slots: Iterable[Slot] = ()) -> None:
        self._problem = problem
        shape = len(problem.vehicle_types), len(problem.shifts), problem.day_count
        self.out = np.zeros(shape, dtype=np.int64)
        """By type, shift and day."""
        self._numbered: list[Slot] = []
        for slot in (*(slot for slot, _ in problem.taken), *slots):
            self.add(slot)

    def add(self, slot: Slot) -> None:
        self.out[slot.vehicle_type, slot.shift, bits_of(slot.days)] += 1
        if slot.number != ANY_TRUCK:
            self._numbered.append(slot)

    def remove(self, slot: Slot) -> None:
        self.out[slot.vehicle_type, slot.shift, bits_of(slot.days)] -= 1
        if slot.number != ANY_TRUCK:
            self._numbered.remove(slot)

    def out_with(self, slot: Slot) -> int:
        """Return the most trucks of a slot's type that are out in its shift on any of its days."""
        return int(self.out[slot.vehicle_type, slot.shift, bits_of(slot.days)].max())

    def is_booked(self, slot: Slot) -> bool:
        """Tell whether a slot names a truck that has other work then."""
        return any(map(slot.clashes_with, self._numbered))

    def is_full(self, slot: Slot) -> bool:
        """Tell whether one more round in such a slot would take a truck too many."""
        return self.out_with(slot) >= self._problem.vehicle_types[slot.vehicle_type].count

    def is_overfull(self, slot: Slot) -> bool:
        """Tell whether a slot's type has trucks too many out already."""
        return self.out_with(slot) > self._problem.vehicle_types[slot.vehicle_type].count

    def trucks(self, vehicle_type: int) -> int:
        """Return the most of a type that are out at once."""
        return int(self.out[vehicle_type].max())

    @property
    def hired(self) -> int:
        """Count the shifts, in all of the cycle, that trucks beyond the fleet work."""
        counts = np.array([vehicle.count for vehicle in self._problem.vehicle_types])
        return int(np.maximum(self.out - counts[:, None, None], 0).sum())
