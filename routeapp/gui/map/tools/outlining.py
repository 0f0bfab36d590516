"""The base of the tools that draw an outline."""

import numpy as np
import shapely
from PySide6.QtGui import QPainter

from routeapp.arrays import Floats
from routeapp.gui.map.mercator import enclosed, location_of
from routeapp.gui.map.overlays.area import paint_outline
from routeapp.gui.map.paint import path_of
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.tools.tool import Tool
from routeapp.gui.map.viewport import Viewport
from routeapp.gui.state.workspace import Workspace


class OutliningTool(Tool):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.corners: list[Floats] = []
        """In world units, so that the map can move under them."""

    def outline(self) -> list[Floats]:
        return self.corners

    def reset(self) -> None:
        super().reset()
        self.corners = []

    def offer_area(self) -> None:
        """Make the corners the document's area, unless they enclose nothing."""
        locations = [location_of(corner) for corner in self.corners]
        area = enclosed(np.array([(location.lon, location.lat) for location in locations]))
        self.reset()
        if not shapely.is_empty(area):
            self.document.set_area(area)
            self.done.emit()

    def paint(self, painter: QPainter, scene: Scene, view: Viewport) -> None:
        if self.corners:
            path = path_of(view.to_screen(np.array(self.outline())))
            path.closeSubpath()
            paint_outline(painter, path, scene.theme)
