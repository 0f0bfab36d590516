"""Small arrows on the one-way streets that the route's own arrows do not explain."""

import numpy as np
from PySide6.QtGui import QPainter

from routeapp.gui.map.paint import arrowheads, spread_out
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport

WITHIN_M_PER_PX = 3.2
SHORTEST_PX = 28


def paint_one_ways(painter: QPainter, scene: Scene, view: Viewport) -> None:
    if view.metres_per_px > WITHIN_M_PER_PX:
        return
    lines, (forward, backward) = scene.streets.lines, scene.project.legal_directions.T
    chosen = (forward != backward) & ~scene.excluded & (lines.lengths * view.scale > SHORTEST_PX)
    if scene.route:
        chosen &= ~scene.route.driven
    streets = np.flatnonzero(chosen)
    streets = streets[spread_out(view, lines.at(lines.middles(streets)), 24)]
    along = lines.middles(streets)
    pixels, headings = view.to_screen(lines.at(along)), lines.headings(along, 4 / view.scale)
    headings[backward[streets]] *= -1
    size = view.by_zoom(2, 3, 4.5)
    arrowheads(painter, pixels, headings, size, scene.theme.muted, scene.theme.road)
