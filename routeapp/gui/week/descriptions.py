"""Rounds, days and trucks in words, as plain text."""

from collections import defaultdict
from collections.abc import Collection, Iterable

import numpy as np

from routeapp.gui.map.shapes.visits import VisitIndex, Visits
from routeapp.project.calendar.descriptions import day_in_words
from routeapp.project.calendar.frequencies import DAILY
from routeapp.project.calendar.weekdays import WEEK_DAYS, WeekName, day_as_data
from routeapp.project.settings.fleet import Fleet
from routeapp.project.week import RoundKey, cycle_of
from routeapp.route.changes import ChangeKind, Changes
from routeapp.route.reports.round_words import has_weeks, short_week
from routeapp.route.route import Route
from routeapp.words import Listing, in_words, tr, tr_plural, translatable
from routeapp.words.quantities import format_short_weekday, format_time, whole_minutes

MOST_ROUNDS_NAMED = 2
MOST_VISITS_TOLD = 7
MINUTES_A_DAY = 24 * 60
CHANGE_TITLES: dict[ChangeKind, str] = {
    "day": translatable("Another day"),
    "week": translatable("Another week"),
    "truck": translatable("Another truck"),
}
_CHANGE_HEADINGS: dict[ChangeKind, str] = {
    "day": translatable("Changed to another day"),
    "week": translatable("Changed to another week"),
    "truck": translatable("Changed to another truck or shift"),
}


def hours_help() -> str:
    """Say how to type opening hours. The examples are syntax, and the same in every language."""
    return tr(
        "Such as {daily}, '{by_weekday}' or '{excluded}'.",
        daily="07:00-16:00",
        by_weekday="Mo-Fr 07:00-16:00; Sa 07:00-12:00",
        excluded="not 07:30-08:30",
    )


def truck_name(fleet: Fleet, truck: int) -> str:
    """Name a truck with its type, if it has one, such as 'Truck 2 (Small)'."""
    if truck_type := fleet.type_of(truck):
        return tr("Truck {truck} ({type})", truck=truck, type=truck_type.name)
    return tr("Truck {truck}", truck=truck)


def truck_options(fleet: Fleet, route: Route | None) -> dict[int | None, str]:
    """Return the trucks to choose from: all or, with no limit, those in use and one more."""
    in_use = max((shift.round_key.truck for shift in route.shifts), default=0) if route else 0
    trucks = range(1, (fleet.truck_count or in_use + 1) + 1)
    return {None: tr("Any truck"), **{truck: truck_name(fleet, truck) for truck in trucks}}


def day_options(fleet: Fleet, route: Route | None) -> dict[str, str]:
    """Return the days to choose from, by the value that a street or a point stores.

    The route is needed for the weeks of a cycle that only its points ask for.
    """
    round_keys = (shift.round_key for shift in route.shifts) if route else ()
    weeks: dict[WeekName, None] = dict.fromkeys(("", *cycle_of((*fleet.fractions, *round_keys))))
    names = {
        day_as_data(day, week): _day_option(day, week) for week in weeks for day in fleet.weekdays
    }
    return {"": tr("Any day"), **names}


def _day_option(day: int, week: WeekName) -> str:
    if week:
        return tr("{day}, week {week}", day=format_short_weekday(day), week=week)
    return in_words(day_in_words(day))


def offers_days(fleet: Fleet, route: Route | None) -> bool:
    """Tell whether there is more than one day to assign work to."""
    return fleet.has_days or (route is not None and has_weeks(route))


def times_a_week(times: int) -> str:
    """Word a frequency, such as 'Twice a week'."""
    words = {1: tr("Once a week"), 2: tr("Twice a week"), DAILY: tr("Daily")}
    return words.get(times) or tr("{times}× a week", times=times)


def per_week_options(fleet: Fleet) -> dict[int, str]:
    """Return the numbers of collections that the fleet's week has room for."""
    return {times: times_a_week(times) for times in (*range(1, max(fleet.days, 2)), DAILY)}


def weekdays_in_words(days: Collection[int], fleet: Fleet) -> str:
    """List weekdays in the order of the fleet's week, such as 'Mon, Thu' or 'Sun–Thu'."""
    first = fleet.weekdays[0]
    in_order = sorted(days, key=lambda day: (day - first) % WEEK_DAYS)
    names = tuple(format_short_weekday(day) for day in in_order)
    is_a_run = len(names) > 2 and (in_order[-1] - in_order[0]) % WEEK_DAYS == len(names) - 1
    return f"{names[0]}–{names[-1]}" if is_a_run else str(Listing(names))


def shift_start(fleet: Fleet, shift: int) -> str:
    """Return when a shift starts, as HH:MM. Shifts count from 1."""
    return format_time(fleet.start_of_s(shift))


def shift_title(fleet: Fleet, shift: int) -> str:
    """Name a shift, such as 'Shift 2, from 14:00'."""
    return tr("Shift {shift}, from {start}", shift=shift, start=shift_start(fleet, shift))


def visit_lines(schedule: VisitIndex | None, job: int, of_a_point: bool = False) -> list[str]:
    """Say which rounds visit a street or a point, such as 'Truck 2 on Tuesday, at 09:14'.

    If the plan has changed them, also say which they were. Otherwise a lone round with no clock
    gets no line.
    """
    if schedule is None:
        return []
    route, changes = schedule.route, schedule.route.changes or Changes()
    change = (changes.points if of_a_point else changes.streets).get(job)
    if change and change.kind:
        before = round_titles(route.project.settings.fleet, change.before)
        return [
            tr(_CHANGE_HEADINGS[change.kind]),
            *(tr("Was: {rounds}", rounds=title) for title in before),
            *(tr("Now: {rounds}", rounds=line) for line in _visits_now(schedule, job, of_a_point)),
        ]
    is_plain = len(route.shifts) < 2 and not schedule.has_a_clock
    return [] if is_plain else _visits_now(schedule, job, of_a_point)


def _visits_now(schedule: VisitIndex, job: int, of_a_point: bool) -> list[str]:
    """Word the visits. Those that differ only in their day share a line."""
    fleet, shifts = schedule.route.project.settings.fleet, schedule.route.shifts
    visits = (schedule.points if of_a_point else schedule.streets).to(np.array([job]))
    alike: dict[tuple[RoundKey, int | None], list[RoundKey]] = defaultdict(list)
    for index, time_s in zip(visits.round.tolist(), visits.time_s.tolist(), strict=True):
        round_key = shifts[index].round_key
        minute = whole_minutes(time_s) % MINUTES_A_DAY if schedule.has_a_clock else None
        alike[round_key._replace(day=1), minute].append(round_key)
    lines = [_visit_line(fleet, round_keys, minute) for (_, minute), round_keys in alike.items()]
    if len(lines) <= MOST_VISITS_TOLD:
        return lines
    told = MOST_VISITS_TOLD - 1
    more = sum(map(len, list(alike.values())[told:]))
    rest = tr_plural("And in {count:,} more round", "And in {count:,} more rounds", count=more)
    return [*lines[:told], rest]


def round_titles(fleet: Fleet, round_keys: Iterable[RoundKey]) -> tuple[str, ...]:
    """Name rounds. Those that differ only in their day share a title: 'Truck 2 on Tue, Fri'."""
    return tuple(_visit_line(fleet, alike, minute=None) for alike in _alike_but_for_day(round_keys))


def _alike_but_for_day(round_keys: Iterable[RoundKey]) -> list[list[RoundKey]]:
    alike: dict[RoundKey, list[RoundKey]] = defaultdict(list)
    for round_key in round_keys:
        alike[round_key._replace(day=1)].append(round_key)
    return list(alike.values())


def counts_in_words(streets: int, points: int) -> str:
    """Word a number of streets and of points, as in '4 streets and 1 point'."""
    parts = []
    if streets:
        parts.append(tr_plural("{count:,} street", "{count:,} streets", count=streets))
    if points:
        parts.append(tr_plural("{count:,} point", "{count:,} points", count=points))
    return str(Listing(tuple(parts), "and"))


def _visit_line(fleet: Fleet, round_keys: list[RoundKey], minute: int | None) -> str:
    rounds = round_keys[0].title_in(fleet, on=_several_weekdays(fleet, round_keys))
    if minute is None:
        return in_words(rounds)
    return tr("{rounds}, at {time}", rounds=rounds, time=format_time(60 * minute))


def _several_weekdays(fleet: Fleet, round_keys: list[RoundKey]) -> str | None:
    """List the days of rounds that differ only in their day. Return None for a single round."""
    if len(round_keys) == 1:
        return None
    return weekdays_in_words({round_key.day for round_key in round_keys}, fleet)


def round_keys_at(schedule: VisitIndex, visits: Visits, job: int) -> list[RoundKey]:
    """Return the keys of the rounds that visit a street or a point."""
    return [schedule.route.shifts[index].round_key for index in visits.round[visits.job == job]]


def days_in_words(round_keys: list[RoundKey], fleet: Fleet) -> str:
    """List the days of rounds, such as 'Mon, Thu', or 'Mon; Tue A' where the weeks differ."""
    by_week: dict[str, set[int]] = defaultdict(set)
    for round_key in round_keys:
        by_week[short_week(round_key)].add(round_key.day)
    in_order = sorted(by_week.items())
    return "; ".join(f"{weekdays_in_words(days, fleet)} {week}".strip() for week, days in in_order)


def trucks_in_words(round_keys: list[RoundKey], _fleet: Fleet) -> str:
    """List the numbers of the trucks that make these rounds."""
    return str(Listing(tuple(sorted({round_key.truck for round_key in round_keys}))))


def collected_by(route: Route, rounds: list[int]) -> str:
    """Name rounds, as in 'Collected by truck 1 on Monday and truck 2 on Tue, Fri'."""
    if not rounds:
        return ""
    alike = _alike_but_for_day(route.shifts[index].round_key for index in rounds)
    if len(alike) > MOST_ROUNDS_NAMED:
        return tr_plural(
            "Collected in {count:,} round", "Collected in {count:,} rounds", count=len(rounds)
        )
    fleet = route.project.settings.fleet
    names = tuple(
        round_keys[0].name_in(fleet, on=_several_weekdays(fleet, round_keys))
        for round_keys in alike
    )
    return tr("Collected by {rounds}", rounds=Listing(names, "and"))
