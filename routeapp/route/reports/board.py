"""The week as a board of trucks by days, and the figures that describe a week."""

from collections import defaultdict
from typing import NamedTuple

from routeapp.project.calendar.clock import has_a_clock
from routeapp.project.calendar.descriptions import day_in_words
from routeapp.project.calendar.weekdays import WeekName
from routeapp.project.settings.fleet import Fleet
from routeapp.project.truck_types import longest_round_s
from routeapp.project.week import cycle_of
from routeapp.route.reports.round_words import (
    has_days,
    has_shifts,
    name_of_round,
    round_times,
    short_week,
    type_name,
)
from routeapp.route.route import Route, Shift
from routeapp.words import Message, tr
from routeapp.words.quantities import format_duration, format_weekday
from routeapp.words.sentences.figures import CAPTIONS

FREE = "–"
"""In the cell of a truck that stays at the depot."""
_SLACK_S = 1e-3
"""As in the route's check, so that only a round with a violation overruns."""


class BusiestDay(NamedTuple):
    name: Message
    above_mean: float
    """By the time of all its rounds, as a share of the mean of the working days."""


def working_days(route: Route) -> tuple[int, ...]:
    """Return the fleet's weekdays in working order, and then any other that has a round."""
    weekdays = route.project.settings.fleet.weekdays
    others = {shift.round_key.day for shift in route.shifts}.difference(weekdays)
    return (*weekdays, *sorted(others))


def board(route: Route) -> dict[int, list[list[int]]]:
    """Return the indices of the `shifts` by truck, in order, for each of the `working_days`.

    A cell holds several rounds where a truck works several shifts, or the weeks differ.
    """
    trucks = sorted({shift.round_key.truck for shift in route.shifts})
    days = working_days(route)
    cells: dict[int, list[list[int]]] = {truck: [[] for _ in days] for truck in trucks}
    for index, shift in sorted(enumerate(route.shifts), key=lambda pair: _order_in_cell(pair[1])):
        cells[shift.round_key.truck][days.index(shift.round_key.day)].append(index)
    return cells


def _order_in_cell(shift: Shift) -> tuple[int, WeekName, str]:
    return shift.round_key.shift, shift.round_key.week, shift.round_key.fraction


def board_rows(route: Route) -> list[tuple[str, ...]]:
    """Word the board: its headings, a row for each truck, and the days' totals.

    A route without days has no rows at all.
    """
    if not has_days(route):
        return []
    days, names_shifts = working_days(route), has_shifts(route)
    rows = [(tr("Truck"), *map(format_weekday, days))]
    for truck, cells in board(route).items():
        texts = (
            " / ".join(_cell(route.shifts[index], names_shifts) for index in cell) for cell in cells
        )
        name = f"{truck} {type_name(route.project, truck)}".strip()
        rows.append((name, *(text or FREE for text in texts)))
    for week, totals_s in day_totals_s(route).items():
        totals = (format_duration(totals_s[day]) if totals_s[day] else FREE for day in days)
        rows.append((tr("Week {week}", week=week) if week else tr("All"), *totals))
    return rows


def _cell(shift: Shift, names_shifts: bool) -> str:
    """Word one round of a cell, as in 'S2 A: Hill glass 6 h 10 min'."""
    round_key = shift.round_key
    number = tr("S{shift}", shift=round_key.shift) if names_shifts else ""
    when = f"{number} {short_week(round_key)}".strip()
    parts = round_key.name, round_key.fraction, format_duration(shift.duration_s)
    work = " ".join(filter(None, parts))
    return tr("{when}: {work}", when=when, work=work) if when else work


def round_rows(route: Route) -> list[tuple[str, ...]]:
    """Word the table of rounds: its headings, and a row for each round.

    Empty columns are left out. Without truck types or a clock there are no rows at all.
    """
    project = route.project
    if not (route.shifts and (project.settings.fleet.types or has_a_clock(project))):
        return []
    rows = [_round_cells(part) for part in route.by_truck]
    filled = [name for name in rows[0] if any(row[name] for row in rows)]
    headings = tuple(tr(CAPTIONS[name]) for name in filled)
    return [headings, *(tuple(row[name] for name in filled) for row in rows)]


def _round_cells(route: Route) -> dict[str, str]:
    times = round_times(route)
    return {
        "round": name_of_round(route),
        "type": type_name(route.project, route.round_key.truck),
        "start": times.start if times else "",
        "break": times.break_span if times else "",
        "end": times.end if times else "",
        "time": format_duration(route.shifts[0].duration_s),
    }


def day_totals_s(route: Route) -> dict[WeekName, dict[int, float]]:
    """Add up the rounds' time by week of the cycle and by day. With no cycle, the week is ''."""
    weeks = cycle_of(shift.round_key for shift in route.shifts)
    totals_s: dict[WeekName, dict[int, float]] = {week: defaultdict(float) for week in weeks}
    for shift in route.shifts:
        for week in filter(shift.round_key.is_made_in, weeks):
            totals_s[week][shift.round_key.day] += shift.duration_s
    return totals_s


def busiest_day(route: Route) -> BusiestDay:
    """Find the working day whose rounds take the most time in all."""
    totals_s = {
        (day, week): of_week[day]
        for week, of_week in day_totals_s(route).items()
        for day in working_days(route)
    }
    busiest = max(totals_s, key=totals_s.__getitem__)
    mean_s = sum(totals_s.values()) / len(totals_s)
    above_mean = max(totals_s[busiest] / mean_s - 1, 0) if mean_s else 0.0
    return BusiestDay(day_in_words(*busiest), above_mean)


def overrun_s(shift: Shift, fleet: Fleet) -> float:
    """Return how long after the end of its shift a round is home, or 0."""
    limit_s = longest_round_s(fleet, shift.round_key.truck, shift.round_key.shift)
    late_s = shift.delay_s + shift.duration_s - limit_s
    return late_s if late_s > _SLACK_S else 0.0


def running_cost(route: Route) -> float | None:
    """Price every round once, in the truck types' currency. Return None if no type has a cost."""
    fleet, cost = route.project.settings.fleet, 0.0
    if not any(truck_type.day_cost or truck_type.km_cost for truck_type in fleet.types):
        return None
    for shift in route.shifts:
        if truck_type := fleet.type_of(shift.round_key.truck):
            cost += (truck_type.day_cost or 0) + (truck_type.km_cost or 0) * shift.length_m / 1000
    return cost


def territories_price(route: Route) -> float | None:
    """Return the share by which a route costs more than the best one found without territories."""
    without = route.cost_without_territories
    return route.cost / without - 1 if without else None
