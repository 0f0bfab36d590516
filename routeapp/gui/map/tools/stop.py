"""Pin and unpin stops."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from routeapp.gui.look.theme import Theme
from routeapp.gui.map.overlays.pins import stop_pin
from routeapp.gui.map.tools.toggling import TogglingTool
from routeapp.words import translatable


class StopTool(TogglingTool):
    label = translatable("Pin a stop")
    icon = "pin"
    key = "P"
    hint = translatable("Click where the truck must stop. Click a pin to remove it.")
    pins = "pinned_stops"
    has_a_yard = False

    def paint_pin(self, painter: QPainter, at: QPointF, theme: Theme) -> None:
        stop_pin(painter, at, theme)
