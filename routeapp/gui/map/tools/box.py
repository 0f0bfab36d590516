"""Draw a rectangular area."""

import numpy as np

from routeapp.gui.map.tools.outlining import OutliningTool
from routeapp.gui.map.tools.tool import Pointer
from routeapp.words import translatable


class BoxTool(OutliningTool):
    label = translatable("Draw a box")
    icon = "box"
    key = "B"
    hint = translatable("Drag a box round an area, to download it or to make it the district.")

    def press(self, pointer: Pointer) -> bool:
        self.corners = [pointer.point]
        return True

    def drag(self, pointer: Pointer) -> None:
        (x0, y0), (x1, y1) = self.corners[0], pointer.point
        self.corners = list(np.array([(x0, y0), (x1, y0), (x1, y1), (x0, y1)]))

    def drop(self, pointer: Pointer) -> None:
        self.drag(pointer)
        self.offer_area()
