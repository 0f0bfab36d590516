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
from routeapp.words import tr, translatable

PLACINGS: dict[Callable[[LatLon], Command], str] = {
    place_depot: translatable("The depot"),
    partial(pin, "tips"): translatable("A tip"),
    partial(pin, "pinned_stops"): translatable("A pinned stop"),
}
EXAMPLES = translatable("Latitude first, such as 43.7384, 7.4246 or 43°44′18″N 7°25′29″E.")


class CoordinatesDialog(Dialog):
    def __init__(self, window: QWidget, workspace: Workspace) -> None:
        super().__init__(window, tr("Place by coordinates"))
        self._workspace = workspace
        self._runner = self.runner(workspace.workers, "snap")
        self.what = Choice({place: tr(text) for place, text in PLACINGS.items()})
        self.text = QLineEdit()
        self.status, place = Status(tr(EXAMPLES)), button(tr("Place"), self._find)
        self.status.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        rows = form()
        add_row(rows, tr("Place"), self.what)
        add_row(rows, tr("At"), self.text)
        self.compose(
            rows,
            column(self.status, self.status.bar),
            buttons=[button(tr("Cancel"), self.reject), place],
            width=480,
        )
        place.setDefault(True)
        self.text.setFocus()

    def _find(self) -> None:
        if project := self._workspace.document.project:
            self.status.work(tr("Looking for the nearest road"))
            self._runner.start(
                partial(_read_location, project, self.text.text()), self._place, self.status.fail
            )

    def _place(self, location: LatLon) -> None:
        document = self._workspace.document
        document.do(self.what.value(location))
        if document.streets:
            point = point_of(location, document.streets.near_x)
            self._workspace.display.reveal(Box.at(point))
        self.accept()


def _read_location(project: Project, text: str, _task: Task) -> LatLon:
    """Read coordinates, and refuse them unless they are near a road."""
    from routeapp.gui.app import backend

    return backend.require_near_a_road(project, backend.parse_location(text))
