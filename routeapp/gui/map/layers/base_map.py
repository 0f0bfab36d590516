"""OpenStreetMap's own tiles, washed out so that the route stays in front."""

import math
from collections.abc import Iterator, Mapping

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from routeapp.gui.map.mercator import WORLD_SIDE
from routeapp.gui.map.scene import Scene, Tile
from routeapp.gui.map.viewport import Viewport

TILE_PX = 256
LAST_ZOOM = 19
COARSER_LEVELS = 4
"""How many levels up to look for a stand-in while a tile is on its way."""


def corner_tiles(view: Viewport) -> tuple[Tile, Tile]:
    """Return the top left and bottom right tiles, which may lie beyond the edge of the world."""
    zoom = min(max(round(math.log2(view.scale * WORLD_SIDE / TILE_PX)), 0), LAST_ZOOM)
    count = 1 << zoom
    side = WORLD_SIDE / count
    left, top, right, bottom = (math.floor(edge / side + count / 2) for edge in view.box)
    return Tile(zoom, left, top), Tile(zoom, right, bottom)


def tiles_in(view: Viewport) -> Iterator[tuple[Tile, QRectF]]:
    """Yield the tiles that cover the view, each with its place on the screen."""
    first, last = corner_tiles(view)
    zoom, count = first.zoom, 1 << first.zoom
    side = WORLD_SIDE / count
    for y in range(max(first.y, 0), min(last.y, count - 1) + 1):
        for x in range(first.x, last.x + 1):
            corners = (np.array([[x, y], [x + 1, y + 1]]) - count / 2) * side
            # Whole pixels leave no seam between neighbours.
            (x0, y0), (x1, y1) = np.round(view.to_screen(corners)).tolist()
            yield Tile(zoom, x % count, y), QRectF(x0, y0, x1 - x0, y1 - y0)


def has_base_map(scene: Scene, view: Viewport) -> bool:
    return any(_best_image(scene.tiles, tile) for tile, _ in tiles_in(view))


def paint_base_map(painter: QPainter, scene: Scene, view: Viewport) -> None:
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    painter.setOpacity(0.45 if scene.theme.dark else 0.6)
    for tile, place in tiles_in(view):
        if found := _best_image(scene.tiles, tile):
            image, part = found
            if scene.theme.dark:
                image = image.convertToFormat(QImage.Format.Format_Grayscale8)
                image.invertPixels()
            painter.drawImage(place, image, part)


def _best_image(tiles: Mapping[Tile, QImage], tile: Tile) -> tuple[QImage, QRectF] | None:
    """Return the tile's image, or a coarser one, with the rectangle of it that shows the tile."""
    for up in range(COARSER_LEVELS + 1):
        image = tiles.get(Tile(tile.zoom - up, tile.x >> up, tile.y >> up))
        if image is not None:
            parts = 1 << up
            side = image.width() / parts
            return image, QRectF(tile.x % parts * side, tile.y % parts * side, side, side)
    return None
