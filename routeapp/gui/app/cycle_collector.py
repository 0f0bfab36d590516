"""Python's collector of cycles, run on the UI thread and in small steps.

Left alone it runs on whichever thread allocates. On a worker it may then destroy a widget, which
crashes Qt, and a full pass over a large map holds every thread for a good part of a second. So
what has outlived one full pass is left out of the next ones, until another map is opened.
"""

import gc
from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer

STEP_MS = 50
STEPS_IDLE_BEFORE_FULL_PASS = 100


class CycleCollector(QObject):
    def __init__(self, is_idle: Callable[[], bool], parent: QObject) -> None:
        super().__init__(parent)
        self._is_idle = is_idle
        self._idle_steps = 0
        gc.disable()
        timer = QTimer(self, interval=STEP_MS)
        timer.timeout.connect(self._step)
        timer.start()

    def look_at_all_again(self) -> None:
        """Include long-lived objects in the next full pass, after many have been let go."""
        gc.unfreeze()

    def _step(self) -> None:
        self._idle_steps = self._idle_steps + 1 if self._is_idle() else 0
        if self._idle_steps == STEPS_IDLE_BEFORE_FULL_PASS:
            gc.collect()
            gc.freeze()
        elif gc.get_count()[0] > gc.get_threshold()[0]:
            gc.collect(1)
