"""The Help menu's windows."""

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices, QFontDatabase, QTextCursor
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from routeapp import __version__
from routeapp.gui.app.log import log_file
from routeapp.gui.widgets.basic import button, column, label
from routeapp.gui.widgets.dialog import Dialog
from routeapp.words import tr, translatable

STEPS = (
    (
        translatable("Get a map"),
        translatable(
            "Find a place by name, draw a box (B) or a polygon (G) on the map, or drop an "
            "OpenStreetMap file on the window. A list of your bins or addresses can be dropped "
            "there too."
        ),
    ),
    (
        translatable("Click the depot"),
        translatable("Planning starts at once. Drag the pin to move the depot."),
    ),
    (
        translatable("Adjust"),
        translatable(
            "Click a street to change its cost, close it or give it its own rule. Shift-click "
            "or lasso (L) selects several. Every change is planned again, and can be undone. "
            "If one truck is not enough, set a capacity or a shift on the Trucks tab, which then "
            "offers the days of a week."
        ),
    ),
    (
        translatable("Check"),
        translatable(
            "Play the route (Space), read the directions, and look through the notices for "
            "streets out of reach. Drop a GPS trace on the window to see what was really driven."
        ),
    ),
    (
        translatable("Hand it over"),
        translatable(
            "Export the driver's sheet and a track for the navigator. Save the project "
            "to come back to it, even offline."
        ),
    ),
)
"""The title and the text of each step of the quick guide."""
ABOUT = (
    translatable(
        "Plans waste-collection routes that a refuse truck may legally drive, and proves how near "
        "the best possible they are."
    ),
    translatable(
        "The problem and the paper's method are from Nguyen (2011), on the directed tour cover."
    ),
    translatable(
        "Streets and the base map are © OpenStreetMap contributors, under the Open Database "
        "Licence. The source of a map's heights is at the foot of the Plan tab."
    ),
)


class GuideDialog(Dialog):
    def __init__(self, window: QWidget) -> None:
        super().__init__(window, tr("From a place to a route"))
        steps = [
            column(
                label(f"{number}  {tr(title)}", "strong"),
                label(tr(text), "muted", wrap=True),
                spacing=2,
            )
            for number, (title, text) in enumerate(STEPS, 1)
        ]
        self.compose(*steps, buttons=[button(tr("Close"), self.accept, "primary")], width=520)


class AboutDialog(Dialog):
    def __init__(self, window: QWidget) -> None:
        super().__init__(window, f"routeapp {__version__}")
        paragraphs = [label(tr(text), wrap=True) for text in ABOUT]
        self.compose(*paragraphs, buttons=[button(tr("Close"), self.accept, "primary")], width=460)


class LogDialog(Dialog):
    def __init__(self, window: QWidget) -> None:
        super().__init__(window, tr("Log"))
        self.text = QPlainTextEdit(readOnly=True)
        self.text.setMinimumHeight(380)
        self.text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        try:
            self.text.setPlainText(log_file().read_text(encoding="utf-8", errors="replace"))
        except OSError as error:
            self.text.setPlainText(tr("The log cannot be read: {reason}.", reason=error.strerror))
        self.text.moveCursor(QTextCursor.MoveOperation.End)
        folder = QUrl.fromLocalFile(log_file().parent)
        buttons = [
            button(tr("Open its folder"), lambda: QDesktopServices.openUrl(folder)),
            button(tr("Close"), self.accept, "primary"),
        ]
        self.compose(
            label(str(log_file()), "muted", wrap=True), self.text, buttons=buttons, width=820
        )
