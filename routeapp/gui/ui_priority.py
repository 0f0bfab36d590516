"""Lets the UI thread go first.

Qt holds Python's lock while it paints, and one frame needs that lock dozens of times. Each time it
would wait for a whole stroke of a worker that is painting the map, and the waits add up.
"""

import threading

from PySide6.QtCore import QAbstractEventDispatcher

LONGEST_WAIT_S = 0.04
"""After this, a UI thread that does not come to rest is no longer waited for."""

_ui_at_rest = threading.Event()
_ui_at_rest.set()


def claim_ui_priority() -> None:
    """Call once, on the UI thread. Without it, nobody waits."""
    dispatcher = QAbstractEventDispatcher.instance()
    if dispatcher is not None:
        dispatcher.awake.connect(_ui_at_rest.clear)
        dispatcher.aboutToBlock.connect(_ui_at_rest.set)


def wait_for_ui() -> None:
    """Call between the strokes of a long painting."""
    on_worker = threading.current_thread() is not threading.main_thread()
    if on_worker and not _ui_at_rest.wait(LONGEST_WAIT_S):
        _ui_at_rest.set()
