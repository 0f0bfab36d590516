"""What every dialog shares."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QDialog, QLayout, QPushButton, QWidget

from routeapp.gui.app.workers import Latest, Workers
from routeapp.gui.widgets.basic import STRETCH, column, label, row


class Dialog(QDialog):
    """It belongs to the window while it is open, and is deleted when it closes."""

    def __init__(self, window: QWidget, title: str) -> None:
        super().__init__(window)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

    @classmethod
    def present(cls, window: QWidget, *arguments: Any) -> None:
        """Show it beside the window, or bring forward the one that is showing."""
        showing = [dialog for dialog in window.findChildren(cls) if dialog.isVisible()]
        dialog = showing[0] if showing else cls(window, *arguments)
        dialog.show()
        dialog.raise_()
        dialog.activateWindow()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """One that grows with its content must not push its buttons off the screen."""
        super().resizeEvent(event)
        below_px = self.frameGeometry().bottom() - self.screen().availableGeometry().bottom()
        has_grown_by_itself = self.height() == self.minimumHeight() > event.oldSize().height()
        if self.isVisible() and has_grown_by_itself and below_px > 0:
            self.move(self.x(), self.y() - below_px)

    def lane(self, workers: Workers, name: str) -> Latest:
        """For work that is abandoned when the dialog closes."""
        lane = Latest(workers, name)
        self.finished.connect(lambda: lane.abandon())
        return lane

    def compose(
        self,
        *parts: QWidget | QLayout | None,
        buttons: Sequence[QPushButton],
        width: int,
        extras: Sequence[QPushButton] = (),
    ) -> None:
        """`buttons` end the dialog, and stand on the right. `extras` stand on their left."""
        heading = label(self.windowTitle(), "title")
        layout = column(heading, *parts, row(*extras, STRETCH, *buttons), spacing=12, margin=20)
        self.setLayout(layout)
        self.setMinimumWidth(width)
        self.resize(width, layout.heightForWidth(width) if layout.hasHeightForWidth() else 0)
