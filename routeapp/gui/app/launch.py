"""Starts the window, or says why it cannot start. Qt itself would only abort the process."""

import os
import socket
import sys
from pathlib import Path

from routeapp.gui.app.libraries import install_advice, unloadable
from routeapp.words import tr


def run_window(file: Path | None) -> int:
    """Show `file`, else the last project, else the sample. Return the exit status."""
    from routeapp.gui.app.application import run

    return run(file)


def why_no_window() -> str | None:
    """Say why no window can open on this machine, and what to do. Return None if one can."""
    if sys.platform != "linux":
        return None
    platform = _platform()
    display = os.environ.get("DISPLAY", "")
    if platform == "xcb" and not display:
        return tr("There is no display, so the window cannot open.")
    if platform == "xcb" and not _answers(display):
        return tr(
            "The display {display} does not answer, so the window cannot open.", display=display
        )
    return missing_libraries(windowed=True)


def missing_libraries(windowed: bool) -> str | None:
    """Say which system libraries Qt lacks, and how to install them. Return None if it has all."""
    if sys.platform != "linux":
        return None
    missing = unloadable(x11=windowed and _platform() == "xcb")
    return install_advice(missing) if missing else None


def _platform() -> str:
    chosen = os.environ.get("QT_QPA_PLATFORM", "").split(";")[0].split(":")[0]
    return chosen or ("wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb")


def _answers(display: str) -> bool:
    """Tell whether an X server listens on a local display. A remote one is left to Qt."""
    host, _, screen = display.rpartition(":")
    number = screen.split(".")[0]
    if sys.platform == "win32" or host not in ("", "unix"):
        return True
    path = f"/tmp/.X11-unix/X{number}"
    for address in (path, f"\0{path}"):
        with socket.socket(socket.AF_UNIX) as probe:
            if probe.connect_ex(address) == 0:
                return True
    return False
