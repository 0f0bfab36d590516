"""The truck, the turn rules, the roads and the search: the settings that are seldom changed."""

from PySide6.QtWidgets import QTabWidget, QWidget

from routeapp.gui.settings.commands import restore_defaults
from routeapp.gui.settings.form import SettingsForm
from routeapp.gui.state.document import Document
from routeapp.gui.widgets.basic import STRETCH, button, column, label
from routeapp.gui.widgets.dialog import Dialog
from routeapp.project.settings.general import TRUCK_RANGES

_SIZE = ("truck.weight_t", "truck.axle_load_t", "truck.height_m", "truck.width_m", "truck.length_m")
_TRUCK = [f"truck.{name}" for name in TRUCK_RANGES]
_PACE = tuple(path for path in _TRUCK if path.endswith(("_kmh", "_s", "_spacing_m")))
PAGES = {
    "Truck": (
        "Roads with a lower limit than these are closed to the truck.",
        _SIZE,
    ),
    "Turns": (
        "A penalty is the longest detour that is worth driving to avoid the turn.",
        (
            "turns",
            "driving_side",
            "u_turn_penalty_m",
            "cross_traffic_penalty_m",
            "forbid_u_turns",
            "max_reverse_m",
        ),
    ),
    "Roads": (
        "To let the truck into a single road, select it on the map.",
        ("destination_penalty_m", "gate_penalty_m", "alleys", "service_roads", "skipped_classes"),
    ),
    "Time": (
        "For the estimate of time, and for routes that minimise it.",
        (*_PACE, "fleet.tipping_s"),
    ),
    "Fuel": (
        "For the estimate of fuel, and for routes that minimise it.",
        tuple(path for path in _TRUCK if path not in _SIZE + _PACE),
    ),
    "Search": (
        "The search ends before its limit when the route is the best possible or stops improving.",
        ("method", "time_limit_grows", "time_limit_s", "cores", "seed", "iteration_limit"),
    ),
}
"""By title: a line of explanation, and the fields."""


class RulesDialog(Dialog):
    """It stays open beside the map, and each change is planned at once."""

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window, "Truck and rules")
        self._document = document
        self.tabs = QTabWidget(usesScrollButtons=False)
        for title, (explanation, paths) in PAGES.items():
            page = QWidget()
            note = label(explanation, "muted", wrap=True)
            layout = column(note, SettingsForm(document, paths), STRETCH, spacing=12)
            layout.setContentsMargins(0, 14, 0, 0)
            page.setLayout(layout)
            self.tabs.addTab(page, title)
        self.restore = button("Restore these defaults", self._restore)
        done = button("Done", self.accept, "primary")
        self.compose(self.tabs, buttons=[self.restore, done], width=480)

    def _restore(self) -> None:
        _, paths = PAGES[self.tabs.tabText(self.tabs.currentIndex())]
        self._document.do(restore_defaults(paths))
