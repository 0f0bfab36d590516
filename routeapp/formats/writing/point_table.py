"""The point table: for each row that came in, its stop at each collection, or why it has none."""

import math
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from routeapp.arrays import Floats
from routeapp.errors import InputError
from routeapp.formats.tables.table import write_table
from routeapp.formats.writing.round_cells import calendar_columns
from routeapp.formats.writing.xlsx import Grid, write_sheets
from routeapp.project.calendar.weekdays import day_name
from routeapp.route.reports.point_rows import PointRows, collection_rows
from routeapp.route.reports.round_words import has_days, has_fractions, has_weeks, time_texts
from routeapp.route.route import Route

EXTENSIONS = (".csv", ".xlsx")


def export_point_table(route: Route, path: Path | str, semicolons: bool = False) -> None:
    """As CSV; or as a workbook, in which a spreadsheet leaves ids and house numbers as they are."""
    path = Path(path)
    if path.suffix.lower() not in EXTENSIONS:
        raise InputError(f"{path.name}: end the name with {' or '.join(EXTENSIONS)}.")
    if not len(route.project.points):
        raise InputError("The route has no points, so there is no point table. Add some first.")
    grid = Grid.of_columns(point_columns(route))
    if path.suffix.lower() == ".csv":
        write_table(path, *grid, semicolons)
    else:
        write_sheets(path, {"Points": grid})


def point_columns(route: Route) -> dict[str, Sequence[object]]:
    """The table's columns under their headers. An empty cell is None or ''."""
    rows = collection_rows(route)
    points = {name: column[rows.point] for name, column in route.project.points.columns().items()}
    columns: dict[str, Sequence[object]] = {
        "id": points["id"].tolist(),
        "lat": _rounded(points["lat"], 7),
        "lon": _rounded(points["lon"], 7),
        "status": rows.status.tolist(),
        "stop_lat": _rounded(rows.stop_lat, 7),
        "stop_lon": _rounded(rows.stop_lon, 7),
        "walk_m": _rounded(rows.walk_m, 1),
        "side": rows.side.tolist(),
    }
    if route.project.settings.fleet.in_use:
        columns["truck"] = [truck or None for truck in rows.truck.tolist()]
        columns["day"] = [day or None for day in rows.day.tolist()]
        columns["time"] = time_texts(route.project, rows.start_s, rows.time_s)
    notes = zip(points["doubtful"], points["note"], strict=True)
    columns |= {
        "stop": [stop or None for stop in rows.stop.tolist()],
        "stop_street": rows.stop_street.tolist(),
        "street": points["street"].tolist(),
        "number": points["number"].tolist(),
        "load_kg": _rounded(rows.load_kg, 1),
        "reason": rows.reason.tolist(),
        "note": ["; ".join(filter(None, each)) for each in notes],
        "source": points["source"].tolist(),
        "source_row": [row or None for row in points["source_row"].tolist()],
    }
    if has_days(route):
        columns["weekday"] = [day_name(day) if day else "" for day in rows.day.tolist()]
    if has_weeks(route):
        columns["week"] = rows.week.tolist()
    if has_fractions(route):
        columns["fraction"] = np.where(rows.truck > 0, rows.fraction, points["fraction"]).tolist()
    every_weeks = np.select([rows.four_weekly, rows.week != "", rows.truck > 0], [4, 2, 1])
    calendar = {"shift": rows.shift, "every_weeks": every_weeks}
    for name in calendar_columns(route):
        columns[name] = [number or None for number in calendar[name].tolist()]
    if any(parts := _parts(rows)):
        columns["part"] = parts
    return columns


def _parts(rows: PointRows) -> list[int | None]:
    """Number the lifts of a point that takes several on one day. Any other row has None."""
    collections = list(zip(rows.point.tolist(), rows.week, rows.day.tolist(), strict=True))
    lift_counts, seen = Counter(collections), Counter[object]()
    parts = []
    for collection in collections:
        seen[collection] += 1
        parts.append(seen[collection] if lift_counts[collection] > 1 else None)
    return parts


def _rounded(values: Floats, decimals: int) -> list[float | None]:
    return [None if math.isnan(value) else value for value in values.round(decimals).tolist()]
