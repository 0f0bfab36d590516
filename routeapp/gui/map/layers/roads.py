"""Every road by its class, so that the map reads with no base map."""

from PySide6.QtGui import QPainter

from routeapp.gui.look.theme import blend
from routeapp.gui.map.layers.base_map import has_base_map
from routeapp.gui.map.paint import pen, stroke
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.shapes.streets import LOCAL, MAIN, MINOR, THROUGH
from routeapp.gui.map.viewport import Viewport

WIDTHS_PX = {MINOR: (0.4, 1, 7), LOCAL: (0.7, 4, 15), THROUGH: (1, 5.5, 18), MAIN: (1.6, 7, 22)}
NARROWEST_EDGED_PX = 3
EXCLUDED_DASHES = (2.5, 2.0)
MINOR_ROADS_WITHIN_M_PER_PX = 14


def paint_roads(painter: QPainter, scene: Scene, view: Viewport) -> None:
    theme, lines, rank = scene.theme, scene.streets.lines, scene.streets.rank
    excluded = scene.excluded
    if view.metres_per_px < MINOR_ROADS_WITHIN_M_PER_PX:
        colour = blend(theme.road_edge, theme.muted, view.by_zoom(0, 0.05, 0.35))
        dashes = EXCLUDED_DASHES if view.metres_per_px < 4 else ()
        stroke(painter, view, lines, excluded, pen(colour, view.by_zoom(0.4, 1, 2), dashes))
    if has_base_map(scene, view):
        # Wide roads would hide the names that the tiles print along theirs.
        stroke(painter, view, lines, ~excluded, pen(theme.faint, 1))
        return
    widths = {road_rank: view.by_zoom(*stages) for road_rank, stages in WIDTHS_PX.items()}
    # From afar a road is all edge, and needs more contrast than an edge does.
    edge = blend(theme.road_edge, theme.muted, view.by_zoom(0.1 if scene.route else 0.4, 0, 0))
    for road_rank, width in widths.items():
        stroke(painter, view, lines, (rank == road_rank) & ~excluded, pen(edge, width))
    for road_rank, width in widths.items():
        if width >= NARROWEST_EDGED_PX:
            colour = theme.main_road if road_rank == MAIN else theme.road
            stroke(painter, view, lines, (rank == road_rank) & ~excluded, pen(colour, width - 1.5))
