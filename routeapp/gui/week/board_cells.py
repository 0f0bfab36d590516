"""What the board says of each round, day and truck, apart from how it is painted."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from routeapp.gui.map.shapes.visits import VisitIndex
from routeapp.gui.week.descriptions import shift_title
from routeapp.gui.week.focus import Focus
from routeapp.gui.week.violations import violations_by_round
from routeapp.project.calendar.descriptions import day_in_words
from routeapp.project.notices import Notice
from routeapp.project.truck_types import longest_round_s
from routeapp.project.week import RoundKey, cycle_of
from routeapp.route.reports.board import working_days
from routeapp.route.reports.round_words import has_days, type_name
from routeapp.route.route import Route, Shift
from routeapp.words import Listing, in_words, tr, tr_plural
from routeapp.words.quantities import format_duration, format_length


class Cell(NamedTuple):
    round: int
    """Its index in the route's `shifts`."""
    round_key: RoundKey
    hours: str
    load: str
    detail: str
    """The town's name for it, or else the clock times, or else the distance; and the fraction."""
    share: float
    """Its duration as a share of the truck's shift or, with no shift, of the longest round."""
    violations: tuple[Notice, ...]
    description: str
    """All of this in sentences, for a tooltip and for screen readers."""


class Heading(NamedTuple):
    focus: Focus
    title: str
    totals: str


class BoardCells(NamedTuple):
    trucks: tuple[Heading, ...]
    days: tuple[Heading, ...]
    cells: dict[tuple[int, int], Cell]
    """The cells by row and column. A round stands in each week of the cycle in which it is made."""


NO_CELLS = BoardCells((), (), {})


def board_cells(schedule: VisitIndex) -> BoardCells:
    """Lay a plan's rounds out by truck and day.

    Trucks, days and shifts with no work are listed too: they are where more work can go. Shifts
    are rows under their truck, or else the columns of a plan for one day.
    """
    route = schedule.route
    fleet, round_keys = route.project.settings.fleet, [shift.round_key for shift in route.shifts]
    days = [
        Focus(day=day, week=week) for week in cycle_of(round_keys) for day in working_days(route)
    ]
    last_shift = max(len(fleet.starts_s), *(round_key.shift for round_key in round_keys))
    shifts: Sequence[int | None] = range(1, last_shift + 1) if last_shift > 1 else [None]
    if len(days) == 1:
        days, shifts = [days[0]._replace(shift=shift) for shift in shifts], [None]
    last_truck = max(sum(kind.count for kind in fleet.types), *(key.truck for key in round_keys))
    by_truck = defaultdict(list)
    for index, violations in enumerate(violations_by_round(schedule)):
        by_truck[round_keys[index].truck].append(_cell(schedule, index, violations))
    trucks: list[Heading] = []
    cells = {}
    for truck, shift in product(range(1, last_truck + 1), shifts):
        own = [cell for cell in by_truck[truck] if shift in (None, cell.round_key.shift)]
        by_day = [[cell for cell in own if day.holds(cell.round_key)] for day in days]
        for column, on_the_day in enumerate(by_day):
            cells.update({(len(trucks) + n, column): cell for n, cell in enumerate(on_the_day)})
        # A truck that is given two rounds in one shift takes a row for each.
        trucks += [_truck_heading(route, truck, shift, bool(own))] * max(1, *map(len, by_day))
    return BoardCells(tuple(trucks), tuple(_day_heading(route, day) for day in days), cells)


def _cell(schedule: VisitIndex, index: int, violations: list[Notice]) -> Cell:
    route, times = schedule.route, schedule.times[index]
    shift, project = route.shifts[index], route.project
    round_key, fleet = shift.round_key, project.settings.fleet
    full_s = longest_round_s(fleet, round_key.truck, round_key.shift)
    if math.isinf(full_s):
        full_s = max(other.duration_s for other in route.shifts)
    span = f"{times.start}–{times.end}" if times else format_length(shift.length_m)
    hours = format_duration(shift.duration_s)
    figures = (
        times.in_words if times else "",
        hours,
        format_length(shift.length_m),
        tr_plural(
            "{load} in {count:,} trip",
            "{load} in {count:,} trips",
            count=len(shift.trips),
            load=_load([shift]),
        ),
    )
    summary = tr(
        "{round}: {figures}.",
        round=round_key.title_in(fleet),
        figures=Listing(tuple(filter(None, figures))),
    )
    return Cell(
        round=index,
        round_key=round_key,
        hours=hours,
        load=_load([shift]),
        detail=" · ".join(filter(None, [round_key.name or span, round_key.fraction])),
        share=shift.duration_s / max(full_s, 1),
        violations=tuple(violations),
        description=" ".join([summary, *(violation.text for violation in violations)]),
    )


def _day_heading(route: Route, focus: Focus) -> Heading:
    assert focus.day
    shifts = [shift for shift in route.shifts if focus.holds(shift.round_key)]
    fleet = route.project.settings.fleet
    if focus.shift:
        title = shift_title(fleet, focus.shift)
    else:
        title = in_words(day_in_words(focus.day, focus.week)) if has_days(route) else tr("The day")
    totals = f"{_hours(shifts)} · {_load(shifts)}" if shifts else tr("no rounds")
    return Heading(Focus(shift=focus.shift) if focus.shift else focus, title, totals)


def _truck_heading(route: Route, truck: int, shift: int | None, is_used: bool) -> Heading:
    words = type_name(route.project, truck), "" if is_used else tr("not needed")
    if shift:
        title = tr("Truck {truck}, shift {shift}", truck=truck, shift=shift)
    else:
        title = tr("Truck {truck}", truck=truck)
    return Heading(Focus(truck=truck), title, ", ".join(filter(None, words)))


def _hours(shifts: Sequence[Shift]) -> str:
    return tr("{hours:,.1f} h", hours=sum(shift.duration_s for shift in shifts) / 3600)


def _load(shifts: Sequence[Shift]) -> str:
    """Word the rounds' load, in tonnes from 1 t on, since a cell is narrow."""
    load_kg = sum(trip.load_kg for shift in shifts for trip in shift.trips)
    if load_kg < 999.5:
        return tr("{kilograms:,.0f} kg", kilograms=load_kg)
    return tr("{tonnes:,.1f} t", tonnes=load_kg / 1000)
