"""On which days, by which truck and at which hours each street and each point is collected."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache, cached_property
from itertools import combinations
from typing import NamedTuple, TypeVar

import numpy as np
import shapely

from routeapp.arrays import Floats, Ints
from routeapp.demand.fractions import fractions_of, street_fraction_of_truck
from routeapp.demand.points import PointDemand
from routeapp.demand.week_cycles import every_weeks_of_points
from routeapp.errors import InputError
from routeapp.project.calendar.frequencies import DAILY, Frequency, parse_frequency
from routeapp.project.calendar.hours import ALWAYS, Hours, hours_between, parse_hours
from routeapp.project.calendar.weekdays import (
    WEEK_NAMES,
    Days,
    WeekName,
    even_patterns,
    parse_days,
    parse_week,
    week_in_cycle,
)
from routeapp.project.notices import Notice
from routeapp.project.project import Project, StreetEdit
from routeapp.project.settings.fleet import parse_truck
from routeapp.project.settings.fraction import Fraction
from routeapp.words import Message

T = TypeVar("T")


class Schedule(NamedTuple):
    """When one street's or point's waste of one fraction is collected, and by whom."""

    weekdays: frozenset[int] = frozenset()
    """Those that are fixed. If they are more than `times`, any so many of them will do."""
    week: WeekName = ""
    """The one that is fixed. Always '' for what is collected every week."""
    times: int = 1
    """In a week in which it is collected."""
    every_weeks: int = 1
    truck: int | None = None
    hours: Hours = ALWAYS

    def patterns(self, working_days: tuple[int, ...]) -> tuple[frozenset[int], ...]:
        """Return the sets of weekdays that will do. There are none if the week lacks the days."""
        return _patterns(self.weekdays, self.times, working_days)

    @property
    def first_weeks(self) -> tuple[int, ...]:
        """Return the indices of the weeks, below `every_weeks`, in which it may fall."""
        if self.week:
            return (WEEK_NAMES.index(self.week) % self.every_weeks,)
        return tuple(range(self.every_weeks))


@cache
def _patterns(
    weekdays: frozenset[int], times: int, working_days: tuple[int, ...]
) -> tuple[frozenset[int], ...]:
    if len(weekdays) <= times:
        return even_patterns(times, working_days, weekdays)
    named = [day for day in working_days if day in weekdays]
    within = [frozenset(days) for days in combinations(named, times)]
    even = [days for days in even_patterns(times, working_days, frozenset()) if days in within]
    return tuple(even or within)


class _Zoned(NamedTuple):
    """What the zones say of a place."""

    days: Days = Days()
    takes_turns: bool = False


class _Cells(NamedTuple):
    """What a point says of itself."""

    days: Days = Days()
    frequency: Frequency | None = None
    truck: int | None = None
    hours: Hours = ALWAYS


class ScheduleTable:
    """The schedule of every street and point.

    A point's own cell overrules its street's edit, and that overrules a zone. With a single working
    day, weekdays and the times a week are passed over.
    """

    def __init__(self, project: Project, demand: PointDemand | None) -> None:
        self._project, self._demand, self._fleet = project, demand, project.settings.fleet
        self._fractions = fractions_of(project)
        self._unread: dict[str, list[int]] = defaultdict(list)
        """The rows with a cell that cannot be read, by the code of the notice that says so."""
        self._by_the_month: list[int] = []
        self._of_streets: dict[int, list[Schedule]] = {}
        self.of_point = self._of_points(demand) if demand else []
        """By row."""

    def of_street(self, fraction_index: int) -> list[Schedule]:
        """Return each street's schedule for a fraction. A given truck holds for one fraction."""
        if fraction_index not in self._of_streets:
            self._of_streets[fraction_index] = self._streets_for(fraction_index)
        return self._of_streets[fraction_index]

    def cycle_weeks(self, fraction_index: int) -> int:
        """Return after how many weeks a fraction's rounds repeat: 1, 2 or 4."""
        return self._cycles[fraction_index]

    def notices(self) -> Iterator[Notice]:
        """Say which cells were passed over, and which were rounded to whole weeks."""
        points = self._project.points
        for code, rows in (*self._unread.items(), ("points-due-by-the-month", self._by_the_month)):
            if rows:
                first = rows[0]
                message = Message(
                    code, number=len(rows), point=points.id[first], origin=points.origin(first)
                )
                yield Notice("points", message, location=points.location(first))

    def street_collections(self, fraction_index: int) -> Ints:
        """Return how often each street is collected in one cycle of a fraction's rounds."""
        repeats = self.cycle_weeks(fraction_index) // self._fractions[fraction_index].every_weeks
        times = [schedule.times for schedule in self.of_street(fraction_index)]
        return repeats * np.array(times, np.int64)

    @cached_property
    def _cycles(self) -> list[int]:
        cycles = [fraction.every_weeks for fraction in self._fractions]
        of_points = self._demand.fraction.tolist() if self._demand else []
        for index, schedule in zip(of_points, self.of_point, strict=True):
            cycles[index] = max(cycles[index], schedule.every_weeks)
        return cycles

    @cached_property
    def _zones_of_streets(self) -> list[_Zoned]:
        network = self._project.network
        count = len(network.streets)
        if not self._project.day_zones:
            return [_Zoned()] * count
        middles = network.lat_lon_at(np.arange(count), network.streets.shapes.length_m / 2)
        return self._zones_at(*middles)

    def _streets_for(self, index: int) -> list[Schedule]:
        project, zones = self._project, self._zones_of_streets
        weeks = self._fractions[index].every_weeks
        unedited = {
            zoned: self._schedule(index, zoned, StreetEdit(), _Cells(), weeks)
            for zoned in set(zones)
        }
        schedules = [unedited[zoned] for zoned in zones]
        given_for = cache(lambda truck: street_fraction_of_truck(project, truck))
        for street_id, edit in project.edits.items():
            street = project.network.index_of[street_id]
            schedules[street] = self._schedule(index, zones[street], edit, _Cells(), weeks)
            if edit.truck and given_for(edit.truck) != self._fractions[index].name:
                schedules[street] = schedules[street]._replace(truck=None)
        return schedules

    def _of_points(self, demand: PointDemand) -> list[Schedule]:
        project, points = self._project, self._project.points
        zones, fractions = self._zones_at(points.lat, points.lon), demand.fraction.tolist()
        rows = [row for row in range(len(points)) if row not in demand.left_out]
        has_cells = bool(points.filled - {"fraction"})
        cells = {row: self._cells(row) if has_cells else _Cells() for row in rows}
        every_weeks = every_weeks_of_points(project).tolist()
        edits = {project.network.index_of[key]: edit for key, edit in project.edits.items()}
        streets, unedited = demand.street.tolist(), StreetEdit()

        @cache
        def schedule_of(
            index: int, zoned: _Zoned, street: int | None, own: _Cells, weeks: int
        ) -> Schedule:
            edit = unedited if street is None else edits[street]
            return self._schedule(index, zoned, edit, own, weeks)

        schedules = [Schedule()] * len(points)
        for row in rows:
            edited = streets[row] if streets[row] in edits else None
            schedules[row] = schedule_of(
                fractions[row], zones[row], edited, cells[row], every_weeks[row]
            )
        return schedules

    def _schedule(
        self, index: int, zoned: _Zoned, edit: StreetEdit, own: _Cells, every_weeks: int
    ) -> Schedule:
        """Combine what a place's zones, its street and its own cells say, for one fraction."""
        fraction, of_street = self._fractions[index], parse_days(edit.day)
        week = own.days.week or of_street.week or self._week_in_zone(fraction, zoned)
        weekdays = own.days.weekdays or of_street.weekdays or zoned.days.weekdays
        times = self._times(fraction, edit, own, len(weekdays), every_weeks)
        if own.frequency.is_daily if own.frequency else times == DAILY:
            # What is daily on 'Mo-Fr' is not collected on a working Saturday.
            times = len(weekdays) if len(weekdays) > 1 else self._fleet.days
        has_days = self._fleet.days > 1
        return Schedule(
            weekdays=weekdays if has_days else frozenset(),
            week=week_in_cycle(week, every_weeks),
            times=times if has_days else 1,
            every_weeks=every_weeks,
            truck=own.truck or edit.truck,
            hours=own.hours.intersection(parse_hours(edit.hours)),
        )

    def _times(
        self, fraction: Fraction, edit: StreetEdit, own: _Cells, day_count: int, every_weeks: int
    ) -> int:
        """Return the collections in a week, where `day_count` weekdays are named."""
        if own.frequency:
            return own.frequency.times
        if len(own.days.weekdays) > 1:
            return day_count
        if edit.per_week and every_weeks == 1:
            return edit.per_week
        usual = edit.per_week or fraction.per_week or self._fleet.per_week
        if day_count > 1:
            return min(day_count, usual or day_count)
        if every_weeks > 1:
            return (fraction.per_week or 1) if every_weeks == fraction.every_weeks else 1
        return usual or 1

    def _week_in_zone(self, fraction: Fraction, zoned: _Zoned) -> WeekName:
        """Return a zone's week for the first fortnightly fraction, and the other for the next."""
        week, fortnightly = zoned.days.week, [f for f in self._fractions if f.fortnightly]
        if week and zoned.takes_turns and fraction in fortnightly[1::2]:
            return WEEK_NAMES[(WEEK_NAMES.index(week) + 1) % len(WEEK_NAMES)]
        return week

    def _zones_at(self, lat: Floats, lon: Floats) -> list[_Zoned]:
        found = [_Zoned()] * len(lat)
        for zone in self._project.day_zones:
            named = parse_days(zone.day)
            shapely.prepare(zone.area)
            for index in np.flatnonzero(shapely.intersects_xy(zone.area, lon, lat)).tolist():
                days, takes_turns = found[index]
                found[index] = _Zoned(
                    Days(named.weekdays or days.weekdays, named.week or days.week),
                    zone.takes_turns if named.week else takes_turns,
                )
        return found

    def _cells(self, row: int) -> _Cells:
        """Read a point's own days, frequency, truck and hours, and note what cannot be read."""
        points = self._project.points
        days = self._read(row, "points-with-unread-day", parse_days, points.day[row]) or Days()
        week = days.week or self._read(row, "points-with-unread-week", parse_week, points.week[row])
        frequency = self._read(
            row, "points-with-unread-frequency", parse_frequency, points.per_week[row]
        )
        if frequency and frequency.is_by_the_month:
            self._by_the_month.append(row)
        limits = points.earliest[row], points.latest[row]
        between = self._read(row, "points-with-unread-time-window", _between, *limits) or ALWAYS
        hours = (
            self._read(row, "points-with-unread-hours", parse_hours, points.hours[row]) or ALWAYS
        )
        truck = self._read(row, "points-with-unread-truck", parse_truck, points.truck[row])
        return _Cells(
            Days(days.weekdays, week or ""), frequency, truck, hours.intersection(between)
        )

    def _read(self, row: int, code: str, parse: Callable[..., T], *texts: str) -> T | None:
        """Parse a point's cells. Return None if they are empty, or cannot be read."""
        if not any(stripped := [text.strip() for text in texts]):
            return None
        try:
            return parse(*stripped)
        except InputError:
            self._unread[code].append(row)
            return None


_between = cache(hours_between)
