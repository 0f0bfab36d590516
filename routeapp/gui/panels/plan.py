"""The choices that most rounds need. The rest are a click away, in the rules dialog."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from routeapp.gui.actions import Actions
from routeapp.gui.look.widgets import (
    STRETCH,
    action_button,
    add_row,
    button,
    column,
    frame,
    label,
    row,
    say,
)
from routeapp.gui.panels.setting_fields import SettingsForm
from routeapp.gui.state.document import Document

PATHS = ("objective", "climb_weight", "collect", "max_walk_m")


class PlanPanel(QWidget):
    def __init__(self, document: Document, actions: Actions) -> None:
        super().__init__()
        self._document = document
        self.settings = SettingsForm(document, PATHS)
        self.heights, self._district = label(wrap=True), label(wrap=True)
        for text, value, choices in (
            ("Heights", self.heights, actions.for_heights),
            ("District", self._district, actions.for_district),
        ):
            line = row(value, self._menu_button(text, choices))
            line.setStretch(0, 1)
            add_row(self.settings.rows, text, line)
        more = row(
            action_button(actions.rules, " Truck and rules…"),
            action_button(actions.compare, " Compare…"),
        )
        self.source = label(role="caption", wrap=True)
        parts = self.settings, frame("rule"), more, STRETCH, self.source
        layout = column(*parts, spacing=9)
        layout.setContentsMargins(16, 12, 16, 6)
        self.setLayout(layout)
        document.project_changed.connect(self._refresh)
        self._refresh()

    def _menu_button(self, subject: str, choices: tuple[QAction, ...]) -> QPushButton:
        result, menu = button("Set", role="menu"), QMenu(self)
        menu.addActions(choices)
        result.setMenu(menu)
        result.setAccessibleName(f"Set the {subject.lower()}")
        return result

    def _refresh(self) -> None:
        project = self._document.project
        self.setEnabled(project is not None)
        heights = project.network.heights if project else None
        self.heights.setText("Loaded" if heights else "None: all flat")
        say(self.source, f"Heights: {heights.source}" if heights else "")
        has_district = project is not None and project.district is not None
        self._district.setText("As outlined" if has_district else "The whole map")
