"""What every table says of a round: who drives it and when, and its times."""

from collections.abc import Callable, Iterable

from routeapp.formats.writing.export_table import ColumnValues, ExportTable
from routeapp.project.calendar.weekdays import day_as_data
from routeapp.route.reports.round_words import (
    has_days,
    has_names,
    has_shifts,
    time_texts,
    type_name,
)
from routeapp.route.route import Route

ROUND_KEY_COLUMNS = ("truck", "day", "weekday", "week", "fraction")


def round_columns(round_route: Route, keys: Iterable[str], row_count: int) -> ColumnValues:
    """Return the chosen columns that tell a round from the others, for so many of its rows."""
    round_key = round_route.round_key
    values = {
        "truck": round_key.truck,
        "day": round_key.day,
        "weekday": day_as_data(round_key.day) if has_days(round_route) else "",
        "week": round_key.week,
        "fraction": round_key.fraction,
        "type": type_name(round_route.project, round_key.truck),
        "shift": round_key.shift,
        "every_weeks": round_key.every_weeks,
        "round_name": round_key.name,
    }
    return {key: [values[key]] * row_count for key in keys}


def further_keys(route: Route) -> tuple[str, ...]:
    """Return the columns that a table has only for several shifts, four weeks or named rounds."""
    applies = {
        "shift": has_shifts(route),
        "every_weeks": any(shift.round_key.every_weeks == 4 for shift in route.shifts),
        "round_name": has_names(route),
    }
    return tuple(key for key in applies if applies[key])


def table_by_round(route: Route, columns_of: Callable[[Route], ColumnValues]) -> ExportTable:
    """Stack the rows of each of `by_truck`, and end them with the route's `further_keys`."""
    last_keys = further_keys(route)

    def section(round_route: Route) -> ColumnValues:
        columns = columns_of(round_route)
        row_count = len(next(iter(columns.values())))
        return columns | round_columns(round_route, last_keys, row_count)

    return ExportTable.stacked(map(section, route.by_truck))


def time_cells(round_route: Route, elapsed_s: Iterable[float]) -> list[str]:
    """Return the cells for moments so long after one round has left the depot."""
    return time_texts(round_route.project, round_route.start_s, elapsed_s)
