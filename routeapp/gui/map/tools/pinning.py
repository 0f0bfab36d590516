"""The base of the tools that put a pin on a road."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from routeapp.gui.look.theme import Theme
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.tools.snapping import TOO_FAR, road_point_at, streets_for_pins
from routeapp.gui.map.tools.tool import Pointer, Tool
from routeapp.gui.map.viewport import Viewport
from routeapp.streets.geo import LatLon
from routeapp.words import tr


class PinningTool(Tool):
    """Shows a ghost of the pin where a click would put it."""

    has_a_yard = True
    _target: LatLon | None = None

    def pin(self, location: LatLon) -> None:
        raise NotImplementedError

    def paint_pin(self, painter: QPainter, at: QPointF, theme: Theme) -> None:
        raise NotImplementedError

    def hover(self, pointer: Pointer) -> None:
        self._target = self._point_at(pointer)

    def leave(self) -> None:
        self._target = None

    def click(self, pointer: Pointer) -> None:
        self.leave()
        if location := self._point_at(pointer):
            self.workspace.messages.clear()
            self.pin(location)
        else:
            self.workspace.messages.warn(tr(TOO_FAR))

    def _point_at(self, pointer: Pointer) -> LatLon | None:
        return road_point_at(pointer, streets_for_pins(pointer.scene, self.has_a_yard))

    def paint(self, painter: QPainter, scene: Scene, view: Viewport) -> None:
        if self._target:
            painter.setOpacity(0.6)
            self.paint_pin(painter, view.pixel_of(self._target), scene.theme)
