import gc
import weakref

from PySide6.QtCore import QObject

from routeapp.gui.app import cycle_collector


class Loop:
    def __init__(self):
        self.itself = self


def test_a_long_lived_cycle_is_freed_once_all_is_looked_at_again(qtbot, monkeypatch):
    gc.unfreeze()  # The test run freezes what it has collected, and the wait below counts from 0.
    monkeypatch.setattr(cycle_collector, "STEPS_IDLE_BEFORE_FULL_PASS", 2)
    owner, loop, idle = QObject(), Loop(), True
    watched = weakref.ref(loop)
    collector = cycle_collector.CycleCollector(lambda: idle, owner)
    try:
        qtbot.waitUntil(lambda: gc.get_freeze_count() > 0, timeout=60_000)
        del loop
        gc.collect()
        assert watched() is not None

        collector.look_at_all_again()
        gc.collect()
        assert watched() is None
    finally:
        idle = False
        gc.unfreeze()
        gc.enable()
