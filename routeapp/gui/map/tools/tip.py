"""Pin and unpin tips."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from routeapp.gui.look.theme import Theme
from routeapp.gui.map.overlays.pins import tip_pin
from routeapp.gui.map.tools.toggling import TogglingTool
from routeapp.words import translatable


class TipTool(TogglingTool):
    label = translatable("Pin a tip")
    icon = "turn-tip"
    key = "T"
    hint = translatable(
        "Click where full trucks empty. Drag a tip to move it, or click it to remove it."
    )
    pins = "tips"

    def paint_pin(self, painter: QPainter, at: QPointF, theme: Theme) -> None:
        tip_pin(painter, at, theme)
