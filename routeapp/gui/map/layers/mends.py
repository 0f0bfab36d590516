"""Turning places, the junctions whose turns are edited, and what cuts off the selected streets."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter

from routeapp.gui.look.theme import Theme
from routeapp.gui.map.mercator import to_world
from routeapp.gui.map.paint import disc, pen, tag
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport
from routeapp.streets.geo import LatLon
from routeapp.streets.network import StreetNetwork
from routeapp.words import tr

MAPPED_WITHIN_M_PER_PX = 2.0
MARKED_WITHIN_M_PER_PX = 8.0


def mapped_turning_places(network: StreetNetwork, view: Viewport) -> list[LatLon]:
    """Return the map's own turning places that are in view, or none from afar."""
    if view.metres_per_px > MAPPED_WITHIN_M_PER_PX:
        return []
    kinds = ("turning-place", "mini-roundabout")
    nodes = np.array([node for node, kind in network.features.items() if kind in kinds], dtype=int)
    shown = view.shows(to_world(network.lat[nodes], network.lon[nodes], view.x))
    return [network.location(node) for node in nodes[shown].tolist()]


def paint_turning_places(painter: QPainter, scene: Scene, view: Viewport) -> None:
    for location in mapped_turning_places(scene.project.network, view):
        turning_sign(painter, view.pixel_of(location), scene.theme, can_turn=True, marked=False)
    if view.metres_per_px <= MARKED_WITHIN_M_PER_PX:
        for mark in scene.project.turning_marks:
            at = view.pixel_of(mark.location)
            turning_sign(painter, at, scene.theme, mark.can_turn, marked=True)


def turning_sign(
    painter: QPainter, at: QPointF, theme: Theme, can_turn: bool, marked: bool
) -> None:
    """Draw a ring that is wide enough to go round a stop, struck through if no truck can turn."""
    ink = theme.good if can_turn else theme.unreachable
    painter.setBrush(Qt.BrushStyle.NoBrush)
    if marked:
        painter.setPen(pen(theme.edited, 4))
        painter.drawEllipse(at, 17.5, 17.5)
    painter.setPen(pen(ink, 2.2))
    painter.drawEllipse(at, 13, 13)
    if not can_turn:
        painter.drawLine(at + QPointF(-9, 9), at + QPointF(9, -9))


def paint_turn_edits(painter: QPainter, scene: Scene, view: Viewport) -> None:
    radius = view.by_zoom(5, 11, 18)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(scene.theme.edited))
    for junction in {edit.junction for edit in scene.project.turn_edits}:
        painter.drawEllipse(view.pixel_of(junction), radius, radius)


def paint_obstacle(painter: QPainter, scene: Scene, view: Viewport) -> None:
    """Mark what cuts off the selected streets, and the road that would cross a gap.

    It shows only if the selection is just one cut-off group.
    """
    if scene.route is None or scene.outdated:
        return
    theme = scene.theme
    for group in scene.route.route.cut_off:
        if len(group.streets) == len(scene.selection) and scene.selection == set(group.streets):
            at = view.pixel_of(group.location)
            if group.mend and group.mend.road:
                painter.setPen(pen(theme.text, 2.5, (1.5, 1.5)))
                painter.drawLine(at, view.pixel_of(group.mend.road.points[-1]))
            painter.setPen(pen(theme.unreachable, 2))
            painter.drawLine(at, at - QPointF(0, 24))
            disc(painter, at, 4, theme.unreachable, pen(theme.panel, 1.4))
            tag(painter, at - QPointF(0, 30), tr("Cut off here"), theme.unreachable, theme.panel)
