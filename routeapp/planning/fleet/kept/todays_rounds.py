"""Gives each of the town's own rounds a truck, days and a shift, which makes a reference plan."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from routeapp.demand.fractions import fractions_of, street_share
from routeapp.demand.points import point_demand_of
from routeapp.demand.schedules import Schedule, ScheduleTable
from routeapp.planning.fleet.kept.reference import ReferencePlan
from routeapp.project.calendar.hours import DAY_S
from routeapp.project.calendar.weekdays import WEEK_DAYS, WEEK_NAMES, Days
from routeapp.project.notices import RefusalError
from routeapp.project.project import Project
from routeapp.project.settings.fleet import MOST_SHIFTS, Fleet
from routeapp.project.today import TodaysRound
from routeapp.project.truck_types import type_limits, with_smallest_truck
from routeapp.project.week import KeptActivity, KeptRound, RoundKey, working_day_fields
from routeapp.words import Message
from routeapp.words.quantities import format_time

USUAL_SHIFT_H = 8.0


class _Member(NamedTuple):
    """A point or a street of a round, for one fraction."""

    fraction: int
    schedule: Schedule
    point_id: str = ""
    street_id: str = ""


def fleet_for(project: Project, rounds: Sequence[TodaysRound]) -> Fleet:
    """Return the project's fleet, with the days and the shifts that the town's rounds need."""
    fleet = project.settings.fleet
    if not fleet.in_use:
        fleet = replace(fleet, shift_h=USUAL_SHIFT_H)
    whole_week = _with_fleet(project, replace(fleet, days=WEEK_DAYS, work_days=None))
    weekdays = {day for one in rounds for day in one.days.weekdays}
    for members in _Members(whole_week).of_each(rounds):
        weekdays.update(*{member.schedule.weekdays for member in members})
    if not weekdays <= set(fleet.weekdays):
        fleet = replace(
            fleet, **working_day_fields(weekdays.union(fleet.weekdays if fleet.days > 1 else ()))
        )
    starts_s = _shift_starts_s(fleet, [one.start_s for one in rounds if one.start_s is not None])
    if fleet.shift_starts or not starts_s:
        return fleet
    texts = tuple(map(format_time, starts_s))
    return replace(fleet, start=texts[0], shift_starts=texts if len(texts) > 1 else ())


def reference_of(project: Project, rounds: Sequence[TodaysRound]) -> ReferencePlan:
    """Make a plan in which each round keeps its work. The project has the fleet of `fleet_for`.

    A round has the first truck that is free on all of its days, unless its work names one.
    """
    fleet, members = project.settings.fleet, _Members(project)
    garage, kept = _Garage(fleet), []
    in_order = sorted(rounds, key=lambda one: (one.name, sorted(one.days.weekdays)))
    work = list(zip(in_order, members.of_each(in_order), strict=True))
    work.sort(key=lambda pair: not any(member.schedule.truck for member in pair[1]))
    for turn, (one, own) in enumerate(work):
        by_key: dict[RoundKey, list[_Member]] = defaultdict(list)
        days = one.days if one.days.weekdays else _usual_days(own)._replace(week=one.days.week)
        for member in own:
            for key in members.keys_of(member, one, days, turn):
                by_key[key].append(member)
        wanted = Counter(member.schedule.truck for member in own if member.schedule.truck)
        for fraction in dict.fromkeys(key.fraction for key in by_key):
            keys = [key for key in by_key if key.fraction == fraction]
            truck = garage.book(keys, [number for number, _ in wanted.most_common(1)])
            kept += [KeptRound(key._replace(truck=truck), _activities(by_key[key])) for key in keys]
    return ReferencePlan(tuple(kept), is_kept=True, is_fixed=True, is_routed=False)


def _with_fleet(project: Project, fleet: Fleet) -> Project:
    return replace(project, settings=replace(project.settings, fleet=fleet))


def _shift_starts_s(fleet: Fleet, starts_s: list[int]) -> list[int]:
    """Group the rounds' starts into shifts that one truck could work one after another."""
    shift_s = min(limits.shift_s for limits in type_limits(fleet))
    apart_s = shift_s if math.isfinite(shift_s) else 3600 * USUAL_SHIFT_H
    shifts_s: list[int] = []
    for start_s in sorted(set(starts_s)):
        if not shifts_s or shifts_s[-1] + apart_s <= start_s <= shifts_s[0] + DAY_S - apart_s:
            shifts_s.append(start_s)
    return shifts_s[:MOST_SHIFTS]


def _usual_days(members: list[_Member]) -> Days:
    """Return the days that most of a round's work names, for the work that names none."""
    named = Counter(member.schedule.weekdays for member in members if member.schedule.weekdays)
    return Days(named.most_common(1)[0][0]) if named else Days()


def _activities(members: list[_Member]) -> tuple[KeptActivity, ...]:
    points = tuple(member.point_id for member in members if member.point_id)
    streets = [
        KeptActivity("pass", member.street_id, 0, 0) for member in members if member.street_id
    ]
    return (KeptActivity("stop", "", 0, 0, points=points), *streets) if points else tuple(streets)


class _Members:
    def __init__(self, project: Project) -> None:
        self._project, self._fleet = project, project.settings.fleet
        self._demand = point_demand_of(with_smallest_truck(project))
        self._schedules = ScheduleTable(project, self._demand)
        self._fractions = fractions_of(project)

    def of_each(self, rounds: Sequence[TodaysRound]) -> Iterator[list[_Member]]:
        project, demand, schedules = self._project, self._demand, self._schedules
        of_streets = [
            index
            for index, fraction in enumerate(self._fractions)
            if street_share(project, fraction) is not None
        ]
        for one in rounds:
            points = [
                _Member(demand.fraction.item(row), schedules.of_point[row], project.points.id[row])
                for row in one.points
                if demand
            ]
            yield points + [
                _Member(
                    fraction=index,
                    schedule=schedules.of_street(index)[street],
                    street_id=project.network.streets.ids[street],
                )
                for street in one.streets
                for index in of_streets
            ]

    def keys_of(
        self, member: _Member, one: TodaysRound, days: Days, turn: int
    ) -> Iterator[RoundKey]:
        """Yield the days on which a round comes to a member, as keys that have no truck yet.

        Where nothing names a day or a week, the rounds take turns.
        """
        schedule, cycle = member.schedule, self._schedules.cycle_weeks(member.fraction)
        weekdays = one.days.weekdays
        if not weekdays and (patterns := schedule.patterns(self._fleet.weekdays)):
            fitting = [own for own in patterns if own <= days.weekdays or days.weekdays <= own]
            choices = fitting or patterns
            weekdays = choices[turn % len(choices)]
        first_weeks = schedule.first_weeks
        first_week = first_weeks[turn // self._fleet.days % len(first_weeks)]
        if days.week and not schedule.week:
            first_week = WEEK_NAMES.index(days.week) % schedule.every_weeks
        for week in range(first_week, cycle, schedule.every_weeks):
            for day in sorted(weekdays):
                yield RoundKey(
                    day=day,
                    week=WEEK_NAMES[week] if cycle > 1 else "",
                    fraction=self._fractions[member.fraction].name,
                    shift=self._shift_of(one.start_s),
                    four_weekly=cycle == len(WEEK_NAMES),
                    name=one.name,
                )

    def _shift_of(self, start_s: int | None) -> int:
        """Return the number of the shift whose start is nearest to a round's."""
        if start_s is None:
            return 1
        after_s = [(start_s - shift_s) % DAY_S for shift_s in self._fleet.starts_s]
        apart_s = [min(time_s, DAY_S - time_s) for time_s in after_s]
        return 1 + apart_s.index(min(apart_s))


class _Garage:
    def __init__(self, fleet: Fleet) -> None:
        self._fleet = fleet
        self._booked: dict[int, list[RoundKey]] = defaultdict(list)
        self._truck_of: dict[str, int] = {}
        """The last that went to a round of each name."""

    def book(self, keys: list[RoundKey], wanted: list[int]) -> int:
        """Find a truck for all the days of one round, or raise `RefusalError`."""
        fleet, name, fraction = self._fleet, keys[0].name, keys[0].fraction
        known = [self._truck_of[name]] if name in self._truck_of else []
        most = fleet.truck_count or len(self._booked) + 1
        for truck in [*wanted, *known, *range(1, most + 1)]:
            own, truck_type = [key._replace(truck=truck) for key in keys], fleet.type_of(truck)
            is_busy = any(
                key.clashes_with(other) for key in own for other in self._booked.get(truck, ())
            )
            if not is_busy and (truck_type is None or truck_type.takes(fraction)):
                self._booked[truck] += own
                self._truck_of[name] = truck
                return int(truck)
        raise RefusalError(Message("no-truck-for-todays-round", name=name, count=most))
