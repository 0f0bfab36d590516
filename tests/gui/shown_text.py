"""Gathers all the text that a window holds or paints, with where each piece was found."""

import html
import re

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence, QPainter, QPainterPath
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QDoubleSpinBox,
    QFileDialog,
    QGroupBox,
    QHeaderView,
    QLabel,
    QLineEdit,
    QMenu,
    QTabBar,
    QWidget,
)

ROLES = (
    Qt.ItemDataRole.DisplayRole,
    Qt.ItemDataRole.ToolTipRole,
    Qt.ItemDataRole.AccessibleTextRole,
)
PROPERTIES = {
    QWidget: ("windowTitle", "toolTip", "accessibleName", "accessibleDescription"),
    QLabel: ("text",),
    QAbstractButton: ("text",),
    QGroupBox: ("title",),
    QMenu: ("title",),
    # What stands in an input is the user's, or is parsed again.
    QLineEdit: ("placeholderText",),
    QComboBox: ("placeholderText",),
    QDoubleSpinBox: ("text", "specialValueText"),
}
MARKUP = re.compile(r"</?(qt|a|b|br)\b[^<>]*>")


class ShownText:
    def __init__(self, monkeypatch):
        """Begin to note what is painted, and what the system's file dialogs are asked to show."""
        self.places = {}
        """Where each piece of text was first found."""
        self.kinds_seen = set()
        """The classes of the widgets that have been looked at."""
        self._noted = set()
        for owner, name in ((QPainter, "drawText"), (QPainterPath, "addText")):
            monkeypatch.setattr(owner, name, self._noting(getattr(owner, name)))
        for name in ("getOpenFileName", "getOpenFileNames", "getSaveFileName"):
            monkeypatch.setattr(QFileDialog, name, self._cancel_file_dialog)
        monkeypatch.setattr(QFileDialog, "getExistingDirectory", self._cancel_folder_dialog)

    def look_at(self, window):
        """Paint a window and its dialogs, and note the text of all parts, even hidden ones."""
        for top in QApplication.topLevelWidgets():
            if top.isVisible():
                top.grab()
        for widget in (window, *window.findChildren(QWidget)):
            is_qts_own = isinstance(widget.parent(), QTabBar)  # Qt's own catalogue words these.
            if not is_qts_own and (widget.isVisible() or not widget.property("looked_at")):
                widget.setProperty("looked_at", True)
                self.kinds_seen.add(type(widget))
                self._note(_place_of(widget), _texts_of(widget))
        for action in window.findChildren(QAction):
            self._note(f"the action {action.text()}", (action.text(), _tooltip_of(action)))

    def _note(self, place, texts):
        for text in texts:
            if isinstance(text, str) and text not in self._noted:
                self._noted.add(text)
                self.places.setdefault(html.unescape(MARKUP.sub("", text)), place)

    def _noting(self, paint):
        def paint_and_note(painter, *arguments):
            self._note("a painting", arguments)
            return paint(painter, *arguments)

        return paint_and_note

    def _cancel_file_dialog(self, _window, title, _start, kinds):
        self._note("a file dialog", (title, *kinds.split(";;")))
        return "", ""

    def _cancel_folder_dialog(self, _window, title, _start):
        self._note("a file dialog", (title,))
        return ""


def _place_of(widget):
    """Name a widget's class, and the nearest of routeapp's classes around it."""
    owner = widget.parentWidget()
    while owner and not type(owner).__module__.startswith("routeapp"):
        owner = owner.parentWidget()
    return f"{type(widget).__name__} in {type(owner).__name__}"


def _texts_of(widget):
    for kind, names in PROPERTIES.items():
        if isinstance(widget, kind):
            yield from (_without_keys(widget, widget.property(name)) for name in names)
    if isinstance(widget, QTabBar):
        for tab in range(widget.count()):
            yield from (widget.tabText(tab), widget.tabToolTip(tab))
    elif isinstance(widget, QHeaderView):
        for section in range(widget.count()):
            yield from (
                widget.model().headerData(section, widget.orientation(), role) for role in ROLES
            )
    elif isinstance(widget, QAbstractItemView | QComboBox) and widget.model():
        yield from _cells_of(widget.model())
        yield from (row.detail for row in getattr(widget, "rows", ()))


def _cells_of(model):
    for row in range(model.rowCount()):
        column = 0
        while model.hasIndex(row, column):  # A list's model keeps its `columnCount` private.
            yield from (model.index(row, column).data(role) for role in ROLES)
            column += 1


def _tooltip_of(action):
    keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    return action.toolTip().removesuffix(f" ({keys})")


def _without_keys(widget, text):
    """Return nothing for a button's tooltip that ends in keys. It is noted with its action."""
    is_with_keys = isinstance(widget, QAbstractButton) and re.search(r"› \([^ ]+\)$", text or "")
    return "" if is_with_keys else text
