"""The tour of the paper's method, dotted over the route for comparison."""

import numpy as np
from PySide6.QtGui import QPainter

from routeapp.gui.map.paint import pen, stroke
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport

PAPER_DASHES = (2.0, 1.6)


def paint_paper_tour(painter: QPainter, scene: Scene, view: Viewport) -> None:
    if scene.paper is None:
        return
    # Each stretch once: the dashes of a second pass would fill the gaps of the first.
    once = np.zeros_like(scene.paper.kerbside)
    once[np.unique(scene.paper.lines.boxes, axis=0, return_index=True)[1]] = True
    line = pen(scene.ink(scene.theme.paper), view.by_zoom(1, 1.8, 2.8), PAPER_DASHES)
    stroke(painter, view, scene.paper.lines, once, line)
