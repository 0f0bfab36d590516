"""Which sheets and tracks go into the folder of rounds."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from routeapp.formats.writing.gpx.options import GpxOptions
from routeapp.formats.writing.sheet_kinds import SheetKind
from routeapp.gui.exporting.gpx_dialog import NAVIGATORS
from routeapp.gui.widgets.basic import add_row, button, form, label
from routeapp.gui.widgets.dialog import Dialog
from routeapp.gui.widgets.editors import Choice

SHEETS: dict[SheetKind, str] = {
    "full": "Full: with a map of each stretch",
    "compact": "Compact: streets and turns",
}


class FolderDialog(Dialog):
    chosen = Signal(str, object)

    def __init__(self, window: QWidget, rounds: int) -> None:
        super().__init__(window, "Export a folder")
        self.sheets, self.navigator = Choice(SHEETS), Choice(NAVIGATORS)
        rows = form()
        for text, choice in (("Sheets", self.sheets), ("Tracks for", self.navigator)):
            choice.setCurrentIndex(0)
            add_row(rows, text, choice)
        self.export = button("Export…", self._choose)
        about = f"A sheet and a track for each of the {rounds:,} rounds, and an overview."
        self.compose(
            label(about, wrap=True),
            rows,
            buttons=[button("Cancel", self.reject), self.export],
            width=440,
        )
        self.export.setDefault(True)

    def _choose(self) -> None:
        self.hide()
        self.chosen.emit(self.sheets.value, GpxOptions(navigator=self.navigator.value))
        self.accept()
