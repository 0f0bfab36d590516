"""The process around the window: Qt, the log, the collector and the way out."""

import logging
import os
import signal
import sys
from pathlib import Path
from types import TracebackType

import shiboken6
from PySide6.QtCore import QEvent, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from routeapp import __version__
from routeapp.gui.app.cycle_collector import CycleCollector
from routeapp.gui.app.log import start_log
from routeapp.gui.app.ui_priority import claim_ui_priority
from routeapp.gui.look.icons import app_icon
from routeapp.gui.window.main_window import MainWindow

SWITCH_INTERVAL_S = 0.0005
"""A frame takes Python's lock dozens of times, and waits this long for a busy worker each time."""
PATIENCE_S = 1.5
LOOK_AGAIN_MS = 100


class Application(QApplication):
    file_opened = Signal(object)
    """macOS hands over a double-clicked file as an event, and not as an argument."""

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self._hand_over(Path(event.file()))
        return super().event(event)

    def _hand_over(self, path: Path) -> None:
        """Emit `file_opened` once no question is showing, since an answer may open another map."""
        if self.activeModalWidget():
            QTimer.singleShot(LOOK_AGAIN_MS, self, lambda: self._hand_over(path))
        else:
            self.file_opened.emit(path)


def create_window() -> MainWindow:
    """Create the application, and return its window without showing it."""
    sys.setswitchinterval(SWITCH_INTERVAL_S)
    start_log()
    application = Application(["routeapp"])
    application.setApplicationName("routeapp")
    application.setApplicationVersion(__version__)
    application.setDesktopFileName("routeapp")
    application.setWindowIcon(app_icon())
    claim_ui_priority()
    window = MainWindow()
    application.file_opened.connect(window.opening.open_file)
    workspace = window.workspace
    collector = CycleCollector(
        lambda: workspace.workers.idle and not workspace.playback.playing, window
    )
    workspace.document.opened.connect(collector.look_at_all_again)

    def report(kind: type[BaseException], error: BaseException, at: TracebackType | None) -> None:
        logging.getLogger(__name__).error("The window failed", exc_info=(kind, error, at))
        workspace.messages.fail(error)

    sys.excepthook = report
    return window


def run(file: Path | None) -> int:
    """Show the window until it is closed, and return the exit status."""
    window = create_window()
    signal.signal(signal.SIGINT, lambda *_: window.close())
    window.show()
    window.opening.start_with(file)
    window.workspace.planner.warm_up()
    return finish(window, QApplication.exec())


def finish(window: MainWindow, status: int) -> int:
    """End the workers, delete the window and return `status`; or exit if a worker will not end."""
    sys.excepthook = sys.__excepthook__
    signal.signal(signal.SIGINT, signal.default_int_handler)
    if not window.workspace.workers.close(PATIENCE_S):
        # A worker is inside a call that cannot be stopped, such as the reading of a map. Every
        # file is complete by now, and Python would keep the process alive until that call ends.
        logging.shutdown()
        os._exit(status)
    shiboken6.delete(window)
    return status
