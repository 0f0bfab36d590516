"""Writes a route's files in the forms that the options ask for."""

import os
from argparse import Namespace
from collections.abc import Iterable
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from routeapp.cli.outputs.terminal import say, warning
from routeapp.errors import InputError
from routeapp.formats.project_file import save_project
from routeapp.formats.suffixes import PICTURE_SUFFIXES, is_project_file
from routeapp.formats.writing.export import EXTENSIONS, export_route
from routeapp.formats.writing.gpx.options import GpxOptions
from routeapp.formats.writing.safe_files import ChangedOnDiskError, FileGuard
from routeapp.formats.writing.safe_folders import require_writable_folder
from routeapp.formats.writing.sheet_kinds import SheetKind
from routeapp.project.project import Project
from routeapp.route.route import Route
from routeapp.runtime.progress import Watcher
from routeapp.words import (
    tr,
)


class ProjectOutputs:
    """The project files that a run writes. One that changes during the run is not overwritten."""

    def __init__(self, paths: Iterable[Path]) -> None:
        """Note what the files hold now, which must be before the run opens its project."""
        self._guards = {path.resolve(): FileGuard.of(path) for path in paths}
        self._diverted: list[str] = []
        """A sentence for each project that had to go elsewhere."""

    def save(self, project: Project, route: Route | None, path: Path) -> Path:
        """Write a project to its file, or beside it if that has changed. Return where it is."""
        try:
            save_project(project, route, path, self._guards[path.resolve()])
        except ChangedOnDiskError:
            beside = _save_beside(project, route, path)
            sentence = tr(
                "{path} changed on disk during this run, and was not overwritten. "
                "This run's result is in {beside}.",
                path=path,
                beside=beside,
            )
            self._diverted.append(sentence)
            say(warning(sentence))  # At once, since a later output may yet fail.
            return beside
        return path

    def require_all_in_place(self) -> None:
        """Raise `InputError` if a project had to go elsewhere. Call it when all else is done."""
        if self._diverted:
            raise InputError(" ".join(self._diverted))


def _save_beside(project: Project, route: Route | None, path: Path) -> Path:
    """Write a project under the first free name such as 'town (2).routeapp', and return that."""
    numbers = count(2)
    while True:
        beside = path.with_stem(f"{path.stem} ({next(numbers)})")
        if not os.path.lexists(beside):
            with suppress(ChangedOnDiskError):  # Yet another run has just taken the name.
                save_project(project, route, beside, FileGuard(beside, digest=""))
                return beside


class OutputOptions(NamedTuple):
    """The forms in which the files are to be written."""

    gpx: GpxOptions
    sheet: SheetKind
    semicolons: bool
    projects: ProjectOutputs

    @classmethod
    def of(cls, arguments: Namespace) -> "OutputOptions":
        """Read the options. Call it before the project is opened, for `ProjectOutputs`."""
        gpx = GpxOptions(arguments.gpx_legs, arguments.gpx_max_points, arguments.gpx_for)
        given = vars(arguments)  # Only a review has the last two.
        paths = [*arguments.out, *given.get("catch_up", ()), given.get("collected")]
        projects = ProjectOutputs(path for path in paths if path and is_project_file(path))
        return cls(gpx, arguments.sheet, arguments.csv_semicolons, projects)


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
    if is_project_file(path):
        forms.projects.save(route.project, route, path)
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
