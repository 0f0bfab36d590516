"""Which navigator a GPX track is for."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from routeapp.formats.writing.gpx.options import GARMINS, GpxOptions, Navigator
from routeapp.gui.widgets.basic import STRETCH, add_row, button, column, form, label, row
from routeapp.gui.widgets.dialog import Dialog
from routeapp.gui.widgets.editors import Choice, Number, OptionalNumber
from routeapp.words import tr, tr_plural, translatable

NAVIGATORS: dict[Navigator | None, str] = {
    None: translatable("Any program or device"),
    "osmand": translatable("OsmAnd"),
    "garmin": translatable("Garmin"),
    "old-garmin": translatable("An old Garmin"),
}


def navigator_choice() -> Choice:
    """Return a list of the navigators, with plain GPX chosen."""
    choice = Choice({navigator: tr(name) for navigator, name in NAVIGATORS.items()})
    choice.setCurrentIndex(0)
    return choice


def _caption(navigator: Navigator | None, has_rounds: bool) -> str:
    """Say what the file for a navigator holds."""
    if navigator is None:
        return tr("A track for each round, with its stops as waypoints.")
    if navigator == "osmand" and has_rounds:
        return tr(
            "OsmAnd speaks the turns and the work in their order. "
            "The rounds follow one another: for a file each, export a folder."
        )
    if navigator == "osmand":
        return tr("OsmAnd speaks the turns and the work in their order.")
    tracks, points, waypoints = GARMINS[navigator]
    return tr_plural(
        "In legs: at most {count} track of {points:,} points, and {waypoints:,} waypoints.",
        "In legs: at most {count} tracks of {points:,} points, and {waypoints:,} waypoints.",
        count=tracks,
        points=points,
        waypoints=waypoints,
    )


class GpxDialog(Dialog):
    chosen = Signal(object)

    def __init__(self, window: QWidget, has_rounds: bool = False) -> None:
        super().__init__(window, tr("Export a track"))
        self._has_rounds = has_rounds
        self.navigator = navigator_choice()
        self.navigator.edited.connect(self._follow_navigator)
        self.caption = label(role="caption", wrap=True)
        self.caption.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.legs = QCheckBox(tr("In legs that do not overlap themselves"))
        self.legs.setToolTip(tr("Many navigators lose their place where a track passes twice"))
        self.limit = OptionalNumber(Number(2, 1e6, 500, tr("points"), whole=True), usual=10_000)
        self.limit.switch.setText(tr("Split after") + " ")
        self.export = button(tr("Export…"), self._choose)
        rows = form()
        add_row(rows, tr("For"), self.navigator)
        self._follow_navigator()
        self.compose(
            column(rows, self.caption, spacing=3),
            self.legs,
            row(self.limit, STRETCH),
            buttons=[button(tr("Cancel"), self.reject), self.export],
            width=440,
        )
        self.export.setDefault(True)

    def _follow_navigator(self) -> None:
        navigator = self.navigator.value
        self.caption.setText(_caption(navigator, self._has_rounds))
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
