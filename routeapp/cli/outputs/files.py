"""Writes a route's files in the forms that the options ask for."""

from argparse import Namespace
from pathlib import Path
from typing import NamedTuple

from routeapp.cli.outputs.terminal import say
from routeapp.errors import InputError
from routeapp.formats.suffixes import PICTURE_SUFFIXES
from routeapp.formats.writing.export import EXTENSIONS, export_route
from routeapp.formats.writing.gpx.options import GpxOptions
from routeapp.formats.writing.safe_folders import require_writable_folder
from routeapp.formats.writing.sheet_kinds import SheetKind
from routeapp.route.route import Route
from routeapp.runtime.progress import Watcher
from routeapp.words import (
    tr,
)


class OutputOptions(NamedTuple):
    """The forms in which the files are to be written."""

    gpx: GpxOptions
    sheet: SheetKind
    semicolons: bool

    @classmethod
    def of(cls, arguments: Namespace) -> "OutputOptions":
        gpx = GpxOptions(arguments.gpx_legs, arguments.gpx_max_points, arguments.gpx_for)
        return cls(gpx, arguments.sheet, arguments.csv_semicolons)


def require_out(path: Path, option: str = "--out") -> None:
    """Raise `InputError` unless a route can be written in the format that the suffix asks for."""
    if path.suffix.lower() not in (known := (*EXTENSIONS, *PICTURE_SUFFIXES)):
        raise InputError(
            tr(
                "{option} {path}: end the name with one of {suffixes}.",
                option=option,
                path=path,
                suffixes=" ".join(known),
            )
        )
    if path.suffix.lower() in PICTURE_SUFFIXES:
        _require_drawing(path)


def require_out_folder(folder: Path) -> None:
    _require_drawing(folder)
    require_writable_folder(folder)


def _require_drawing(path: Path) -> None:
    from routeapp.gui.app.launch import missing_libraries

    if advice := missing_libraries(windowed=False):
        raise InputError(tr("{path} cannot be drawn. {advice}", path=path, advice=advice))


def write_route(route: Route, path: Path, forms: OutputOptions) -> None:
    if path.suffix.lower() in PICTURE_SUFFIXES:
        from routeapp.gui.printing.export import export_picture

        export_picture(route, path, kind=forms.sheet)
        return
    export_route(route, path, forms.gpx, forms.semicolons)
    if path.suffix.lower() == ".gpx" and forms.gpx.navigator == "osmand" and route.shifts[1:]:
        say(
            tr(
                "{path} has all the rounds one after another. --out-folder gives each its own "
                "file.",
                path=path,
            )
        )


def write_folder(route: Route, folder: Path, forms: OutputOptions, watcher: Watcher) -> None:
    from routeapp.gui.printing.folder import export_folder

    export_folder(route, folder, watcher, forms.sheet, forms.gpx)
