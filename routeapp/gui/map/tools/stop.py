"""Pin and unpin stops."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from routeapp.gui.commands.pin_stops import pin_stop, unpin_stop
from routeapp.gui.look.theme import Theme
from routeapp.gui.map.overlays.pins import STOP_SIZE, stop_pin, touches_pin
from routeapp.gui.map.tools.pinning import PinningTool
from routeapp.gui.map.tools.tool import Pointer
from routeapp.streets.geo import LatLon


class StopTool(PinningTool):
    label = "Pin a stop"
    icon = "pin"
    key = "P"
    hint = "Click a junction that the truck must pass. Click a pin to remove it."

    def hover(self, pointer: Pointer) -> None:
        if _pin_at(pointer):
            self.leave()
        else:
            super().hover(pointer)

    def click(self, pointer: Pointer) -> None:
        if position := _pin_at(pointer):
            self.document.do(unpin_stop(position))
        else:
            super().click(pointer)

    def pin(self, position: LatLon) -> None:
        if self.document.project and position not in self.document.project.pinned_stops:
            self.document.do(pin_stop(position))

    def paint_pin(self, painter: QPainter, at: QPointF, theme: Theme) -> None:
        stop_pin(painter, at, theme)


def _pin_at(pointer: Pointer) -> LatLon | None:
    for position in pointer.scene.project.pinned_stops:
        if touches_pin(pointer.pixel, pointer.view.pixel_of(position), STOP_SIZE):
            return position
    return None
