"""The waste and service time of points whose rows give none, each with its source."""

from dataclasses import fields
from functools import partial
from itertools import groupby

from PySide6.QtWidgets import QWidget

from routeapp.gui.points.commands import change_default, restore_point_defaults
from routeapp.gui.state.document import Document
from routeapp.gui.widgets.basic import STRETCH, button, column, label, row, scrolling
from routeapp.gui.widgets.dialog import Dialog
from routeapp.gui.widgets.editors import Number
from routeapp.project.settings.point_defaults import PointDefaults

UNITS = {"_kg_per_l": ("kg", 0.01), "_kg": ("kg", 1), "_s": ("s", 1), "_l": ("l", 100)}
"""By the end of a figure's name: its unit and its step."""
HELP = "For points whose row gives no waste or time. Weigh your own bins if you can."


class PointDefaultsDialog(Dialog):
    """It stays open beside the map, and each change is planned at once."""

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window, "Defaults for points")
        self._document = document
        self.editors: dict[str, Number] = {}
        lines = column(spacing=6)
        for source, figures in groupby(fields(PointDefaults), lambda each: each.metadata["source"]):
            for figure in figures:
                text = figure.metadata["label"]
                editor = self._editor(figure.name, text, figure.metadata["largest"])
                lines.addLayout(row(label(text), STRETCH, editor))
            lines.addWidget(label(f"Source of the default: {source}", "caption", wrap=True))
            lines.addSpacing(9)
        page = QWidget()
        page.setLayout(lines)
        lines.setContentsMargins(0, 0, 8, 0)
        area = scrolling(page)
        area.setMinimumHeight(440)
        self.restore = button("Restore the defaults", lambda: document.do(restore_point_defaults()))
        done = button("Done", self.accept, "primary")
        self.compose(label(HELP, "muted", wrap=True), area, buttons=[self.restore, done], width=540)
        document.project_changed.connect(self._refresh)
        self._refresh()

    def _editor(self, name: str, text: str, largest: float) -> Number:
        unit, step = next(each for ending, each in UNITS.items() if name.endswith(ending))
        editor = self.editors[name] = Number(0, largest, step, unit)
        editor.setFixedWidth(120)
        editor.setAccessibleName(text)
        editor.edited.connect(partial(self._change, name))
        return editor

    def _change(self, name: str, value: float) -> None:
        self._document.do(change_default(name, value))

    def _refresh(self) -> None:
        if project := self._document.project:
            for name, editor in self.editors.items():
                editor.show_value(getattr(project.point_defaults, name))
