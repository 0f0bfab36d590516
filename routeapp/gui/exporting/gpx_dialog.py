"""Which navigator a GPX track is for."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from routeapp.formats.writing.gpx.options import GARMINS, GpxOptions, Navigator
from routeapp.gui.widgets.basic import STRETCH, add_row, button, column, form, label, row
from routeapp.gui.widgets.dialog import Dialog
from routeapp.gui.widgets.editors import Choice, Number, OptionalNumber

NAVIGATORS: dict[Navigator | None, str] = {
    None: "Any program or device",
    "osmand": "OsmAnd",
    "garmin": "Garmin",
    "old-garmin": "An old Garmin",
}
_ONE_AFTER_ANOTHER = " The rounds follow one another: for a file each, export a folder."


def what_it_gets(navigator: Navigator | None) -> str:
    if navigator is None:
        return "A track for each round, with its stops as waypoints."
    if navigator == "osmand":
        return "OsmAnd speaks the turns and the work in their order."
    tracks, points, waypoints = GARMINS[navigator]
    return f"In legs: at most {tracks} tracks of {points:,} points, and {waypoints:,} waypoints."


class GpxDialog(Dialog):
    chosen = Signal(object)

    def __init__(self, window: QWidget, has_rounds: bool = False) -> None:
        super().__init__(window, "Export a track")
        self._has_rounds = has_rounds
        self.navigator = Choice(NAVIGATORS)
        self.navigator.setCurrentIndex(0)
        self.navigator.edited.connect(self._follow)
        self.caption = label(role="caption", wrap=True)
        self.caption.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.legs = QCheckBox("In legs that do not overlap themselves")
        self.legs.setToolTip("Many navigators lose their place where a track passes twice")
        self.limit = OptionalNumber(Number(2, 1e6, 500, "points", whole=True), usual=10_000)
        self.limit.switch.setText("Split after ")
        self.export = button("Export…", self._choose)
        rows = form()
        add_row(rows, "For", self.navigator)
        self._follow()
        self.compose(
            column(rows, self.caption, spacing=3),
            self.legs,
            row(self.limit, STRETCH),
            buttons=[button("Cancel", self.reject), self.export],
            width=440,
        )
        self.export.setDefault(True)

    def _follow(self) -> None:
        navigator = self.navigator.value
        more = _ONE_AFTER_ANOTHER if navigator == "osmand" and self._has_rounds else ""
        self.caption.setText(what_it_gets(navigator) + more)
        self.legs.setEnabled(navigator is None)
        self.limit.setEnabled(navigator is None)

    def _choose(self) -> None:
        options = GpxOptions(navigator=self.navigator.value)
        if options.navigator is None:
            limit = self.limit.value
            options = GpxOptions(self.legs.isChecked(), None if limit is None else int(limit))
        self.hide()
        self.chosen.emit(options)
        self.accept()
