"""Between a fraction's days, hours and postings, and the search's masks, openings and slots."""

import math
from collections import defaultdict
from collections.abc import Iterator

from routeapp.driving.schedules import Schedule
from routeapp.fleet.problem import UNLIMITED
from routeapp.fleet.week.problem import Opening, Slot
from routeapp.project.fleet import Fleet, Fraction
from routeapp.project.hours import Hours
from routeapp.project.truck_types import type_limits
from routeapp.project.week import Posting
from routeapp.project.weekdays import WeekName


class Calendar:
    """To the search, a fortnightly fraction has the days of week A, and then those of week B."""

    def __init__(self, fleet: Fleet, fraction: Fraction) -> None:
        self._fleet, self._fraction, self._limits = fleet, fraction, type_limits(fleet)
        self._weeks: tuple[WeekName, ...] = ("A", "B") if fraction.fortnightly else ("",)
        self.days = fleet.days * len(self._weeks)
        self._longest_shift_s = max(each.shift_s for each in self._limits)

    def patterns(self, terms: Schedule) -> tuple[int, ...]:
        return tuple(
            sum(1 << (first + day - 1) for day in weekdays)
            for first in self._first_days(terms.week)
            for weekdays in terms.patterns(tuple(range(1, self._fleet.days + 1)))
        )

    def weekdays(self, pattern: int) -> set[int]:
        return {day % self._fleet.days + 1 for day in range(self.days) if pattern >> day & 1}

    def openings(self, hours: Hours, before_ms: int, after_ms: int) -> tuple[Opening, ...]:
        """For work that needs so long within the hours before it starts, and after."""
        days: dict[tuple[int, int], int] = defaultdict(int)
        for day in range(self.days):
            weekday = day % self._fleet.days + 1
            for from_s, to_s in hours.for_a_round(weekday, self._fleet.start_s):
                earliest = math.ceil(1000 * from_s) + before_ms if from_s > 0 else 0
                latest = math.floor(min(1000 * to_s - after_ms, UNLIMITED))
                if earliest <= latest and from_s < self._longest_shift_s:
                    days[earliest, latest] |= 1 << day
        return tuple(Opening(earliest, latest, mask) for (earliest, latest), mask in days.items())

    def vehicle(self, truck: int) -> tuple[int, int]:
        """Its type, and its number within that."""
        index = self._fleet.type_index(truck)
        return index, truck - self._limits[index].first_truck

    def slots(self, posting: Posting) -> Iterator[Slot]:
        """Those that a round takes up, of whichever fraction it is."""
        for first in self._first_days(posting.week):
            yield Slot(*self.vehicle(posting.truck), day=first + posting.day - 1)

    def posting(self, slot: Slot) -> Posting:
        week, day = divmod(slot.day, self._fleet.days)
        truck = self._limits[slot.vehicle_type].first_truck + slot.number
        return Posting(truck, day + 1, self._weeks[week], self._fraction.name)

    def _first_days(self, week: WeekName) -> list[int]:
        return [
            index * self._fleet.days
            for index, name in enumerate(self._weeks)
            if not (name and week) or name == week
        ]
