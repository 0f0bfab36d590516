"""Starts the window, or says why it cannot start. Qt aborts the process where this advises."""

import os
import socket
import sys
from pathlib import Path

from routeapp.gui.app.libraries import install_advice, unloadable


def run_window(file: Path | None) -> int:
    """Show `file`, else the last project, else the sample. Returns the exit status."""
    from routeapp.gui.app.application import run

    return run(file)


def why_no_window() -> str | None:
    """What stands in the way of a window on this machine, with the mend; None if nothing does."""
    if sys.platform != "linux":
        return None
    platform = _platform()
    display = os.environ.get("DISPLAY", "")
    if platform == "xcb" and not display:
        return "There is no display, so the window cannot open."
    if platform == "xcb" and not _answers(display):
        return f"The display {display} does not answer, so the window cannot open."
    return missing_libraries(windowed=True)


def missing_libraries(windowed: bool) -> str | None:
    """The system libraries that Qt lacks, with the line that installs them; None if it has all."""
    if sys.platform != "linux":
        return None
    missing = unloadable(x11=windowed and _platform() == "xcb")
    return install_advice(missing) if missing else None


def _platform() -> str:
    chosen = os.environ.get("QT_QPA_PLATFORM", "").split(";")[0].split(":")[0]
    return chosen or ("wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb")


def _answers(display: str) -> bool:
    """Whether an X server listens on a local display. A remote one is left to Qt."""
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
