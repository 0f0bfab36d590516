"""Draw a road that the map lacks."""

from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QPainter

from routeapp.gui.map.paint import disc, pen
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.tools.snapping import road_point_at, rounded_location
from routeapp.gui.map.tools.tool import Pointer, Tool
from routeapp.gui.map.viewport import Viewport
from routeapp.gui.streets.mend_commands import apply_mend
from routeapp.project.map_edits.mends import Mend
from routeapp.streets.drawn_roads import DrawnRoad
from routeapp.streets.geo import LatLon
from routeapp.words import Message, translatable

SNAP_PX = 10
SNAP_M = 40
"""Limits `SNAP_PX`: from afar, a few pixels would reach across a whole block."""


class _Point(NamedTuple):
    location: LatLon
    street_id: str | None
    """The id of the street that it lies on, if any."""


class RoadTool(Tool):
    label = translatable("Draw a missing road")
    icon = "road"
    key = "R"
    hint = translatable(
        "Click a road, each bend, then the road that it joins. Double-click for a dead end."
    )

    _points: tuple[_Point, ...] = ()
    _next: _Point | None = None

    def hover(self, pointer: Pointer) -> None:
        self._next = _point_at(pointer)

    def leave(self) -> None:
        self._next = None

    def reset(self) -> None:
        super().reset()
        self._points = ()

    def click(self, pointer: Pointer) -> None:
        point = _point_at(pointer)
        if point not in self._points[-1:]:
            self._points += (point,)
        if point.street_id:
            self.finish()

    def finish(self) -> bool:
        if len(points := self._points) > 1:
            self.reset()
            road = DrawnRoad(
                points=tuple(point.location for point in points),
                joins=(points[0].street_id, points[-1].street_id),
            )
            self.workspace.messages.clear()
            self.workspace.rebuilder.do(
                apply_mend(Mend(Message("mend-road-drawn-by-hand"), road=road))
            )
        return True

    def paint(self, painter: QPainter, scene: Scene, view: Viewport) -> None:
        theme, points = scene.theme, [*self._points, *filter(None, [self._next])]
        pixels = [view.pixel_of(point.location) for point in points]
        painter.setPen(pen(theme.accent, 3, (2, 1.5)))
        painter.drawPolyline(pixels)
        for point, pixel in zip(points, pixels, strict=True):
            fill = theme.accent if point.street_id else theme.panel
            disc(painter, pixel, 5, fill, pen(theme.accent, 2))


def _point_at(pointer: Pointer) -> _Point:
    scene, view = pointer.scene, pointer.view
    reach_px = min(SNAP_PX, SNAP_M / view.metres_per_px)
    street = scene.streets.street_at(pointer.point, reach_px / view.scale)
    if street is not None:
        only = np.arange(len(scene.streets.rank)) == street
        if location := road_point_at(pointer, only):
            return _Point(location, scene.project.network.streets.ids[street])
    return _Point(rounded_location(pointer.point), None)
