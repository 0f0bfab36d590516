"""Lets the UI thread go first.

Qt holds Python's lock while it paints, and one frame needs that lock dozens of times. Each time it
would wait for a whole stroke of a worker that is painting the map, and the waits add up. And
while a search keeps every core busy, the UI thread would get only its share of one.
"""

import os
import sys
import threading
from contextlib import suppress

from PySide6.QtCore import QAbstractEventDispatcher

LONGEST_WAIT_S = 0.04
"""After this, a UI thread that does not come to rest is no longer waited for."""

SEARCH_NICENESS = 5
"""A child process has the same, so that a first route is not held up by the compiling."""

_claimed = threading.Event()
_ui_at_rest = threading.Event()
_ui_at_rest.set()


def claim_ui_priority() -> None:
    """Make workers wait and give way to the UI thread. Call it once, on that thread."""
    _claimed.set()
    dispatcher = QAbstractEventDispatcher.instance()
    if dispatcher is not None:
        dispatcher.awake.connect(_ui_at_rest.clear)
        dispatcher.aboutToBlock.connect(_ui_at_rest.set)


def give_way() -> None:
    """Lower the priority of the calling worker for good, and of the threads that it starts.

    Only Linux gives each thread a niceness of its own.
    """
    if sys.platform == "linux" and _claimed.is_set():
        with suppress(OSError):
            os.nice(SEARCH_NICENESS)


def wait_for_ui() -> None:
    """Pause a worker until the UI thread is at rest. Call it between the strokes of a painting."""
    on_worker = threading.current_thread() is not threading.main_thread()
    if on_worker and not _ui_at_rest.wait(LONGEST_WAIT_S):
        _ui_at_rest.set()
