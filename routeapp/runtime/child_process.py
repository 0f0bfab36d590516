"""Calls one of routeapp's functions in a process of its own, which never outlives this one.

multiprocessing would run the user's script again in the child, unless that has a guard.
"""

import atexit
import os
import pkgutil
import subprocess
import sys
import threading
from collections.abc import Mapping, Sequence
from pathlib import Path

BUNDLE_FLAG = "--child-process"
"""The bundle has no Python to start, so it starts itself with this as the first argument."""
NICENESS = 5
"""Enough to let the parent go first, and too little to starve the child on a busy machine."""


class Child:
    def __init__(self, function: str, *arguments: str, environment: Mapping[str, str]) -> None:
        """Start a child on `module:name`. `environment` is added to this process's own.

        Raises OSError if no process can be started. What the child prints is discarded.
        """
        # Either way, a Ctrl-C in the terminal reaches the parent alone.
        if sys.platform == "win32":
            flags = subprocess.CREATE_NO_WINDOW | subprocess.BELOW_NORMAL_PRIORITY_CLASS
            group = None
        else:
            flags = 0
            group = 0
        self._process = subprocess.Popen(
            [*_command(), function, *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env={**os.environ, **_way_to_the_modules(), **environment},
            creationflags=flags,
            process_group=group,
        )
        atexit.register(self.end)

    @property
    def status(self) -> int | None:
        """Return None while the child runs, and 0 once the function has returned."""
        return self._process.poll()

    def end(self) -> None:
        with self._process:
            self._process.kill()
        atexit.unregister(self.end)


def run_as_child(arguments: Sequence[str]) -> None:
    """Run the child's side. The first argument names the function; the others are its own."""
    threading.Thread(target=_end_with_the_parent, args=[_take_input()], daemon=True).start()
    if sys.platform != "win32":
        os.nice(NICENESS)
    pkgutil.resolve_name(arguments[0])(*arguments[1:])


def _take_input() -> int:
    """Move the pipe from the parent off standard input, and return its new descriptor.

    On Windows, importing NumPy or SciPy hangs while another thread waits on standard input
    (https://github.com/numpy/numpy/issues/24290).
    """
    pipe = os.dup(0)
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    return pipe


def _end_with_the_parent(pipe: int) -> None:
    """Wait for the parent's end of the pipe to close, and exit.

    The system closes it even if the parent is killed.
    """
    os.read(pipe, 1)
    os._exit(1)


def _command() -> list[str]:
    program = Path(sys.executable or "").name.lower()
    if getattr(sys, "frozen", False):
        if program.startswith("routeapp"):
            return [sys.executable, BUNDLE_FLAG]
    elif program.startswith("python"):
        return [sys.executable, "-P", "-m", "routeapp.runtime.child_process"]
    raise OSError(f"Python is embedded in {program!r}, which must not be started a second time")


def _way_to_the_modules() -> dict[str, str]:
    if getattr(sys, "frozen", False):
        return {"PYINSTALLER_RESET_ENVIRONMENT": "1"}
    folders = [*sys.path, Path(__file__).parents[2]]
    return {"PYTHONPATH": os.pathsep.join(map(str, folders))}


if __name__ == "__main__":
    run_as_child(sys.argv[1:])
