"""The settings of a fleet. Each stays out of sight until it means something."""

from PySide6.QtWidgets import QWidget

from routeapp.demand.fractions import MIXED, fractions_of
from routeapp.gui.map.tools.tip import TipTool
from routeapp.gui.settings.form import SettingsForm
from routeapp.gui.state.document import Document
from routeapp.gui.widgets.basic import (
    STRETCH,
    action_button,
    add_described_row,
    align_labels,
    label,
    menu_button,
    row,
    tab_column,
)
from routeapp.gui.window.actions import Actions
from routeapp.project.project import Project
from routeapp.words import tr, tr_plural, translatable

LIMITS = ("fleet.capacity_kg", "fleet.shift_h")
WORK = ("fleet.waste_kg_per_km", "fleet.days")
ONE_TRUCK = translatable(
    "One truck takes everything in one trip. Set a capacity or a shift, or list your trucks, to "
    "plan trips to the tip, several trucks and the days of a week."
)


class TrucksPanel(QWidget):
    """What most fleets need. The clock, the rounds and the fractions are a click away."""

    def __init__(self, document: Document, actions: Actions) -> None:
        super().__init__()
        self._document = document
        self.limits, self.work = SettingsForm(document, LIMITS), SettingsForm(document, WORK)
        self.types, self.tips = label(wrap=True), label(wrap=True)
        edit_types = action_button(actions.truck_types, tr("Edit…"))
        set_tips = menu_button(tr("Set the tips"), (actions.tools[TipTool], actions.tip_terms))
        add_described_row(self.limits.rows, tr("Truck types"), self.types, edit_types)
        add_described_row(self.work.rows, tr("Tips"), self.tips, set_tips)
        align_labels(self.limits.rows, self.work.rows)
        self.rounds = action_button(actions.rounds, tr("Clock and rounds…"))
        self.fractions = action_button(actions.fractions, tr("Fractions…"))
        self._note, self._buttons = label(tr(ONE_TRUCK), "muted", wrap=True), QWidget()
        self._buttons.setLayout(row(self.rounds, self.fractions))
        self.setLayout(tab_column(self.limits, self._note, self.work, self._buttons, STRETCH))
        document.project_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        project = self._document.project
        in_use = project is not None and project.settings.fleet.in_use
        self.setEnabled(project is not None)
        self._note.setVisible(not in_use)
        self.work.setVisible(in_use)
        self._buttons.setVisible(in_use)
        if project:
            self._describe(project)

    def _describe(self, project: Project) -> None:
        fleet, fractions = project.settings.fleet, fractions_of(project)
        trucks = tr_plural("{count:,} truck", "{count:,} trucks", count=fleet.truck_count or 0)
        types = tr_plural(
            "{trucks} of {count:,} type",
            "{trucks} of {count:,} types",
            count=len(fleet.types),
            trucks=trucks,
        )
        self.types.setText(types if fleet.types else tr("All alike"))
        tips = tr_plural("{count:,} tip", "{count:,} tips", count=len(project.tips))
        self.tips.setText(tips if project.tips else tr("At the depot"))
        self.fractions.setText(
            tr("Fractions…")
            if fractions == (MIXED,)
            else tr("Fractions ({number})…", number=len(fractions))
        )
