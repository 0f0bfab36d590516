"""Street names beside their streets, the more important first, as many as have room."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFontMetricsF, QPaintEngine, QPainter, QPainterPath

from routeapp.arrays import Floats, Ints
from routeapp.gui.app.ui_priority import wait_for_ui
from routeapp.gui.look.theme import blend, translucent
from routeapp.gui.map.layers.base_map import has_base_map
from routeapp.gui.map.paint import font, pen
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport

WITHIN_M_PER_PX = 4.5
OVER_A_ROUTE_WITHIN_M_PER_PX = 2.6
"""From farther away, the names would hide the route."""
SHORTEST_STREET_PX = 44
MOST_CANDIDATES = 400
REPEAT_AFTER_PX = 380
CELL_PX = 13
STRAIGHT_ENOUGH = 0.93
"""The least ratio of the chord to the length of the stretch that a name lies along."""


def paint_names(painter: QPainter, scene: Scene, view: Viewport) -> None:
    limit = OVER_A_ROUTE_WITHIN_M_PER_PX if scene.route else WITHIN_M_PER_PX
    if view.metres_per_px > limit or has_base_map(scene, view):
        return
    streets, lines = scene.streets, scene.streets.lines
    painter.setFont(font(round(view.by_zoom(10, 10, 12))))
    metrics, lift = QFontMetricsF(painter.font()), view.by_zoom(4, 6.5, 12)
    taken = _TakenSpace()
    candidates = _candidates(scene, view)
    middles = lines.middles(candidates)
    lengths_px = lines.lengths[candidates] * view.scale
    names = [streets.names[place] for place in streets.name_of[candidates]]
    widths = np.array([metrics.horizontalAdvance(name) for name in names])
    reach = np.minimum(widths, lengths_px * 0.98) / 2 / view.scale
    starts, ends = (view.to_screen(lines.at(middles + side * reach)) for side in (-1, 1))
    chords = np.hypot(*(ends - starts).T)
    fits = (chords > STRAIGHT_ENOUGH * 2 * reach * view.scale) & (widths < 1.7 * lengths_px)
    for index in np.flatnonzero(fits):
        heading = (ends[index] - starts[index]) / chords[index]
        heading *= math.copysign(1, heading[0])
        centre = (starts[index] + ends[index]) / 2 + lift * np.array([heading[1], -heading[0]])
        if taken.claim(names[index], centre, heading, widths[index]):
            wait_for_ui()
            _write(painter, scene, names[index], centre, heading, widths[index])


def _candidates(scene: Scene, view: Viewport) -> Ints:
    streets, lengths = scene.streets, scene.streets.lines.lengths
    named = streets.name_of < len(streets.names) - 1
    long_enough = lengths * view.scale > SHORTEST_STREET_PX
    found = np.flatnonzero(named & long_enough & streets.lines.touching(view.box))
    return found[np.lexsort((-lengths[found], -streets.rank[found]))][:MOST_CANDIDATES]


class _TakenSpace:
    """The space that names have taken so far."""

    def __init__(self) -> None:
        self._cells: set[tuple[int, int]] = set()
        self._places: dict[str, list[Floats]] = {}

    def claim(self, name: str, centre: Floats, heading: Floats, width: float) -> bool:
        """Take the space for a name, and tell whether it was free and no namesake is near."""
        if any(math.dist(centre, other) < REPEAT_AFTER_PX for other in self._places.get(name, ())):
            return False
        steps = np.arange(-width / 2 - 4, width / 2 + 8, CELL_PX / 2)
        up = np.array([heading[1], -heading[0]])
        points = np.vstack([centre + steps[:, None] * heading + rise * up for rise in (-2, 10)])
        cells = {(x, y) for x, y in (points // CELL_PX).astype(int).tolist()}
        if not cells.isdisjoint(self._cells):
            return False
        self._cells |= cells
        self._places.setdefault(name, []).append(centre)
        return True


def _write(
    painter: QPainter, scene: Scene, name: str, centre: Floats, heading: Floats, width: float
) -> None:
    theme, start = scene.theme, QPointF(-width / 2, 0)
    ink = QColor(blend(theme.text, theme.muted, 0.5))
    painter.save()
    painter.translate(*centre.tolist())
    painter.rotate(math.degrees(math.atan2(heading[1], heading[0])))
    if painter.paintEngine().type() == QPaintEngine.Type.Pdf:
        # Outlined letters would make the file ten times as large, and could not be searched.
        painter.fillRect(QRectF(start.x() - 1, -8, width + 2, 9), translucent(theme.land, 0.6))
        painter.setPen(ink)
        painter.drawText(start, name)
    else:
        letters = QPainterPath()
        letters.addText(start, painter.font(), name)
        painter.strokePath(letters, pen(translucent(theme.land, 0.9), 3))
        painter.fillPath(letters, ink)
    painter.restore()
