"""Downloading the streets of a place, or of an area drawn on the map."""

from functools import partial
from typing import TYPE_CHECKING

from routeapp.gui.files.opening import Opening
from routeapp.gui.files.place_dialog import PlaceDialog
from routeapp.gui.map.mercator import box_of
from routeapp.gui.state.document import OpenedProject
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.widgets.ask import Ask
from routeapp.project.project import Project
from routeapp.project.settings.general import NEW_SETTINGS
from routeapp.runtime.progress import Watcher
from routeapp.streets.areas import Area
from routeapp.streets.online.services import Services
from routeapp.words import in_words, tr

if TYPE_CHECKING:
    from routeapp.streets.online.places import Place


class Downloading:
    def __init__(self, workspace: Workspace, ask: Ask, opening: Opening) -> None:
        self._workspace, self._document = workspace, workspace.document
        self._ask, self._opening = ask, opening

    def find_place(self) -> None:
        dialog = PlaceDialog(self._ask.window, self._workspace)
        dialog.chosen.connect(self._take_place)
        dialog.open()

    def download_area(self) -> None:
        """Download the drawn area. It stays on the map until that succeeds, for another try."""
        if (area := self._document.area) is None:
            return
        name = self._document.area_name
        load = partial(_download, area, name, self._workspace.preferences.services)
        self._opening.replace(tr("Downloading {name}", name=name), load, self._show)

    def _take_place(self, place: "Place", download: bool) -> None:
        self._document.set_area(place.area, place.name.split(",")[0])
        if download:
            self.download_area()
        else:
            near_x = self._document.streets.near_x if self._document.streets else 0
            self._workspace.display.look_at(box_of(place.area, near_x))

    def _show(self, opened: OpenedProject) -> None:
        self._document.open(opened, unsaved=True)
        if warnings := opened.project.network.warnings:
            self._workspace.messages.warn(" ".join(map(in_words, warnings)))


def _download(area: Area, name: str, services: Services, watcher: Watcher) -> OpenedProject:
    from routeapp.gui.app import backend

    network = backend.download_map(area, name, services, watcher)
    return OpenedProject.of(Project(network, settings=NEW_SETTINGS, district=area))
