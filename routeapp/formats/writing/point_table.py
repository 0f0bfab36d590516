"""The point table: for each row that came in, its stop at each collection, or why it has none."""

from collections import Counter
from pathlib import Path

import numpy as np

from routeapp.errors import InputError
from routeapp.formats.writing.csv_file import write_csv
from routeapp.formats.writing.export_table import ColumnValues, ExportTable
from routeapp.formats.writing.round_columns import further_keys
from routeapp.formats.writing.xlsx import write_sheets
from routeapp.project.calendar.weekdays import day_as_data
from routeapp.route.reports.point_rows import PointRows, collection_rows
from routeapp.route.reports.round_words import has_days, has_fractions, has_weeks, time_texts
from routeapp.route.route import Route
from routeapp.words import Listing, in_words, tr

EXTENSIONS = (".csv", ".xlsx")


def export_point_table(route: Route, path: Path | str, semicolons: bool = False) -> None:
    """Write the table as CSV, or as a workbook, in which ids and house numbers stay text."""
    path = Path(path)
    if path.suffix.lower() not in EXTENSIONS:
        suffixes = Listing(EXTENSIONS, "or")
        raise InputError(
            tr("{file}: end the name with {suffixes}.", file=path.name, suffixes=suffixes)
        )
    if not len(route.project.points):
        raise InputError(tr("The route has no points, so there is no point table. Add some first."))
    if path.suffix.lower() == ".csv":
        write_csv(path, point_table(route), semicolons)
    else:
        write_sheets(path, {"Points": point_table(route)})


def point_table(route: Route) -> ExportTable:
    """Return a row for each collection of a point, and one for a point that has none."""
    rows = collection_rows(route)
    points = {name: column[rows.point] for name, column in route.project.points.columns().items()}
    columns: ColumnValues = {
        "id": points["id"].tolist(),
        "lat": points["lat"].tolist(),
        "lon": points["lon"].tolist(),
        "status": rows.status.tolist(),
        "stop_lat": rows.stop_lat.tolist(),
        "stop_lon": rows.stop_lon.tolist(),
        "walk_m": rows.walk_m.tolist(),
        "side": rows.side.tolist(),
    }
    if route.project.settings.fleet.in_use:
        columns["truck"] = rows.truck.tolist()
        columns["day"] = rows.day.tolist()
        columns["time"] = time_texts(route.project, rows.start_s, rows.time_s)
    notes = zip(points["doubtful"], points["note"], strict=True)
    columns |= {
        "stop": rows.stop.tolist(),
        "stop_street": rows.stop_street.tolist(),
        "street": points["street"].tolist(),
        "number": points["number"].tolist(),
        "load_kg": rows.load_kg.tolist(),
        "reason": rows.reason.tolist(),
        "note": ["; ".join(filter(None, (in_words(doubt), note))) for doubt, note in notes],
        "source": points["source"].tolist(),
        "source_row": points["source_row"].tolist(),
    }
    if has_days(route):
        columns["weekday"] = [day_as_data(day) if day else "" for day in rows.day.tolist()]
    if has_weeks(route):
        columns["week"] = rows.week.tolist()
    if has_fractions(route):
        columns["fraction"] = np.where(rows.truck > 0, rows.fraction, points["fraction"]).tolist()
    every_weeks = np.select([rows.four_weekly, rows.week != "", rows.truck > 0], [4, 2, 1])
    further = {"shift": rows.shift, "every_weeks": every_weeks, "round_name": rows.round_name}
    for key in further_keys(route):
        columns[key] = further[key].tolist()
    if any(part_numbers := _part_numbers(rows)):
        columns["part"] = part_numbers
    if route.changes and (changes := route.changes.points):
        kinds = {point: change.kind for point, change in changes.items()}
        columns["change"] = [kinds.get(point) or "" for point in rows.point.tolist()]
    return ExportTable(columns)


def _part_numbers(rows: PointRows) -> list[int | None]:
    """Number the lifts of a point that takes several on one day. Any other row has None."""
    collections = list(zip(rows.point.tolist(), rows.week, rows.day.tolist(), strict=True))
    lift_counts, seen = Counter(collections), Counter[object]()
    numbers = []
    for collection in collections:
        seen[collection] += 1
        numbers.append(seen[collection] if lift_counts[collection] > 1 else None)
    return numbers
