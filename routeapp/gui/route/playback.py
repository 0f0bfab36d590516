"""Where on the route the planner is looking: the truck's place, and a stretch picked out."""

from PySide6.QtCore import QElapsedTimer, QObject, QTimer, Signal

from routeapp.gui.state.document import Document

FRAME_MS = 33
METRES_PER_S = 120.0
"""The normal speed, which is slow enough to follow turn by turn."""


class Playback(QObject):
    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.position_m: float | None = None
        """How far the truck has driven; None while it is not shown."""
        self.stretch_m: tuple[float, float] | None = None
        self.speed = 1.0
        self._document = document
        self._clock = QElapsedTimer()
        self._timer = QTimer(self, interval=FRAME_MS)
        self._timer.timeout.connect(self._advance)
        document.route_changed.connect(self._follow_route)
        document.project_changed.connect(self.reset)
        document.focus_changed.connect(self.reset)

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    @property
    def length_m(self) -> float:
        shown = self._document.shown
        return shown.route.length_m if shown and self._document.route else 0.0

    def toggle(self) -> None:
        if self.playing or not self.length_m:
            self._timer.stop()
            self.changed.emit()
            return
        self._clock.start()
        self._timer.start()
        at_end = self.position_m is None or self.position_m >= self.length_m
        self.seek(0.0 if at_end else self.position_m or 0.0)

    def seek(self, position_m: float, stretch_m: tuple[float, float] | None = None) -> None:
        if self.length_m:
            self.position_m = min(max(position_m, 0.0), self.length_m)
            self.stretch_m = stretch_m
            self.changed.emit()

    def reset(self) -> None:
        self._timer.stop()
        self.position_m = self.stretch_m = None
        self.changed.emit()

    def _follow_route(self) -> None:
        """Keep the truck's place on a better route, but drop the stretch picked out on the old."""
        if self.position_m is not None:
            self.seek(self.position_m)

    def _advance(self) -> None:
        driven_m = self._clock.restart() / 1000 * METRES_PER_S * self.speed
        position_m = (self.position_m or 0.0) + driven_m
        if position_m >= self.length_m:
            self._timer.stop()
        self.seek(position_m)
