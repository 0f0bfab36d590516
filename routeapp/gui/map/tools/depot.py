"""Place the depot."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from routeapp.gui.look.theme import Theme
from routeapp.gui.map.overlays.pins import depot_pin
from routeapp.gui.map.tools.pinning import PinningTool
from routeapp.gui.state.map_commands import place_depot
from routeapp.streets.geo import LatLon
from routeapp.words import translatable


class DepotTool(PinningTool):
    label = translatable("Place the depot")
    icon = "depot"
    key = "D"
    hint = translatable("Click the map where the truck starts and ends its round.")

    def pin(self, location: LatLon) -> None:
        self.document.do(place_depot(location))
        self.done.emit()

    def paint_pin(self, painter: QPainter, at: QPointF, theme: Theme) -> None:
        depot_pin(painter, at, theme)
