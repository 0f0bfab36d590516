"""Pictures of the map, painted on a worker, for the canvas to slide and stretch."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, QPointF, QRectF, Signal
from PySide6.QtGui import QImage, QPainter

from routeapp.gui.jobs import Job, Jobs
from routeapp.gui.map.picture import paint_layers
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport
from routeapp.gui.state.messages import Messages

MARGIN_PX = 140
"""Painted beyond each edge, so that a pan uncovers map and not a blank."""


@dataclass(frozen=True)
class Order:
    scene: Scene
    view: Viewport
    pixel_ratio: float


@dataclass(frozen=True, eq=False)
class Frame:
    order: Order
    image: QImage

    def paint(self, painter: QPainter, view: Viewport) -> None:
        own = self.order.view.grown(MARGIN_PX)
        (left, top), (right, bottom) = view.to_screen(np.reshape(own.box, (2, 2))).tolist()
        if own.scale == view.scale:
            # On whole device pixels, the image is copied and stays sharp.
            ratio = self.order.pixel_ratio
            painter.drawImage(QPointF(round(left * ratio), round(top * ratio)) / ratio, self.image)
        else:
            painter.drawImage(QRectF(left, top, right - left, bottom - top), self.image)


class Frames(QObject):
    """Paints one frame at a time, and then the newest order, skipping those in between."""

    ready = Signal()

    def __init__(self, jobs: Jobs, messages: Messages, parent: QObject) -> None:
        super().__init__(parent)
        self.newest: Frame | None = None
        self._jobs, self._messages = jobs, messages
        self._wanted: Order | None = None
        self._started: Order | None = None
        self._painting = False

    def order(self, order: Order) -> None:
        self._wanted = order
        # Not even a failed order is repeated: its message would repaint the map, for ever.
        if not self._painting and order != self._started:
            self._painting, self._started = True, order
            self._jobs.start("paint", partial(_paint, order), self._receive, self._fail)

    def _receive(self, frame: Frame) -> None:
        self.newest, self._painting = frame, False
        self.ready.emit()
        if self._wanted:
            self.order(self._wanted)

    def _fail(self, error: Exception) -> None:
        self._painting = False
        self._messages.fail(error)


def _paint(order: Order, _job: Job) -> Frame:
    view, ratio = order.view.grown(MARGIN_PX), order.pixel_ratio
    size = round(view.width * ratio), round(view.height * ratio)
    image = QImage(*size, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(ratio)
    with QPainter(image) as painter:
        paint_layers(painter, order.scene, view)
    return Frame(order, image)
