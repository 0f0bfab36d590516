"""Add points, and move them."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from routeapp.gui.map.layers.points import dot_radius, is_clustered, point_dots
from routeapp.gui.map.mercator import location_of
from routeapp.gui.map.overlays.chosen_points import paint_point_hover
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.tools.tool import Pointer, Tool
from routeapp.gui.map.viewport import Viewport
from routeapp.gui.points import commands as point_commands
from routeapp.words import translatable


class PointTool(Tool):
    label = translatable("Add or move points")
    icon = "add-point"
    key = "A"
    hint = translatable(
        "Click to add a point, or to place a selected one that has no location. Drag to move."
    )

    _hovered: int | None = None
    _held: int | None = None
    _pixel: QPointF | None = None

    @property
    def cursor(self) -> Qt.CursorShape:
        return super().cursor if self._hovered is None else Qt.CursorShape.OpenHandCursor

    def hover(self, pointer: Pointer) -> None:
        self._hovered, self._pixel, self._held = point_under(pointer), pointer.pixel, None

    def leave(self) -> None:
        self._hovered = self._pixel = None

    def reset(self) -> None:
        self._hovered = self._pixel = self._held = None

    def click(self, pointer: Pointer) -> None:
        document, points = self.document, pointer.scene.project.points
        chosen, location = document.chosen_points, location_of(pointer.point)
        self.reset()
        if len(chosen) == 1 and points.location(int(chosen[0])) is None:
            document.do(point_commands.move(int(chosen[0]), location))
        elif (index := point_under(pointer)) is not None:
            document.choose_points([index])
        else:
            self.workspace.display.show_points(True)
            document.do(point_commands.add(location))
            document.choose_points([len(points)])

    def press(self, pointer: Pointer) -> bool:
        self._held = point_under(pointer)
        return self._held is not None

    def drag(self, pointer: Pointer) -> None:
        self._hovered, self._pixel = None, pointer.pixel

    def drop(self, pointer: Pointer) -> None:
        index = self._held
        self.reset()
        if index is not None:
            self.document.do(point_commands.move(index, location_of(pointer.point)))
            self.document.choose_points([index])

    def paint(self, painter: QPainter, scene: Scene, view: Viewport) -> None:
        if self._pixel is None:
            return
        if self._hovered is not None:
            paint_point_hover(painter, scene, view, self._hovered, self._pixel)
        elif self._held is not None:
            pixels = np.array([(self._pixel.x(), self._pixel.y())])
            point_dots(painter, pixels, dot_radius(view) + 1, scene.theme.selected, scene.theme)


def point_under(pointer: Pointer) -> int | None:
    """Return the point under the pointer, if any. From afar, points are too small to aim at."""
    scene, view = pointer.scene, pointer.view
    if scene.points is None or is_clustered(scene, view):
        return None
    return scene.points.index_at(pointer.point, (dot_radius(view) + 2.5) / view.scale)
