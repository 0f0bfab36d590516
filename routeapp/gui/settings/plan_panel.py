"""The choices that most rounds need. The rest are a click away, in the rules dialog."""

from PySide6.QtWidgets import QWidget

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
    show_text,
    tab_column,
)
from routeapp.gui.window.actions import Actions
from routeapp.project.settings.general import SETTINGS_WITH_POINTS
from routeapp.words import tr, tr_plural

PATHS = ("objective", "climb_weight", "collect", "max_walk_m")
POINT_PATHS = (*PATHS, "guess_empty_streets")


class PlanPanel(QWidget):
    def __init__(self, document: Document, actions: Actions) -> None:
        super().__init__()
        self._document = document
        self.settings = SettingsForm(document, PATHS)
        self.point_settings = SettingsForm(document, POINT_PATHS, SETTINGS_WITH_POINTS)
        self.heights, self._district = label(wrap=True), label(wrap=True)
        self.points, inputs = label(wrap=True), form()
        for caption, value, button_name, choices in (
            (tr("Points"), self.points, tr("Set the points"), actions.for_points),
            (tr("Heights"), self.heights, tr("Set the heights"), actions.for_heights),
            (tr("District"), self._district, tr("Set the district"), actions.for_district),
        ):
            add_described_row(inputs, caption, value, menu_button(button_name, choices))
        inputs.setVerticalSpacing(ROW_GAP_PX)
        align_labels(self.settings.rows, self.point_settings.rows, inputs)
        more = row(  # The space parts the text from the icon.
            action_button(actions.rules, " " + tr("Truck and rules…")),
            action_button(actions.compare, " " + tr("Compare…")),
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
        points = tr_plural("{count:,} point", "{count:,} points", count=count)
        self.points.setText(points if count else tr("None: waste per km"))
        heights = project.network.heights if project else None
        self.heights.setText(tr("Loaded") if heights else tr("None: all flat"))
        show_text(self.source, tr("Heights: {source}", source=heights.source) if heights else "")
        has_district = project is not None and project.district is not None
        self._district.setText(tr("As outlined") if has_district else tr("The whole map"))
