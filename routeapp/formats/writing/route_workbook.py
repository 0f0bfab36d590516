"""The whole plan as an .xlsx workbook."""

from pathlib import Path

from routeapp.formats.writing.columns import column_of, is_measure
from routeapp.formats.writing.export_table import ExportTable
from routeapp.formats.writing.point_table import point_table
from routeapp.formats.writing.route_json import left_out, route_figures
from routeapp.formats.writing.route_tables import (
    direction_table,
    round_table,
    stop_table,
    trip_table,
)
from routeapp.formats.writing.step_table import step_table
from routeapp.formats.writing.street_table import street_table
from routeapp.formats.writing.xlsx import write_sheets
from routeapp.route.route import Route
from routeapp.words import in_words


def write_route_workbook(route: Route, path: Path) -> None:
    """Write each of the route's tables as a sheet, unless it has no rows.

    Programs find a sheet by its title, so titles are English in every language.
    """
    sheets = {
        "Summary": _summary(route),
        "Rounds": round_table(route).without_empty_columns(),
        "Trips": trip_table(route).without_empty_columns(),
        "Directions": direction_table(route).without_empty_columns(),
        "Stops": stop_table(route).without_empty_columns(),
        "Route": step_table(route),
        "Streets": street_table(route.project, route),
        "Points": point_table(route),
        "Left out": _left_out(route).without_empty_columns(),
    }
    write_sheets(path, {title: table for title, table in sheets.items() if len(table)})


def _summary(route: Route) -> ExportTable:
    """Return the single figures of `--json` under their keys, and then the warnings."""
    network, figures = route.project.network, route_figures(route)
    rows = [
        ("map", network.name),
        *(
            (key, _rounded(key, value))
            for key, value in figures.items()
            if isinstance(value, int | float | str)
        ),
        *(("warning", warning) for warning in figures["warnings"]),
        ("credits", in_words(network.credits)),
    ]
    keys, values = zip(*rows, strict=True)
    return ExportTable({"figure": keys, "value": values})


def _rounded(key: str, value: float | str) -> object:
    """Round a figure like the column of its name. One that is no column gets four decimals."""
    if is_measure(key):
        return column_of(key).cell(value)
    return round(value, 4) if isinstance(value, float) else value


def _left_out(route: Route) -> ExportTable:
    listed = left_out(route)
    rows = [{"kind": "point", "name": "", **point} for point in listed["points"]]
    rows += [{"kind": "street", **street} for street in listed["streets"]]
    return ExportTable(
        {key: [row[key] for row in rows] for key in ("kind", "id", "name", "reason")}
    )
