"""Rounds, days and trucks in words, as plain text."""

import re
from collections import defaultdict
from collections.abc import Collection

import numpy as np

from routeapp.gui.map.shapes.visits import VisitIndex, Visits
from routeapp.project.calendar.frequencies import DAILY
from routeapp.project.calendar.weekdays import WEEK_DAYS, WeekName, day_name, short_day_name
from routeapp.project.notices import Notice
from routeapp.project.settings.fleet import Fleet
from routeapp.project.week import RoundKey, cycle_of
from routeapp.route.reports.round_words import has_weeks, round_name, short_week
from routeapp.route.route import Route
from routeapp.words.quantities import counted, format_time, sentence

MOST_ROUNDS_NAMED = 2
MOST_VISITS_TOLD = 7
HOURS_HELP = "Such as 07:00-16:00, 'Mo-Fr 07:00-16:00; Sa 07:00-12:00' or 'not 07:30-08:30'."
LIMITS = frozenset({"shift", "capacity", "opening-hours", "break", "given", "day", "trucks"})
"""The kinds of violation that the planner's own choices can force on a plan."""


def truck_name(fleet: Fleet, truck: int) -> str:
    kind = fleet.type_of(truck)
    return f"Truck {truck} ({kind.name})" if kind else f"Truck {truck}"


def truck_options(fleet: Fleet, route: Route | None) -> dict[int | None, str]:
    """Those that there are or, with no limit, those in use and one more."""
    in_use = max((shift.round_key.truck for shift in route.shifts), default=0) if route else 0
    trucks = range(1, (fleet.truck_count or in_use + 1) + 1)
    return {None: "Any truck", **{truck: truck_name(fleet, truck) for truck in trucks}}


def day_options(fleet: Fleet, route: Route | None) -> dict[str, str]:
    """Return them by the text that a street or a point keeps. Only the route knows of the weeks
    that points bring with them."""
    round_keys = (shift.round_key for shift in route.shifts) if route else ()
    weeks: dict[WeekName, None] = dict.fromkeys(("", *cycle_of((*fleet.fractions, *round_keys))))
    names = {
        day_name(day, week): f"{short_day_name(day)}, week {week}" if week else day_name(day)
        for week in weeks
        for day in fleet.weekdays
    }
    return {"": "Any day", **names}


def offers_days(fleet: Fleet, route: Route | None) -> bool:
    """Say whether there is more than one day to give work to."""
    return fleet.has_days or (route is not None and has_weeks(route))


def times_a_week(times: int) -> str:
    """Return such as 'Twice a week'."""
    words = {1: "Once a week", 2: "Twice a week", DAILY: "Daily"}
    return words.get(times, f"{times}× a week")


def per_week_options(fleet: Fleet) -> dict[int, str]:
    """Return the numbers of collections that the fleet's week has room for."""
    return {times: times_a_week(times) for times in (*range(1, max(fleet.days, 2)), DAILY)}


def weekdays_in_words(days: Collection[int], fleet: Fleet) -> str:
    """Return such as 'Mon, Thu' or 'Sun–Thu', in the order of the fleet's week."""
    first = fleet.weekdays[0]
    in_order = sorted(days, key=lambda day: (day - first) % WEEK_DAYS)
    names = [short_day_name(day) for day in in_order]
    is_a_run = len(names) > 2 and (in_order[-1] - in_order[0]) % WEEK_DAYS == len(names) - 1
    return f"{names[0]}–{names[-1]}" if is_a_run else ", ".join(names)


def shift_start(fleet: Fleet, shift: int) -> str:
    """Return it as HH:MM. Shifts count from 1."""
    return format_time(fleet.start_of_s(shift))


def shift_title(fleet: Fleet, shift: int) -> str:
    """Return such as 'Shift 2, from 14:00'."""
    return f"Shift {shift}, from {shift_start(fleet, shift)}"


def visit_lines(schedule: VisitIndex | None, thing: int, of_a_point: bool = False) -> list[str]:
    """Return such as 'Truck 2 on Tuesday, at 09:14'; none where there is nothing to tell apart.

    Visits that differ only in their day share a line.
    """
    if schedule is None or (len(schedule.route.shifts) < 2 and not schedule.has_a_clock):
        return []
    fleet, shifts = schedule.route.project.settings.fleet, schedule.route.shifts
    visits = (schedule.points if of_a_point else schedule.streets).to(np.array([thing]))
    alike: dict[tuple[RoundKey, str], list[RoundKey]] = defaultdict(list)
    for index, time_s in zip(visits.round.tolist(), visits.time_s.tolist(), strict=True):
        when = f", at {format_time(time_s)}" if schedule.has_a_clock else ""
        alike[shifts[index].round_key._replace(day=1), when].append(shifts[index].round_key)
    lines = [
        sentence(_rounds_name(fleet, round_keys)) + when for (_, when), round_keys in alike.items()
    ]
    if len(lines) <= MOST_VISITS_TOLD:
        return lines
    told = MOST_VISITS_TOLD - 1
    more = sum(map(len, list(alike.values())[told:]))
    return [*lines[:told], f"And in {counted(more, 'more round')}"]


def _rounds_name(fleet: Fleet, round_keys: list[RoundKey]) -> str:
    """Name rounds that differ only in their day, as in 'truck 2 on Mon, Thu (glass)'."""
    name = round_keys[0].name_in(fleet)
    if len(round_keys) == 1:
        return name
    days = weekdays_in_words({round_key.day for round_key in round_keys}, fleet)
    return name.replace(day_name(round_keys[0].day), days, 1)


def round_keys_at(schedule: VisitIndex, visits: Visits, thing: int) -> list[RoundKey]:
    return [schedule.route.shifts[index].round_key for index in visits.round[visits.thing == thing]]


def days_in_words(round_keys: list[RoundKey], fleet: Fleet) -> str:
    """Return such as 'Mon, Thu', or 'Mon; Tue A' where the weeks differ."""
    by_week: dict[str, set[int]] = defaultdict(set)
    for round_key in round_keys:
        by_week[short_week(round_key)].add(round_key.day)
    in_order = sorted(by_week.items())
    return "; ".join(f"{weekdays_in_words(days, fleet)} {week}".strip() for week, days in in_order)


def trucks_in_words(round_keys: list[RoundKey], _fleet: Fleet) -> str:
    return ", ".join(map(str, sorted({each.truck for each in round_keys})))


def whose(route: Route, rounds: list[int]) -> str:
    """Return such as 'Collected by truck 1 on Monday and truck 2 on Tue, Fri'."""
    alike: dict[RoundKey, list[RoundKey]] = defaultdict(list)
    for round_key in (route.shifts[index].round_key for index in rounds):
        alike[round_key._replace(day=1)].append(round_key)
    if len(alike) > MOST_ROUNDS_NAMED:
        return f"Collected in {counted(len(rounds), 'round')}"
    fleet = route.project.settings.fleet
    names = " and ".join(_rounds_name(fleet, round_keys) for round_keys in alike.values())
    return f"Collected by {names}" if rounds else ""


def breaks_only_limits(route: Route) -> bool:
    """Whether it has violations, and all are of kinds that a fresh plan can have."""
    return bool(route.violations) and all(each.kind in LIMITS for each in route.violations)


def violations_by_round(schedule: VisitIndex) -> list[list[str]]:
    """For each round, in words: those that name it, or else lie where it collects."""
    route = schedule.route
    texts: list[list[str]] = [[] for _ in route.shifts]
    if not route.violations:
        return texts
    by_name: dict[str, set[int]] = defaultdict(set)
    for index, shift in enumerate(route.shifts):
        by_name[round_name(route.project, shift.round_key).lower()].add(index)
    longest_first = "|".join(map(re.escape, sorted(by_name, key=len, reverse=True)))
    names = re.compile(rf"(?:{longest_first})(?!\d)")
    for notice in route.violations:
        named = {index for name in names.findall(notice.text.lower()) for index in by_name[name]}
        for index in {0} if len(texts) == 1 else named or _rounds_at(schedule, notice):
            texts[index].append(notice.text)
    return texts


def _rounds_at(schedule: VisitIndex, notice: Notice) -> set[int]:
    if notice.location is None:
        return set(schedule.streets.to(np.array(notice.streets, np.int64)).round.tolist())
    points = schedule.route.project.points
    there = (points.lat == notice.location.lat) & (points.lon == notice.location.lon)
    return set(schedule.points.to(np.flatnonzero(there)).round.tolist())
