"""Progress and messages on standard error, and Ctrl-C as a request to stop."""

import re
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from routeapp.runtime.progress import Watcher

if TYPE_CHECKING:
    from rich.status import Status

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_LOG_EVERY_S = 5.0


def printable(text: str) -> str:
    """Names from a map must not steer the terminal."""
    return _CONTROL.sub("\ufffd", text)


def say(text: str) -> None:
    print(printable(text), file=sys.stderr, flush=True)


class ProgressLine:
    """One live line on a terminal. In a log: a line for each new stage, and one now and then."""

    def __init__(self, status: "Status | None") -> None:
        self._status = status
        self._began = self._logged = time.monotonic()
        self._stages: set[str] = set()
        self.interrupted = threading.Event()
        self.watcher = Watcher(self._on_stage, self.interrupted.is_set)

    def show(self, stage: str, figures: str = "") -> None:
        now = time.monotonic()
        line = printable(f"{now - self._began:5.1f} s  {stage}{figures and ': '}{figures}")
        if self._status:
            from rich.text import Text

            self._status.update(Text(line, no_wrap=True))
        elif stage not in self._stages or now > self._logged + _LOG_EVERY_S:
            self._stages.add(stage)
            self._logged = now
            say(line)

    def _on_stage(self, stage: str, fraction: float | None) -> None:
        self.show(stage, "" if fraction is None else f"{fraction:.0%}")


@contextmanager
def displaying() -> Iterator[ProgressLine]:
    """The first Ctrl-C asks the work to stop and keep its best; a second one ends it."""
    with ExitStack() as stack:
        status = None
        if sys.stderr.isatty():
            from rich.console import Console

            status = stack.enter_context(Console(stderr=True).status("Starting"))
        display = ProgressLine(status)

        def interrupt(*_: object) -> None:
            display.interrupted.set()
            signal.signal(signal.SIGINT, signal.default_int_handler)

        if threading.current_thread() is threading.main_thread():
            stack.callback(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, interrupt))
        yield display


def print_rows(rows: list[tuple[str, ...]]) -> None:
    """Aligned columns on standard output."""
    widths = [max(len(row[column]) for row in rows) for column in range(len(rows[0]))]
    for row in rows:
        print(printable("  " + "  ".join(map(str.ljust, row, widths)).rstrip()))
