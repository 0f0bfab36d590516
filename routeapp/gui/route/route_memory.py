"""The best route so far for each recent state of the project, for undo and redo."""

from typing import NamedTuple
from weakref import WeakSet

from routeapp.gui.state.document import PlannedRoute
from routeapp.project.project import Project

REMEMBERED_PROJECTS = 6


class Remembered(NamedTuple):
    planned: PlannedRoute
    finished: bool
    """A search for this project has come to its end, or was stopped by the planner."""


class RouteMemory:
    """Keeps each project's newest route. That is its best, since a search gives none worse.

    All of them descend from one plan. A plan that takes its place begins another memory.
    """

    def __init__(self, first: PlannedRoute | None = None) -> None:
        self.last_finished: PlannedRoute | None = None
        """The plan from which the next one's changes are counted."""
        self._recent: list[Remembered] = []
        self._ever: WeakSet[PlannedRoute] = WeakSet()
        if first:
            self.remember(first, finished=True)

    @property
    def newest(self) -> PlannedRoute | None:
        return self._recent[0].planned if self._recent else None

    def has_held(self, planned: PlannedRoute) -> bool:
        return planned in self._ever

    def recall(self, project: Project | None) -> Remembered | None:
        return next(
            (known for known in self._recent if known.planned.route.project == project), None
        )

    def remember(self, planned: PlannedRoute, finished: bool) -> None:
        """Note a project's newest route. A draft does not replace a fleet's finished rounds."""
        self._ever.add(planned)
        earlier = self.recall(planned.route.project)
        was_finished = earlier is not None and earlier.finished
        if finished:
            self.last_finished = planned
        elif was_finished and planned.route.shifts:
            return
        others = [known for known in self._recent if known is not earlier]
        newest = Remembered(planned, finished or was_finished)
        self._recent = [newest, *others][:REMEMBERED_PROJECTS]
