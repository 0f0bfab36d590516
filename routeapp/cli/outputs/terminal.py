"""Progress and messages on standard error, and Ctrl-C as a request to stop."""

import re
import signal
import sys
import threading
import time
from collections.abc import Hashable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from routeapp.runtime.progress import Watcher
from routeapp.words import (
    fact_of,
    format_number,
    in_words,
    tr,
)

if TYPE_CHECKING:
    from rich.status import Status

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_LOG_EVERY_S = 5.0


def printable(text: str) -> str:
    """Replace control characters, so that a name from a map cannot steer the terminal."""
    return _CONTROL.sub("\ufffd", text)


def print_line(text: str) -> None:
    """Print a line of the result, on standard output."""
    print(printable(in_words(text)))


def say(text: str) -> None:
    """Print a remark on standard error, which leaves standard output to the result."""
    print(printable(in_words(text)), file=sys.stderr, flush=True)


def warning(text: str) -> str:
    """Mark a sentence as a warning."""
    return tr("Warning: {warning}", warning=text)


class ProgressLine:
    """One live line on a terminal. In a log: a line for each new stage, and one now and then."""

    def __init__(self, status: "Status | None") -> None:
        self._status = status
        self._began = self._logged = time.monotonic()
        self._stages: set[Hashable] = set()
        self.interrupted = threading.Event()
        self.watcher = Watcher(self._on_stage, self.interrupted.is_set)

    def show(self, stage: str, figures: str = "") -> None:
        now = time.monotonic()
        elapsed = tr("{seconds:5.1f} s", seconds=now - self._began)
        doing = tr("{stage}: {figures}", stage=stage, figures=figures) if figures else stage
        line = printable(f"{elapsed}  {doing}")
        if self._status:
            from rich.text import Text

            self._status.update(Text(line, no_wrap=True))
        elif fact_of(stage) not in self._stages or now > self._logged + _LOG_EVERY_S:
            self._stages.add(fact_of(stage))
            self._logged = now
            say(line)

    def _on_stage(self, stage: str, fraction: float | None) -> None:
        self.show(stage, "" if fraction is None else format_number(fraction, ".0%"))


@contextmanager
def displaying() -> Iterator[ProgressLine]:
    """Show progress, and catch Ctrl-C.

    The first Ctrl-C asks the work to stop and keep its best; a second one ends it.
    """
    with ExitStack() as stack:
        status = None
        if sys.stderr.isatty():
            from rich.console import Console

            status = stack.enter_context(Console(stderr=True).status(tr("Starting")))
        display = ProgressLine(status)

        def interrupt(*_: object) -> None:
            display.interrupted.set()
            signal.signal(signal.SIGINT, signal.default_int_handler)

        if threading.current_thread() is threading.main_thread():
            stack.callback(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, interrupt))
        yield display


def print_rows(rows: list[tuple[str, ...]]) -> None:
    """Print aligned columns on standard output."""
    rows = [tuple(map(in_words, row)) for row in rows]
    widths = [max(len(row[column]) for row in rows) for column in range(len(rows[0]))]
    for row in rows:
        print_line("  " + "  ".join(map(str.ljust, row, widths)).rstrip())
