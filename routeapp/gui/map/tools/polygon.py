"""Draw an area corner by corner."""

from PySide6.QtGui import QPainter

from routeapp.arrays import Floats
from routeapp.gui.map.paint import disc, pen
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.tools.outlining import OutliningTool
from routeapp.gui.map.tools.tool import Pointer
from routeapp.gui.map.viewport import Viewport
from routeapp.words import translatable

CLOSING_PX = 12


class PolygonTool(OutliningTool):
    label = translatable("Draw a polygon")
    icon = "polygon"
    key = "G"
    hint = translatable(
        "Click each corner of the area. Double-click, or click the first corner, to finish."
    )

    _next: Floats | None = None

    def outline(self) -> list[Floats]:
        return self.corners if self._next is None else [*self.corners, self._next]

    def hover(self, pointer: Pointer) -> None:
        self._next = pointer.point

    def leave(self) -> None:
        self._next = None

    def click(self, pointer: Pointer) -> None:
        if len(self.corners) >= 3:
            to_first = pointer.view.pixel(self.corners[0]) - pointer.pixel
            if to_first.manhattanLength() <= CLOSING_PX:
                self.offer_area()
                return
        self.corners.append(pointer.point)

    def finish(self) -> bool:
        if len(self.corners) >= 3:
            self.offer_area()
        return True

    def paint(self, painter: QPainter, scene: Scene, view: Viewport) -> None:
        super().paint(painter, scene, view)
        for corner in self.corners:
            disc(painter, view.pixel(corner), 4, scene.theme.panel, pen(scene.theme.accent, 2))
