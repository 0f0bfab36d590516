"""Play, and a slider along the drives that are under review."""

import math

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QFrame, QSlider

from routeapp.gui.route.playback_bar import SPEEDS
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.widgets.basic import label, row, tool_button
from routeapp.gui.widgets.editors import Choice
from routeapp.gui.window.actions import Actions
from routeapp.words import tr
from routeapp.words.quantities import format_length

NAME_WIDTH_PX = 220


class TraceBar(QFrame):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self._reviewing = workspace.reviewing
        self._playback = playback = workspace.reviewing.playback
        self.play, self.slider = tool_button(actions.play), QSlider(Qt.Orientation.Horizontal)
        self.slider.setPageStep(500)
        self.slider.setAccessibleName(tr("Place along the traces"))
        self.position = label(role="muted")
        self.speed = Choice({speed: tr(name) for speed, name in SPEEDS.items()})
        self.position.setFixedWidth(NAME_WIDTH_PX)
        self.speed.show_value(playback.speed)
        self.setProperty("role", "footer")
        self.setLayout(row(self.play, self.slider, self.position, self.speed, margin=8))
        self.slider.valueChanged.connect(playback.seek)
        self.speed.edited.connect(lambda value: setattr(playback, "speed", value))
        playback.changed.connect(self._refresh)
        self._reviewing.changed.connect(self._refresh)
        self.hide()

    def _refresh(self) -> None:
        playback, shapes = self._playback, self._reviewing.shapes
        position_m = playback.position_m or 0.0
        self.setEnabled(playback.length_m > 0)
        with QSignalBlocker(self.slider):
            self.slider.setRange(0, math.ceil(playback.length_m))
            self.slider.setValue(round(position_m))
        name = ""
        driven = tr(
            "{driven} of {whole}",
            driven=format_length(position_m),
            whole=format_length(playback.length_m),
        )
        if self._reviewing.catch_up:
            name = tr("The catch-up round")
        elif shapes:
            drive, time_s = shapes.driven.whereabouts(position_m)
            name, driven = drive.trace.name, f"{drive.trace.clock(time_s)}  {driven}".strip()
        name = self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideMiddle, NAME_WIDTH_PX)
        self.position.setText(f"{name}\n{driven if shapes else ''}")
