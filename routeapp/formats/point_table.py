"""The point table: for each row that came in, its stop, or why it has none."""

import math
from collections.abc import Sequence
from pathlib import Path

from routeapp.arrays import Floats
from routeapp.errors import InputError
from routeapp.formats.tables import write_table
from routeapp.formats.workbook_writing import write_workbook
from routeapp.route.point_rows import point_rows
from routeapp.route.route import Route

EXTENSIONS = (".csv", ".xlsx")


def export_point_table(route: Route, path: Path | str) -> None:
    """As CSV; or as a workbook, in which a spreadsheet leaves ids and house numbers as they are."""
    path = Path(path)
    if path.suffix.lower() not in EXTENSIONS:
        raise InputError(f"{path.name}: end the name with {' or '.join(EXTENSIONS)}.")
    if not len(route.project.points):
        raise InputError("The route has no points, so there is no point table. Add some first.")
    columns = point_columns(route)
    write = write_table if path.suffix.lower() == ".csv" else write_workbook
    write(path, list(columns), zip(*columns.values(), strict=True))


def point_columns(route: Route) -> dict[str, Sequence[object]]:
    """The table's columns under their headers. An empty cell is None or ''."""
    points, rows = route.project.points, point_rows(route)
    columns: dict[str, Sequence[object]] = {
        "id": points.id.tolist(),
        "lat": _rounded(points.lat, 7),
        "lon": _rounded(points.lon, 7),
        "status": rows.status.tolist(),
        "stop_lat": _rounded(rows.stop_lat, 7),
        "stop_lon": _rounded(rows.stop_lon, 7),
        "walk_m": _rounded(rows.walk_m, 1),
        "side": rows.side.tolist(),
    }
    if route.project.settings.fleet.in_use:
        columns["truck"] = [truck or None for truck in rows.truck.tolist()]
        columns["day"] = [1 if truck else None for truck in rows.truck.tolist()]
        columns["time"] = [_elapsed(time_s) for time_s in rows.time_s.tolist()]
    notes = zip(points.doubtful, points.note, strict=True)
    return columns | {
        "stop": [stop or None for stop in rows.stop.tolist()],
        "stop_street": rows.stop_street.tolist(),
        "street": points.street.tolist(),
        "number": points.number.tolist(),
        "load_kg": _rounded(rows.load_kg, 1),
        "reason": rows.reason.tolist(),
        "note": ["; ".join(filter(None, each)) for each in notes],
        "source": points.source.tolist(),
        "source_row": [row or None for row in points.source_row.tolist()],
    }


def _rounded(values: Floats, decimals: int) -> list[float | None]:
    return [None if math.isnan(value) else value for value in values.round(decimals).tolist()]


def _elapsed(time_s: float) -> str:
    """Whole minutes, as h:mm."""
    if math.isnan(time_s):
        return ""
    hours, minutes = divmod(int(max(time_s, 0) // 60), 60)
    return f"{hours}:{minutes:02}"
