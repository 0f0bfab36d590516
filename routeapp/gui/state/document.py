"""The open project, its history, and what has been worked out from it."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter
from pathlib import Path
from weakref import WeakKeyDictionary

import numpy as np
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoStack

from routeapp.arrays import Ints
from routeapp.driving.turning.kinds import EXPECTED
from routeapp.formats.writing.safe_files import FileGuard
from routeapp.gui.map.shapes.points import PointShapes, have_same_rows
from routeapp.gui.map.shapes.route import RouteShapes
from routeapp.gui.map.shapes.street_facts import StreetFacts
from routeapp.gui.map.shapes.streets import StreetShapes
from routeapp.gui.map.shapes.visits import VisitIndex
from routeapp.gui.state.command import Command, DoneCommand
from routeapp.gui.week.focus import EVERYTHING, Focus
from routeapp.gui.week.round_views import RoundViews
from routeapp.project.project import Project
from routeapp.route.reports.figures import Figure, figures_of, turn_round_counts
from routeapp.route.reports.trips import trip_figures
from routeapp.route.route import Route
from routeapp.streets.areas import Area
from routeapp.streets.table import Streets
from routeapp.words import Listing, tr


@dataclass(frozen=True, eq=False)
class PlannedRoute:
    """A route with its shapes and figures. They take a pass over every step, on a worker."""

    shapes: RouteShapes
    paper: RouteShapes | None
    """The shapes of the paper's tour, if that was planned too."""
    views: RoundViews
    """The shapes for each `Focus`, including `EVERYTHING`."""
    schedule: VisitIndex | None
    """Which round visits each street and point, and when. None for a route with no shifts."""
    figures: Mapping[str, Figure]
    """The route's totals by their names."""
    turn_rounds: Listing
    """How many there are of each kind."""
    awkward_turns: Sequence[int]
    """The steps that begin with a turn-round of which a crew is warned."""
    trips: Sequence[tuple[str, ...]]
    """The rows of the table of trips, in words, since a city has thousands."""

    @classmethod
    def of(cls, route: Route, streets: StreetShapes) -> "PlannedRoute":
        paper = RouteShapes.of(route.paper, streets) if route.paper else None
        shapes = RouteShapes.of(route, streets)
        return cls(
            shapes=shapes,
            paper=paper,
            views=RoundViews(shapes, streets),
            schedule=shapes.schedule,
            figures={figure.name: figure for figure in figures_of(route)},
            turn_rounds=turn_round_counts(route),
            awkward_turns=[
                index
                for index, step in enumerate(route.steps)
                if step.turn_round and step.turn_round not in EXPECTED
            ],
            trips=[tuple(cell.text for cell in row.values()) for row in trip_figures(route)],
        )

    @property
    def route(self) -> Route:
        return self.shapes.route

    def figure_lines(self, names: Iterable[str]) -> list[str]:
        """Word those of the named figures that the route has, each as in 'Trips: 12'."""
        figures = (self.figures[name] for name in names if name in self.figures)
        return [
            tr("{caption}: {value}", caption=figure.caption, value=figure.text)
            for figure in figures
        ]


@dataclass(frozen=True, eq=False)
class OpenedProject:
    """A project with the shapes of its streets, and its route if it has one."""

    project: Project
    streets: StreetShapes
    planned: PlannedRoute | None
    digest: str = ""
    """Of the project file that it stems from, as `FileGuard` keeps it."""
    losses: tuple[str, ...] = ()
    """A sentence for each damaged part of that file which is left out."""

    @classmethod
    def of(cls, project: Project, route: Route | None = None) -> "OpenedProject":
        streets = StreetShapes.of(project.network)
        return cls(project, streets, PlannedRoute.of(route, streets) if route else None)


@dataclass(frozen=True, eq=False)
class SavedProject:
    """What was opened, or last written to the project's file."""

    project: Project
    planned: PlannedRoute | None

    def holds(self, project: Project | None, route: Route | None) -> bool:
        """Tell whether this project, and its route if it has one, are just what was saved."""
        if project is None or not _is_same_work(project, self.project):
            return False
        return route is None or (self.planned is not None and _alike(route, self.planned.route))


def _is_same_work(project: Project, other: Project) -> bool:
    """Tell whether two projects are equal, also in what their equality leaves out."""
    return project == other and project.traces == other.traces and project.today == other.today


def _alike(route: Route, other: Route) -> bool:
    """Tell whether two routes are the same. A search that finds nothing new gives a copy."""
    figures = attrgetter("cost", "lower_bound", "shifts", "stops", "steps")
    return route is other or bool(figures(route) == figures(other))


class Document(QObject):
    """The open project, which only commands change, with its route and the selection.

    Everything is None or empty until a map is opened.
    """

    opened = Signal()
    """Another map has been opened. The signals for its parts follow."""
    streets_changed = Signal()
    """The same project has other streets, so indices are void. `project_changed` follows it."""
    project_changed = Signal()
    route_changed = Signal()
    focus_changed = Signal()
    facts_changed = Signal()
    selection_changed = Signal()
    points_chosen = Signal()
    area_changed = Signal()
    file_changed = Signal()
    """`path` or `modified` has changed."""
    history_changed = Signal()
    """Use this and not the stack's own signals, which also fire while it is being destroyed."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.history.indexChanged.connect(self.history_changed)
        self.project: Project | None = None
        self.streets: StreetShapes | None = None
        self._shapes: WeakKeyDictionary[Streets, StreetShapes] = WeakKeyDictionary()
        """The shapes of each set of streets that undo or redo can bring back."""
        self.file: FileGuard | None = None
        """The project's file. Only the worker that writes files reads or sets its digest."""
        self.saved: SavedProject | None = None
        """None also for recovered work, which is in no file of the planner's."""
        self.modified = False
        """The project or its route is not the saved one. A route is work, like an edit."""
        self.planned: PlannedRoute | None = None
        """The newest route, which may be for an earlier state of the project."""
        self._compared: tuple[PlannedRoute, Project, bool] | None = None
        """The last pair that `current` was asked about, and whether the one was for the other."""
        self._focus = EVERYTHING
        self.facts: StreetFacts | None = None
        self.selection: frozenset[int] = frozenset()
        self.points: PointShapes | None = None
        """None while the project has none."""
        self.chosen_points: Ints = np.empty(0, dtype=np.int64)
        """The selected points, in ascending order."""
        self.area: Area | None = None
        """An area that was drawn or found by name, to be downloaded or made the district."""
        self.area_name = ""

    @property
    def path(self) -> Path | None:
        return self.file.path if self.file else None

    @property
    def route_to_store(self) -> Route | None:
        """Return the newest route, outdated or not. `save_project` keeps it if it still holds."""
        return self.planned.route if self.planned else None

    @property
    def current(self) -> PlannedRoute | None:
        """Return the newest route with its shapes, or None if an edit has outdated it."""
        planned, project = self.planned, self.project
        if planned is None or project is None:
            return None
        # Comparing a city's points takes milliseconds, and every cell of the board asks.
        if (
            self._compared is None
            or self._compared[0] is not planned
            or self._compared[1] is not project
        ):
            self._compared = planned, project, planned.route.project == project
        return planned if self._compared[2] else None

    @property
    def route(self) -> Route | None:
        """Return the route for the project as it is. An outdated one is never given out."""
        current = self.current
        return current.route if current else None

    @property
    def focus(self) -> Focus:
        """Return which rounds are shown: everything, if a new plan has none of those chosen."""
        return self._focus if self.planned and self._focus in self.planned.views else EVERYTHING

    @property
    def shown_round(self) -> int | None:
        """Return the shown round's index in the newest route's `shifts`, if just one is shown."""
        shown = self.shown
        if shown is None or len(shown.route.shifts) != 1:
            return None
        return shown.rounds[0] if shown.whole else 0

    @property
    def shown(self) -> RouteShapes | None:
        """Return what the map draws and playback follows: the newest route, or some rounds."""
        return self.planned.views[self.focus] if self.planned else None

    @property
    def title(self) -> str:
        if self.path:
            return self.path.stem
        return self.project.network.name if self.project else ""

    def streets_in(self, text: str) -> list[int]:
        """Return the streets whose ids stand in the text of a search."""
        known = self.project.network.index_of if self.project else {}
        return [known[word] for word in re.findall(r"[^\s(),;:']+", text) if word in known]

    def open(self, opened: OpenedProject, path: Path | None = None, unsaved: bool = False) -> None:
        self.project, self.streets, self.planned = opened.project, opened.streets, opened.planned
        self.file = FileGuard(path, opened.digest) if path else None
        self.facts, self.selection, self.area = None, frozenset(), None
        self._shapes[opened.project.network.streets] = opened.streets
        self._focus, self.points = EVERYTHING, None
        self._take_points()
        self.saved = None if unsaved else SavedProject(opened.project, opened.planned)
        self.modified = unsaved
        self.history.clear()
        for signal in (
            self.opened,
            self.project_changed,
            self.route_changed,
            self.facts_changed,
            self.selection_changed,
            self.points_chosen,
            self.area_changed,
            self.file_changed,
        ):
            signal.emit()

    def do(self, command: Command) -> None:
        if self.project is None:
            return
        after = command.apply(self.project)
        if not _is_same_work(after, self.project):
            self.history.push(DoneCommand(command, self.project, after, self.put))

    def change_streets(self, text: str, after: OpenedProject) -> None:
        """Go on to a project with another set of streets, as one command. See `Rebuilder`."""
        self._shapes[after.project.network.streets] = after.streets
        self.do(Command(text, lambda _: after.project))

    def mark_saved(self, saved: SavedProject, file: FileGuard) -> None:
        """Note what the file holds. Edits, or a better route, may have come during the writing."""
        self.file, self.saved = file, saved
        if self.project and _is_same_work(saved.project, self.project):
            self.history.setClean()  # No later command is merged into the one that was saved.
        self._compare_with_saved()
        self.file_changed.emit()

    def show_route(self, planned: PlannedRoute) -> None:
        if planned is not self.planned and planned.route.project == self.project:
            self.planned = planned
            self._compare_with_saved()
            self.route_changed.emit()

    def focus_on(self, focus: Focus) -> None:
        if focus != self._focus:
            self._focus = focus
            self.focus_changed.emit()

    def clear_route(self) -> None:
        self.planned = None
        self._compare_with_saved()
        self.route_changed.emit()

    def show_facts(self, facts: StreetFacts) -> None:
        if self.project and facts.project.network.streets is self.project.network.streets:
            self.facts = facts
            self.facts_changed.emit()

    def select(self, streets: Iterable[int]) -> None:
        if (selection := frozenset(streets)) != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def choose_points(self, indices: Sequence[int] | Ints) -> None:
        chosen = np.sort(np.asarray(indices, dtype=np.int64))
        if not np.array_equal(chosen, self.chosen_points):
            self.chosen_points = chosen
            self.points_chosen.emit()

    def set_area(self, area: Area | None, name: str | None = None) -> None:
        """Set or clear the pending area. One with no name was drawn on the map."""
        self.area, self.area_name = area, tr("Drawn area") if name is None else name
        self.area_changed.emit()

    def put(self, project: Project) -> None:
        """Replace the project, for a command or its undo, and signal all that has changed."""
        before, self.project = self.project, project
        signals = [self.project_changed]
        if before and before.network.streets is not project.network.streets:
            selection = self.selection
            self._take_streets(before.network.streets, project.network.streets)
            signals = [self.streets_changed, *signals, self.route_changed, self.facts_changed]
            signals += [self.selection_changed] if self.selection != selection else []
        chosen = self.chosen_points
        self._take_points()
        signals += [self.points_chosen] if self.chosen_points is not chosen else []
        # Listeners may bring back this project's route, so the comparison comes after them.
        for signal in signals:
            signal.emit()
        self._compare_with_saved()

    def _take_points(self) -> None:
        """Rebuild the shapes of changed points. Only a move or an edit keeps them selected."""
        assert self.project
        assert self.streets
        before, points = self.points.points if self.points else None, self.project.points
        if before is points:
            return
        self.points = PointShapes(points, self.streets.near_x) if len(points) else None
        same_rows = before is not None and have_same_rows(before, points)
        if len(self.chosen_points) and not same_rows:
            self.chosen_points = self.chosen_points[:0]

    def _take_streets(self, before: Streets, after: Streets) -> None:
        """Drop all that knows streets by their index. The selection is kept by id."""
        self.streets, self.planned, self.facts = self._shapes[after], None, None
        self.points = None
        ids = (before.ids[street] for street in self.selection)
        self.selection = frozenset(after.index_of[key] for key in ids if key in after.index_of)

    def _compare_with_saved(self) -> None:
        modified = self.saved is None or not self.saved.holds(self.project, self.route)
        if modified != self.modified:
            self.modified = modified
            self.file_changed.emit()
