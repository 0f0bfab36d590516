"""What the tools that put a pin on a junction share."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from routeapp.gui.look.theme import Theme
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.tools.junctions import TOO_FAR, junction_at
from routeapp.gui.map.tools.tool import Pointer, Tool
from routeapp.gui.map.viewport import Viewport
from routeapp.streets.geo import LatLon


class PinningTool(Tool):
    """Shows a ghost of the pin on the junction that a click would take."""

    _target: LatLon | None = None

    def pin(self, location: LatLon) -> None:
        raise NotImplementedError

    def paint_pin(self, painter: QPainter, at: QPointF, theme: Theme) -> None:
        raise NotImplementedError

    def hover(self, pointer: Pointer) -> None:
        self._target = junction_at(pointer)

    def leave(self) -> None:
        self._target = None

    def click(self, pointer: Pointer) -> None:
        self.leave()
        if location := junction_at(pointer):
            self.workspace.messages.clear()
            self.pin(location)
        else:
            self.workspace.messages.warn(TOO_FAR)

    def paint(self, painter: QPainter, scene: Scene, view: Viewport) -> None:
        if self._target:
            painter.setOpacity(0.6)
            self.paint_pin(painter, view.pixel_of(self._target), scene.theme)
