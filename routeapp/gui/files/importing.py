"""Adding to the open project: heights, a district, days by zone, or edits from a spreadsheet."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeAlias, TypeVar

import shapely

from routeapp.errors import InputError
from routeapp.formats.suffixes import HEIGHTS_SUFFIXES, TABLE_SUFFIXES, ZONE_SUFFIXES
from routeapp.gui.files.attribute_dialog import AttributeDialog
from routeapp.gui.files.heights_dialog import HeightsDialog
from routeapp.gui.files.zones_dialog import ZonesDialog
from routeapp.gui.state.command import Command
from routeapp.gui.state.map_commands import set_district, set_heights
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.streets.commands import import_edits
from routeapp.gui.week.commands import set_day_zones
from routeapp.gui.widgets.ask import Ask, file_kinds
from routeapp.project.project import UNEDITED, Project
from routeapp.runtime.progress import Watcher
from routeapp.streets.online.services import Services
from routeapp.words import in_words, tr, tr_plural

if TYPE_CHECKING:
    from routeapp.formats.reading.district import ZoneFile

T = TypeVar("T")
ReadZones: TypeAlias = Callable[[Path, str | None, Project], T]
"""Reads a file of zones on a worker, by the attribute that the planner has named, if any."""


class Imported(NamedTuple):
    """What a worker made of a file: the command that adds it, and what to tell of that."""

    command: Command
    news: str
    notes: Sequence[str] = ()
    """What was skipped or converted. They stay in view until they are dismissed."""


class UnclearAttribute(NamedTuple):
    """A file of zones in which the planner must say which attribute is meant."""

    problem: str
    examples: dict[str, str]
    """A value of each of the file's attributes."""


class Importing:
    def __init__(self, workspace: Workspace, ask: Ask) -> None:
        self._workspace, self._document, self._ask = workspace, workspace.document, ask

    def choose_heights(self) -> None:
        if files := self._elevation_files():
            self.add_heights(files)

    def choose_heights_as(self) -> None:
        """Add heights from files whose unit or coordinate system the planner must state."""
        if files := self._elevation_files():
            dialog = HeightsDialog(self._ask.window, [file.name for file in files])
            dialog.chosen.connect(partial(self.add_heights, files))
            dialog.open()

    def _elevation_files(self) -> list[Path]:
        kinds = file_kinds(tr("GeoTIFF, ASCII grids and SRTM"), HEIGHTS_SUFFIXES)
        return self._ask.files_to_open(tr("Add heights"), kinds)

    def add_heights(self, files: Sequence[Path], unit: str = "", crs: str = "") -> None:
        self._start(tr("Adding heights"), partial(_heights, files, unit, crs))

    def download_heights(self) -> None:
        services = self._workspace.preferences.services
        self._start(tr("Downloading heights"), partial(_downloaded_heights, services))

    def choose_district(self) -> None:
        kinds = file_kinds(tr("Districts"), (*ZONE_SUFFIXES, ".json"))
        if file := self._ask.file_to_open(tr("Import the district"), kinds):
            self.read_district(file)

    def choose_day_zones(self) -> None:
        self.choose_zones(
            title=tr("Take days from zones"),
            question=tr("Which attribute holds the days?"),
            read=_day_zones,
            on_done=self._apply,
        )

    def choose_zones(
        self, title: str, question: str, read: ReadZones[T], on_done: Callable[[T], None]
    ) -> None:
        """Ask for a file of zones, and read it. Ask the `question` if an attribute is unclear."""
        file = self._ask.file_to_open(title, file_kinds(tr("Zones"), (*ZONE_SUFFIXES, ".json")))
        if file is None:
            return

        def start(attribute: str | None) -> None:
            self._run(tr("Reading the zones"), partial(_zones_by, read, file, attribute), arrive)

        def arrive(result: T | UnclearAttribute) -> None:
            if isinstance(result, UnclearAttribute):
                dialog = AttributeDialog(
                    self._ask.window, question, result.problem, result.examples
                )
                dialog.chosen.connect(start)
                dialog.open()
            else:
                on_done(result)

        start(None)

    def choose_edits(self) -> None:
        kinds = file_kinds(tr("Street tables"), TABLE_SUFFIXES)
        if file := self._ask.file_to_open(tr("Import street edits"), kinds):
            self.read_edits(file)

    def read_edits(self, file: Path) -> None:
        self._start(tr("Reading the edits"), partial(_edits, file))

    def use_area(self) -> None:
        """Make the area that is drawn on the map the district."""
        self._document.do(set_district(self._document.area))
        self._document.set_area(None)

    def read_district(self, file: Path) -> None:
        self._run(tr("Reading the district"), partial(_zones, file), self._choose_zones)

    def _choose_zones(self, file: "ZoneFile") -> None:
        def use(indices: Sequence[int]) -> None:
            names = [file.zones[index].name for index in indices]
            self._start(tr("Setting the district"), partial(_district, file, names))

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
        """Run `read` on a worker, and again if the streets change before it ends.

        Opening another map cancels the operation, so its result is always for the open one.
        """
        project, streets = self._document.project, self._document.streets

        def arrive(result: T) -> None:
            if self._document.streets is streets:
                on_done(result)
            else:  # A road has been drawn or deleted meanwhile.
                self._run(title, read, on_done)

        if project is None:
            self._workspace.messages.warn(tr("Open a map first; this file adds to one."))
        else:
            self._workspace.operation.start(title, partial(read, project), arrive)

    def _apply(self, imported: Imported) -> None:
        self._document.do(imported.command)
        self._workspace.messages.tell(
            " ".join([imported.news, *map(in_words, imported.notes)]), lasting=bool(imported.notes)
        )


def _heights(
    files: Sequence[Path], unit: str, crs: str, project: Project, watcher: Watcher
) -> Imported:
    from routeapp.gui.app import backend

    network = backend.add_heights(project.network, files, watcher, unit=unit, crs=crs)
    return Imported(set_heights(network), tr("Heights added."))


def _downloaded_heights(services: Services, project: Project, watcher: Watcher) -> Imported:
    from routeapp.gui.app import backend

    network = backend.download_heights(project.network, services, watcher)
    return Imported(set_heights(network), tr("Heights downloaded."))


def _zones(file: Path, _project: Project, _watcher: Watcher) -> "ZoneFile":
    from routeapp.gui.app import backend

    return backend.read_zones(file)


def _district(
    file: "ZoneFile", names: Sequence[str], _project: Project, _watcher: Watcher
) -> Imported:
    is_whole_file = len(names) == len(file.zones)
    if is_whole_file:
        news = tr("The district is now {name}.", name=file.name)
    elif len(names) == 1:
        news = tr("The district is now “{zone}” of {name}.", zone=names[0], name=file.name)
    else:
        news = tr_plural(
            "The district is now {count:,} zone of {name}.",
            "The district is now {count:,} zones of {name}.",
            count=len(names),
            name=file.name,
        )
    area = file.area() if is_whole_file else file.area(names)
    return Imported(set_district(area), f"{news} {file.warning}".strip())


def _zones_by(
    read: ReadZones[T], file: Path, attribute: str | None, project: Project, _watcher: Watcher
) -> T | UnclearAttribute:
    from routeapp.gui.app import backend

    zones, network = backend.read_zones(file).zones, project.network
    parts = [part for zone in zones for part in zone.parts]
    try:
        found = read(file, attribute, project)
    except InputError as error:
        examples = {key: text for part in parts for key, text in part.attributes.items() if text}
        if attribute or not examples:
            raise
        return UnclearAttribute(str(error), examples)
    if not any(shapely.intersects_xy(part.area, network.lon, network.lat).any() for part in parts):
        raise InputError(tr("None of the zones of {name} lies on this map.", name=file.name))
    return found


def _day_zones(file: Path, attribute: str | None, project: Project) -> Imported:
    from routeapp.gui.app import backend

    notes: list[str] = []
    zones = backend.read_day_zones(file, attribute, notes.append)
    command = set_day_zones(zones)
    days = command.apply(project).settings.fleet.days
    news = tr_plural(
        "{name} fixes the days of {count:,} zone.",
        "{name} fixes the days of {count:,} zones.",
        count=len(zones),
        name=file.name,
    )
    if days > project.settings.fleet.days:
        longer = tr_plural(
            "The week now has {count} day.", "The week now has {count} days.", count=days
        )
        news = f"{news} {longer}"
    return Imported(command, news, notes)


def _edits(file: Path, project: Project, _watcher: Watcher) -> Imported:
    from routeapp.gui.app import backend

    notes: list[str] = []
    edits = backend.read_edits(file, project.network, notes.append)
    changed = sum(edit != project.edits.get(key, UNEDITED) for key, edit in edits.items())
    news = tr_plural(
        "{name} changed {count:,} street.",
        "{name} changed {count:,} streets.",
        count=changed,
        name=file.name,
    )
    return Imported(import_edits(edits), news, notes)
