"""Play, a slider along the route, and the height profile over it."""

import math

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QFrame, QSlider

from routeapp.gui.route.profile import ProfileChart
from routeapp.gui.state.document import PlannedRoute
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.week.descriptions import shift_title
from routeapp.gui.week.focus import EVERYTHING, Focus
from routeapp.gui.widgets.basic import column, label, row, tool_button
from routeapp.gui.widgets.editors import Choice
from routeapp.gui.window.actions import Actions
from routeapp.project.calendar.descriptions import day_in_words
from routeapp.route.reports.round_words import has_days, short_day
from routeapp.words import in_words, tr, translatable
from routeapp.words.quantities import format_length, format_load, format_short_weekday, format_time

SPEEDS = {
    0.3: translatable("Slow"),
    1.0: translatable("Normal"),
    4.0: translatable("Fast"),
    20.0: translatable("Fastest"),
}


class PlaybackBar(QFrame):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self._document, self._playback = workspace.document, workspace.playback
        self.play, self.profile = tool_button(actions.play), ProfileChart(workspace)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setSingleStep(25)
        self.slider.setPageStep(500)
        self.slider.setAccessibleName(tr("Place along the route"))
        self.position = label(role="muted")
        self.speed = Choice({speed: tr(name) for speed, name in SPEEDS.items()})
        self.position.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._board = actions.board
        self.speed.show_value(self._playback.speed)
        self.speed.setToolTip(tr("Playback speed"))
        self.speed.edited.connect(lambda value: setattr(self._playback, "speed", value))
        self.rounds = Choice({})
        self._listed: PlannedRoute | None = None
        self.rounds.setToolTip(tr("Show some of the rounds alone"))
        self.rounds.setMaximumWidth(250)
        self.rounds.edited.connect(self._document.focus_on)
        along = column(self.profile, self.slider, spacing=0)
        layout = row(self.rounds, self.play, along, self.position, self.speed)
        layout.setStretchFactor(along, 1)
        layout.setContentsMargins(10, 5, 12, 5)
        self.setProperty("role", "footer")
        self.setLayout(layout)
        self.slider.valueChanged.connect(self._playback.seek)
        for signal in (self._playback.changed, self._document.route_changed, self._board.toggled):
            signal.connect(self._refresh)
        for signal in (self._document.route_changed, self._document.focus_changed):
            signal.connect(self._list_rounds)
        self._refresh()
        self._list_rounds()

    def _list_rounds(self) -> None:
        planned = self._document.planned
        views = planned.views if planned else [EVERYTHING]
        if planned is not self._listed or planned is None:
            self._listed = planned
            self.rounds.update_options({focus: _name_of(focus, planned) for focus in views})
        self.rounds.show_value(self._document.focus)
        self.rounds.setVisible(len(views) > 1)

    def _refresh(self) -> None:
        document, position_m = self._document, self._playback.position_m or 0.0
        project = document.project
        charted = project and (project.network.heights or project.settings.fleet.in_use)
        is_slim = self._board.isChecked()  # The board and the map need the room.
        self.profile.setVisible(bool(charted) and not is_slim)
        widest = _distance_text(888_800, 888_800)
        if is_slim:
            widest += f" · {format_short_weekday(3)} A/4 88:88"
        self.position.setFixedWidth(self.fontMetrics().horizontalAdvance(widest))
        self.setEnabled(document.route is not None)
        with QSignalBlocker(self.slider):
            self.slider.setMaximum(math.ceil(self._playback.length_m))
            self.slider.setValue(round(position_m))
        lines = self._whereabouts(position_m) if document.route else []
        self.position.setText(" · ".join(lines[:2]) if is_slim else "\n".join(lines))

    def _whereabouts(self, position_m: float) -> list[str]:
        """Say how far the truck has come and, where known, its time, height and load there."""
        lines = [_distance_text(position_m, self._playback.length_m)]
        if shown := self._document.shown:
            track, schedule = shown.route.track, shown.schedule
            if schedule and schedule.has_a_clock:
                index, driven_m = shown.round_at(position_m)
                time = format_time(schedule.time_s(index, driven_m))
                round_key = schedule.route.shifts[index].round_key
                day = short_day(round_key) if shown.by_day else ""
                lines.append(f"{day} {time}".strip())
            if not math.isnan(height_m := np.interp(position_m, track.distance_m, track.height_m)):
                lines.append(tr("height {metres:z,.0f} m", metres=height_m))
            if shown.loads:
                load_kg = float(np.interp(position_m, *shown.loads))
                lines.append(tr("load {load}", load=format_load(load_kg)))
        return lines


def _distance_text(position_m: float, length_m: float) -> str:
    return tr(
        "{driven} of {whole}", driven=format_length(position_m), whole=format_length(length_m)
    )


def _name_of(focus: Focus, planned: PlannedRoute | None) -> str:
    """Name the rounds of a focus, for the list to choose them from."""
    if planned is None:
        return tr("All trucks")
    route = planned.route
    if focus.truck and focus.day:
        round_key = route.shifts[planned.views.rounds_of(focus)[0]].round_key
        return in_words(round_key.title_in(route.project.settings.fleet))
    if focus.day:
        return in_words(day_in_words(focus.day, focus.week))
    if focus.truck and has_days(route):
        return tr("Truck {truck}, all week", truck=focus.truck)
    if focus.truck:
        return tr("Truck {truck}, all day", truck=focus.truck)
    if focus.shift:
        return shift_title(route.project.settings.fleet, focus.shift)
    if focus.fraction:
        return tr("Fraction: {name}", name=focus.fraction)
    if focus.fraction is not None:
        return tr("Fraction: unnamed")
    return tr("The whole week") if route.project.settings.fleet.days > 1 else tr("All trucks")
