"""The base of the dialogs that edit a list, and change the project only when it is saved."""

from PySide6.QtWidgets import QGridLayout, QLineEdit, QPushButton, QWidget

from routeapp.errors import InputError
from routeapp.gui.state.command import Command
from routeapp.gui.state.document import Document
from routeapp.gui.widgets.basic import STRETCH, button, column, label, scrolling, show_text
from routeapp.gui.widgets.dialog import Dialog
from routeapp.words import tr

AROUND_THE_GRID_PX = 200
"""The room for the title bar, the heading and the buttons. A grid that leaves less is scrolled."""


class ListDialog(Dialog):
    def __init__(self, window: QWidget, title: str, document: Document) -> None:
        super().__init__(window, title)
        self.document = document
        self.notes = label("", "muted", wrap=True)
        self.problem = label("", "danger", wrap=True)
        self.save = button(tr("Save"), self._save, "primary")
        self.area = scrolling(QWidget())

    def command(self) -> Command:
        """Return the command that saves the entries, or raise an `InputError` to be shown."""
        raise NotImplementedError

    def lay_out(self, about: str, *more: QPushButton, width: int) -> None:
        self.compose(
            label(about, "muted", wrap=True),
            self.area,
            self.notes,
            self.problem,
            extras=more,
            buttons=[button(tr("Cancel"), self.reject), self.save],
            width=width,
        )
        self.notes.hide()
        self.problem.hide()
        self.save.setDefault(True)

    def show_grid(self, grid: QGridLayout) -> None:
        """Replace the grid, and grow to fit it. Inputs that are in both keep what was typed."""
        page = QWidget()
        grid.setSpacing(5)
        page.setLayout(column(grid, STRETCH))
        if old := self.area.takeWidget():
            old.setParent(self)
            old.deleteLater()  # One of its buttons may be what was clicked.
        self.area.setWidget(page)
        wanted_px = page.sizeHint().height() + self.area.horizontalScrollBar().sizeHint().height()
        room_px = self.screen().availableSize().height() - AROUND_THE_GRID_PX
        self.area.setMinimumHeight(min(wanted_px, room_px))

    def _save(self) -> None:
        try:
            self.document.do(self.command())
        except InputError as error:
            show_text(self.problem, str(error))
        else:
            self.accept()


def field(name: str, text: str = "", if_blank: str = "") -> QLineEdit:
    """Make an input for a grid. Its `name` is for screen readers."""
    result = QLineEdit(text, placeholderText=if_blank)
    result.setAccessibleName(name)
    result.setCursorPosition(0)
    return result


def names_in(entry: QLineEdit) -> tuple[str, ...]:
    """Read the names in an input, which are parted by commas."""
    return tuple(filter(None, map(str.strip, entry.text().split(","))))
