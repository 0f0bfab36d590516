"""Adding to the open project: heights, a district, or edits from a spreadsheet."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from routeapp.gui.commands.change_map import set_district, set_heights
from routeapp.gui.commands.command import Command
from routeapp.gui.commands.edit_streets import import_edits
from routeapp.gui.flows.ask import Ask, file_kinds
from routeapp.gui.state.workspace import Workspace
from routeapp.progress import Watcher
from routeapp.project.project import UNEDITED, Project
from routeapp.streets.online.services import Services
from routeapp.streets.reading.unpacking import MAP_SUFFIXES
from routeapp.words import counted

HEIGHTS = (".tif", ".tiff", ".hgt", ".hgt.zip")
DISTRICTS = (".geojson", ".kml", ".kmz", ".gpkg", ".shp", ".zip")
TABLES = (".csv", ".tsv", ".xlsx")


class Imported(NamedTuple):
    command: Command
    news: str


class Importing:
    def __init__(self, workspace: Workspace, ask: Ask) -> None:
        self._workspace, self._document, self._ask = workspace, workspace.document, ask

    def take(self, files: Sequence[Path]) -> bool:
        """Add dropped files to the project, if they are of a kind that can be added."""
        first = files[0].name.lower()
        if first.endswith(HEIGHTS):
            self._start("Adding heights", partial(_heights, files))
        elif first.endswith(DISTRICTS) and not first.removesuffix(".zip").endswith(MAP_SUFFIXES):
            self._start("Reading the district", partial(_district, files[0]))
        elif first.endswith(TABLES):
            self._start("Reading the edits", partial(_edits, files[0]))
        else:
            return False
        return True

    def choose_heights(self) -> None:
        if files := self._ask.files_to_open("Add heights", file_kinds("GeoTIFF and SRTM", HEIGHTS)):
            self._start("Adding heights", partial(_heights, files))

    def download_heights(self) -> None:
        services = self._workspace.preferences.services
        self._start("Downloading heights", partial(_downloaded_heights, services))

    def choose_district(self) -> None:
        if file := self._ask.file_to_open(
            "Import the district", file_kinds("Districts", DISTRICTS)
        ):
            self._start("Reading the district", partial(_district, file))

    def choose_edits(self) -> None:
        if file := self._ask.file_to_open(
            "Import street edits", file_kinds("Street tables", TABLES)
        ):
            self._start("Reading the edits", partial(_edits, file))

    def use_area(self) -> None:
        self._document.do(set_district(self._document.area))
        self._document.set_area(None)

    def _start(self, title: str, read: Callable[[Project, Watcher], Imported]) -> None:
        """Opening another map cancels this operation, so its result is always for the open one."""
        if self._document.project is None:
            self._workspace.messages.warn("Open a map first; this file adds to one.")
        else:
            self._workspace.operation.start(
                title, partial(read, self._document.project), self._apply
            )

    def _apply(self, imported: Imported) -> None:
        self._document.do(imported.command)
        self._workspace.messages.tell(imported.news)


def _heights(files: Sequence[Path], project: Project, watcher: Watcher) -> Imported:
    from routeapp.gui import backend

    network = backend.add_heights(project.network, files, watcher)
    return Imported(set_heights(network), "Heights added.")


def _downloaded_heights(services: Services, project: Project, watcher: Watcher) -> Imported:
    from routeapp.gui import backend

    network = backend.download_heights(project.network, services, watcher)
    return Imported(set_heights(network), "Heights downloaded.")


def _district(file: Path, _project: Project, _watcher: Watcher) -> Imported:
    from routeapp.gui import backend

    return Imported(set_district(backend.read_district(file)), f"The district is now {file.name}.")


def _edits(file: Path, project: Project, _watcher: Watcher) -> Imported:
    from routeapp.gui import backend

    edits = backend.read_edits(file, project.network)
    changed = sum(edit != project.edits.get(key, UNEDITED) for key, edit in edits.items())
    return Imported(import_edits(edits), f"{file.name} changed {counted(changed, 'street')}.")
