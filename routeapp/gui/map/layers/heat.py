"""Streets coloured by their grade or their cost."""

from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QPainter

from routeapp.gui.map.paint import pen, stroke
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport
from routeapp.words import translatable


class Bands(NamedTuple):
    """The ranges of a value that each have a colour. The title and labels are templates."""

    title: str
    edges: tuple[float, ...]
    labels: tuple[str, ...]


BANDS = {
    "grade": Bands(
        translatable("Grade"),
        (0.02, 0.05, 0.08, 0.12),
        (
            translatable("Under 2%"),
            translatable("2 to 5%"),
            translatable("5 to 8%"),
            translatable("8 to 12%"),
            translatable("Over 12%"),
        ),
    ),
    "cost": Bands(
        translatable("Cost per metre"),
        (1.1, 1.5, 2, 4),
        (
            translatable("Typical or less"),
            translatable("1.1 to 1.5 × typical"),
            translatable("1.5 to 2 ×"),
            translatable("2 to 4 ×"),
            translatable("Over 4 ×"),
        ),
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
