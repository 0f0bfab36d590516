"""Asks for the unit and the coordinate system of elevation files that do not state them."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from routeapp.gui.widgets.basic import add_row, button, form, label
from routeapp.gui.widgets.dialog import Dialog
from routeapp.gui.widgets.editors import Choice
from routeapp.words import tr, tr_plural, translatable

UNITS = {
    "": translatable("As the file says"),
    "m": translatable("Metres"),
    "ft": translatable("Feet"),
    "dm": translatable("Decimetres"),
    "cm": translatable("Centimetres"),
    "mm": translatable("Millimetres"),
}


class HeightsDialog(Dialog):
    chosen = Signal(str, str)
    """The unit and the coordinate system, each empty to leave it to the file."""

    def __init__(self, window: QWidget, file_names: Sequence[str]) -> None:
        super().__init__(window, tr("Add heights"))
        self.unit = Choice({unit: tr(text) for unit, text in UNITS.items()})
        self.unit.show_value("")
        self.crs = QLineEdit(placeholderText=tr("As the file says, or like EPSG:27700"))
        rows = form()
        add_row(rows, tr("Heights in"), self.unit)
        add_row(rows, tr("Coordinate system"), self.crs)
        self.add = button(tr("Add heights"), self._choose, "primary")
        self.compose(
            label(_whom_to_ask(file_names), "muted", wrap=True),
            rows,
            buttons=[button(tr("Cancel"), self.reject), self.add],
            width=460,
        )
        self.add.setDefault(True)

    def _choose(self) -> None:
        self.chosen.emit(self.unit.value, self.crs.text().strip())
        self.accept()


def _whom_to_ask(file_names: Sequence[str]) -> str:
    if len(file_names) == 1:
        return tr("Whoever published {name} will state these.", name=file_names[0])
    return tr_plural(
        "Whoever published this {count:,} file will state these.",
        "Whoever published these {count:,} files will state these.",
        count=len(file_names),
    )
