"""Writing the route, the street table or the point table to a file for someone else."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from routeapp.formats.suffixes import PICTURE_SUFFIXES
from routeapp.formats.writing.gpx.options import WHOLE, GpxOptions
from routeapp.formats.writing.sheet_kinds import SheetKind
from routeapp.gui.app.workers import Task
from routeapp.gui.exporting.folder_dialog import FolderDialog
from routeapp.gui.exporting.gpx_dialog import GpxDialog
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.widgets.ask import Ask, Role
from routeapp.planning.time_limit import LARGE_MAP_STREETS
from routeapp.project.project import Project
from routeapp.route.reports.far_from_bound import far_from_bound
from routeapp.route.reports.guarantee import guarantee
from routeapp.route.route import Route
from routeapp.runtime.progress import Watcher
from routeapp.words import in_words, tr, tr_plural


class Exporting:
    def __init__(self, workspace: Workspace, ask: Ask) -> None:
        self._workspace, self._document, self._ask = workspace, workspace.document, ask

    def route(self, kind: str) -> None:
        """Ask how and where to export the route, and write it. `kind` is a key of `EXPORTS`."""
        if not self._is_confirmed() or (route := self._current_route()) is None:
            return
        if kind == ".gpx":
            gpx_dialog = GpxDialog(self._ask.window, has_rounds=len(route.shifts) > 1)
            gpx_dialog.chosen.connect(partial(self._file, kind))
            gpx_dialog.open()
        elif kind == "folder":
            folder_dialog = FolderDialog(self._ask.window, len(route.shifts))
            folder_dialog.chosen.connect(self._folder)
            folder_dialog.open()
        elif kind == "compact":
            self._picture(".pdf", "compact")
        elif kind in PICTURE_SUFFIXES:
            self._picture(kind, "full")
        else:
            self._file(kind, WHOLE)

    def street_table(self) -> None:
        document = self._document
        stem = tr("{project} streets", project=document.title)
        path, semicolons = self._ask.csv_to_write(tr("Export the streets"), stem)
        if path and document.project:
            work = partial(_write_streets, document.project, document.route, path, semicolons)
            self._write(path, work)

    def point_table(self) -> None:
        if not self._is_confirmed():
            return
        stem = tr("{project} points", project=self._document.title)
        path, semicolons = self._ask.csv_to_write(tr("Export the points"), stem)
        if path and (route := self._current_route()):
            self._write(path, partial(_write_points, route, path, semicolons))

    def _is_confirmed(self) -> bool:
        """Ask about whatever is doubtful in the route, and tell whether to export it anyway."""
        return self._confirms_violations() and self._confirms_large_gap()

    def _confirms_violations(self) -> bool:
        """Ask whether to export a route that breaks a rule or a limit. Any other passes."""
        route = self._document.route
        if route is None or not route.violations:
            return True
        question = tr_plural(
            "This route breaks {count:,} rule. Export it?",
            "This route breaks {count:,} rules. Export it?",
            count=len(route.violations),
        )
        return self._confirms(question, tr("Notices says which, and where."))

    def _confirms_large_gap(self) -> bool:
        """Ask whether to export a large map's route that is far from its bound. Any other passes.

        On a smaller map, the warning in the summary is enough.
        """
        route = self._document.route
        if route is None or len(route.project.network.streets) <= LARGE_MAP_STREETS:
            return True
        if (notice := far_from_bound(route)) is None:
            return True
        if self._workspace.planner.busy:
            detail = tr(
                "{guarantee:capital}. The search is still improving it.", guarantee=guarantee(route)
            )
        else:
            detail = in_words(notice.text)
        question = tr("This route may be much dearer than the best one. Export it?")
        return self._confirms(question, detail)

    def _confirms(self, question: str, detail: str) -> bool:
        refusal = tr("Wait") if self._workspace.planner.busy else tr("Cancel")
        answers = {Role.AcceptRole: tr("Export"), Role.RejectRole: refusal}
        return self._ask.question(question, detail, answers) == Role.AcceptRole

    def _current_route(self) -> Route | None:
        """Return the route, or warn that the project has changed and return None.

        Call it only after the file dialog, during which a better route or other input may come.
        """
        if (route := self._document.route) is None:
            self._workspace.messages.warn(
                tr("The project has changed. Export once it is planned again.")
            )
        elif (project := self._document.project) and project.today != route.project.today:
            return replace(route, project=project)  # A new baseline does not outdate a route.
        return route

    def _file(self, suffix: str, gpx: GpxOptions) -> None:
        stem, semicolons = tr("{project} route", project=self._document.title), False
        if suffix == ".csv":
            path, semicolons = self._ask.csv_to_write(tr("Export the route"), stem)
        else:
            path = self._ask.file_to_write(tr("Export the route"), stem, suffix)
        if path and (route := self._current_route()):
            self._write(path, partial(_write_route, route, path, gpx, semicolons))

    def _picture(self, suffix: str, sheet: SheetKind) -> None:
        if sheet == "compact":
            stem = tr("{project} route, compact", project=self._document.title)
        else:
            stem = tr("{project} route", project=self._document.title)
        path = self._ask.file_to_write(tr("Export the route"), stem, suffix)
        if path and (route := self._current_route()):
            self._print(path, partial(_write_picture, route, path, sheet))

    def _folder(self, sheet: SheetKind, gpx: GpxOptions) -> None:
        stem = tr("Rounds of {project}", project=self._document.title)
        folder = self._ask.folder_to_write(tr("Where to put the folder of rounds"), stem)
        if folder and (route := self._current_route()):
            self._print(folder, partial(_write_folder, route, folder, sheet, gpx))

    def _print(self, path: Path, work: Callable[[Watcher], None]) -> None:
        """Run work that paints a sheet or a picture, with progress and a way to stop it."""
        self._workspace.printing.start(
            tr("Writing {file}", file=path.name), work, partial(self._done, path)
        )

    def _write(self, path: Path, work: Callable[[Task], None]) -> None:
        """Run work that writes a file on a worker, which even closing the window waits for."""
        workers, messages = self._workspace.workers, self._workspace.messages
        messages.tell(tr("Writing {file}…", file=path.name), lasting=True)
        workers.start("write", work, partial(self._done, path), messages.fail, essential=True)

    def _done(self, path: Path, _result: None) -> None:
        self._workspace.preferences.change(has_exported=True)
        self._workspace.messages.tell(
            tr("Exported {file} to {folder}.", file=path.name, folder=path.parent)
        )


def _write_picture(route: Route, path: Path, sheet: SheetKind, watcher: Watcher) -> None:
    from routeapp.gui.app import backend

    backend.export_picture(route, path, watcher, sheet)


def _write_folder(
    route: Route, folder: Path, sheet: SheetKind, gpx: GpxOptions, watcher: Watcher
) -> None:
    from routeapp.gui.app import backend

    backend.export_folder(route, folder, watcher, sheet, gpx)


def _write_route(route: Route, path: Path, gpx: GpxOptions, semicolons: bool, _task: Task) -> None:
    from routeapp.gui.app import backend

    backend.export_route(route, path, gpx, semicolons)


def _write_points(route: Route, path: Path, semicolons: bool, _task: Task) -> None:
    from routeapp.gui.app import backend

    backend.export_point_table(route, path, semicolons)


def _write_streets(
    project: Project, route: Route | None, path: Path, semicolons: bool, _task: Task
) -> None:
    from routeapp.gui.app import backend

    backend.write_street_table(project, route, path, semicolons)
