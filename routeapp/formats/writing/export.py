"""Writes a route in the format that a file's extension names."""

from pathlib import Path

from routeapp.errors import InputError
from routeapp.formats.project_file import save_project
from routeapp.formats.writing.csv_file import write_csv
from routeapp.formats.writing.geojson import write_geojson
from routeapp.formats.writing.geopackage import write_geopackage
from routeapp.formats.writing.gpx.options import WHOLE, GpxOptions
from routeapp.formats.writing.gpx.writer import write_gpx
from routeapp.formats.writing.route_workbook import write_route_workbook
from routeapp.formats.writing.step_table import step_table
from routeapp.route.route import Route
from routeapp.words import tr

EXTENSIONS = (".gpx", ".csv", ".xlsx", ".geojson", ".gpkg", ".routeapp")


def export_route(
    route: Route, path: Path | str, gpx: GpxOptions = WHOLE, semicolons: bool = False
) -> None:
    """Write the route in the format that the path's extension names.

    `gpx` applies to a .gpx file. With `semicolons`, a .csv file also has decimal commas.
    """
    path = Path(path)
    match path.suffix.lower():
        case ".gpx":
            write_gpx(route, path, gpx)
        case ".csv":
            write_csv(path, step_table(route), semicolons)
        case ".xlsx":
            write_route_workbook(route, path)
        case ".geojson":
            write_geojson(route, path)
        case ".gpkg":
            write_geopackage(route, path)
        case ".routeapp":
            save_project(route.project, route, path)
        case _:
            raise InputError(
                tr(
                    "{file}: end the name with one of {suffixes}.",
                    file=path.name,
                    suffixes=" ".join(EXTENSIONS),
                )
            )
