"""What every dialog shares."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QDialog, QLayout, QPushButton, QWidget

from routeapp.gui.app.workers import LatestTaskRunner, Workers
from routeapp.gui.widgets.basic import STRETCH, column, label, row


class Dialog(QDialog):
    """A dialog that belongs to the window while it is open, and is deleted when it closes."""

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
        """Move up a dialog that has grown with its content, to keep its buttons on the screen."""
        super().resizeEvent(event)
        below_px = self.frameGeometry().bottom() - self.screen().availableGeometry().bottom()
        has_grown_by_itself = self.height() == self.minimumHeight() > event.oldSize().height()
        if self.isVisible() and has_grown_by_itself and below_px > 0:
            self.move(self.x(), self.y() - below_px)

    def runner(self, workers: Workers, name: str) -> LatestTaskRunner:
        """Return a runner of tasks on the named pool. Closing the dialog abandons its task."""
        runner = LatestTaskRunner(workers, name)
        self.finished.connect(lambda: runner.abandon())
        return runner

    def compose(
        self,
        *parts: QWidget | QLayout | None,
        buttons: Sequence[QPushButton],
        width: int,
        extras: Sequence[QPushButton] = (),
    ) -> None:
        """Lay out the title, the parts, and under them a row of buttons.

        `buttons` end the dialog, and stand on the right. `extras` stand on the left.
        """
        heading = label(self.windowTitle(), "title")
        layout = column(heading, *parts, row(*extras, STRETCH, *buttons), spacing=12, margin=20)
        self.setLayout(layout)
        self.setMinimumWidth(width)
        self.resize(width, layout.heightForWidth(width) if layout.hasHeightForWidth() else 0)
