"""The waste and service time of points whose rows give none, each with its source."""

from functools import partial
from itertools import groupby

from PySide6.QtWidgets import QWidget

from routeapp.gui.points.commands import change_default, restore_point_defaults
from routeapp.gui.settings.fields import number_box
from routeapp.gui.state.document import Document
from routeapp.gui.widgets.basic import STRETCH, button, column, label, row, scrolling
from routeapp.gui.widgets.dialog import Dialog
from routeapp.gui.widgets.editors import Number
from routeapp.project.settings.description import NumberSetting, numbers_of
from routeapp.project.settings.point_defaults import PointDefaults
from routeapp.words import tr, translatable

ABOUT = translatable("For points whose row gives no waste or time. Weigh your own bins if you can.")


class PointDefaultsDialog(Dialog):
    """It stays open beside the map, and each change is planned at once."""

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window, tr("Defaults for points"))
        self._document = document
        self.editors: dict[str, Number] = {}
        lines = column(spacing=6)
        settings = numbers_of(PointDefaults)
        for source, names in groupby(settings, lambda name: settings[name].source):
            for name in names:
                editor = self._editor(name, settings[name])
                lines.addLayout(row(label(tr(settings[name].caption)), STRETCH, editor))
            credit = tr("Source of the default: {source}", source=tr(source))
            lines.addWidget(label(credit, "caption", wrap=True))
            lines.addSpacing(9)
        page = QWidget()
        page.setLayout(lines)
        lines.setContentsMargins(0, 0, 8, 0)
        area = scrolling(page)
        area.setMinimumHeight(440)
        self.restore = button(
            tr("Restore the defaults"), lambda: document.do(restore_point_defaults())
        )
        done = button(tr("Done"), self.accept, "primary")
        about = label(tr(ABOUT), "muted", wrap=True)
        self.compose(about, area, buttons=[self.restore, done], width=540)
        document.project_changed.connect(self._refresh)
        self._refresh()

    def _editor(self, name: str, setting: NumberSetting) -> Number:
        editor = self.editors[name] = number_box(setting)
        editor.setFixedWidth(120)
        editor.setAccessibleName(tr(setting.caption))
        editor.edited.connect(partial(self._change, name))
        return editor

    def _change(self, name: str, value: float) -> None:
        self._document.do(change_default(name, value))

    def _refresh(self) -> None:
        if project := self._document.project:
            for name, editor in self.editors.items():
                editor.show_value(getattr(project.point_defaults, name))
