"""The points: counted in clusters from afar, and from close by each with a line to its stop."""

import math
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from routeapp.arrays import Floats, Ints
from routeapp.gui.app.ui_priority import wait_for_ui
from routeapp.gui.look.theme import Theme, blend, readable_on
from routeapp.gui.map.paint import disc, dots, font, pen, segments, spread_out
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.shapes.points import AT_THE_KERB, PointShapes
from routeapp.gui.map.viewport import Viewport
from routeapp.words import tr
from routeapp.words.quantities import format_length

DOTS_WITHIN_M_PER_PX = 2.5
LINES_WITHIN_M_PER_PX = 1.6
CELL_PX = 44
"""The least side of a cluster's square. It is up to twice that between two steps of the zoom."""
SMALLEST_CLUSTER = 6
WALK_BANDS = 5
KERB, UNPLANNED, UNSERVED = range(WALK_BANDS, WALK_BANDS + 3)
"""A point's style is one of these, or the band of its walk, from 0 for the shortest."""
HIDDEN = -1
"""The style of a point that is not drawn."""
_STYLES_IN_USE: WeakKeyDictionary[Scene, list[int]] = WeakKeyDictionary()


class Clusters(NamedTuple):
    xy: Floats
    size: Ints
    """How many points each has."""
    style: Ints
    """The commonest among its points."""
    loose: Ints
    """The points that have too few neighbours to be in a cluster."""


def band_edges_m(scene: Scene) -> Floats:
    """Return the longest walk of each band. They divide the walking limit equally."""
    project = scene.route.route.project if scene.route else scene.project
    return np.linspace(0, project.settings.walk_limit_m, WALK_BANDS + 1)[1:]


def style_labels(scene: Scene) -> list[str]:
    walks = [
        tr("Walks up to {distance}", distance=format_length(edge_m))
        for edge_m in band_edges_m(scene)
    ]
    return [*walks, tr("Point at the kerb"), tr("Point"), tr("Point not served")]


def style_colours(scene: Scene) -> list[str]:
    theme = scene.theme
    return [*map(scene.ink, (*theme.ramp, theme.corner)), theme.faint, theme.unreachable]


def styles_of(scene: Scene, shapes: PointShapes) -> Ints:
    """Return each point's style: the band of its walk, `KERB`, `UNPLANNED` or `UNSERVED`."""
    styles = np.where(shapes.unusable, UNSERVED, UNPLANNED)
    if scene.route and (lifts := scene.lifts):
        bands = np.searchsorted(band_edges_m(scene)[:-1], lifts.walk_m)
        styles[lifts.point] = np.where(lifts.stop == AT_THE_KERB, KERB, bands)
        styles[scene.route.unserved] = UNSERVED
    return styles


def styles_in_use(scene: Scene) -> list[int]:
    """Return the styles that some point has.

    The legend asks at every frame, so the answer is kept for as long as the scene lives.
    """
    if scene.points is None:
        return []
    if scene not in _STYLES_IN_USE:
        _STYLES_IN_USE[scene] = np.flatnonzero(np.bincount(styles_of(scene, scene.points))).tolist()
    return _STYLES_IN_USE[scene]


def is_clustered(scene: Scene, view: Viewport) -> bool:
    return view.metres_per_px > DOTS_WITHIN_M_PER_PX and not scene.only_lifted


def hides_served_points(scene: Scene, view: Viewport) -> bool:
    """Tell whether the view is so far out that territories stand for the served points."""
    return scene.by_round and is_clustered(scene, view)


def dot_radius(view: Viewport) -> float:
    return view.by_zoom(2.2, 2.4, 4.6)


def paint_walks(painter: QPainter, scene: Scene, view: Viewport) -> None:
    """Draw a straight line from each point to its stop. The real walk goes by streets and paths."""
    lifts, shapes = scene.lifts, scene.points
    is_near = scene.only_lifted or view.metres_per_px <= LINES_WITHIN_M_PER_PX
    if lifts is None or shapes is None or not is_near:
        return
    homes = shapes.xy[lifts.point]
    seen = view.shows(homes) | view.shows(lifts.truck_xy)
    colour = scene.ink(blend(scene.theme.muted, scene.theme.land, 0.4))
    ends = view.to_screen(homes[seen]), view.to_screen(lifts.truck_xy[seen])
    segments(painter, *ends, pen(colour, 1))


def paint_points(painter: QPainter, scene: Scene, view: Viewport) -> None:
    """Paint each point by itself, if the view is close enough."""
    if (shapes := scene.points) is None or is_clustered(scene, view):
        return
    styles = styles_of(scene, shapes)
    if scene.only_lifted:
        styles[styles > KERB] = HIDDEN
    _paint_styles(painter, scene, view, shapes, styles, style_colours(scene))


def paint_point_clusters(painter: QPainter, scene: Scene, view: Viewport) -> None:
    """Paint the points in clusters, from afar.

    They lie over the signs, which would hide their counts.
    """
    if (shapes := scene.points) and is_clustered(scene, view):
        styles = styles_of(scene, shapes)
        if hides_served_points(scene, view):
            styles[styles != UNSERVED] = HIDDEN
        _paint_styles(painter, scene, view, shapes, styles, style_colours(scene))


def paint_preview(painter: QPainter, scene: Scene, view: Viewport) -> None:
    """Paint the points of a list that has been read, and not yet accepted."""
    if (shapes := scene.preview) is None:
        return
    colours = style_colours(scene)
    colours[UNPLANNED] = scene.theme.text
    styles = np.where(shapes.unusable, UNSERVED, UNPLANNED)
    _paint_styles(painter, scene, view, shapes, styles, colours)


def clusters_of(xy: Floats, styles: Ints, chosen: Ints, view: Viewport) -> Clusters:
    """Group the chosen points by the squares of a grid.

    The squares are fixed to the world and halve as the map is zoomed, so a pan changes no cluster.
    """
    side = 2.0 ** math.ceil(math.log2(CELL_PX / view.scale))
    chosen = chosen[view.grown(2 * CELL_PX).shows(xy[chosen])]
    cells = np.floor(xy[chosen] / side).astype(np.int64)
    keys = (cells[:, 0] << 32) + cells[:, 1]
    _, cluster, count = np.unique(keys, return_inverse=True, return_counts=True)
    sums = [np.bincount(cluster, axis, len(count)) for axis in xy[chosen].T]
    tally = np.bincount(cluster * UNSERVED + styles[chosen], minlength=len(count) * UNSERVED)
    large = count >= SMALLEST_CLUSTER
    return Clusters(
        xy=(np.column_stack(sums) / count[:, None])[large],
        size=count[large],
        style=tally.reshape(-1, UNSERVED).argmax(axis=1)[large],
        loose=chosen[~large[cluster]],
    )


def point_dots(painter: QPainter, pixels: Floats, radius: float, fill: str, theme: Theme) -> None:
    dots(painter, pixels, radius + 0.8, theme.muted)
    dots(painter, pixels, radius, fill)


def crosses(painter: QPainter, pixels: Floats, size: float, theme: Theme) -> None:
    arms = size * np.array([(1, 1), (1, -1)])
    starts, ends = ((pixels[:, None] + sign * arms).reshape(-1, 2) for sign in (-1, 1))
    segments(painter, starts, ends, pen(theme.panel, 4.4))
    segments(painter, starts, ends, pen(theme.unreachable, 2.2))


def doubt_mark(painter: QPainter, at: QPointF, theme: Theme) -> None:
    disc(painter, at, 5.5, theme.panel, pen(theme.text, 1))
    painter.setFont(font(9, bold=True))
    painter.drawText(QRectF(at.x() - 6, at.y() - 6, 12, 12), Qt.AlignmentFlag.AlignCenter, "?")


def _paint_styles(
    painter: QPainter,
    scene: Scene,
    view: Viewport,
    shapes: PointShapes,
    styles: Ints,
    colours: list[str],
) -> None:
    """Paint points by their styles.

    One that is not served is in no cluster, and so shows from afar.
    """
    theme, xy, radius = scene.theme, shapes.xy, dot_radius(view)

    def pixels_of(indices: Ints, spacing_px: float) -> Floats:
        return view.to_screen(xy[indices[spread_out(view, xy[indices], spacing_px)]])

    single = np.flatnonzero((styles != HIDDEN) & (styles != UNSERVED))
    clusters = clusters_of(xy, styles, single, view) if is_clustered(scene, view) else None
    single = clusters.loose if clusters else single
    for style in np.unique(styles[single]).tolist():
        pixels = pixels_of(single[styles[single] == style], radius)
        point_dots(painter, pixels, radius, colours[style], theme)
    unserved = pixels_of(np.flatnonzero(styles == UNSERVED), view.by_zoom(22, 14, 6))
    crosses(painter, unserved, radius + 0.6, theme)
    if clusters:
        _paint_clusters(painter, view, clusters, colours, theme)
    doubtful = np.flatnonzero(shapes.doubtful & (styles != HIDDEN))
    for x, y in pixels_of(doubtful, view.by_zoom(60, 30, 12)).tolist():
        wait_for_ui()
        doubt_mark(painter, QPointF(x + radius + 3, y - radius - 3), theme)


def _short_count(count: int) -> str:
    """Write a count in at most about four characters, such as '950', '1.2k' or '12k'."""
    if count < 1000:
        return str(count)
    if count < 9950:
        return tr("{thousands:.1f}k", thousands=count / 1000)
    return tr("{thousands:.0f}k", thousands=count / 1000)


def _paint_clusters(
    painter: QPainter, view: Viewport, clusters: Clusters, colours: list[str], theme: Theme
) -> None:
    painter.setFont(font(10, bold=True))
    rim, inks = pen(theme.panel, 1.4), [QColor(readable_on(colour)) for colour in colours]
    rows = view.to_screen(clusters.xy).tolist(), clusters.size.tolist(), clusters.style.tolist()
    for (x, y), count, style in zip(*rows, strict=True):
        text = _short_count(count)
        wait_for_ui()
        disc(painter, QPointF(x, y), 5.5 + 2.5 * len(text), colours[style], rim)
        painter.setPen(inks[style])
        painter.drawText(QRectF(x - 20, y - 10, 40, 20), Qt.AlignmentFlag.AlignCenter, text)
