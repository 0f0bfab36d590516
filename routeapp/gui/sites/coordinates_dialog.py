"""Put the depot, a tip or a stop at coordinates pasted from elsewhere."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QLineEdit, QWidget

from routeapp.gui.app.workers import Task
from routeapp.gui.map.mercator import Box, point_of
from routeapp.gui.sites.commands import pin
from routeapp.gui.state.command import Command
from routeapp.gui.state.map_commands import place_depot
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.widgets.basic import add_row, button, column, form
from routeapp.gui.widgets.dialog import Dialog
from routeapp.gui.widgets.editors import Choice
from routeapp.gui.widgets.status import Status
from routeapp.project.project import Project
from routeapp.streets.geo import LatLon

PLACINGS: dict[Callable[[LatLon], Command], str] = {
    place_depot: "The depot",
    partial(pin, "tips"): "A tip",
    partial(pin, "pinned_stops"): "A pinned stop",
}
FORMS = "Latitude first, such as 43.7384, 7.4246 or 43°44′18″N 7°25′29″E."


class CoordinatesDialog(Dialog):
    def __init__(self, window: QWidget, workspace: Workspace) -> None:
        super().__init__(window, "Place by coordinates")
        self._workspace, self._lane = workspace, self.lane(workspace.workers, "snap")
        self.what, self.text = Choice(PLACINGS), QLineEdit()
        self.status, place = Status(FORMS), button("Place", self._find)
        self.status.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        rows = form()
        add_row(rows, "Place", self.what)
        add_row(rows, "At", self.text)
        self.compose(
            rows,
            column(self.status, self.status.bar),
            buttons=[button("Cancel", self.reject), place],
            width=480,
        )
        place.setDefault(True)
        self.text.setFocus()

    def _find(self) -> None:
        if project := self._workspace.document.project:
            self.status.work("Looking for the nearest road")
            self._lane.start(
                partial(_checked, project, self.text.text()), self._place, self.status.fail
            )

    def _place(self, location: LatLon) -> None:
        document = self._workspace.document
        document.do(self.what.value(location))
        if document.streets:
            point = point_of(location, document.streets.near_x)
            self._workspace.display.reveal(Box.at(point))
        self.accept()


def _checked(project: Project, text: str, _task: Task) -> LatLon:
    from routeapp.gui.app import backend

    return backend.require_near_a_road(project, backend.parse_location(text))
