"""A form that ties some fields of the settings to the project."""

from collections.abc import Iterable, Mapping
from functools import partial
from operator import attrgetter
from typing import Any

from PySide6.QtWidgets import QWidget

from routeapp.errors import InputError
from routeapp.gui.settings.commands import change_setting
from routeapp.gui.settings.fields import FIELDS, Field
from routeapp.gui.state.document import Document
from routeapp.gui.widgets.basic import ROW_GAP_PX, add_row, form, label, tip
from routeapp.gui.widgets.editors import Editor, Switch
from routeapp.project.settings.general import NEW_SETTINGS


class SettingsForm(QWidget):
    """Each edit is a command at once, and an undo shows here at once."""

    def __init__(
        self, document: Document, paths: Iterable[str], fields: Mapping[str, Field] = FIELDS
    ) -> None:
        super().__init__()
        self._fields = fields
        self.editors = {path: fields[path].editor() for path in paths}
        self.rows = form()
        self.rows.setContentsMargins(0, 0, 0, 0)
        self.rows.setVerticalSpacing(ROW_GAP_PX)
        self.setLayout(self.rows)
        self._document = document
        for path, editor in self.editors.items():
            self._add(fields[path], editor)
            editor.setObjectName(path)
            editor.edited.connect(partial(self._change, path))
        self.problem = label(role="danger", wrap=True)
        self.rows.addRow(self.problem)
        document.project_changed.connect(self._refresh)
        self._refresh()

    def _add(self, field: Field, editor: Editor) -> None:
        editor.setToolTip(tip(field.help))
        editor.setAccessibleName(field.label)
        if isinstance(editor, Switch):
            editor.setText(field.label)
            self.rows.addRow(editor)
        else:
            add_row(self.rows, field.label, editor)

    def _change(self, path: str, value: Any) -> None:
        field, problem = self._fields[path], ""
        try:
            if field.command:
                self._document.do(field.command(value))
            else:
                self._document.do(change_setting(path, field.tidy(value), field.label))
        except InputError as error:
            problem = str(error)
        self._refresh()
        self.problem.setText(problem)
        self.rows.setRowVisible(self.problem, bool(problem))

    def _refresh(self) -> None:
        project = self._document.project
        settings = project.settings if project else NEW_SETTINGS
        for path, editor in self.editors.items():
            field = self._fields[path]
            editor.show_value((field.read or attrgetter(path))(settings))
            editor.setEnabled(field.applies(settings))
            self.rows.setRowVisible(editor, field.shown(settings.fleet))
        self.rows.setRowVisible(self.problem, False)
