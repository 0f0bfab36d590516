"""The map on the screen. It pans and zooms by itself, and hands other input to the current tool."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QWidget

from routeapp.gui.map.frames import FrameOrder, Frames
from routeapp.gui.map.mercator import Box, box_of
from routeapp.gui.map.overlays.area import paint_area
from routeapp.gui.map.overlays.chosen_points import paint_chosen_points
from routeapp.gui.map.overlays.credit import paint_credit
from routeapp.gui.map.overlays.legend_card import CachedLegend
from routeapp.gui.map.overlays.pins import paint_pins
from routeapp.gui.map.overlays.scale_bar import paint_scale_bar
from routeapp.gui.map.overlays.truck import paint_truck
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.tile_store import TileStore
from routeapp.gui.map.tools.tool import Pointer, Tool
from routeapp.gui.map.tools.toolbox import Toolbox
from routeapp.gui.map.viewport import Viewport
from routeapp.gui.state.workspace import Workspace
from routeapp.words import tr

ZOOM_PER_NOTCH = 1.3
FIT_MARGIN_PX = 64
TIGHT_MARGIN_PX = 20
"""The margin around territories on a short map, as above the board on a small screen."""
SHORT_PX = 480
KEY_PANS = {
    Qt.Key.Key_Left: QPointF(80, 0),
    Qt.Key.Key_Right: QPointF(-80, 0),
    Qt.Key.Key_Up: QPointF(0, 80),
    Qt.Key.Key_Down: QPointF(0, -80),
}


class Canvas(QWidget):
    def __init__(self, workspace: Workspace, toolbox: Toolbox) -> None:
        super().__init__()
        self.view = Viewport(0, 0, 1, 1, 1)
        self.scene: Scene | None = None
        self.frames = Frames(workspace.workers, workspace.messages, self)
        self.tool_strip: QWidget | None = None
        """It floats over the map, and the legend keeps clear of it."""
        self._workspace, self._toolbox = workspace, toolbox
        self._tiles = TileStore(workspace.workers, workspace.preferences, self)
        self._tiles.blocked.connect(workspace.messages.warn)
        self.legend = CachedLegend()
        self._fitted: Box | None = None
        """Kept in view through resizes, until the planner moves the map."""
        self._pressed_at: QPointF | None = None
        self._last_pixel = QPointF()
        self._dragging = False
        self._holder: Tool | None = None
        """The tool that took the current press for a drag of its own."""
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAccessibleName(tr("Map"))
        self.setMinimumSize(420, 240)
        self._connect()

    def _connect(self) -> None:
        workspace, document = self._workspace, self._workspace.document
        document.opened.connect(self._start_project)
        for signal in (
            document.project_changed,
            document.route_changed,
            document.focus_changed,
            document.facts_changed,
            document.selection_changed,
            workspace.display.changed,
            workspace.point_import.changed,
            workspace.reviewing.changed,
            self._tiles.changed,
        ):
            signal.connect(self._rebuild_scene)
        for signal in (
            self.frames.ready,
            document.area_changed,
            document.points_chosen,
            workspace.preferences.changed,
        ):
            signal.connect(self.update)
        workspace.display.look_requested.connect(self.fit)
        workspace.display.reveal_requested.connect(self._reveal)
        workspace.playback.changed.connect(self._follow_truck)
        workspace.reviewing.playback.changed.connect(self._follow_truck)
        self._toolbox.changed.connect(self._change_tool)

    def fit(self, box: Box) -> None:
        """Show this box, and keep it in view through resizes until the planner moves the map."""
        is_tight = self.scene and self.scene.by_round and self.height() < SHORT_PX
        margin_px = TIGHT_MARGIN_PX if is_tight else FIT_MARGIN_PX
        self._show(Viewport.fitting(box, self.width(), self.height(), margin_px))
        self._fitted = box

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        self._show(self.view.zoomed(factor, self.view.rect.center() if about is None else about))

    def pan(self, by: QPointF) -> None:
        self._show(self.view.panned(by))

    def _show(self, view: Viewport) -> None:
        self.view, self._fitted = view, None
        if self.scene:
            self._tiles.cover(view)
        self.update()

    def _start_project(self) -> None:
        self._rebuild_scene()
        scene = self.scene
        if scene and scene.project.district and scene.streets.overlaps(scene.project.district):
            self.fit(box_of(scene.project.district, scene.streets.near_x))
        elif scene and scene.route and scene.by_round:
            self.fit(scene.route.collected_box(scene.streets))
        elif scene:
            self.fit(_around_the_points(scene) or scene.streets.core())

    def _rebuild_scene(self) -> None:
        """Build the scene anew from the workspace, and repaint."""
        document, display = self._workspace.document, self._workspace.display
        if document.project is not None and document.streets is not None:
            planned, preview = document.planned, self._workspace.point_import.preview
            # Grades and costs take the colours that walks have.
            with_points = display.points and display.colouring == "service"
            current = document.current if display.changes else None
            self.scene = Scene(
                document.project,
                document.streets,
                display.theme,
                route=document.shown,
                paper=planned.paper if planned and display.paper_tour else None,
                facts=document.facts,
                colouring=display.colouring,
                selection=document.selection,
                tiles=dict(self._tiles.images),
                points=document.points if with_points else None,
                preview=preview.shapes if preview else None,
                changes=current.views.changes_in(document.focus) if current else None,
            )
            if (reviewing := self._workspace.reviewing).shapes:
                self.scene = replace(
                    self.scene,
                    review=reviewing.shapes,
                    route=reviewing.catch_up.shapes if reviewing.catch_up else None,
                    paper=None,
                    colouring="service",
                    points=None,
                    changes=None,
                )
        self.update()

    def _follow_truck(self) -> None:
        position_m = self._workspace.shown_playback.position_m
        if self.scene and self.scene.played and position_m is not None and not self._dragging:
            self._reveal(Box.at(self.scene.played.point_at(position_m)))
        self.update()

    def _reveal(self, box: Box) -> None:
        """Centre the map on a box, unless it is well within view already."""
        corners = np.reshape(box, (2, 2))
        if not self.view.grown(-30).shows(corners).all():
            self._show(self.view.centred(corners.mean(axis=0)))

    def _change_tool(self) -> None:
        self._holder = None
        self.setCursor(self._toolbox.tool.cursor)
        self.update()

    def paintEvent(self, _event: QPaintEvent) -> None:
        scene, view, workspace = self.scene, self.view, self._workspace
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(workspace.display.theme.land))
            if scene is None:
                return
            # Ordered from here, so that all the changes of one event make one frame.
            self.frames.order(FrameOrder(scene, view, self.devicePixelRatioF()))
            frame = self.frames.newest
            if frame and frame.order.scene.streets is scene.streets:
                frame.paint(painter, view)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint_area(painter, workspace.document.area, scene.theme, view)
            paint_chosen_points(painter, scene, view, workspace.document.chosen_points)
            paint_pins(painter, scene, view)
            paint_truck(painter, scene, view, self._workspace.shown_playback)
            paint_scale_bar(painter, scene.theme, view)
            paint_credit(painter, scene, view)
            if workspace.preferences.choices.legend:
                tools = QRectF(self.tool_strip.geometry()) if self.tool_strip else None
                self.legend.paint(painter, scene, view, clear_of=tools)
            self._toolbox.tool.paint(painter, scene, view)

    def resizeEvent(self, _event: QResizeEvent) -> None:
        if self._fitted:
            self.fit(self._fitted)
        else:
            self._show(replace(self.view, width=self.width(), height=self.height()))

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._toolbox.tool.leave()
        self.zoom(ZOOM_PER_NOTCH ** (event.angleDelta().y() / 120), event.position())

    def event(self, event: QEvent) -> bool:
        pinch = Qt.NativeGestureType.ZoomNativeGesture
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == pinch:
            self.zoom(1 + event.value(), event.position())
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = self._last_pixel = event.position()
        self._dragging, tool = False, self._toolbox.tool
        left = event.button() == Qt.MouseButton.LeftButton
        pointer = self._pointer(event)
        self._holder = tool if left and pointer and tool.press(pointer) else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pointer, tool = self._pointer(event), self._toolbox.tool
        if pointer is None:
            return
        if self._pressed_at is None:
            tool.hover(pointer)
            self.setCursor(tool.cursor)
        elif self._dragging or self._has_moved(self._pressed_at, pointer.pixel):
            self._dragging = True
            if self._holder:
                self._holder.drag(pointer)
            else:
                tool.leave()
                self.setCursor(Qt.CursorShape.ClosedHandCursor)
                self.pan(pointer.pixel - self._last_pixel)
            self._last_pixel = pointer.pixel
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pointer, holder, dragged = self._pointer(event), self._holder, self._dragging
        was_pressed = self._pressed_at is not None
        self._pressed_at, self._holder, self._dragging = None, None, False
        if pointer and was_pressed:
            if holder and dragged:
                holder.drop(pointer)
            elif not dragged and event.button() == Qt.MouseButton.LeftButton:
                self._toolbox.tool.click(pointer)
        self.setCursor(self._toolbox.tool.cursor)
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if not self._toolbox.tool.finish():
            self.zoom(2, event.position())

    def leaveEvent(self, _event: QEvent) -> None:
        self._toolbox.tool.leave()
        self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in KEY_PANS:
            self.pan(KEY_PANS[key])
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._toolbox.tool.finish()
        else:
            super().keyPressEvent(event)

    def _pointer(self, event: QMouseEvent) -> Pointer | None:
        adding = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier
        if self.scene is None:
            return None
        return Pointer(self.scene, self.view, event.position(), bool(event.modifiers() & adding))

    @staticmethod
    def _has_moved(start: QPointF, now: QPointF) -> bool:
        return (now - start).manhattanLength() >= QApplication.startDragDistance() / 2


def _around_the_points(scene: Scene) -> Box | None:
    """Return the box around the points, if only they are collected.

    They may fill little of the map.
    """
    if scene.points is None or scene.project.settings.guess_empty_streets:
        return None
    core = scene.points.core()
    return core and core.within(scene.streets.box)
