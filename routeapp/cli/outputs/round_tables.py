"""A fleet's rounds in the terminal: one by one while they are few, and else day by day."""

from collections import defaultdict

from routeapp.cli.outputs.named_rounds import print_named_rounds
from routeapp.cli.outputs.terminal import print_rows
from routeapp.project.calendar.descriptions import day_in_words
from routeapp.project.week import cycle_of
from routeapp.route.reports.board import board_rows, round_rows, working_days
from routeapp.route.reports.figures import caption_of
from routeapp.route.reports.round_words import has_days, has_names, has_shifts
from routeapp.route.reports.trips import trip_columns, trip_figures
from routeapp.route.route import Route, Shift
from routeapp.words import (
    format_number,
    tr,
)
from routeapp.words.quantities import format_duration, format_length, format_load

_MOST_ROWS = 40
_WIDEST = 120
"""In letters. A wider board would wrap."""
_DAY_COLUMNS = ("day", "rounds", "trips", "waste", "distance")
"""The names of figures, for their captions."""


def print_rounds(route: Route) -> None:
    """Print the tables that can be read at a glance, and say where the others are."""
    if has_names(route):
        _print_named_rounds(route)
        return
    has_few_rounds, has_few_trips = len(route.shifts) <= _MOST_ROWS, len(route.trips) <= _MOST_ROWS
    board = board_rows(route)
    tables = [board if has_few_rounds and _width(board) <= _WIDEST else _day_rows(route)]
    if has_few_rounds:
        tables.append(round_rows(route))
    if has_few_trips:
        tables.append(_trip_rows(route))
    for table in filter(None, tables):
        print()
        print_rows(table)
    if not has_few_trips:
        _print_where_all_are()


def _print_named_rounds(route: Route) -> None:
    if has_days(route):
        print()
        print_rows(_day_rows(route))
    print_named_rounds(route, _MOST_ROWS)
    _print_where_all_are()


def _print_where_all_are() -> None:
    print()
    print(tr("--out {file} and --json list every round and trip.", file="FILE.xlsx"))


def _width(rows: list[tuple[str, ...]]) -> int:
    return sum(max(map(len, column)) + 2 for column in zip(*rows, strict=True))


def _trip_rows(route: Route) -> list[tuple[str, ...]]:
    """Return the headings, and a row for each trip."""
    rows = [tuple(figure.text for figure in trip.values()) for trip in trip_figures(route)]
    return [tuple(map(caption_of, trip_columns(route))), *rows]


def _day_rows(route: Route) -> list[tuple[str, ...]]:
    """Return the headings, and a row for each shift of each day of the cycle that has rounds."""
    weeks, days = cycle_of(shift.round_key for shift in route.shifts), working_days(route)
    rounds = defaultdict(list)
    for shift in route.shifts:
        round_key = shift.round_key
        for week in filter(round_key.is_made_in, weeks):
            rounds[week, days.index(round_key.day), round_key.shift].append(shift)
    rows: list[tuple[str, ...]] = [(*map(caption_of, _DAY_COLUMNS), tr("Shortest"), tr("Longest"))]
    for (week, place, number), shifts in sorted(rounds.items()):
        day = day_in_words(days[place], week)
        when = tr("{day}, shift {shift}", day=day, shift=number) if has_shifts(route) else day
        rows.append((when, *_totals(shifts)))
    return rows


def _totals(shifts: list[Shift]) -> tuple[str, ...]:
    trips = [trip for shift in shifts for trip in shift.trips]
    durations_s = [shift.duration_s for shift in shifts]
    return (
        format_number(len(shifts)),
        format_number(len(trips)),
        format_load(sum(trip.load_kg for trip in trips)),
        format_length(sum(shift.length_m for shift in shifts)),
        format_duration(min(durations_s)),
        format_duration(max(durations_s)),
    )
