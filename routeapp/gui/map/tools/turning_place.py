"""Mark and unmark the places where a truck can turn round."""

from PySide6.QtGui import QPainter

from routeapp.gui.map.layers.mends import mapped_turning_places, turning_sign
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.tools.snapping import TOO_FAR, road_point_at
from routeapp.gui.map.tools.tool import Pointer, Tool
from routeapp.gui.map.viewport import Viewport
from routeapp.gui.streets.mend_commands import mark_turning, remove_mark
from routeapp.project.map_edits.mends import TurningMark
from routeapp.streets.geo import LatLon
from routeapp.words import tr, translatable

REACH_PX = 18


class TurningPlaceTool(Tool):
    label = translatable("Mark turning places")
    icon = "turning-place"
    key = "U"
    hint = translatable(
        "Click where a truck can turn, Shift-click where it cannot. Click a ring to unmark it."
    )

    _next: TurningMark | None = None

    def hover(self, pointer: Pointer) -> None:
        self._next = None if _mark_under(pointer) else _new_mark(pointer)

    def leave(self) -> None:
        self._next = None

    def click(self, pointer: Pointer) -> None:
        self.leave()
        if mark := _mark_under(pointer):
            self.document.do(remove_mark(mark))
        elif mark := _new_mark(pointer):
            self.document.do(mark_turning(mark))
        else:
            self.workspace.messages.warn(tr(TOO_FAR))

    def paint(self, painter: QPainter, scene: Scene, view: Viewport) -> None:
        if self._next:
            painter.setOpacity(0.6)
            at = view.pixel_of(self._next.location)
            turning_sign(painter, at, scene.theme, self._next.can_turn, marked=True)


def _is_under(pointer: Pointer, location: LatLon) -> bool:
    return (pointer.view.pixel_of(location) - pointer.pixel).manhattanLength() <= REACH_PX


def _mark_under(pointer: Pointer) -> TurningMark | None:
    marks = pointer.scene.project.turning_marks
    return next((mark for mark in marks if _is_under(pointer, mark.location)), None)


def _new_mark(pointer: Pointer) -> TurningMark | None:
    """Return the mark that a click would make. On a mapped turning place, it says 'cannot turn'."""
    scene = pointer.scene
    for location in mapped_turning_places(scene.project.network, pointer.view):
        if _is_under(pointer, location):
            return TurningMark(location, can_turn=False)
    on_a_road = road_point_at(pointer, ~scene.excluded)
    return TurningMark(on_a_road, can_turn=not pointer.adding) if on_a_road else None
