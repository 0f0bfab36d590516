"""The whole plan as an .xlsx workbook."""

from pathlib import Path

from routeapp.formats.street_table import street_grid
from routeapp.formats.writing.point_table import point_columns
from routeapp.formats.writing.route_csv import step_grid
from routeapp.formats.writing.route_grids import direction_grid, round_grid, stop_grid, trip_grid
from routeapp.formats.writing.route_json import left_out, route_figures
from routeapp.formats.writing.xlsx import Grid, write_sheets
from routeapp.route.route import Route


def write_route_workbook(route: Route, path: Path) -> None:
    """A sheet that would have no rows is left out."""
    sheets = {
        "Summary": _summary(route),
        "Rounds": _filled(round_grid(route)),
        "Trips": _filled(trip_grid(route)),
        "Directions": _filled(direction_grid(route)),
        "Stops": _filled(stop_grid(route)),
        "Route": step_grid(route),
        "Streets": street_grid(route.project, route),
        "Points": Grid.of_columns(point_columns(route)),
        "Left out": _filled(_left_out(route)),
    }
    write_sheets(path, {title: grid for title, grid in sheets.items() if grid.rows})


def _summary(route: Route) -> Grid:
    """The single figures of `--json`, under their keys."""
    network = route.project.network
    rows: list[tuple[str, object]] = [("map", network.name)]
    for name, value in route_figures(route).items():
        if isinstance(value, int | float | str):
            rows.append((name, round(value, 4) if isinstance(value, float) else value))
    rows += [("warning", text) for text in route.warnings]
    return Grid(("figure", "value"), [*rows, ("credits", network.credits)])


def _left_out(route: Route) -> Grid:
    listed = left_out(route)
    rows = [("point", point["id"], "", point["reason"]) for point in listed["points"]]
    rows += [("street", row["id"], row["name"], row["reason"]) for row in listed["streets"]]
    return Grid(("kind", "id", "name", "reason"), rows)


def _filled(grid: Grid) -> Grid:
    """Without the columns that say nothing of this route."""
    columns = grid.columns.items()
    return Grid.of_columns({name: cells for name, cells in columns if set(cells) - {None, ""}})
