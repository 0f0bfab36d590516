"""The choices that most rounds need. The rest are a click away, in the rules dialog."""

from PySide6.QtWidgets import QWidget

from routeapp.gui.settings.fields import POINT_FIELDS
from routeapp.gui.settings.form import SettingsForm
from routeapp.gui.state.document import Document
from routeapp.gui.widgets.basic import (
    ROW_GAP_PX,
    STRETCH,
    action_button,
    add_described_row,
    align_labels,
    form,
    label,
    menu_button,
    row,
    say,
    tab_column,
)
from routeapp.gui.window.actions import Actions
from routeapp.words.quantities import counted

PATHS = ("objective", "climb_weight", "collect", "max_walk_m")
POINT_PATHS = (*PATHS, "guess_empty_streets")


class PlanPanel(QWidget):
    def __init__(self, document: Document, actions: Actions) -> None:
        super().__init__()
        self._document = document
        self.settings = SettingsForm(document, PATHS)
        self.point_settings = SettingsForm(document, POINT_PATHS, POINT_FIELDS)
        self.heights, self._district = label(wrap=True), label(wrap=True)
        self.points, inputs = label(wrap=True), form()
        for text, value, choices in (
            ("Points", self.points, actions.for_points),
            ("Heights", self.heights, actions.for_heights),
            ("District", self._district, actions.for_district),
        ):
            add_described_row(inputs, text, value, menu_button(f"Set the {text.lower()}", choices))
        inputs.setVerticalSpacing(ROW_GAP_PX)
        align_labels(self.settings.rows, self.point_settings.rows, inputs)
        more = row(
            action_button(actions.rules, " Truck and rules…"),
            action_button(actions.compare, " Compare…"),
        )
        self.source = label(role="caption", wrap=True)
        self.setLayout(
            tab_column(self.settings, self.point_settings, inputs, more, STRETCH, self.source)
        )
        document.project_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        project = self._document.project
        self.setEnabled(project is not None)
        count = len(project.points) if project else 0
        self.settings.setVisible(not count)
        self.point_settings.setVisible(count > 0)
        self.points.setText(counted(count, "point") if count else "None: waste per km")
        heights = project.network.heights if project else None
        self.heights.setText("Loaded" if heights else "None: all flat")
        say(self.source, f"Heights: {heights.source}" if heights else "")
        has_district = project is not None and project.district is not None
        self._district.setText("As outlined" if has_district else "The whole map")
