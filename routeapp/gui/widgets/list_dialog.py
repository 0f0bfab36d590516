"""What the dialogs share that edit a list, and change the project only when it is saved."""

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QGridLayout, QLineEdit, QPushButton, QWidget

from routeapp.errors import InputError
from routeapp.gui.state.command import Command
from routeapp.gui.state.document import Document
from routeapp.gui.widgets.basic import STRETCH, button, column, label, say, scrolling
from routeapp.gui.widgets.dialog import Dialog

AROUND_THE_GRID_PX = 200
"""For the title bar, the heading and the buttons. A grid that leaves less is scrolled."""


class ListingDialog(Dialog):
    def __init__(self, window: QWidget, title: str, document: Document) -> None:
        super().__init__(window, title)
        self.document = document
        self.notes = label("", "muted", wrap=True)
        self.problem = label("", "danger", wrap=True)
        self.save = button("Save", self._save, "primary")
        self.area = scrolling(QWidget())

    def command(self) -> Command:
        """For what has been entered. Raises `InputError`, which the dialog then shows."""
        raise NotImplementedError

    def lay_out(self, about: str, *more: QPushButton, width: int) -> None:
        self.compose(
            label(about, "muted", wrap=True),
            self.area,
            self.notes,
            self.problem,
            extras=more,
            buttons=[button("Cancel", self.reject), self.save],
            width=width,
        )
        self.notes.hide()
        self.problem.hide()
        self.save.setDefault(True)

    def show_grid(self, grid: QGridLayout) -> None:
        """In place of the last. Inputs in both keep what was typed. The dialog grows to fit."""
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
            say(self.problem, str(error))
        else:
            self.accept()


def field(name: str, text: str = "", if_blank: str = "") -> QLineEdit:
    result = QLineEdit(text, placeholderText=if_blank)
    result.setAccessibleName(name)
    result.setCursorPosition(0)
    return result


def number_text(value: float | None) -> str:
    locale = QLocale()
    locale.setNumberOptions(QLocale.NumberOption.OmitGroupSeparator)
    return "" if value is None else locale.toString(float(value), "g", 12)


def number_in(entry: QLineEdit, owner: str) -> float | None:
    """None if it is blank. `owner` is the name of what the number belongs to."""
    if not (text := entry.text().strip()):
        return None
    for locale in (QLocale(), QLocale.c()):
        number, is_read = locale.toDouble(text)
        if is_read:
            return number
    raise InputError(f"For '{owner}', the {entry.accessibleName()} is '{text}'; give a number.")


def names_in(entry: QLineEdit) -> tuple[str, ...]:
    """Parted by commas."""
    return tuple(filter(None, map(str.strip, entry.text().split(","))))
