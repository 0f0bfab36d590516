"""What some elevation files do not say of themselves."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from routeapp.gui.widgets.basic import add_row, button, form, label
from routeapp.gui.widgets.dialog import Dialog
from routeapp.gui.widgets.editors import Choice

AS_IN_THE_FILE = "As the file says"
UNITS = {
    "": AS_IN_THE_FILE,
    "m": "Metres",
    "ft": "Feet",
    "dm": "Decimetres",
    "cm": "Centimetres",
    "mm": "Millimetres",
}


class HeightsDialog(Dialog):
    chosen = Signal(str, str)
    """The unit and the coordinate system, each empty to leave it to the file."""

    def __init__(self, window: QWidget, file_names: str) -> None:
        super().__init__(window, "Add heights")
        self.unit = Choice(UNITS)
        self.unit.show_value("")
        self.crs = QLineEdit(placeholderText=f"{AS_IN_THE_FILE}, or like EPSG:27700")
        rows = form()
        add_row(rows, "Heights in", self.unit)
        add_row(rows, "Coordinate system", self.crs)
        self.add = button("Add heights", self._choose, "primary")
        self.compose(
            label(f"Whoever published {file_names} will state these.", "muted", wrap=True),
            rows,
            buttons=[button("Cancel", self.reject), self.add],
            width=460,
        )
        self.add.setDefault(True)

    def _choose(self) -> None:
        self.chosen.emit(self.unit.value, self.crs.text().strip())
        self.accept()
