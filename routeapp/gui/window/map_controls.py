"""Lays the tools, the zoom buttons and the notes over the canvas."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QToolButton, QWidget

from routeapp.gui.map.canvas import Canvas
from routeapp.gui.map.tools.toolbox import MENDING_TOOLS, Toolbox
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.today.offer import TodayOffer
from routeapp.gui.week.map_notes import AssignCard, ChangesCard
from routeapp.gui.widgets.basic import STRETCH, column, frame, row, tool_button
from routeapp.gui.window.actions import Actions
from routeapp.gui.window.map_notes import AreaCard, Card, Hint, MessageCard, OperationCard
from routeapp.gui.window.menus import add_map_choices


class MapControls:
    def __init__(
        self, canvas: Canvas, workspace: Workspace, toolbox: Toolbox, actions: Actions
    ) -> None:
        self.message = MessageCard(workspace, actions)
        self.operation = OperationCard(workspace.operation)
        self.printing = OperationCard(workspace.printing)
        self.area = AreaCard(workspace, actions)
        self.changes, self.assigning = (
            ChangesCard(workspace, actions),
            AssignCard(workspace, actions),
        )
        self.today = TodayOffer(workspace, actions)
        self.hint = Hint(workspace, toolbox)
        self.tools = {
            kind: tool_button(action)
            for kind, action in actions.tools.items()
            if kind not in MENDING_TOOLS
        }
        self.mending = _menu_button(actions.mend)
        self.mending.menu().addActions([actions.tools[kind] for kind in MENDING_TOOLS])
        select, lasso, depot, stop, tip, point, box, polygon = self.tools.values()
        tools = _strip(
            select,
            lasso,
            frame("rule"),
            depot,
            stop,
            tip,
            point,
            frame("rule"),
            box,
            polygon,
            self.mending,
        )
        canvas.tool_strip = tools
        # A tip means nothing to a single truck that never fills.
        tip.setVisible(False)
        actions.trips.enabledChanged.connect(tip.setVisible)
        point.setVisible(False)
        actions.point_table.enabledChanged.connect(point.setVisible)
        zoom = _strip(*map(tool_button, (actions.zoom_in, actions.zoom_out, actions.whole_map)))
        notes = column(spacing=6)
        for note in (
            self.message,
            self.operation,
            self.printing,
            self.area,
            self.today,
            self.changes,
            self.hint,
        ):
            notes.addWidget(note, alignment=Qt.AlignmentFlag.AlignHCenter)
        notes.addStretch()
        right = column(_strip(_layers_button(actions)), zoom, STRETCH)
        left, assigning = column(tools, STRETCH), column(self.assigning, STRETCH)
        canvas.setLayout(row(left, STRETCH, notes, STRETCH, assigning, right, margin=12))


def _strip(*parts: QWidget) -> Card:
    strip = Card()
    strip.setLayout(column(*parts, spacing=2, margin=3))
    return strip


def _layers_button(actions: Actions) -> QToolButton:
    result = _menu_button(actions.layers)
    add_map_choices(result.menu(), actions)
    return result


def _menu_button(action: QAction) -> QToolButton:
    result = tool_button(action)
    result.setMenu(QMenu(result))
    result.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    return result
