"""How the work behind a dialog is going."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from routeapp.gui.state.messages import describe
from routeapp.gui.widgets.basic import progress_bar, set_role
from routeapp.words import in_words
from routeapp.words.quantities import sentence


class Status(QLabel):
    """A line of plain text, and a `bar` that shows during work. The dialog lays out both."""

    def __init__(self, text: str = "") -> None:
        super().__init__()
        self.bar = progress_bar()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setMinimumWidth(1)
        self.rest(text)

    def work(self, stage: str, hint: str = "") -> None:
        """Show the stage that the work has reached, with the bar, and perhaps a line under it."""
        self._show("\n".join(filter(None, [stage_text(stage), hint])), "muted")
        self.bar.show()

    def rest(self, text: str) -> None:
        """Show a result or a hint, without the bar."""
        self._show(text, "muted")
        self.bar.hide()

    def fail(self, error: Exception) -> None:
        self._show(describe(error), "danger")
        self.bar.hide()

    def _show(self, text: str, role: str) -> None:
        self.setText(text)
        set_role(self, role)


def stage_text(stage: str) -> str:
    """Word a stage of work as something that is going on, such as 'Reading the map…'."""
    return sentence(in_words(stage)).rstrip(".") + "…"
