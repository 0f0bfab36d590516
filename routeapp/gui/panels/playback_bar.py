"""Play, a slider along the route, and the height profile over it."""

import math

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QFrame, QSlider

from routeapp.gui.actions import Actions
from routeapp.gui.look.editors import Choice
from routeapp.gui.look.widgets import column, label, row, tool_button
from routeapp.gui.panels.profile import ProfileChart
from routeapp.gui.state.workspace import Workspace
from routeapp.words import format_length, format_load

SPEEDS = {0.3: "Slow", 1.0: "Normal", 4.0: "Fast", 20.0: "Fastest"}


class PlaybackBar(QFrame):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self._document, self._playback = workspace.document, workspace.playback
        self.play, self.profile = tool_button(actions.play), ProfileChart(workspace)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setSingleStep(25)
        self.slider.setPageStep(500)
        self.slider.setAccessibleName("Place along the route")
        self.position, self.speed = label(role="muted"), Choice(SPEEDS)
        self.position.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.position.setFixedWidth(self.fontMetrics().horizontalAdvance("888.8 km of 888.8 km"))
        self.speed.show_value(self._playback.speed)
        self.speed.setToolTip("Playback speed")
        self.speed.edited.connect(lambda value: setattr(self._playback, "speed", value))
        self.truck = Choice({})
        self.truck.setToolTip("Show one truck alone")
        self.truck.edited.connect(self._document.show_truck)
        along = column(self.profile, self.slider, spacing=0)
        layout = row(self.truck, self.play, along, self.position, self.speed)
        layout.setStretchFactor(along, 1)
        layout.setContentsMargins(10, 5, 12, 5)
        self.setProperty("role", "footer")
        self.setLayout(layout)
        self.slider.valueChanged.connect(self._playback.seek)
        for signal in (self._playback.changed, self._document.route_changed):
            signal.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        document, position_m = self._document, self._playback.position_m or 0.0
        project = document.project
        charted = project and (project.network.heights or project.settings.fleet.in_use)
        self.profile.setVisible(bool(charted))
        self.setEnabled(document.route is not None)
        with QSignalBlocker(self.slider):
            self.slider.setMaximum(math.ceil(self._playback.length_m))
            self.slider.setValue(round(position_m))
        self.position.setText(self._whereabouts(position_m) if document.route else "")
        trucks = len(document.planned.trucks) if document.planned else 0
        if self.truck.count() != trucks + 1:
            self.truck.offer({None: "All trucks"} | {n: f"Truck {n + 1}" for n in range(trucks)})
        self.truck.show_value(document.truck)
        self.truck.setVisible(trucks > 0)

    def _whereabouts(self, position_m: float) -> str:
        lines = [f"{format_length(position_m)} of {format_length(self._playback.length_m)}"]
        if shown := self._document.shown:
            track = shown.route.track
            if not math.isnan(height_m := np.interp(position_m, track.distance_m, track.height_m)):
                lines.append(f"height {height_m:z,.0f} m")
            if shown.loads:
                lines.append(f"load {format_load(float(np.interp(position_m, *shown.loads)))}")
        return "\n".join(lines)
