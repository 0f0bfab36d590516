"""The table of a fleet's trips, as figures by the name of their column."""

from routeapp.project.calendar.clock import has_a_clock
from routeapp.route.reports.figures import Figure
from routeapp.route.reports.round_words import (
    has_days,
    has_fractions,
    has_names,
    has_shifts,
    short_day,
)
from routeapp.route.route import Route
from routeapp.route.timetable import trip_ends_s
from routeapp.words import Quantity
from routeapp.words.message import Argument

TRIP_COLUMNS = ("truck", "trip", "load", "distance", "time")
"""The names of the columns that every fleet has. `caption_of` gives their headings."""


def trip_columns(route: Route) -> tuple[str, ...]:
    """Name the table's columns: `TRIP_COLUMNS`, and those that names, days and a clock need."""
    columns = list(TRIP_COLUMNS)
    if has_names(route):
        columns.append("round")
    if has_days(route):
        columns.append("day")
    if has_shifts(route):
        columns.append("shift")
    if has_fractions(route):
        columns.append("fraction")
    if has_a_clock(route.project):
        columns += ["from", "to"]
    return tuple(columns)


def trip_figures(route: Route) -> list[dict[str, Figure]]:
    """Return a row for each of the route's `trips`, with its `trip_columns` in their order."""
    columns, rows = trip_columns(route), []
    for shift, part in zip(route.shifts, route.by_truck, strict=False):
        round_key, ends_s = shift.round_key, trip_ends_s(part)
        for number, trip in enumerate(shift.trips, 1):
            values: dict[str, Argument] = {
                "truck": round_key.truck,
                "trip": number,
                "load": Quantity(trip.load_kg, "kg"),
                "distance": Quantity(trip.length_m, "m"),
                "time": Quantity(trip.duration_s, "s"),
                "round": round_key.name,
                "day": short_day(round_key),
                "shift": round_key.shift,
                "fraction": round_key.fraction,
                "from": Quantity(part.start_s + ends_s[number - 1], "time"),
                "to": Quantity(part.start_s + ends_s[number], "time"),
            }
            rows.append({name: Figure(name, values[name]) for name in columns})
    return rows
