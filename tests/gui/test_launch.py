import os
import subprocess
import sys

import pytest

from routeapp.gui.app import launch, libraries
from routeapp.gui.app.log import log_file

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="other systems need no advice")

CLOSE_IN_MID_SOLVE = """
import sys
from PySide6.QtCore import QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication, QPushButton
from routeapp.gui.app.application import create_window, finish
from routeapp.runtime.folders import resource

SAMPLE = resource("samples/hill-town.osm.pbf")
window = create_window()
workspace = window.workspace

def discard():
    buttons = QApplication.activeModalWidget().findChildren(QPushButton)
    next(button for button in buttons if button.text() == "Discard").click()

def close_once_there_is_a_route():
    if workspace.document.route and workspace.planner.busy and window.isVisible():
        workspace.document.route_changed.disconnect(close_once_there_is_a_route)
        workspace.planner.changed.disconnect(close_once_there_is_a_route)
        print("closing in mid-solve", flush=True)
        QTimer.singleShot(0, discard)
        window.close()

workspace.document.opened.connect(lambda: QTimer.singleShot(0, workspace.planner.plan))
workspace.document.route_changed.connect(close_once_there_is_a_route)
workspace.planner.changed.connect(close_once_there_is_a_route)
window.show()
QApplication.sendEvent(QApplication.instance(), QFileOpenEvent(str(SAMPLE)))
sys.exit(finish(window, QApplication.exec()))
"""


def python(code):
    command = [sys.executable, "-X", "faulthandler", "-c", code]
    return subprocess.run(command, capture_output=True, text=True, timeout=300, env=os.environ)


def test_the_launcher_imports_no_qt_and_the_window_no_heavy_library():
    code = """
import sys, routeapp.gui.app.launch
assert "PySide6" not in sys.modules
import routeapp.gui.app.application
print(sorted({"osmnx", "numba", "scipy", "rasterio", "requests", "highspy"} & set(sys.modules)))
"""
    assert python(code).stdout.strip() == "[]"


def test_a_double_clicked_file_waits_for_the_answer_to_a_question():
    code = """
from PySide6.QtCore import QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QDialog
from routeapp.gui.app.application import Application
application = Application([])
application.setQuitOnLastWindowClosed(False)
application.file_opened.connect(lambda path: (print(path), application.quit()))
question = QDialog()
QTimer.singleShot(0, lambda: application.sendEvent(application, QFileOpenEvent("town.routeapp")))
QTimer.singleShot(0, question.accept)
question.exec()
print("answered")
QTimer.singleShot(20_000, application.quit)
application.exec()
"""
    assert python(code).stdout.split() == ["answered", "town.routeapp"]


def test_closing_in_mid_solve_exits_cleanly():
    result = python(CLOSE_IN_MID_SOLVE)
    assert (result.returncode, result.stdout) == (0, "closing in mid-solve\n")
    assert "Traceback" not in result.stderr


@linux_only
@pytest.mark.parametrize(("display", "words"), [("", "no display"), (":58231", "does not answer")])
def test_a_missing_display_is_named(monkeypatch, display, words):
    monkeypatch.delenv("QT_QPA_PLATFORM")
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
    monkeypatch.setenv("DISPLAY", display)
    assert words in launch.why_no_window()


@linux_only
def test_a_missing_library_comes_with_the_line_that_installs_it(monkeypatch):
    absent = libraries.Library("libxcb-absent.so.4", "libxcb-absent4", "xcb-absent")
    monkeypatch.setattr(libraries, "FOR_X11", (absent,))
    monkeypatch.setattr(libraries.shutil, "which", lambda name: name == "apt-get")
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    assert "sudo apt-get install libxcb-absent4\n" in launch.missing_libraries(windowed=True)
    assert launch.missing_libraries(windowed=False) is None


def test_a_fault_on_the_ui_thread_is_told_and_logged():
    code = """
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from routeapp.gui.app.application import create_window, finish

window = create_window()
window.show()
QTimer.singleShot(0, lambda: {}["lost"])
QTimer.singleShot(1, window.close)
QApplication.exec()
print(window.workspace.messages.current.text)
finish(window, 0)
"""
    result = python(code)
    assert (result.returncode, "KeyError" in result.stdout) == (0, True)
    assert "KeyError: 'lost'" in log_file().read_text(encoding="utf-8")
