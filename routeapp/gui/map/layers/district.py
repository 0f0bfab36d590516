"""The district's border, with a veil over what lies outside it."""

from PySide6.QtGui import QPainter, QPainterPath

from routeapp.gui.look.theme import translucent
from routeapp.gui.map.mercator import rings_of
from routeapp.gui.map.paint import path_of, pen
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport
from routeapp.streets.areas import Area

BORDER_DASHES = (5.0, 2.0, 1.0, 2.0)


def outline_of(area: Area, view: Viewport) -> QPainterPath:
    path = QPainterPath()
    for ring in rings_of(area, view.x):
        path.addPath(path_of(view.to_screen(ring)))
    return path


def paint_district(painter: QPainter, scene: Scene, view: Viewport) -> None:
    if scene.project.district is None:
        return
    border = outline_of(scene.project.district, view)
    outside = QPainterPath(border)
    outside.addRect(view.rect)
    painter.fillPath(outside, translucent(scene.theme.faint, 0.18))
    painter.strokePath(border, pen(scene.theme.muted, 1.6, BORDER_DASHES))
