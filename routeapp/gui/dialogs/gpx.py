"""How to cut a GPX track for the driver's navigator."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QRadioButton, QWidget

from routeapp.formats.gpx_options import GpxOptions
from routeapp.gui.dialogs.dialog import Dialog
from routeapp.gui.look.editors import Number, OptionalNumber
from routeapp.gui.look.widgets import STRETCH, button, column, label, row

LEGS = "Many navigators lose their place where a track passes the same street twice."
POINTS = "Garmin devices take 10,000 points in a track, and old ones 500."


class GpxDialog(Dialog):
    chosen = Signal(object)

    def __init__(self, window: QWidget) -> None:
        super().__init__(window, "Export a track")
        whole = QRadioButton("The whole route as one track")
        whole.setChecked(True)
        self.legs = QRadioButton("In legs that do not overlap themselves")
        self.limit = OptionalNumber(Number(2, 1e6, 500, "points", whole=True), usual=10_000)
        self.limit.switch.setText("Split after ")
        self.export = button("Export…", self._choose)
        self.compose(
            whole,
            column(self.legs, label(LEGS, "caption", wrap=True), spacing=3),
            column(row(self.limit, STRETCH), label(POINTS, "caption", wrap=True), spacing=3),
            buttons=[button("Cancel", self.reject), self.export],
            width=440,
        )
        self.export.setDefault(True)

    def _choose(self) -> None:
        limit = self.limit.value
        self.hide()
        self.chosen.emit(GpxOptions(self.legs.isChecked(), None if limit is None else int(limit)))
        self.accept()
