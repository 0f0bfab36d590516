"""Getting points into the project: from a list, which is previewed first, or from the map."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from routeapp.errors import InputError, NoSurroundingsError
from routeapp.formats.suffixes import LIST_SUFFIXES
from routeapp.gui.points.commands import take_in
from routeapp.gui.points.pending_import import ImportChoices, surroundings_for
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.widgets.ask import Ask, Role, file_kinds
from routeapp.project.map_points import SOURCE, points_from_map
from routeapp.project.points import Points, join_points
from routeapp.project.project import Project
from routeapp.runtime.progress import Watcher
from routeapp.streets.online.services import Services
from routeapp.streets.surroundings.model import Surroundings
from routeapp.words.quantities import counted


class PointImporter:
    def __init__(self, workspace: Workspace, ask: Ask) -> None:
        self._workspace, self._document, self._ask = workspace, workspace.document, ask

    def take(self, files: Sequence[Path], otherwise: Callable[[], None]) -> None:
        """Preview a dropped list. Only its content tells it from a district or a street table."""
        project = self._document.project
        # The parts of a Shapefile are often dropped together.
        lists = [file for file in files if file.name.lower().endswith(LIST_SUFFIXES)]
        if project is None or not lists:
            otherwise()
            return

        def arrive(reading: ImportChoices | None) -> None:
            if reading is None:
                otherwise()
                return
            self._workspace.point_import.start(reading)
            if len(lists) > 1:
                self._workspace.messages.warn(
                    f"Only {lists[0].name} was read. Drop the other files after it, one by one."
                )

        work = partial(_read_if_points, lists[0], project)
        self._workspace.operation.start(f"Reading {lists[0].name}", work, arrive)

    def choose_file(self) -> None:
        file = self._ask.file_to_open("Import points", file_kinds("Lists of points", LIST_SUFFIXES))
        if file and (project := self._document.project):
            work, show = partial(_read, file, project), self._workspace.point_import.start
            self._workspace.operation.start(f"Reading {file.name}", work, show)

    def download_surroundings(self) -> None:
        """For the list that is being previewed."""
        workspace = self._workspace
        if project := self._document.project:
            work = partial(surroundings_for, project, services=workspace.preferences.services)
            title = "Downloading the map's addresses"
            workspace.operation.start(title, work, workspace.point_import.set_surroundings)

    def from_map(self) -> None:
        """The map's earlier points always go, so that no home is counted twice."""
        if (project := self._document.project) is None:
            return
        answer = "Replace"
        if others := int((project.points.source != SOURCE).sum()):
            answer = self._ask.choice(
                f"Add the map's points to the {counted(others, 'point')} that you have?",
                "A home that is both in your list and on the map would then count twice.",
                {
                    "Add": Role.AcceptRole,
                    "Replace": Role.DestructiveRole,
                    "Cancel": Role.RejectRole,
                },
            )
        if answer in ("Add", "Replace"):
            self._take_from_map(keep_others=answer == "Add")

    def _take_from_map(self, keep_others: bool) -> None:
        workspace, project = self._workspace, self._document.project
        if project is None:
            return

        def arrive(found: tuple[Points, Surroundings]) -> None:
            now, (points, surroundings) = self._document.project, found
            if now and now.points is not project.points:  # They were edited meanwhile.
                self._take_from_map(keep_others)
                return
            workspace.display.show_points(True)
            self._document.do(take_in("Take the map's points", points, surroundings))
            taken = counted(int((points.source == SOURCE).sum()), "point")
            news = " ".join([f"Took {taken} from the map.", *surroundings.warnings])
            workspace.messages.tell(news, lasting=bool(surroundings.warnings))

        work = partial(_from_map, project, keep_others, workspace.preferences.services)
        workspace.operation.start("Taking the map's addresses and containers", work, arrive)


def _read_if_points(file: Path, project: Project, watcher: Watcher) -> ImportChoices | None:
    from routeapp.gui.app import backend

    return _read(file, project, watcher) if backend.looks_like_points(file) else None


def _read(file: Path, project: Project, watcher: Watcher) -> ImportChoices:
    from routeapp.gui.app import backend

    watcher.report("Reading the list")
    raw = backend.read_list(file)
    watcher.check()
    if project.surroundings != Surroundings():
        return ImportChoices(raw, project.surroundings)
    try:
        return ImportChoices(raw, surroundings_for(project, watcher))
    except NoSurroundingsError as error:
        return ImportChoices(raw, Surroundings(), lacking=error.with_traceback(None))


def _from_map(
    project: Project, keep_others: bool, services: Services, watcher: Watcher
) -> tuple[Points, Surroundings]:
    surroundings = surroundings_for(project, watcher, services)
    found = points_from_map(surroundings)
    if not len(found):
        raise InputError("This map has no addresses, homes or containers. Import a list instead.")
    others = project.points.subset((project.points.source != SOURCE) & keep_others)
    return join_points([others, found]), surroundings
