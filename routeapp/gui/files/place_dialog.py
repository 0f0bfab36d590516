"""Search for a place by name, and choose among the matches."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from routeapp.gui.app.workers import Task
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.widgets.basic import (
    STRETCH,
    button,
    column,
    frame,
    label,
    link,
    row,
)
from routeapp.gui.widgets.dialog import Dialog
from routeapp.gui.widgets.row_list import ListRow, RowList
from routeapp.gui.widgets.status import Status
from routeapp.runtime.progress import Watcher
from routeapp.streets.online.services import Services
from routeapp.words import tr
from routeapp.words.quantities import format_area, sentence

if TYPE_CHECKING:
    from routeapp.streets.online.places import Place

POLICY_URL = "https://operations.osmfoundation.org/policies/nominatim/"


class PlaceDialog(Dialog):
    chosen = Signal(object, bool)
    """The place, and whether to download it and not only to show it."""

    def __init__(self, window: QWidget, workspace: Workspace) -> None:
        super().__init__(window, tr("Find a place"))
        self._preferences = workspace.preferences
        self._runner = self.runner(workspace.workers, "search")
        self._places: tuple[Place, ...] = ()
        self.name = QLineEdit(placeholderText=tr("A town or district, such as Handschuhsheim"))
        self.search = button(tr("Search"), self._search)
        self.status = Status(tr("Type a name and press Enter."))
        self.matches = RowList(workspace.display, wrap=True)
        self.matches.setMinimumHeight(240)
        self.show_it = button(tr("Show on the map"), partial(self._choose, False))
        self.show_it.setToolTip(tr("To look first, or to draw a smaller area there"))
        self.download = button(tr("Download"), partial(self._choose, True))
        credit = label(tr("Data © OpenStreetMap contributors. Search by Nominatim:"), "caption")
        self.policy = link(tr("usage policy"), POLICY_URL, "caption")
        self.compose(
            row(self.name, self.search),
            column(self.status, self.status.bar, spacing=4),
            frame("card", column(self.matches, margin=4)),
            row(credit, self.policy, STRETCH, spacing=4),
            buttons=[button(tr("Cancel"), self.reject), self.show_it, self.download],
            width=560,
        )
        self.show_it.setVisible(workspace.document.project is not None)
        self.name.textEdited.connect(lambda: self.search.setDefault(True))
        self.matches.doubleClicked.connect(lambda: self._choose(True))
        self._list(())

    def _search(self) -> None:
        """Search for the typed name. The service forbids searching while the user types."""
        self._list(())
        self.status.work(tr("Searching"))
        work = partial(_find, self.name.text(), self._preferences.services)
        self._runner.start(work, self._list, self.status.fail)

    def _list(self, places: "tuple[Place, ...]") -> None:
        self._places = places
        self.matches.show_rows(len(places), lambda number: _row(places[number]))
        for answer in (self.show_it, self.download):
            answer.setEnabled(bool(places))
        (self.download if places else self.search).setDefault(True)
        if places:
            self.status.rest(tr("Choose the place whose streets you want."))
            self.matches.mark(0)
            self.matches.setFocus()

    def _choose(self, download: bool) -> None:
        place = self._places[self.matches.currentIndex().row()]
        self.hide()
        self.chosen.emit(place, download)
        self.accept()


def _find(name: str, services: Services, task: Task) -> "tuple[Place, ...]":
    from routeapp.gui.app import backend

    return backend.search_places(name, services, Watcher(should_stop=task.should_stop))


def _row(place: "Place") -> ListRow:
    size = format_area(place.area_km2)
    extent = size if place.outlined else tr("a box of {area} round it", area=size)
    return ListRow(
        "polygon" if place.outlined else "pin", place.name, f"{sentence(place.kind)} · {extent}"
    )
