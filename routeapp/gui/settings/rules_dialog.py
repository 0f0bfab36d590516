"""The truck, the turn rules, the roads and the search: the settings that are seldom changed."""

from typing import NamedTuple

from PySide6.QtWidgets import QTabWidget, QWidget

from routeapp.gui.settings.commands import restore_defaults
from routeapp.gui.settings.form import SettingsForm
from routeapp.gui.state.document import Document
from routeapp.gui.widgets.basic import STRETCH, button, column, label
from routeapp.gui.widgets.dialog import Dialog
from routeapp.words import tr, translatable


class _Page(NamedTuple):
    title: str
    explanation: str
    paths: tuple[str, ...]
    """Of the settings that it shows, in order."""


PAGES = (
    _Page(
        title=translatable("Truck"),
        explanation=translatable("Roads with a lower limit than these are closed to the truck."),
        paths=(
            "truck.weight_t",
            "truck.axle_load_t",
            "truck.height_m",
            "truck.width_m",
            "truck.length_m",
        ),
    ),
    _Page(
        title=translatable("Turns"),
        explanation=translatable(
            "A penalty is the longest detour that is worth driving to avoid the turn."
        ),
        paths=(
            "turns",
            "driving_side",
            "u_turn_penalty_m",
            "cross_traffic_penalty_m",
            "forbid_u_turns",
            "max_reverse_m",
        ),
    ),
    _Page(
        title=translatable("Roads"),
        explanation=translatable("To let the truck into a single road, select it on the map."),
        paths=(
            "destination_penalty_m",
            "gate_penalty_m",
            "alleys",
            "service_roads",
            "skipped_classes",
        ),
    ),
    _Page(
        title=translatable("Time"),
        explanation=translatable("For the estimate of time, and for routes that minimise it."),
        paths=(
            "truck.top_speed_kmh",
            "truck.collecting_speed_kmh",
            "truck.halt_spacing_m",
            "truck.pull_away_kmh",
            "truck.stop_s",
            "truck.turn_s",
            "truck.u_turn_s",
            "truck.halt_s",
            "fleet.tipping_s",
        ),
    ),
    _Page(
        title=translatable("Fuel"),
        explanation=translatable("For the estimate of fuel, and for routes that minimise it."),
        paths=(
            "truck.empty_weight_t",
            "truck.power_kw",
            "truck.frontal_area_m2",
            "truck.drag",
            "truck.rolling_resistance",
            "truck.efficiency",
            "truck.fuel_kwh_per_l",
            "truck.idle_l_per_h",
        ),
    ),
    _Page(
        title=translatable("Search"),
        explanation=translatable(
            "The search ends before its limit when the route is the best possible or stops "
            "improving."
        ),
        paths=("method", "time_limit_grows", "time_limit_s", "cores", "seed", "iteration_limit"),
    ),
)


class RulesDialog(Dialog):
    """It stays open beside the map, and each change is planned at once."""

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window, tr("Truck and rules"))
        self._document = document
        self.tabs = QTabWidget(usesScrollButtons=False)
        for title, explanation, paths in PAGES:
            page = QWidget()
            note = label(tr(explanation), "muted", wrap=True)
            layout = column(note, SettingsForm(document, paths), STRETCH, spacing=12)
            layout.setContentsMargins(0, 14, 0, 0)
            page.setLayout(layout)
            self.tabs.addTab(page, tr(title))
        self.restore = button(tr("Restore these defaults"), self._restore)
        done = button(tr("Done"), self.accept, "primary")
        self.compose(self.tabs, buttons=[self.restore, done], width=480)

    def _restore(self) -> None:
        self._document.do(restore_defaults(PAGES[self.tabs.currentIndex()].paths))
