"""The clock, and how the work is shared among the trucks and the days."""

from PySide6.QtWidgets import QWidget

from routeapp.gui.settings.form import SettingsForm
from routeapp.gui.state.document import Document
from routeapp.gui.widgets.basic import (
    STRETCH,
    add_described_row,
    align_labels,
    button,
    column,
    label,
    menu_button,
)
from routeapp.gui.widgets.dialog import Dialog
from routeapp.gui.window.actions import Actions
from routeapp.words import tr, tr_plural

CLOCK = ("fleet.start", "fleet.break_min", "fleet.break_window")
SHARING = (
    "fleet.per_week",
    "fleet.trucks",
    "fleet.evenness",
    "fleet.compactness",
    "fleet.keep_rounds",
    "fleet.plan_the_rest",
)


class RoundsDialog(Dialog):
    """It stays open beside the map, and each change is planned at once."""

    def __init__(self, window: QWidget, document: Document, actions: Actions) -> None:
        super().__init__(window, tr("Clock and rounds"))
        self._document = document
        self.clock, self.sharing = SettingsForm(document, CLOCK), SettingsForm(document, SHARING)
        self.zones = label(wrap=True)
        set_zones = menu_button(tr("Set zones"), actions.for_zones)
        add_described_row(self.sharing.rows, tr("Days by zone"), self.zones, set_zones)
        align_labels(self.clock.rows, self.sharing.rows)
        self.compose(
            column(label(tr("The clock"), "strong"), self.clock),
            column(label(tr("Sharing the work"), "strong"), self.sharing),
            STRETCH,
            buttons=[button(tr("Done"), self.accept, "primary")],
            width=420,
        )
        document.project_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        project = self._document.project
        zones = len(project.day_zones) if project else 0
        text = tr_plural("{count:,} zone", "{count:,} zones", count=zones)
        self.zones.setText(text if zones else tr("None"))
