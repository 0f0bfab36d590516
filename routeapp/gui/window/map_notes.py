"""What floats at the top of the map: a message, the running operation, a drawn area, or a hint."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QFrame, QLabel, QLayout, QToolButton

from routeapp.gui.look.icons import set_icon
from routeapp.gui.map.tools.outlining import OutliningTool
from routeapp.gui.map.tools.select import SelectTool
from routeapp.gui.map.tools.toolbox import Toolbox
from routeapp.gui.state.operation import Operation
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.widgets.basic import (
    action_button,
    button,
    column,
    label,
    progress_bar,
    row,
    set_role,
    show_text,
)
from routeapp.gui.widgets.status import stage_text
from routeapp.gui.window.actions import Actions
from routeapp.streets.areas import area_km2
from routeapp.words import tr
from routeapp.words.quantities import format_area

WIDEST_TEXT_PX = 460


class Card(QFrame):
    """Floats over the map, and keeps clicks on it from reaching the map."""

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.setCursor(Qt.CursorShape.ArrowCursor)

    def hold(self, layout: QLayout) -> None:
        """Lay out the card's parts, and hide it until there is something to say."""
        layout.setContentsMargins(14, 8, 8, 8)
        self.setLayout(layout)
        # The map keeps the keys: a note is about to vanish whenever one of its buttons is clicked.
        for child in self.findChildren(QAbstractButton):
            child.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.hide()


def close_button(workspace: Workspace, text: str) -> QToolButton:
    result = QToolButton()
    result.setToolTip(text)
    result.setAccessibleName(text)
    set_icon(result, "close", workspace.display.theme, "muted")
    return result


def fit_text(target: QLabel, text: str) -> None:
    """Set a label's text. Make it as wide as that needs, up to a limit, and then as high."""
    target.setText(text)
    target.setMinimumHeight(0)
    longest_px = max(map(target.fontMetrics().horizontalAdvance, text.split("\n")))
    width = min(longest_px + 6, WIDEST_TEXT_PX)
    target.setFixedSize(width, target.heightForWidth(width))


class MessageCard(Card):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self._messages = workspace.messages
        self.text = label(wrap=True)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.log = action_button(actions.log, tr("Show the log"))
        dismiss = close_button(workspace, tr("Dismiss"))
        dismiss.clicked.connect(self._messages.clear)
        self.hold(row(self.text, self.log, dismiss))
        self._messages.changed.connect(self._refresh)

    def _refresh(self) -> None:
        message = self._messages.current
        if message:
            set_role(self, "card" if message.kind == "news" else "alarm")
            fit_text(self.text, message.text)
            self.log.setVisible(message.kind == "fault")
        self.setVisible(message is not None)


class OperationCard(Card):
    def __init__(self, operation: Operation) -> None:
        super().__init__()
        self._operation = operation
        self.title, self.stage = label(role="strong"), label(role="muted", wrap=True)
        self._bar = progress_bar()
        self.cancel = button(tr("Cancel"), self._operation.cancel)
        for text in (self.title, self.stage):
            text.setFixedWidth(340)
        self.hold(
            row(column(self.title, self.stage, self._bar, spacing=4), self.cancel, spacing=14)
        )
        self._operation.changed.connect(self._refresh)

    def _refresh(self) -> None:
        operation, middle = self._operation, Qt.TextElideMode.ElideMiddle
        self.title.setText(self.title.fontMetrics().elidedText(operation.title, middle, 330))
        self.stage.setText(stage_text(operation.stage or tr("Starting")))
        self._bar.setMaximum(0 if operation.fraction is None else 100)
        self._bar.setValue(round(100 * (operation.fraction or 0)))
        self.setVisible(operation.busy)


class AreaCard(Card):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self._workspace = workspace
        self.size_text = label(role="strong")
        self.download = action_button(actions.download_area, tr("Download its streets"), "primary")
        self.district = action_button(actions.use_area, tr("Make it the district"))
        discard = close_button(workspace, tr("Discard the area"))
        discard.clicked.connect(lambda: workspace.document.set_area(None))
        self.hold(row(self.size_text, self.district, self.download, discard))
        workspace.document.area_changed.connect(self._refresh)
        workspace.operation.changed.connect(self._refresh)

    def _refresh(self) -> None:
        document = self._workspace.document
        area, streets = document.area, document.streets
        if area is not None:
            name = self.fontMetrics().elidedText(
                document.area_name, Qt.TextElideMode.ElideRight, 160
            )
            self.size_text.setText(f"{name}, {format_area(area_km2(area))} ")
            self.district.setVisible(streets is not None and streets.overlaps(area))
        self.setVisible(area is not None and not self._workspace.operation.busy)


class Hint(QLabel):
    """A line that says what to do next."""

    def __init__(self, workspace: Workspace, toolbox: Toolbox) -> None:
        super().__init__()
        self._workspace, self._toolbox = workspace, toolbox
        self._has_selected = False
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("role", "hint")
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setMinimumWidth(1)
        document = workspace.document
        for signal in (
            toolbox.changed,
            workspace.operation.changed,
            workspace.planner.changed,
            workspace.point_import.changed,
            workspace.reviewing.changed,
            workspace.messages.changed,
            document.area_changed,
            document.selection_changed,
            document.file_changed,
        ):
            signal.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        self._has_selected |= bool(self._workspace.document.selection)
        show_text(self, self._next_step())

    def _next_step(self) -> str:
        workspace, document, tool = self._workspace, self._workspace.document, self._toolbox.tool
        if workspace.point_import.choices:
            return tr("This is a preview. Nothing changes until you accept the list.")
        if workspace.operation.busy or (
            document.area is not None and not isinstance(tool, OutliningTool)
        ):
            return ""
        if document.project is None:
            return tr("Find a place, or open or drop a map file.")
        if not isinstance(tool, SelectTool):
            return tr(tool.hint)
        if workspace.planner.busy or workspace.messages.current or workspace.reviewing.is_open:
            return ""
        if workspace.planner.awaits_today:  # The offer says what to do.
            return ""
        if (route := document.route) is None:
            return (
                ""
                if document.project.depot
                else tr("Press D and click the map to place the depot.")
            )
        if len(route.covered) + route.points_served < len(route.unreachable):
            return tr("The depot reaches only a small part of the map. Drag it to another street.")
        if len(route.shifts) > 1:  # It would lie over a territory.
            return ""
        if not self._has_selected:
            return tr(tool.hint)
        exported = workspace.preferences.choices.has_exported
        return "" if exported else tr("When the route is right, export it for the driver.")
