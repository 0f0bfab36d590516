"""Getting points into the project: from a list, which is previewed first, or from the map."""

from functools import partial
from pathlib import Path

from routeapp.errors import InputError, NoSurroundingsError
from routeapp.formats.suffixes import LIST_SUFFIXES
from routeapp.gui.points.pending_import import ImportChoices, surroundings_for
from routeapp.gui.points.replacement import Replacement
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.widgets.ask import Ask, Role, file_kinds
from routeapp.project.map_points import points_from_map
from routeapp.project.points import FROM_THE_MAP, join_points
from routeapp.project.project import Project
from routeapp.runtime.progress import Watcher
from routeapp.streets.online.services import Services
from routeapp.streets.surroundings.model import Surroundings
from routeapp.words import Message, in_words, tr, tr_plural

LOSSES_NAMED = 8


class PointImporter:
    def __init__(self, workspace: Workspace, ask: Ask) -> None:
        self._workspace, self._document, self._ask = workspace, workspace.document, ask

    def choose_file(self) -> None:
        kinds = file_kinds(tr("Lists of points"), LIST_SUFFIXES)
        if file := self._ask.file_to_open(tr("Import points"), kinds):
            self.read_file(file)

    def read_file(self, file: Path, came_with_others: bool = False) -> None:
        """Read a list on a worker, and show its preview."""
        workspace, project = self._workspace, self._document.project
        if project is None:
            workspace.messages.warn(tr("Open a map first; this file adds to one."))
            return

        def arrive(choices: ImportChoices) -> None:
            workspace.point_import.start(choices)
            if came_with_others:
                workspace.messages.warn(
                    tr(
                        "Only {name} was read. Drop the other files after it, one by one.",
                        name=file.name,
                    )
                )

        title = tr("Reading {name}", name=file.name)
        workspace.operation.start(title, partial(_read, file, project), arrive)

    def download_surroundings(self) -> None:
        """Download the map's addresses and footpaths, for the list that is being previewed."""
        workspace = self._workspace
        if project := self._document.project:
            work = partial(surroundings_for, project, services=workspace.preferences.services)
            title = tr("Downloading the map's addresses")
            workspace.operation.start(title, work, workspace.point_import.set_surroundings)

    def from_map(self) -> None:
        """Take the map's own points. Those taken earlier go, so that no home is counted twice."""
        if (project := self._document.project) is None:
            return
        answer = Role.DestructiveRole
        if others := int((project.points.source != FROM_THE_MAP).sum()):
            answer = self._ask.question(
                tr_plural(
                    "Add the map's points to the {count:,} point that you have?",
                    "Add the map's points to the {count:,} points that you have?",
                    count=others,
                ),
                tr("A home that is both in your list and on the map would then count twice."),
                {
                    Role.AcceptRole: tr("Add"),
                    Role.DestructiveRole: tr("Replace"),
                    Role.RejectRole: tr("Cancel"),
                },
            )
        if answer != Role.RejectRole:
            self._take_from_map(keep_others=answer == Role.AcceptRole)

    def _take_from_map(self, keep_others: bool) -> None:
        workspace, project = self._workspace, self._document.project
        if project is None:
            return

        def arrive(found: tuple[Replacement, Surroundings]) -> None:
            replacement, surroundings = found
            if (now := self._document.project) and not replacement.holds_for(now):
                self._take_from_map(keep_others)  # The project was edited meanwhile.
                return
            if not self._may_lose(replacement):
                return
            workspace.display.show_points(True)
            self._document.do(replacement.command(tr("Take the map's points"), surroundings))
            taken = tr_plural(
                "Took {count:,} point from the map.",
                "Took {count:,} points from the map.",
                count=int((replacement.points.source == FROM_THE_MAP).sum()),
            )
            news = " ".join([taken, *map(in_words, surroundings.warnings)])
            workspace.messages.tell(news, lasting=bool(surroundings.warnings))

        work = partial(_from_map, project, keep_others, workspace.preferences.services)
        workspace.operation.start(tr("Taking the map's addresses and containers"), work, arrive)

    def _may_lose(self, replacement: Replacement) -> bool:
        """Ask before choices by hand or locks are lost."""
        if not (lost := replacement.lost_lines(LOSSES_NAMED)):
            return True
        # They name the user's own points and rounds, which only the question shows as plain text.
        question = "\n".join([*lost, "", tr("Take the map's points all the same?")])
        answers = {Role.DestructiveRole: tr("Replace"), Role.RejectRole: tr("Cancel")}
        detail = " ".join(replacement.kept_lines())
        return self._ask.question(question, detail, answers) == Role.DestructiveRole


def _read(file: Path, project: Project, watcher: Watcher) -> ImportChoices:
    from routeapp.gui.app import backend

    watcher.report(Message("reading-list"))
    raw = backend.read_list(file)
    watcher.check()
    if project.surroundings != Surroundings():
        return ImportChoices(raw, project.surroundings)
    try:
        return ImportChoices(raw, surroundings_for(project, watcher))
    except NoSurroundingsError as error:
        return ImportChoices(raw, Surroundings(), surroundings_error=error.with_traceback(None))


def _from_map(
    project: Project, keep_others: bool, services: Services, watcher: Watcher
) -> tuple[Replacement, Surroundings]:
    surroundings = surroundings_for(project, watcher, services)
    found = points_from_map(surroundings)
    if not len(found):
        raise InputError(
            tr("This map has no addresses, homes or containers. Import a list instead.")
        )
    others = project.points.subset((project.points.source != FROM_THE_MAP) & keep_others)
    return Replacement.of(project, join_points([others, found])), surroundings
