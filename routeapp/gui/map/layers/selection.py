"""The selected streets. A single one also shows its ends A and B, and the stops that serve it."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from routeapp.gui.look.theme import blend
from routeapp.gui.map.paint import disc, pen, stroke, tag
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport
from routeapp.words import tr


def paint_selection(painter: QPainter, scene: Scene, view: Viewport) -> None:
    theme = scene.theme
    colour = blend(theme.selected, theme.land, 0.35) if theme.dark else theme.selected
    halo = pen(colour, view.by_zoom(7, 10, 16))
    stroke(painter, view, scene.streets.lines, scene.streets.mask(scene.selection), halo)


def paint_selection_tags(painter: QPainter, scene: Scene, view: Viewport) -> None:
    if len(scene.selection) != 1:
        return
    (street,), theme, lines = scene.selection, scene.theme, scene.streets.lines
    # The letters stand a little inside the street, which also parts the two ends of a loop.
    inset = min(20 / view.scale, lines.lengths[street] / 5)
    along = lines.along[[lines.first[street], lines.last[street]]] + [inset, -inset]
    letters = [view.pixel(place) for place in lines.at(along)]
    if scene.route and not scene.outdated:
        for number in scene.route.route.stops_of.get(street, ()):
            at = view.pixel(scene.route.stops[number])
            disc(painter, at, 6, theme.panel, pen(theme.route, 3))
            nearest = min(letters, key=lambda letter: (letter - at).manhattanLength())
            away = QPointF(0, -21 if nearest.y() > at.y() else 21)
            text = tr("Stop {number}", number=scene.route.stop_numbers[number])
            tag(painter, at + away, text, theme.accent, theme.on_accent)
    if lines.lengths[street] * view.scale > 30:
        for letter, place in zip("AB", letters, strict=True):
            tag(painter, place, letter, theme.text, theme.panel)
