"""What every test gets: no network, no display and none of the user's own folders."""

import gc
import ipaddress
import os
import socket
import tempfile
from pathlib import Path

import pytest

from routeapp.gui.app.launch import missing_libraries
from routeapp.runtime.garbage_collection import collector_paused

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ["PYTEST_QT_API"] = "pyside6"

QT_OBSTACLE = missing_libraries(windowed=False)
if QT_OBSTACLE and os.environ.get("CI"):
    pytest.exit(QT_OBSTACLE)
pytest_plugins = [] if QT_OBSTACLE else ["pytestqt.plugin"]
collect_ignore = ["gui"] if QT_OBSTACLE else []


@pytest.hookimpl(wrapper=True)
def pytest_collection():
    """What is imported and collected lives to the end, so no later collection need look at it."""
    with collector_paused():
        collected = yield
        gc.freeze()
    return collected


def pytest_terminal_summary(terminalreporter):
    if QT_OBSTACLE:
        terminalreporter.write_line(f"The window's tests were left out. {QT_OBSTACLE}", yellow=True)


DATA = Path(os.environ.get("ROUTEAPP_DATA", Path(__file__).parents[2] / "shared" / "data"))


@pytest.fixture(scope="session")
def data():
    """The folder of real maps and benchmark graphs, which is not part of the repository."""
    if not DATA.is_dir():
        pytest.skip("the real maps are absent; set ROUTEAPP_DATA to their folder")
    return DATA


@pytest.fixture(scope="session", autouse=True)
def homes(tmp_path_factory):
    """The folder of the tests' homes. The first is for the fixtures that outlast a test."""
    folder = tmp_path_factory.mktemp("homes")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ROUTEAPP_HOME", tempfile.mkdtemp(dir=folder))
        yield folder


@pytest.fixture(scope="session", autouse=True)
def compiled_kernels(worker_id, tmp_path_factory):
    """A run in one process compiles only what its tests need, when they need it."""
    if worker_id != "master":
        from tests.compiling import compile_each_once

        compile_each_once(lock_folder=tmp_path_factory.getbasetemp().parent)


@pytest.fixture(autouse=True)
def private_home(homes, monkeypatch):
    # pytest's own `mktemp` would list all the earlier ones to number the next.
    monkeypatch.setenv("ROUTEAPP_HOME", tempfile.mkdtemp(dir=homes))
    monkeypatch.setenv("ROUTEAPP_OFFLINE", "1")


def is_loopback(host):
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


@pytest.fixture(autouse=True)
def loopback_only(monkeypatch):
    """Refuse any other host, and fail the test even if the code under test hides the refusal."""
    refused = []

    def guard(owner, name, host_of):
        real = getattr(owner, name)

        def guarded(*args, **kwargs):
            host = host_of(*args)
            if host is not None and not is_loopback(host):
                refused.append(host)
                raise OSError(f"tests may not connect to {host}")
            return real(*args, **kwargs)

        monkeypatch.setattr(owner, name, guarded)

    def peer(_socket, address):
        return address[0] if isinstance(address, tuple) else None

    guard(socket.socket, "connect", peer)
    guard(socket.socket, "connect_ex", peer)
    guard(socket, "getaddrinfo", lambda host, *_: host)
    monkeypatch.setenv("no_proxy", "*")
    yield
    assert not refused, f"the test tried to reach {refused}"
