"""Adding to the open project: heights, a district, days by zone, or edits from a spreadsheet."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeVar

import shapely

from routeapp.errors import InputError
from routeapp.formats.suffixes import TABLE_SUFFIXES
from routeapp.gui.files.attribute_dialog import AttributeDialog
from routeapp.gui.files.heights_dialog import HeightsDialog
from routeapp.gui.files.zones_dialog import ZonesDialog
from routeapp.gui.state.command import Command
from routeapp.gui.state.map_commands import set_district, set_heights
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.streets.commands import import_edits
from routeapp.gui.week.commands import set_day_zones
from routeapp.gui.widgets.ask import Ask, file_kinds
from routeapp.intake.decoding import glimpse
from routeapp.project.project import UNEDITED, Project
from routeapp.runtime.progress import Watcher
from routeapp.streets.online.services import Services
from routeapp.streets.reading.unpacking import MAP_SUFFIXES
from routeapp.words.quantities import counted

if TYPE_CHECKING:
    from routeapp.formats.reading.district import ZoneFile

T = TypeVar("T")
HEIGHTS = (".tif", ".tiff", ".asc", ".hgt", ".hgt.zip", ".hgt.gz")
_BESIDE_HEIGHTS = (".prj", ".tfw", ".aux.xml")
DISTRICTS = (".geojson", ".kml", ".kmz", ".gpkg", ".shp", ".zip")
_MARKS_OF_SHAPES = ('"esriGeometry', '"rings"', '"paths"', '"FeatureCollection"', '"coordinates"')
_HEAD_BYTES = 1 << 16


class Imported(NamedTuple):
    command: Command
    news: str
    notes: Sequence[str] = ()
    """What was skipped or converted. They stay in view until they are dismissed."""


class UnclearDays(NamedTuple):
    problem: str
    examples: dict[str, str]
    """A value of each of the file's attributes."""


class Importing:
    def __init__(self, workspace: Workspace, ask: Ask) -> None:
        self._workspace, self._document, self._ask = workspace, workspace.document, ask

    def take(self, files: Sequence[Path]) -> bool:
        """Add dropped files to the project, if they are of a kind that can be added."""
        first = files[0].name.lower()
        rasters = [file for file in files if not file.name.lower().endswith(_BESIDE_HEIGHTS)]
        if rasters and rasters[0].name.lower().endswith(HEIGHTS):
            self._add_heights(rasters)
        elif _is_district(files[0]):
            self._read_district(files[0])
        elif first.endswith(TABLE_SUFFIXES):
            self._start("Reading the edits", partial(_edits, files[0]))
        else:
            return False
        return True

    def choose_heights(self) -> None:
        if files := self._elevation_files():
            self._add_heights(files)

    def choose_heights_as(self) -> None:
        if files := self._elevation_files():
            names = files[0].name if len(files) == 1 else f"these {len(files):,} files"
            dialog = HeightsDialog(self._ask.window, names)
            dialog.chosen.connect(partial(self._add_heights, files))
            dialog.open()

    def _elevation_files(self) -> list[Path]:
        kinds = file_kinds("GeoTIFF, ASCII grids and SRTM", HEIGHTS)
        return self._ask.files_to_open("Add heights", kinds)

    def _add_heights(self, files: Sequence[Path], unit: str = "", crs: str = "") -> None:
        self._start("Adding heights", partial(_heights, files, unit, crs))

    def download_heights(self) -> None:
        services = self._workspace.preferences.services
        self._start("Downloading heights", partial(_downloaded_heights, services))

    def choose_district(self) -> None:
        kinds = file_kinds("Districts", (*DISTRICTS, ".json"))
        if file := self._ask.file_to_open("Import the district", kinds):
            self._read_district(file)

    def choose_day_zones(self) -> None:
        kinds = file_kinds("Zones", (*DISTRICTS, ".json"))
        if file := self._ask.file_to_open("Take days from zones", kinds):
            self._read_day_zones(file, None)

    def _read_day_zones(self, file: Path, attribute: str | None) -> None:
        def arrive(result: Imported | UnclearDays) -> None:
            if isinstance(result, Imported):
                self._apply(result)
            else:
                dialog = AttributeDialog(self._ask.window, result.problem, result.examples)
                dialog.chosen.connect(partial(self._read_day_zones, file))
                dialog.open()

        self._run("Reading the zones", partial(_day_zones, file, attribute), arrive)

    def choose_edits(self) -> None:
        if file := self._ask.file_to_open(
            "Import street edits", file_kinds("Street tables", TABLE_SUFFIXES)
        ):
            self._start("Reading the edits", partial(_edits, file))

    def use_area(self) -> None:
        self._document.do(set_district(self._document.area))
        self._document.set_area(None)

    def _read_district(self, file: Path) -> None:
        self._run("Reading the district", partial(_zones, file), self._choose_zones)

    def _choose_zones(self, file: "ZoneFile") -> None:
        def use(indices: Sequence[int]) -> None:
            names = [file.zones[index].name for index in indices]
            self._start("Setting the district", partial(_district, file, names))

        if len(file.zones) == 1:
            use([0])
        else:
            dialog = ZonesDialog(self._ask.window, file.name, [zone.label for zone in file.zones])
            dialog.chosen.connect(use)
            dialog.open()

    def _start(self, title: str, read: Callable[[Project, Watcher], Imported]) -> None:
        self._run(title, read, self._apply)

    def _run(
        self, title: str, read: Callable[[Project, Watcher], T], on_done: Callable[[T], None]
    ) -> None:
        """Opening another map cancels this operation, so its result is always for the open one."""
        project, streets = self._document.project, self._document.streets

        def arrive(result: T) -> None:
            if self._document.streets is streets:
                on_done(result)
            else:  # A road has been drawn or deleted meanwhile.
                self._run(title, read, on_done)

        if project is None:
            self._workspace.messages.warn("Open a map first; this file adds to one.")
        else:
            self._workspace.operation.start(title, partial(read, project), arrive)

    def _apply(self, imported: Imported) -> None:
        self._document.do(imported.command)
        self._workspace.messages.tell(
            " ".join([imported.news, *imported.notes]), lasting=bool(imported.notes)
        )


def _heights(
    files: Sequence[Path], unit: str, crs: str, project: Project, watcher: Watcher
) -> Imported:
    from routeapp.gui.app import backend

    network = backend.add_heights(project.network, files, watcher, unit=unit, crs=crs)
    return Imported(set_heights(network), "Heights added.")


def _downloaded_heights(services: Services, project: Project, watcher: Watcher) -> Imported:
    from routeapp.gui.app import backend

    network = backend.download_heights(project.network, services, watcher)
    return Imported(set_heights(network), "Heights downloaded.")


def _is_district(file: Path) -> bool:
    """A .json file may hold a map or shapes, and only its first lines tell which."""
    name = file.name.lower()
    if not name.endswith(".json"):
        return name.endswith(DISTRICTS) and not name.removesuffix(".zip").endswith(MAP_SUFFIXES)
    try:
        with file.open("rb") as stream:
            head = glimpse(stream.read(_HEAD_BYTES))
    except OSError:
        return False  # Opening it as a map reports the cause.
    return '"elements"' not in head and any(mark in head for mark in _MARKS_OF_SHAPES)


def _zones(file: Path, _project: Project, _watcher: Watcher) -> "ZoneFile":
    from routeapp.gui.app import backend

    return backend.read_zones(file)


def _district(
    file: "ZoneFile", names: Sequence[str], _project: Project, _watcher: Watcher
) -> Imported:
    if len(names) == len(file.zones):
        area, what = file.area(), file.name
    else:
        zones = f"“{names[0]}”" if len(names) == 1 else counted(len(names), "zone")
        area, what = file.area(names), f"{zones} of {file.name}"
    return Imported(set_district(area), f"The district is now {what}. {file.warning}".strip())


def _day_zones(
    file: Path, attribute: str | None, project: Project, _watcher: Watcher
) -> Imported | UnclearDays:
    from routeapp.gui.app import backend

    notes: list[str] = []
    try:
        zones = backend.read_day_zones(file, attribute, notes.append)
    except InputError as error:
        parts = (part for zone in backend.read_zones(file).zones for part in zone.parts)
        examples = {key: text for part in parts for key, text in part.attributes.items() if text}
        if attribute or not examples:
            raise
        return UnclearDays(str(error), examples)
    network = project.network
    if not any(shapely.intersects_xy(zone.area, network.lon, network.lat).any() for zone in zones):
        raise InputError(f"None of the zones of {file.name} lies on this map.")
    command = set_day_zones(zones)
    days = command.apply(project).settings.fleet.days
    longer = f" The week now has {days} days." * (days > project.settings.fleet.days)
    return Imported(
        command, f"{file.name} fixes the days of {counted(len(zones), 'zone')}.{longer}", notes
    )


def _edits(file: Path, project: Project, _watcher: Watcher) -> Imported:
    from routeapp.gui.app import backend

    notes: list[str] = []
    edits = backend.read_edits(file, project.network, notes.append)
    changed = sum(edit != project.edits.get(key, UNEDITED) for key, edit in edits.items())
    return Imported(
        import_edits(edits), f"{file.name} changed {counted(changed, 'street')}.", notes
    )
