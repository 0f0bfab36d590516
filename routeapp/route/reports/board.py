"""The week as a board of trucks by days, and the figures that describe a week."""

from collections import defaultdict
from typing import NamedTuple

from routeapp.project.calendar.clock import has_a_clock
from routeapp.project.calendar.weekdays import WeekName, day_name
from routeapp.project.week import cycle_of
from routeapp.route.reports.round_words import (
    has_days,
    has_shifts,
    round_name,
    round_times,
    short_week,
    type_name,
)
from routeapp.route.route import Route, Shift
from routeapp.words.quantities import format_duration

FREE = "–"
"""In the cell of a truck that stays at the depot."""


class BusiestDay(NamedTuple):
    name: str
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
    for index, shift in sorted(enumerate(route.shifts), key=lambda each: _in_cell(each[1])):
        cells[shift.round_key.truck][days.index(shift.round_key.day)].append(index)
    return cells


def _in_cell(shift: Shift) -> tuple[int, WeekName, str]:
    return shift.round_key.shift, shift.round_key.week, shift.round_key.fraction


def board_rows(route: Route) -> list[tuple[str, ...]]:
    """The headings, a row for each truck, and the days' totals. None at all without days."""
    if not has_days(route):
        return []
    days, names_shifts = working_days(route), has_shifts(route)
    rows = [("Truck", *map(day_name, days))]
    for truck, cells in board(route).items():
        texts = (
            " / ".join(_cell(route.shifts[index], names_shifts) for index in cell) for cell in cells
        )
        name = f"{truck} {type_name(route.project, truck)}".strip()
        rows.append((name, *(text or FREE for text in texts)))
    for week, totals_s in day_totals_s(route).items():
        totals = (format_duration(totals_s[day]) if totals_s[day] else FREE for day in days)
        rows.append((f"Week {week}" if week else "All", *totals))
    return rows


def _cell(shift: Shift, names_shifts: bool) -> str:
    number = f"S{shift.round_key.shift}" if names_shifts else ""
    when = " ".join(filter(None, (number, short_week(shift.round_key))))
    return " ".join(
        filter(
            None, (when and f"{when}:", shift.round_key.fraction, format_duration(shift.duration_s))
        )
    )


def round_rows(route: Route) -> list[tuple[str, ...]]:
    """The headings, and a row for each round. None at all without truck types or a clock."""
    project, rounds = route.project, []
    if not (project.settings.fleet.types or has_a_clock(project)):
        return []
    for shift, part in zip(route.shifts, route.by_truck, strict=False):
        times = round_times(part)
        rounds.append(
            {
                "Round": round_name(project, shift.round_key),
                "Type": type_name(project, shift.round_key.truck),
                "Start": times.start if times else "",
                "Break": times.break_span if times else "",
                "End": times.end if times else "",
                "Time": format_duration(shift.duration_s),
            }
        )
    filled = tuple(name for name in (rounds or [{}])[0] if any(each[name] for each in rounds))
    return [filled, *(tuple(each[name] for name in filled) for each in rounds)] if rounds else []


def day_totals_s(route: Route) -> dict[WeekName, dict[int, float]]:
    """The time of all rounds on each day: of each week of the cycle, or of every week under ''."""
    weeks = cycle_of(shift.round_key for shift in route.shifts)
    totals_s: dict[WeekName, dict[int, float]] = {week: defaultdict(float) for week in weeks}
    for shift in route.shifts:
        for week in filter(shift.round_key.is_made_in, weeks):
            totals_s[week][shift.round_key.day] += shift.duration_s
    return totals_s


def busiest_day(route: Route) -> BusiestDay:
    totals_s = {
        day_name(day, week): of_week[day]
        for week, of_week in day_totals_s(route).items()
        for day in working_days(route)
    }
    name = max(totals_s, key=totals_s.__getitem__)
    mean_s = sum(totals_s.values()) / len(totals_s)
    return BusiestDay(name, max(totals_s[name] / mean_s - 1, 0) if mean_s else 0.0)


def running_cost(route: Route) -> float | None:
    """In the currency of the truck types, with every round driven once. None if none has a cost."""
    fleet, cost = route.project.settings.fleet, 0.0
    if not any(each.day_cost or each.km_cost for each in fleet.types):
        return None
    for shift in route.shifts:
        if truck_type := fleet.type_of(shift.round_key.truck):
            cost += (truck_type.day_cost or 0) + (truck_type.km_cost or 0) * shift.length_m / 1000
    return cost


def territories_price(route: Route) -> float | None:
    """The share by which it costs more than the cheapest plan found without territories."""
    without = route.cost_without_territories
    return route.cost / without - 1 if without else None
