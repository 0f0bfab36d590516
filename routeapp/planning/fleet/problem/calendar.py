"""Between a project's schedules, hours and rounds, and the search's masks, windows and slots."""

import math
from collections import defaultdict
from functools import cache

from routeapp.demand.fractions import fractions_of
from routeapp.demand.schedules import Schedule
from routeapp.driving.model import DrivingModel
from routeapp.fleet.problem import UNLIMITED, Slot, TimeWindow
from routeapp.project.calendar.hours import ALWAYS, Hours, Period
from routeapp.project.calendar.weekdays import WEEK_NAMES
from routeapp.project.truck_types import type_limits
from routeapp.project.week import RoundKey


def thousandths(amount: float) -> int:
    """Round a limit down to grams, millilitres or milliseconds."""
    return math.floor(min(1000 * amount + 1e-6, UNLIMITED))


class Calendar:
    """To the search, the cycle is the working days of one week after another."""

    def __init__(self, model: DrivingModel) -> None:
        self._fleet = fleet = model.project.settings.fleet
        self._limits, self._weekdays = type_limits(fleet), fleet.weekdays
        self._fractions = [fraction.name for fraction in fractions_of(model.project)]
        self.cycles = list(map(model.schedules.cycle_weeks, range(len(self._fractions))))
        """For each fraction, after how many weeks its rounds repeat."""
        self.weeks = max(self.cycles)
        self.shifts = tuple(map(thousandths, fleet.shift_limits_s))
        longest_ms = thousandths(max(limits.shift_s for limits in self._limits))
        self._longest_ms = [min(limit, longest_ms) for limit in self.shifts]
        self.patterns = cache(self._patterns)
        self.binding = cache(self._binding)
        self.open_periods = cache(self._open_periods)

    def _patterns(self, schedule: Schedule) -> tuple[int, ...]:
        return tuple(
            sum(self._days(weekday, first_week, schedule.every_weeks) for weekday in weekdays)
            for weekdays in schedule.patterns(self._weekdays)
            for first_week in schedule.first_weeks
        )

    def _days(self, weekday: int, first_week: int, every_weeks: int) -> int:
        weeks = range(first_week, self.weeks, every_weeks)
        return sum(1 << (week * self._fleet.days + self._weekdays.index(weekday)) for week in weeks)

    def first_round_of(self, pattern: int, fraction: int) -> int:
        """Return those days of a pattern on which its first round is made."""
        week, index = divmod((pattern & -pattern).bit_length() - 1, self._fleet.days)
        return self._days(self._weekdays[index], week, self.cycles[fraction])

    def _open_periods(self, hours: Hours) -> list[list[Period]]:
        """List, for each of the search's periods, when in it something is open."""
        return [
            [
                period
                for period in hours.for_a_round(weekday, start_s)
                if 1000 * period.from_s < limit_ms
            ]
            for weekday in self._weekdays
            for start_s, limit_ms in zip(self._fleet.starts_s, self._longest_ms, strict=True)
        ]

    def windows(self, hours: Hours, before_ms: int, after_ms: int) -> tuple[TimeWindow, ...] | None:
        """Return those of work that needs so long within the hours before it starts, and after.

        There are none at all if the hours never bind, and it is None if they leave no time.
        """
        periods: dict[tuple[int, int], int] = defaultdict(int)
        is_binding = False
        for period, open_periods in enumerate(self.open_periods(hours)):
            limit_ms = self._longest_ms[period % len(self.shifts)]
            is_binding |= not any(s <= 0 and 1000 * e >= limit_ms for s, e in open_periods)
            for from_s, to_s in open_periods:
                earliest = math.ceil(1000 * from_s) + before_ms if from_s > 0 else 0
                latest = math.floor(min(1000 * to_s - after_ms, UNLIMITED))
                if earliest <= latest:
                    periods[earliest, latest] |= 1 << period
        if not is_binding:
            return ()
        return tuple(sorted(TimeWindow(*times, mask) for times, mask in periods.items())) or None

    def _binding(self, schedule: Schedule) -> Schedule:
        """Drop a schedule's hours if they hold all of every shift."""
        is_always_open = self.windows(schedule.hours, before_ms=0, after_ms=0) == ()
        return schedule._replace(hours=ALWAYS) if is_always_open else schedule

    def vehicle(self, truck: int) -> tuple[int, int]:
        """Return a truck's type, and its number within that."""
        index = self._fleet.type_index(truck)
        return index, truck - self._limits[index].first_truck

    def slot(self, round_key: RoundKey, fraction: int) -> Slot | None:
        """Return that of a round, or None if the fraction's calendar no longer has it."""
        first_week, cycle = min(round_key.weeks), self.cycles[fraction]
        exists = round_key.day in self._weekdays and round_key.shift <= len(self.shifts)
        if not exists or first_week >= cycle:
            return None
        days = self._days(round_key.day, first_week, min(round_key.every_weeks, cycle))
        return Slot(*self.vehicle(round_key.truck), days, round_key.shift - 1)

    def round_keys(self, slot: Slot, fraction: int) -> list[RoundKey]:
        """List one for each of a slot's days within the fraction's cycle."""
        truck, cycle = (
            self._limits[slot.vehicle_type].first_truck + slot.number,
            self.cycles[fraction],
        )
        return [
            RoundKey(
                truck=truck,
                day=weekday,
                week=WEEK_NAMES[week] if cycle > 1 else "",
                fraction=self._fractions[fraction],
                shift=slot.shift + 1,
                four_weekly=cycle == 4,
            )
            for week in range(cycle)
            for weekday in self._weekdays
            if slot.days & self._days(weekday, week, cycle)
        ]
