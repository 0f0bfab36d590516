"""Streets coloured by their grade or their cost."""

from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QPainter

from routeapp.gui.map.paint import pen, stroke
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport


class Bands(NamedTuple):
    title: str
    edges: tuple[float, ...]
    labels: tuple[str, ...]


BANDS = {
    "grade": Bands(
        "Grade",
        (0.02, 0.05, 0.08, 0.12),
        ("Under 2%", "2 to 5%", "5 to 8%", "8 to 12%", "Over 12%"),
    ),
    "cost": Bands(
        "Cost per metre",
        (1.1, 1.5, 2, 4),
        ("Typical or less", "1.1 to 1.5 × typical", "1.5 to 2 ×", "2 to 4 ×", "Over 4 ×"),
    ),
}


def paint_heat(painter: QPainter, scene: Scene, view: Viewport) -> None:
    if scene.facts is None or scene.colouring == "service":
        return
    facts = scene.facts
    values = facts.survey.steepness if scene.colouring == "grade" else facts.relative_cost
    bands = np.digitize(values, BANDS[scene.colouring].edges)
    known = ~np.isnan(values) & ~facts.excluded
    for band, colour in enumerate(scene.theme.ramp):
        line = pen(colour, view.by_zoom(1.6, 4.5, 11))
        stroke(painter, view, scene.streets.lines, known & (bands == band), line)
