"""Select the streets inside a loop drawn by hand."""

import numpy as np

from routeapp.gui.map.mercator import enclosed
from routeapp.gui.map.tools.outlining import OutliningTool
from routeapp.gui.map.tools.tool import Pointer


class LassoTool(OutliningTool):
    label = "Select with a lasso"
    icon = "lasso"
    key = "L"
    hint = "Drag a loop round the streets to select. Hold Shift to add to the selection."

    def press(self, pointer: Pointer) -> bool:
        self.corners = [pointer.point]
        return True

    def drag(self, pointer: Pointer) -> None:
        self.corners.append(pointer.point)

    def drop(self, pointer: Pointer) -> None:
        caught = pointer.scene.streets.streets_in(enclosed(np.array(self.corners)))
        self.reset()
        self.document.select(self.document.selection | caught if pointer.adding else caught)
        self.done.emit()
