"""Select the streets and points inside a loop drawn by hand."""

import numpy as np
import shapely

from routeapp.arrays import Ints
from routeapp.gui.map.mercator import enclosed
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.tools.outlining import OutliningTool
from routeapp.gui.map.tools.tool import Pointer
from routeapp.streets.areas import Area
from routeapp.words import translatable


class LassoTool(OutliningTool):
    label = translatable("Select with a lasso")
    icon = "lasso"
    key = "L"
    hint = translatable(
        "Drag a loop round what you want to select. Hold Shift to add to the selection."
    )

    def press(self, pointer: Pointer) -> bool:
        self.corners = [pointer.point]
        return True

    def drag(self, pointer: Pointer) -> None:
        self.corners.append(pointer.point)

    def drop(self, pointer: Pointer) -> None:
        loop = enclosed(np.array(self.corners))
        caught = pointer.scene.streets.streets_in(loop)
        self.reset()
        kept = self.document.chosen_points[: None if pointer.adding else 0]
        self.document.choose_points(np.union1d(kept, _points_in(pointer.scene, loop)))
        self.document.select(self.document.selection | caught if pointer.adding else caught)
        self.done.emit()


def _points_in(scene: Scene, loop: Area) -> Ints:
    """Return the points in a loop, less any known to be of a fraction that is not shown."""
    if scene.points is None:
        return np.zeros(0, np.int64)
    shapely.prepare(loop)
    inside = np.flatnonzero(shapely.contains_xy(loop, scene.points.xy))
    route, schedule = scene.route, scene.route.schedule if scene.route else None
    if route is None or schedule is None or scene.lifts is None:
        return inside
    shown = {round_key.fraction for round_key in route.round_keys}
    is_other = np.array([shift.round_key.fraction not in shown for shift in schedule.route.shifts])
    return np.setdiff1d(inside, schedule.points.job[is_other[schedule.points.round]])
