"""Which sheets and tracks go into the folder of rounds."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from routeapp.formats.writing.gpx.options import GpxOptions
from routeapp.formats.writing.sheet_kinds import SheetKind
from routeapp.gui.exporting.gpx_dialog import navigator_choice
from routeapp.gui.widgets.basic import add_row, button, form, label
from routeapp.gui.widgets.dialog import Dialog
from routeapp.gui.widgets.editors import Choice
from routeapp.words import tr, tr_plural, translatable

SHEETS: dict[SheetKind, str] = {
    "full": translatable("Full: with a map of each stretch"),
    "compact": translatable("Compact: streets and turns"),
}


class FolderDialog(Dialog):
    chosen = Signal(str, object)

    def __init__(self, window: QWidget, rounds: int) -> None:
        super().__init__(window, tr("Export a folder"))
        self.sheets = Choice({kind: tr(name) for kind, name in SHEETS.items()})
        self.sheets.setCurrentIndex(0)
        self.navigator = navigator_choice()
        rows = form()
        add_row(rows, tr("Sheets"), self.sheets)
        add_row(rows, tr("Tracks for"), self.navigator)
        self.export = button(tr("Export…"), self._choose)
        about = tr_plural(
            "A sheet and a track for the {count:,} round, and an overview.",
            "A sheet and a track for each of the {count:,} rounds, and an overview.",
            count=rounds,
        )
        self.compose(
            label(about, wrap=True),
            rows,
            buttons=[button(tr("Cancel"), self.reject), self.export],
            width=440,
        )
        self.export.setDefault(True)

    def _choose(self) -> None:
        self.hide()
        self.chosen.emit(self.sheets.value, GpxOptions(navigator=self.navigator.value))
        self.accept()
