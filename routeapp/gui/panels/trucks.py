"""When one truck is not enough. With no capacity and no shift, the rest stays out of sight."""

from PySide6.QtWidgets import QWidget

from routeapp.gui.actions import Actions
from routeapp.gui.look.widgets import STRETCH, action_button, add_row, column, label, row
from routeapp.gui.map.tools.tip import TipTool
from routeapp.gui.panels.setting_fields import SettingsForm
from routeapp.gui.state.document import Document
from routeapp.words import counted

LIMITS = ("fleet.capacity_kg", "fleet.shift_h")
DETAILS = ("fleet.waste_kg_per_km", "fleet.trucks", "fleet.evenness")
ONE_TRUCK = (
    "One truck takes everything in one trip. Set a capacity or a shift to plan trips to the tip, "
    "with as many trucks as it takes."
)


class TrucksPanel(QWidget):
    def __init__(self, document: Document, actions: Actions) -> None:
        super().__init__()
        self._document = document
        self.settings = SettingsForm(document, LIMITS + DETAILS)
        self._tips, self._note = label(), label(ONE_TRUCK, "muted", wrap=True)
        pin = action_button(actions.tools[TipTool], " Pin a tip")
        add_row(self.settings.rows, "Tips", row(self._tips, STRETCH, pin))
        self.trips = action_button(actions.trips, " Table of trips")
        self.setLayout(column(self.settings, self._note, self.trips, STRETCH, margin=16))
        document.project_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        project, rows = self._document.project, self.settings.rows
        in_use = project is not None and project.settings.fleet.in_use
        self.setEnabled(project is not None)
        for number in range(len(LIMITS), rows.rowCount()):
            rows.setRowVisible(number, in_use)
        self._note.setVisible(not in_use)
        self.trips.setVisible(in_use)
        tips = len(project.tips) if project else 0
        self._tips.setText(counted(tips, "tip") if tips else "At the depot")
