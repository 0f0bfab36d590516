"""A row of buttons that count a plan's changes by their kind, each beside its mark on the map."""

from collections.abc import Mapping
from functools import partial

import numpy as np
from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtWidgets import QToolButton, QWidget

from routeapp.gui.look.theme import Theme
from routeapp.gui.map.layers.changes import change_marks
from routeapp.gui.map.shapes.changes import CHANGE_KINDS
from routeapp.gui.week.descriptions import CHANGE_TITLES, counts_in_words
from routeapp.gui.widgets.basic import STRETCH, row, tooltip
from routeapp.route.changes import Changed, ChangeKind
from routeapp.words import format_number, tr

ICON_PX = 16


class ChangeCounts(QWidget):
    chosen = Signal(object)
    """Carries the `ChangeKind` that was clicked."""

    def __init__(self) -> None:
        super().__init__()
        self.buttons = {kind: QToolButton() for kind in CHANGE_KINDS}
        for kind, button in self.buttons.items():
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            button.setIconSize(QSize(ICON_PX, ICON_PX))
            button.clicked.connect(partial(self._choose, kind))
        self.setLayout(row(*self.buttons.values(), STRETCH, spacing=2))

    def show_counts(self, counts: Mapping[ChangeKind, Changed], theme: Theme) -> None:
        """Show a button for each of these kinds, and take up no room if there is none."""
        for kind, button in self.buttons.items():
            if count := counts.get(kind):
                title = tr(CHANGE_TITLES[kind])
                what = counts_in_words(*count)
                number = what if len(counts) == 1 else format_number(sum(count), ",")
                button.setText(tr("{kind}: {number}", kind=title, number=number))
                button.setToolTip(tooltip(tr("Zoom to {what}.", what=what)))
                button.setIcon(_icon(kind, theme, self.devicePixelRatioF()))
            button.setVisible(kind in counts)
        self.setVisible(bool(counts))

    def _choose(self, kind: ChangeKind, _checked: bool = False) -> None:
        self.chosen.emit(kind)


def _icon(kind: ChangeKind, theme: Theme, pixel_ratio: float) -> QIcon:
    picture = QPixmap(QSize(ICON_PX, ICON_PX) * pixel_ratio)
    picture.setDevicePixelRatio(pixel_ratio)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        change_marks(painter, np.full((1, 2), ICON_PX / 2), kind, 4.6, theme)
    return QIcon(picture)
