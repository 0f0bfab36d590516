"""Which part of the world a picture shows."""

import math
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from routeapp.arrays import Bools, Floats
from routeapp.gui.map.mercator import RADIUS_M, WORLD_SIDE, Box, point_of
from routeapp.streets.geo import LatLon

SMALLEST_SCALE = 1024 / WORLD_SIDE
LARGEST_SCALE = 12.0
LARGEST_FITTED_SCALE = 1.5
"""Fitting a single point or a very short street still shows its surroundings."""


@dataclass(frozen=True)
class Viewport:
    """A view of the world, in logical pixels.

    A painter's own transform makes those sharp or large.
    """

    x: float
    """The centre, in world units."""
    y: float
    scale: float
    """Pixels to a world unit."""
    width: float
    height: float

    @classmethod
    def fitting(cls, box: Box, width: float, height: float, margin: float = 40) -> "Viewport":
        scale = min(
            max(width - 2 * margin, 1) / max(box.right - box.left, 1),
            max(height - 2 * margin, 1) / max(box.bottom - box.top, 1),
        )
        scale = min(max(scale, SMALLEST_SCALE), LARGEST_FITTED_SCALE)
        return cls((box.left + box.right) / 2, (box.top + box.bottom) / 2, scale, width, height)

    @property
    def rect(self) -> QRectF:
        return QRectF(0, 0, self.width, self.height)

    @property
    def box(self) -> Box:
        across, down = self.width / self.scale / 2, self.height / self.scale / 2
        return Box(self.x - across, self.y - down, self.x + across, self.y + down)

    @property
    def metres_per_px(self) -> float:
        return 1 / (self.scale * math.cosh(self.y / RADIUS_M))

    def by_zoom(self, far: float, middle: float, near: float) -> float:
        """Interpolate a size between those for a view of a city, a district and a few blocks."""
        stages = -np.log([25, 3, 0.4])
        return float(np.interp(-math.log(self.metres_per_px), stages, [far, middle, near]))

    def to_screen(self, xy: Floats) -> Floats:
        centre = np.array([self.width, self.height]) / 2
        pixels: Floats = (xy - np.array([self.x, self.y])) * self.scale + centre
        return pixels

    def pixel(self, point: Floats) -> QPointF:
        return QPointF(*self.to_screen(point).tolist())

    def pixel_of(self, location: LatLon) -> QPointF:
        return self.pixel(point_of(location, self.x))

    def to_world(self, pixel: QPointF) -> Floats:
        offset = np.array([pixel.x() - self.width / 2, pixel.y() - self.height / 2])
        return np.array([self.x, self.y]) + offset / self.scale

    def shows(self, xy: Floats) -> Bools:
        """Flag the points, given in world units, that are in view."""
        left, top, right, bottom = self.box
        return (xy[:, 0] >= left) & (xy[:, 0] <= right) & (xy[:, 1] >= top) & (xy[:, 1] <= bottom)

    def centred(self, point: Floats) -> "Viewport":
        y = min(max(float(point[1]), -WORLD_SIDE / 2), WORLD_SIDE / 2)
        return replace(self, x=float(point[0]), y=y)

    def panned(self, by: QPointF) -> "Viewport":
        return self.centred(self.to_world(self.rect.center() - by))

    def zoomed(self, factor: float, about: QPointF) -> "Viewport":
        """Return the view nearer or farther, with the place under `about` staying where it is."""
        scaled = replace(self, scale=min(max(self.scale * factor, SMALLEST_SCALE), LARGEST_SCALE))
        return scaled.panned(about - scaled.pixel(self.to_world(about)))

    def grown(self, margin: float) -> "Viewport":
        return replace(self, width=self.width + 2 * margin, height=self.height + 2 * margin)
