"""Look at streets and points, select them, and drag the depot or a selected point."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from routeapp.gui.map.overlays.hover import paint_hover
from routeapp.gui.map.overlays.pins import touches_pin
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.tools.depot import DepotTool
from routeapp.gui.map.tools.point import PointTool, point_under
from routeapp.gui.map.tools.tool import Pointer, Tool
from routeapp.gui.map.viewport import Viewport
from routeapp.gui.state.workspace import Workspace
from routeapp.words import translatable

REACH_PX = 9


class SelectTool(Tool):
    label = translatable("Select streets")
    icon = "pointer"
    key = "V"
    hint = translatable("Click a street to change its cost, or drag the depot.")

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.hovered: int | None = None
        self._pixel = QPointF()
        self._on_depot = False
        self._grip = QPointF()
        """From the pointer to the pin's point, while the depot is dragged."""
        self._depot_tool = DepotTool(workspace)
        self._point_tool = PointTool(workspace)
        self._on_point = self._holds_point = False

    @property
    def cursor(self) -> Qt.CursorShape:
        if self._on_depot:
            return Qt.CursorShape.OpenHandCursor
        if self.hovered is None and not self._on_point:
            return Qt.CursorShape.ArrowCursor
        return Qt.CursorShape.PointingHandCursor

    def hover(self, pointer: Pointer) -> None:
        self._pixel = pointer.pixel
        self._on_depot = _depot_under(pointer) is not None
        self._on_point = not self._on_depot and point_under(pointer) is not None
        self.hovered = None if self._on_depot or self._on_point else _street_under(pointer)
        if self._on_point:
            self._point_tool.hover(pointer)
        else:
            self._point_tool.reset()

    def leave(self) -> None:
        self.hovered, self._on_depot, self._on_point = None, False, False
        self._depot_tool.leave()
        self._point_tool.reset()

    def click(self, pointer: Pointer) -> None:
        point = point_under(pointer)
        kept = self.document.chosen_points[: None if pointer.adding else 0]
        self.document.choose_points(kept if point is None else np.setxor1d(kept, [point]))
        self._point_tool.reset()
        street = _street_under(pointer) if point is None else None
        clicked = frozenset() if street is None else frozenset([street])
        self.hovered = None
        self.document.select(self.document.selection ^ clicked if pointer.adding else clicked)

    def press(self, pointer: Pointer) -> bool:
        depot = _depot_under(pointer)
        if depot is not None:
            self._grip = depot - pointer.pixel
        # Only a selected point can be dragged, or a pan in a dense street would move one.
        point = point_under(pointer) if depot is None else None
        is_chosen = point is not None and point in self.document.chosen_points
        self._holds_point = is_chosen and self._point_tool.press(pointer)
        return depot is not None or self._holds_point

    def drag(self, pointer: Pointer) -> None:
        if self._holds_point:
            self._point_tool.drag(pointer)
        else:
            self._depot_tool.hover(replace(pointer, pixel=pointer.pixel + self._grip))

    def drop(self, pointer: Pointer) -> None:
        if self._holds_point:
            self._point_tool.drop(pointer)
        else:
            self._depot_tool.click(replace(pointer, pixel=pointer.pixel + self._grip))

    def paint(self, painter: QPainter, scene: Scene, view: Viewport) -> None:
        if self.hovered is not None:
            paint_hover(painter, scene, view, self.hovered, self._pixel)
        self._depot_tool.paint(painter, scene, view)
        self._point_tool.paint(painter, scene, view)


def _street_under(pointer: Pointer) -> int | None:
    return pointer.scene.streets.street_at(pointer.point, REACH_PX / pointer.view.scale)


def _depot_under(pointer: Pointer) -> QPointF | None:
    """Return the pixel that the depot's pin points at, if the pointer is on the pin."""
    if pointer.scene.depot is None:
        return None
    depot = pointer.view.pixel_of(pointer.scene.depot)
    return depot if touches_pin(pointer.pixel, depot) else None
