"""A list of points between being read and being accepted. The project knows nothing of it yet."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, TypeVar

import numpy as np
from PySide6.QtCore import QObject, Signal

from routeapp.errors import InputError, NoSurroundingsError
from routeapp.gui.app.workers import LatestTaskRunner, Task, Workers
from routeapp.gui.map.shapes.points import PointShapes
from routeapp.gui.map.shapes.streets import StreetShapes
from routeapp.gui.points.commands import replace_points
from routeapp.gui.points.replacement import Replacement
from routeapp.gui.state.command import Command
from routeapp.gui.state.display import Display
from routeapp.gui.state.document import Document
from routeapp.gui.state.messages import StatusMessages
from routeapp.project.points import Points, join_points
from routeapp.project.project import Project
from routeapp.runtime.progress import Watcher
from routeapp.streets.online.services import Services
from routeapp.streets.surroundings.model import Surroundings
from routeapp.words import tr, tr_plural

if TYPE_CHECKING:
    from routeapp.formats.reading.points.raw_list import RawList
    from routeapp.formats.reading.points.recognition import ColumnChoice
    from routeapp.formats.reading.points.report import PointsReport

T = TypeVar("T")
MAP_MARGIN = 400.0
"""In world units: metres at the equator."""


@dataclass(frozen=True, eq=False)
class ImportChoices:
    """A list, and how the planner wants it read."""

    raw: "RawList"
    surroundings: Surroundings
    surroundings_error: NoSurroundingsError | None = None
    """Why the map's addresses and footpaths are not at hand."""
    overrides: tuple[tuple[str, str], ...] = ()
    """The planner's choices of a header for a name, in the order in which they were made."""
    crs: str = ""


@dataclass(frozen=True, eq=False)
class Preview:
    """What some `ImportChoices` give: points and their report, or else an error."""

    choices: ImportChoices
    choice: "ColumnChoice"
    shapes: PointShapes | None = None
    report: "PointsReport | None" = None
    off_the_map: int = 0
    """How many of the points lie beyond all the map's streets."""
    replacement: Replacement | None = None
    """What they would do in place of the project's own points."""
    error: str = ""
    needs_crs: bool = False
    needs_columns: bool = False


class PointImport(QObject):
    changed = Signal()

    def __init__(
        self, document: Document, display: Display, workers: Workers, messages: StatusMessages
    ) -> None:
        super().__init__(document)
        self.choices: ImportChoices | None = None
        """None unless a list is being previewed."""
        self.preview: Preview | None = None
        """The newest, which may be for earlier choices."""
        self.busy = False
        self._document, self._display, self._messages = document, display, messages
        self._runner = LatestTaskRunner(workers, "points")
        document.opened.connect(self.cancel)
        document.project_changed.connect(self._follow_project)

    def start(self, choices: ImportChoices) -> None:
        self.preview = None
        self._convert(choices)

    def choose(self, name: str, header: str) -> None:
        """Take the column under `header` for `name`. An empty header means that none holds it."""
        if self.choices:
            overrides = (*self.choices.overrides, (name, header))
            self._convert(replace(self.choices, overrides=overrides))

    def set_crs(self, crs: str) -> None:
        if self.choices and crs.strip() != self.choices.crs:
            self._convert(replace(self.choices, crs=crs.strip()))

    def set_surroundings(self, surroundings: Surroundings) -> None:
        if self.choices:
            self._convert(replace(self.choices, surroundings=surroundings, surroundings_error=None))

    def accept(self, replacing: bool) -> None:
        """Put the previewed points after the project's own, or in their place."""
        preview, project = self.preview, self._document.project
        if self.busy or project is None or preview is None or preview.shapes is None:
            return
        new, choices, text = preview.shapes.points, preview.choices, tr("Import points")

        def add(points: Points) -> None:
            self.busy, now = False, self._document.project
            if now and now.points is not project.points:  # They were edited meanwhile.
                self.accept(replacing)
            else:
                self._take(replace_points(text, points, choices.surroundings), choices, len(new))

        if replacing and preview.replacement:
            self._take(preview.replacement.command(text, choices.surroundings), choices, len(new))
        else:
            self._start(lambda _: join_points([project.points, new]), add)

    def _take(self, command: Command, choices: ImportChoices, count: int) -> None:
        self.cancel()
        self._display.show_points(True)
        self._document.do(command)
        self._messages.tell(
            tr_plural(
                "Took {count:,} point from {name}.",
                "Took {count:,} points from {name}.",
                count=count,
                name=choices.raw.name,
            )
        )

    def cancel(self) -> None:
        self._runner.abandon()
        if self.choices:
            self.choices, self.preview, self.busy = None, None, False
            self.changed.emit()

    def _convert(self, choices: ImportChoices) -> None:
        project, streets = self._document.project, self._document.streets
        if project and streets:
            self.choices = choices
            self._start(partial(_preview, choices, project, streets), self._show)

    def _start(self, work: Callable[[Task], T], on_done: Callable[[T], None]) -> None:
        self.busy = True
        self._runner.start(work, on_done, self._fail)
        self.changed.emit()

    def _show(self, preview: Preview) -> None:
        self.preview, self.busy = preview, False
        self.changed.emit()
        self._bring_into_view(preview)
        self._follow_project()

    def _follow_project(self) -> None:
        """Work out anew what a replacement would lose, if an edit has outdated that."""
        preview, project = self.preview, self._document.project
        if self.busy or project is None or preview is None or preview.shapes is None:
            return
        points = preview.shapes.points

        def show(replacement: Replacement) -> None:
            self.preview, self.busy = replace(preview, replacement=replacement), False
            self.changed.emit()
            self._follow_project()

        if preview.replacement and not preview.replacement.holds_for(project):
            self._start(lambda _: Replacement.of(project, points), show)

    def _bring_into_view(self, preview: Preview) -> None:
        """Look at the points, within the map: a list may cover much more, or lie elsewhere."""
        streets = self._document.streets
        if streets and preview.shapes and (box := preview.shapes.core()):
            self._display.look_at(box.within(streets.box) or streets.core())

    def _fail(self, error: Exception) -> None:
        self.cancel()
        self._messages.fail(error)


def surroundings_for(
    project: Project, watcher: Watcher, services: Services | None = None
) -> Surroundings:
    """Return the map's addresses and footpaths, or else those that the project has kept.

    This reads files, so only a worker may call it.
    """
    from routeapp.gui.app import backend

    try:
        return backend.surroundings_of(project.network, watcher, services)
    except NoSurroundingsError:
        if project.surroundings == Surroundings():
            raise
        return project.surroundings


def _preview(
    choices: ImportChoices, project: Project, streets: StreetShapes, task: Task
) -> Preview:
    from routeapp.gui.app import backend

    raw, crs = choices.raw, choices.crs or None
    choice = backend.recognise_columns(raw, crs)
    for name, header in choices.overrides:
        choice = backend.with_overrides(raw, choice, {name: header})
    watcher = Watcher(should_stop=task.should_stop)
    try:
        points, report = backend.to_points(
            raw, choice, project.network, choices.surroundings, crs, watcher
        )
    except InputError as error:
        return Preview(
            choices,
            choice,
            error=str(error),
            needs_crs=isinstance(error, backend.MissingCrsError),
            needs_columns=isinstance(error, backend.MissingColumnsError),
        )
    shapes = PointShapes(points, streets.near_x)
    low, high = np.reshape(streets.box, (2, 2))
    beyond = (shapes.xy < low - MAP_MARGIN) | (shapes.xy > high + MAP_MARGIN)
    off_the_map, replacement = int(beyond.any(axis=1).sum()), Replacement.of(project, points)
    return Preview(choices, choice, shapes, report, off_the_map, replacement)
