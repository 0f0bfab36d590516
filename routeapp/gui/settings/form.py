"""A form that ties some of the settings to the project."""

from collections.abc import Iterable, Mapping
from functools import partial
from operator import attrgetter
from typing import Any

from PySide6.QtWidgets import QWidget

from routeapp.errors import InputError
from routeapp.gui.settings.commands import change_setting
from routeapp.gui.settings.fields import FIELD_RULES, FieldRules, editor_for
from routeapp.gui.state.document import Document
from routeapp.gui.widgets.basic import ROW_GAP_PX, add_row, form, label, tooltip
from routeapp.gui.widgets.editors import Editor, Switch
from routeapp.project.settings.description import Setting
from routeapp.project.settings.general import NEW_SETTINGS, SETTINGS
from routeapp.words import tr


class SettingsForm(QWidget):
    """A row for the setting at each path. An edit is a command at once, and an undo shows here."""

    def __init__(
        self,
        document: Document,
        paths: Iterable[str],
        descriptions: Mapping[str, Setting] = SETTINGS,
    ) -> None:
        super().__init__()
        self._document, self._descriptions = document, descriptions
        self._rules = {path: FIELD_RULES.get(path, FieldRules()) for path in paths}
        self.rows = form()
        self.rows.setContentsMargins(0, 0, 0, 0)
        self.rows.setVerticalSpacing(ROW_GAP_PX)
        self.setLayout(self.rows)
        self.editors = {path: self._add_row(path) for path in self._rules}
        self.problem = label(role="danger", wrap=True)
        self.rows.addRow(self.problem)
        document.project_changed.connect(self._refresh)
        self._refresh()

    def _add_row(self, path: str) -> Editor:
        setting, rules = self._descriptions[path], self._rules[path]
        editor, caption = (
            rules.editor() if rules.editor else editor_for(setting),
            tr(setting.caption),
        )
        editor.setObjectName(path)
        editor.setToolTip(tooltip(tr(setting.help)))
        editor.setAccessibleName(caption)
        editor.edited.connect(partial(self._change, path))
        if isinstance(editor, Switch):
            editor.setText(caption)
            self.rows.addRow(editor)
        else:
            add_row(self.rows, caption, editor)
        return editor

    def _change(self, path: str, value: Any) -> None:
        command, problem = self._rules[path].command or partial(change_setting, path), ""
        try:
            self._document.do(command(value))
        except InputError as error:
            problem = str(error)
        self._refresh()
        self.problem.setText(problem)
        self.rows.setRowVisible(self.problem, bool(problem))

    def _refresh(self) -> None:
        project = self._document.project
        settings = project.settings if project else NEW_SETTINGS
        for path, editor in self.editors.items():
            rules = self._rules[path]
            value = (rules.read or attrgetter(path))(settings)
            # With points, a walking limit of None stands for the default of its description.
            editor.show_value(self._descriptions[path].default if value is None else value)
            editor.setEnabled(rules.is_enabled(settings))
            self.rows.setRowVisible(editor, rules.is_shown(settings))
        self.rows.setRowVisible(self.problem, False)
