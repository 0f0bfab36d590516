import time

import pytest

from routeapp.streets.online import client, connections, pacing
from tests.loopback import Loopback


@pytest.fixture
def server():
    with Loopback() as loopback:
        yield loopback


@pytest.fixture(autouse=True)
def new_run(monkeypatch):
    """No pause or trust is left from an earlier server on the same port. Call it for another."""

    def start():
        monkeypatch.setattr(client, "_rate_limiter", pacing.RateLimiter())
        connections._adapter.cache_clear()

    start()
    return start


class Clock:
    """Stands still but for sleeping, which takes no real time."""

    def __init__(self):
        self.slept_s = 0.0
        self._began_s = time.time()

    def monotonic(self):
        return self.slept_s

    def time(self):
        return self._began_s + self.slept_s

    def sleep(self, duration_s):
        self.slept_s += max(duration_s, 1e-6)


@pytest.fixture
def clock(monkeypatch):
    """The clock by which requests wait."""
    monkeypatch.setattr(pacing, "time", clock := Clock())
    return clock
