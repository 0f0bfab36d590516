"""Pictures of the map, painted on a worker, for the canvas to slide and stretch."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, QPointF, QRectF, Signal
from PySide6.QtGui import QImage, QPainter

from routeapp.gui.app.workers import Task, Workers
from routeapp.gui.map.picture import paint_background, paint_plan
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport
from routeapp.gui.state.messages import StatusMessages

MARGIN_PX = 140
"""Painted beyond each edge, so that a pan uncovers map and not a blank."""


@dataclass(frozen=True, eq=False)
class FrameOrder:
    """What a frame is to show."""

    scene: Scene
    view: Viewport
    pixel_ratio: float

    def same_place(self, other: "FrameOrder") -> bool:
        return (self.view, self.pixel_ratio) == (other.view, other.pixel_ratio)


@dataclass(frozen=True, eq=False)
class Frame:
    order: FrameOrder
    image: QImage
    background: QImage
    """The image before the plan was painted on it."""

    def paint(self, painter: QPainter, view: Viewport) -> None:
        """Paint the image at its place in `view`, stretched if the zoom has changed since."""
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

    def __init__(self, workers: Workers, messages: StatusMessages, parent: QObject) -> None:
        super().__init__(parent)
        self.newest: Frame | None = None
        self._workers, self._messages = workers, messages
        self._wanted: FrameOrder | None = None
        self._started: FrameOrder | None = None
        self._painting = False

    def order(self, order: FrameOrder) -> None:
        """Ask for a frame.

        It is painted once the worker is free, unless the last one looks the same.
        """
        self._wanted = order
        last = self._started
        # Not even a failed order is repeated: its message would repaint the map, for ever.
        if self._painting or (last and last.same_place(order) and _alike(last.scene, order.scene)):
            return
        self._painting, self._started = True, order
        self._workers.start("paint", partial(_paint, order, self.newest), self._receive, self._fail)

    def _receive(self, frame: Frame) -> None:
        self.newest, self._painting = frame, False
        self.ready.emit()
        if self._wanted:
            self.order(self._wanted)

    def _fail(self, error: Exception) -> None:
        self._painting = False
        self._messages.fail(error)


def _alike(scene: Scene, other: Scene) -> bool:
    return scene is other or scene.same_picture(other)


def _paint(order: FrameOrder, last: Frame | None, _task: Task) -> Frame:
    view, ratio = order.view.grown(MARGIN_PX), order.pixel_ratio
    if last and last.order.same_place(order) and last.order.scene.same_background(order.scene):
        background = last.background
    else:
        size = round(view.width * ratio), round(view.height * ratio)
        background = QImage(*size, QImage.Format.Format_RGB32)
        background.setDevicePixelRatio(ratio)
        with QPainter(background) as painter:
            paint_background(painter, order.scene, view)
    image = background.copy()
    with QPainter(image) as painter:
        paint_plan(painter, order.scene, view)
    return Frame(order, image, background)
