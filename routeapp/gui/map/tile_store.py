"""The base map's tiles in memory. It asks only for those on the screen, as the service requires."""

import logging
import time
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QImage

from routeapp.errors import BlockedError, ServiceError, StoppedError
from routeapp.gui.app.workers import Task, Workers
from routeapp.gui.map.layers.base_map import corner_tiles, tiles_in
from routeapp.gui.map.scene import Tile
from routeapp.gui.map.viewport import Viewport
from routeapp.gui.state.preferences import Preferences
from routeapp.runtime.progress import Watcher
from routeapp.streets.online.services import Services
from routeapp.words import tr

CONNECTIONS = 2
MOST_TILES = 300
SETTLE_MS = 150
"""The zoom levels that a wheel only passes through are not worth a request."""
RETRY_AFTER_S = 60

log = logging.getLogger(__name__)


class TileStore(QObject):
    changed = Signal()
    blocked = Signal(str)
    """The server refuses our requests. It carries the reason, in words for the planner."""

    def __init__(self, workers: Workers, preferences: Preferences, parent: QObject) -> None:
        super().__init__(parent)
        self.images: dict[Tile, QImage] = {}
        """From the least recently seen to the most."""
        self._workers, self._preferences = workers, preferences
        self._services = self._chosen_services()
        self._is_blocked = False
        """Then only cached tiles are shown, until the planner changes the server or the switch."""
        self._view: Viewport | None = None
        self._wanted: list[Tile] = []
        self._coming: dict[Tile, Task] = {}
        self._failed_s: dict[Tile, float] = {}
        self._settle = QTimer(self, singleShot=True, interval=SETTLE_MS)
        self._settle.timeout.connect(self._request)
        preferences.changed.connect(self._follow_preferences)

    def cover(self, view: Viewport) -> None:
        """Note the view of each frame, and ask for its tiles once it has settled."""
        if self._view is None or corner_tiles(view) != corner_tiles(self._view):
            self._settle.start()
        self._view = view

    def _chosen_services(self) -> Services | None:
        return self._preferences.services if self._preferences.choices.base_map else None

    def _follow_preferences(self) -> None:
        if (services := self._chosen_services()) != self._services:
            self._services = services
            self._is_blocked = False
            self._abandon(set(self._coming))
            self.images.clear()
            self._failed_s.clear()
            self.changed.emit()
            self._request()

    def _abandon(self, tiles: set[Tile]) -> None:
        for tile in tiles:
            self._coming.pop(tile).abandon()

    def _request(self) -> None:
        self._wanted = _from_the_centre(self._view) if self._view else []
        self._abandon(set(self._coming) - set(self._wanted))
        if self._services is None:
            return
        services = replace(self._services, offline=True) if self._is_blocked else self._services
        since_s = time.monotonic() - RETRY_AFTER_S
        self._failed_s = {tile: at for tile, at in self._failed_s.items() if at > since_s}
        for tile in self._wanted:
            if tile in self.images:
                self.images[tile] = self.images.pop(tile)
            elif tile not in self._coming and tile not in self._failed_s:
                self._coming[tile] = self._workers.start(
                    "tiles",
                    partial(_fetch, tile, services),
                    partial(self._receive, tile),
                    partial(self._fail, tile),
                    threads=CONNECTIONS,
                )

    def _receive(self, tile: Tile, image: QImage) -> None:
        del self._coming[tile]
        self.images[tile] = image
        if len(self.images) > max(MOST_TILES, 2 * len(self._wanted)):
            del self.images[next(iter(self.images))]
        self.changed.emit()

    def _fail(self, tile: Tile, error: Exception) -> None:
        """Note a tile that did not come, and tell the planner only if the server has blocked us.

        The map reads well without tiles, but a block lasts.
        """
        del self._coming[tile]
        if isinstance(error, BlockedError):
            log.info("No base map: %s", error)
            self._is_blocked = True
            self._abandon(set(self._coming))
            self.blocked.emit(str(error))
            self._request()
            return
        if not (self._failed_s or self._is_blocked or isinstance(error, StoppedError)):
            log.info("No base map: %s", error)
        self._failed_s[tile] = time.monotonic()


def _from_the_centre(view: Viewport) -> list[Tile]:
    centre = view.rect.center()
    tiles = sorted(tiles_in(view), key=lambda at: (at[1].center() - centre).manhattanLength())
    return [tile for tile, _ in tiles]


def _fetch(tile: Tile, services: Services, task: Task) -> QImage:
    from routeapp.gui.app import backend

    image = QImage.fromData(backend.fetch_tile(*tile, services, Watcher(None, task.should_stop)))
    if image.isNull():
        raise ServiceError(tr("The tile server sent something that is not a picture."))
    return image.convertToFormat(QImage.Format.Format_RGB32)
