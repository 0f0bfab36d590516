"""Labels, buttons and layouts in the window's style. No text here is ever read as markup."""

import html
from collections.abc import Callable, Sequence
from typing import TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QBoxLayout,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QHeaderView,
    QLabel,
    QLayout,
    QMenu,
    QProgressBar,
    QPushButton,
    QScrollArea,
    QTableView,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from routeapp.words import tr

Box = TypeVar("Box", bound=QBoxLayout)
STRETCH = None
ROW_GAP_PX = 6
"""The gap between two settings. With it, the sidebar's tabs fit a screen of 768 pixels."""


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    result = QLabel()
    result.setTextFormat(Qt.TextFormat.PlainText)
    result.setText(text)
    result.setProperty("role", role)
    result.setWordWrap(wrap)
    if wrap:
        # A long name with no spaces must not widen its panel.
        result.setMinimumWidth(1)
    return result


def link(text: str, url: str, role: str = "") -> QLabel:
    """Make a label that opens a web page in the browser, by mouse or keyboard."""
    result = label(f'<a href="{html.escape(url)}">{html.escape(text)}</a>', role)
    result.setTextFormat(Qt.TextFormat.RichText)
    result.setTextInteractionFlags(Qt.TextInteractionFlag.TextBrowserInteraction)
    result.setOpenExternalLinks(True)
    return result


def show_text(target: QLabel, text: str) -> None:
    """Show the text, or take up no room if there is none."""
    target.setText(text)
    target.setVisible(bool(text))


def tooltip(text: str) -> str:
    """Escape text for a tooltip, which cannot be told to be plain. As rich text it also wraps."""
    return f"<qt>{html.escape(text)}</qt>" if text else ""


def escape_ampersands(text: str) -> str:
    """Escape text for a menu or a button, where an ampersand would mark a shortcut."""
    return text.replace("&", "&&")


def beside_icon(text: str) -> str:
    """Set a button's text off from its icon, which Qt puts too close."""
    return f" {text}"


def set_role(widget: QWidget, role: str) -> None:
    """Give a widget another of the roles that style.qss names, and restyle it."""
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def button(text: str, on_click: Callable[[], object] | None = None, role: str = "") -> QPushButton:
    result = QPushButton(text)
    result.setProperty("role", role)
    result.setAutoDefault(False)
    if on_click:
        result.clicked.connect(lambda: on_click())
    return result


def action_button(action: QAction, text: str, role: str = "") -> QPushButton:
    """Make a button with text of its own, which triggers an action and follows its state."""
    result = button(text, action.trigger, role)

    def follow() -> None:
        result.setEnabled(action.isEnabled())
        result.setToolTip(action.toolTip())
        result.setIcon(action.icon() if role != "primary" else result.icon())

    action.changed.connect(follow)
    follow()
    return result


def offered(action: QAction, text: str, role: str = "") -> QPushButton:
    """Make an `action_button` that is there only while its action is possible."""
    result = action_button(action, text, role)
    result.setHidden(True)
    action.enabledChanged.connect(result.setVisible)
    return result


def menu_button(name: str, choices: Sequence[QAction]) -> QPushButton:
    """Make a button that reads "Set" and opens a menu. `name` is for screen readers."""
    result = button(tr("Set"), role="menu")
    menu = QMenu(result)
    menu.addActions(choices)
    result.setMenu(menu)
    result.setAccessibleName(name)
    return result


def tool_button(action: QAction, with_text: bool = False) -> QToolButton:
    result = QToolButton()
    result.setDefaultAction(action)
    result.setIconSize(QSize(20, 20))
    if with_text:
        result.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return result


def progress_bar() -> QProgressBar:
    return QProgressBar(textVisible=False, maximum=0)


def frame(role: str, layout: QLayout | None = None) -> QFrame:
    result = QFrame()
    result.setProperty("role", role)
    if layout is not None:
        result.setLayout(layout)
    return result


def row(*parts: QWidget | QLayout | None, spacing: int = 8, margin: int = 0) -> QHBoxLayout:
    return _fill(QHBoxLayout(), parts, spacing, margin)


def column(*parts: QWidget | QLayout | None, spacing: int = 8, margin: int = 0) -> QVBoxLayout:
    return _fill(QVBoxLayout(), parts, spacing, margin)


def tab_column(*parts: QWidget | QLayout | None) -> QVBoxLayout:
    """Lay parts out as a column with the margins of a tab in the sidebar."""
    result = column(*parts, spacing=ROW_GAP_PX)
    result.setContentsMargins(16, 8, 16, 4)
    return result


def form() -> QFormLayout:
    result = QFormLayout()
    result.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    result.setLabelAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
    result.setHorizontalSpacing(12)
    result.setVerticalSpacing(8)
    return result


def add_row(rows: QFormLayout, text: str, field: QWidget | QLayout) -> None:
    caption = label(text, "muted")
    # A form stops short of centring a label on a field that is much taller than the text.
    caption.setMinimumHeight(caption.fontMetrics().height() + 15)
    if isinstance(field, QWidget):
        caption.setToolTip(field.toolTip())
    rows.addRow(caption, field)


def add_described_row(rows: QFormLayout, text: str, state: QLabel, change: QPushButton) -> None:
    """Add a row for something that is set elsewhere: its state, and a button to change it."""
    line = row(state, change)
    line.setStretch(0, 1)
    add_row(rows, text, line)


def align_labels(*forms: QFormLayout) -> None:
    """Make forms that stand one above the other look like one."""
    role = QFormLayout.ItemRole.LabelRole
    items = [rows.itemAt(line, role) for rows in forms for line in range(rows.rowCount())]
    captions = [caption for item in items if item and (caption := item.widget())]
    width = max(caption.sizeHint().width() for caption in captions)
    for caption in captions:
        caption.setMinimumWidth(width)


def as_list(view: QTableView) -> None:
    """Style a table as a list: whole rows of one height, with no grid and no row numbers."""
    view.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
    view.setShowGrid(False)
    view.setWordWrap(False)
    view.setTabKeyNavigation(False)
    view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
    view.horizontalHeader().setHighlightSections(False)
    view.verticalHeader().hide()
    view.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
    view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 10)


def scrolling(content: QWidget) -> QScrollArea:
    result = QScrollArea(widgetResizable=True)
    result.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    result.setWidget(content)
    return result


def _fill(box: Box, parts: tuple[QWidget | QLayout | None, ...], spacing: int, margin: int) -> Box:
    box.setSpacing(spacing)
    box.setContentsMargins(margin, margin, margin, margin)
    for part in parts:
        if part is STRETCH:
            box.addStretch(1)
        elif isinstance(part, QLayout):
            box.addLayout(part)
        elif part is not None:
            box.addWidget(part)
    return box
