"""Windows that leave no thread and no widget behind."""

import gc
import logging
import threading
from dataclasses import replace

import pytest
import shiboken6
from PySide6.QtWidgets import QApplication, QFileDialog

from routeapp.gui.app import backend
from routeapp.gui.app.log import start_log
from routeapp.gui.state.document import OpenedProject
from routeapp.gui.window.main_window import MainWindow
from routeapp.planning.planner import PlanProgress, plan
from routeapp.project.project import Project
from tests.gui.user import QUICK, User
from tests.loopback import Loopback
from tests.maps import Sketch, grid


@pytest.fixture
def new_user(qtbot):
    """Return a function that opens one more window each time it is called."""
    users, log = [], start_log()
    # As in the application: a collection on a worker could destroy a widget there.
    gc.disable()

    def open_window():
        window = MainWindow()
        window.showNormal()
        window.resize(1366, 720)
        qtbot.waitExposed(window)
        users.append(User(window, qtbot))
        return users[-1]

    yield open_window
    ended = [user.workspace.workers.close(patience_s=20) for user in users]
    for user in users:
        shiboken6.delete(user.window)
    logging.getLogger("routeapp").removeHandler(log)
    log.close()
    gc.collect(1)
    gc.enable()
    assert all(ended)
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("routeapp")]
    assert not QApplication.topLevelWidgets()


@pytest.fixture
def user(new_user):
    return new_user()


@pytest.fixture(scope="session")
def town():
    """Sketch a grid of 4 by 3 junctions, a service road off it, and an island out of reach."""
    # Without a spur, a corner of the grid would be a mere bend in a street.
    spurs = {"a1": (-30, -30), "d1": (330, -30), "a3": (-30, 230), "d3": (330, 230)}
    ends = {f"{corner}x": end for corner, end in spurs.items()}
    sketch = Sketch(**grid(4, 3).points, **ends, yard=(400, 100), p=(450, 0), q=(550, 0))
    sketch.ways = grid(4, 3).ways
    for corner in spurs:
        sketch.way(f"{corner} {corner}x")
    sketch.way("d2 yard", highway="service", name="The Yard").way("p q", name="Island Road")
    return sketch, sketch.network()


@pytest.fixture(scope="session")
def town_route(town):
    sketch, network = town
    return plan(Project(network, sketch.at("a1"), QUICK))


@pytest.fixture
def planned(user, town, town_route):
    """Return a user with a finished route from a1, and nothing unsaved."""
    user.sketch = town[0]
    user.document.open(OpenedProject.of(town_route.project, town_route))
    user.settle()
    assert user.document.route
    return user


@pytest.fixture
def pick(monkeypatch):
    """Return `pick(path)`, which sets what the user then chooses in the system's file dialogs."""

    def choose(path):
        for name, answer in (
            ("getOpenFileName", str(path)),
            ("getOpenFileNames", [str(path)]),
            ("getSaveFileName", str(path)),
        ):
            monkeypatch.setattr(QFileDialog, name, lambda *_, answer=answer: (answer, ""))

    return choose


class Gate:
    """Holds back the real planner's result, which it has already reported as the best so far."""

    def __init__(self, plan):
        self._plan = plan
        self.reached, self.opened = threading.Event(), threading.Event()
        self.report_best = self.heed_stop = self.open_ended = False
        self.starts = []

    def __call__(self, project, on_progress, should_stop, previous, open_ended=False, **how):
        self.starts.append(previous)
        self.open_ended = open_ended
        route = self._plan(project, None, None, previous, **how)
        if on_progress:
            on_progress(PlanProgress("Improving the tour", route if self.report_best else None))
        self.reached.set()
        while not self.opened.wait(0.005) and not (self.heed_stop and should_stop()):
            pass
        return replace(route, stopped=should_stop())


@pytest.fixture
def hold(new_user, monkeypatch):
    """Return `hold()`, which makes every search from then on wait at a gate."""
    gate = Gate(backend.plan)

    def close_gate():
        monkeypatch.setattr(backend, "plan", gate)
        return gate

    yield close_gate
    gate.opened.set()


@pytest.fixture
def server(monkeypatch):
    """Name it before `user`, so that the window starts with its addresses."""
    with Loopback() as loopback:
        for name, value in loopback.environment().items():
            monkeypatch.setenv(name, value)
        yield loopback
