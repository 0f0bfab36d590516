"""Paints a scene on any painter: the canvas's cache, an image or a page."""

from collections.abc import Callable
from typing import TypeAlias

from PySide6.QtGui import QColor, QPainter

from routeapp.gui.map.layers.base_map import paint_base_map
from routeapp.gui.map.layers.changes import paint_changed_streets, paint_changes
from routeapp.gui.map.layers.day_zones import paint_day_zones
from routeapp.gui.map.layers.district import paint_district
from routeapp.gui.map.layers.edits import paint_closures, paint_edits, paint_given
from routeapp.gui.map.layers.heat import paint_heat
from routeapp.gui.map.layers.mends import paint_obstacle, paint_turn_edits, paint_turning_places
from routeapp.gui.map.layers.names import paint_names
from routeapp.gui.map.layers.one_ways import paint_one_ways
from routeapp.gui.map.layers.paper_tour import paint_paper_tour
from routeapp.gui.map.layers.points import (
    paint_point_clusters,
    paint_points,
    paint_preview,
    paint_walks,
)
from routeapp.gui.map.layers.review import paint_planned, paint_review, paint_review_marks
from routeapp.gui.map.layers.roads import paint_roads
from routeapp.gui.map.layers.round_tags import paint_round_tags
from routeapp.gui.map.layers.route import paint_arrows, paint_route
from routeapp.gui.map.layers.selection import paint_selection, paint_selection_tags
from routeapp.gui.map.layers.service import paint_service
from routeapp.gui.map.layers.stops import paint_stops
from routeapp.gui.map.layers.territories import paint_borders, paint_territories
from routeapp.gui.map.layers.u_turns import paint_u_turns
from routeapp.gui.map.overlays.credit import paint_credit
from routeapp.gui.map.overlays.legend_card import paint_legend
from routeapp.gui.map.overlays.pins import paint_pins
from routeapp.gui.map.overlays.scale_bar import paint_scale_bar
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport

Layer: TypeAlias = Callable[[QPainter, Scene, Viewport], None]


def _paint_marks_under_stops(painter: QPainter, scene: Scene, view: Viewport) -> None:
    """Paint points and changes over streets' names, and the stops again, to hide no number."""
    if scene.points or scene.changes:
        paint_points(painter, scene, view)
        paint_changes(painter, scene, view)
        paint_stops(painter, scene, view)


BACKGROUND = (paint_base_map, paint_roads)
"""Slow to paint, and the same from one route to the next: see `Scene.same_background`."""
PLAN = (
    paint_territories,
    paint_district,
    paint_edits,
    paint_turn_edits,
    paint_planned,
    paint_changed_streets,
    paint_selection,
    paint_service,
    paint_review,
    paint_heat,
    paint_one_ways,
    paint_walks,
    paint_route,
    paint_given,
    paint_borders,
    paint_paper_tour,
    paint_arrows,
    paint_turning_places,
    paint_stops,
    paint_names,
    _paint_marks_under_stops,
    paint_u_turns,
    paint_point_clusters,
    paint_closures,
    paint_day_zones,
    paint_round_tags,
    paint_review_marks,
    paint_selection_tags,
    paint_obstacle,
    paint_preview,
)
"""From the bottom up."""


def paint_background(painter: QPainter, scene: Scene, view: Viewport) -> None:
    painter.fillRect(view.rect, QColor(scene.theme.land))
    _paint(BACKGROUND, painter, scene, view)


def paint_plan(painter: QPainter, scene: Scene, view: Viewport) -> None:
    _paint(PLAN, painter, scene, view)


def paint_map(painter: QPainter, scene: Scene, view: Viewport, legend: bool = True) -> None:
    """Paint a whole map in `view.rect`. Translate and scale the painter to place it."""
    painter.save()
    painter.setClipRect(view.rect)
    paint_background(painter, scene, view)
    paint_plan(painter, scene, view)
    paint_pins(painter, scene, view)
    paint_scale_bar(painter, scene.theme, view)
    paint_credit(painter, scene, view)
    if legend:
        paint_legend(painter, scene, view)
    painter.restore()


def _paint(layers: tuple[Layer, ...], painter: QPainter, scene: Scene, view: Viewport) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for layer in layers:
        painter.save()
        layer(painter, scene, view)
        painter.restore()
