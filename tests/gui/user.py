"""Works a window as a planner would: with the mouse and the keys."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QColor, QDragEnterEvent, QDropEvent, QKeySequence, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

from routeapp.gui.map.mercator import point_of
from routeapp.gui.state.document import OpenedProject
from routeapp.project.project import Project
from routeapp.project.settings.general import Settings
from tests.limits import TO_A_PROOF, counted

LEFT = Qt.MouseButton.LeftButton
PLAIN, SHIFT = Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ShiftModifier
PATIENCE_MS = 180_000
"""The first test may have to wait for the solver to be compiled."""
QUICK = Settings(**counted(TO_A_PROOF))


class User:
    def __init__(self, window, qtbot):
        self.window, self._qtbot = window, qtbot
        self.workspace, self.canvas, self.sidebar = window.workspace, window.canvas, window.sidebar
        self.document, self.summary = window.workspace.document, window.sidebar.summary
        self.sketch = None
        self.questions = []

    def wait_for(self, condition):
        self._qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def settle(self):
        def quiet():
            QApplication.processEvents()
            return self.workspace.workers.idle and not self.workspace.planner.busy

        self.wait_for(quiet)

    def load(self, sketch, network=None, depot=None, **settings):
        """Open a sketch without going through a file, and wait for its route if it has a depot."""
        self.sketch = sketch
        location = sketch.at(depot) if depot else None
        project = Project(network or sketch.network(), location, replace(QUICK, **settings))
        self.document.open(OpenedProject.of(project))
        self.settle()

    @property
    def message(self):
        card = self.window.controls.message
        return card.text.text() if card.isVisible() else ""

    def figure(self, name):
        """Return the value of one of the newest route's figures, by a name such as "distance"."""
        return self.document.planned.figures[name].value

    def figure_text(self, name):
        """Return what the summary shows for a figure."""
        if name == "distance":
            return self.summary.distance.text()
        return self.summary.cells["streets-covered" if name == "points-served" else name].text()

    @property
    def notices(self):
        """Return the notices and violations on the Notices tab, which must be showing."""
        return [line.notice for line in self.sidebar.notices.lines if line.notice]

    @property
    def notice_codes(self):
        return [notice.code for notice in self.notices]

    def click_notice(self, code):
        """Click the first notice with this code on the Notices tab, and return it."""
        panel = self.sidebar.notices
        row = [line.notice and line.notice.code for line in panel.lines].index(code)
        self.click_row(panel.list, row)
        return panel.lines[row].notice

    def street(self, names):
        return self.sketch.street(self.document.project.network, names)

    def edit_of(self, names):
        return self.document.project.edit_of(self.street(names))

    def pixel(self, names, share=0.5):
        """Return the pixel of a named point, or of a place on the way between two."""
        view = self.canvas.view
        ends = [view.to_screen(point_of(self.sketch.at(name), view.x)) for name in names.split()]
        return QPoint(*np.round(ends[0] + share * (ends[-1] - ends[0])).astype(int).tolist())

    def colours_near(self, pixel, reach=9):
        self.settle()
        image, span = self.canvas.grab().toImage(), range(-reach, reach + 1)
        return {QColor(image.pixel(pixel + QPoint(x, y))).name() for x in span for y in span}

    def click_map(self, place, modifier=PLAIN):
        pixel = self.pixel(place) if isinstance(place, str) else place
        QTest.mouseClick(self.canvas, LEFT, modifier, pixel)

    def hover(self, pixel):
        QTest.mouseMove(self.window.windowHandle(), self.canvas.mapTo(self.window, pixel))

    def drag(self, *pixels, modifier=PLAIN, on=None):
        widget = on or self.canvas
        QTest.mousePress(widget, LEFT, modifier, pixels[0])
        for pixel in pixels[1:]:
            QTest.mouseMove(widget, pixel)
        QTest.mouseRelease(widget, LEFT, modifier, pixels[-1])

    def wheel(self, pixel, notches):
        at, turn, phase = QPointF(pixel), QPoint(0, 120 * notches), Qt.ScrollPhase.NoScrollPhase
        event = QWheelEvent(at, at, QPoint(), turn, Qt.MouseButton.NoButton, PLAIN, phase, False)
        QApplication.sendEvent(self.canvas, event)

    def press(self, keys):
        self.window.activateWindow()
        self.wait_for(self.window.isActiveWindow)
        self.canvas.setFocus()
        QTest.keySequence(self.canvas, QKeySequence(keys))

    def click(self, widget):
        assert widget.isVisible()
        assert widget.isEnabled()
        QTest.mouseClick(widget, LEFT, PLAIN, QPoint(8, widget.height() // 2))

    def click_row(self, view, row, modifier=PLAIN):
        QApplication.processEvents()
        index = view.model().index(row, 0)
        view.scrollTo(index)
        QTest.mouseClick(view.viewport(), LEFT, modifier, view.visualRect(index).center())

    def click_cell(self, view, row, column):
        index = view.model().index(row, column)
        view.scrollTo(index)
        QTest.mouseClick(view.viewport(), LEFT, PLAIN, view.visualRect(index).center())

    def type(self, field, text):
        field.setFocus()
        field.selectAll()
        QTest.keyClicks(field, text)
        QTest.keyClick(field, Qt.Key.Key_Return)

    def choose(self, choice, text):
        wanted = choice.findText(text)
        assert wanted >= 0
        choice.showPopup()
        choice.view().setCurrentIndex(choice.model().index(wanted, 0))
        QTest.keyClick(choice.view(), Qt.Key.Key_Return)

    def tab(self, title):
        bar = self.sidebar.tabs.tabBar()
        number = next(n for n in range(bar.count()) if bar.tabText(n).startswith(title))
        QTest.mouseClick(bar, LEFT, PLAIN, bar.tabRect(number).center())
        self.settle()

    def menu(self, *titles):
        """Choose an entry by the start of each title on the way to it."""
        parent = self.window.menuBar()
        for title in titles:
            entry = next(a for a in parent.actions() if a.iconText().strip().startswith(title))
            if parent := entry.menu():
                parent.aboutToShow.emit()
        assert entry.isEnabled()
        entry.trigger()

    def drop(self, *paths):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(Path(path)) for path in paths])
        details = (Qt.DropAction.CopyAction, data, LEFT, PLAIN)
        QApplication.sendEvent(self.window, QDragEnterEvent(QPointF(300, 300), *details))
        QApplication.sendEvent(self.window, QDropEvent(QPointF(300, 300), *details))

    def dialog(self, kind):
        (dialog,) = [child for child in self.window.findChildren(kind) if child.isVisible()]
        return dialog

    def will_answer(self, text):
        """Click this button in the next question, whose text goes to `questions`."""

        def look():
            box = QApplication.activeModalWidget()
            if isinstance(box, QMessageBox):
                timer.stop()
                self.questions.append(box.text())
                self.click(next(button for button in box.buttons() if button.text() == text))

        timer = QTimer(self.window, interval=5)
        timer.timeout.connect(look)
        timer.start()
