"""The best route so far for each recent state of the project, for undo and redo."""

from typing import NamedTuple

from routeapp.gui.state.document import PlannedRoute
from routeapp.project.project import Project

REMEMBERED_PROJECTS = 6


class Remembered(NamedTuple):
    planned: PlannedRoute
    finished: bool
    """A search for this project has come to its end, or was stopped by the planner."""


class RouteMemory:
    """Keeps each project's newest route. That is its best, since a search gives none worse."""

    def __init__(self) -> None:
        self._recent: list[Remembered] = []

    @property
    def newest(self) -> PlannedRoute | None:
        return self._recent[0].planned if self._recent else None

    def clear(self) -> None:
        self._recent.clear()

    def recall(self, project: Project | None) -> Remembered | None:
        return next(
            (known for known in self._recent if known.planned.route.project == project), None
        )

    def remember(self, planned: PlannedRoute, finished: bool) -> None:
        earlier = self.recall(planned.route.project)
        newest = Remembered(planned, finished or (earlier is not None and earlier.finished))
        others = [known for known in self._recent if known is not earlier]
        self._recent = [newest, *others][:REMEMBERED_PROJECTS]
