"""When a server may next be asked. Every request takes its turn here, from whatever thread."""

import hashlib
import math
import threading
import time
from collections import defaultdict
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

from routeapp.errors import ServiceError
from routeapp.runtime.folders import cache_folder, write_at_once
from routeapp.runtime.progress import Watcher
from routeapp.streets.online.request import DAY_S, Request
from routeapp.words import Message, tr, tr_plural

POLL_S = 0.05


class _Wait(NamedTuple):
    duration_s: float
    code: str
    """That of the message which gives the reason. Empty for a wait that is not worth a word."""


class RateLimiter:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        # All three hold times of the monotonic clock.
        self._last_sent_s: dict[str, float] = {}
        self._paused_until_s: dict[str, float] = {}
        self._failed_s: dict[str, list[float]] = defaultdict(list)

    def await_turn(self, request: Request, watcher: Watcher) -> None:
        """Wait until a request may be sent. Raise `ServiceError` if that exceeds its patience."""
        while True:
            with self._lock:
                wait = self._longest_wait(request)
                if wait.duration_s <= 0:
                    self._last_sent_s[_server_key(request)] = time.monotonic()
                    return
            if not wait.code:
                sleep(wait.duration_s, watcher)
                continue
            trouble = Message(wait.code, service=request.service.label)
            if wait.duration_s > request.patience_s:
                advice = try_again_in(wait.duration_s)
                raise ServiceError(tr("{trouble}. {advice}", trouble=trouble, advice=advice))
            announce_and_sleep(trouble, wait.duration_s, watcher)

    def pause(self, request: Request, duration_s: float) -> None:
        """Send this server nothing for a while. A note on disk tells routeapp's other runs."""
        with self._lock:
            if duration_s > self._pause_left_s(request):
                self._paused_until_s[_server_key(request)] = time.monotonic() + duration_s
                with suppress(OSError):
                    write_at_once(_pause_file(request), str(time.time() + duration_s).encode())

    def count_failure(self, request: Request) -> None:
        """Note that the server has had this request, and that its reply was of no use."""
        if request.repeat_window_s:
            with self._lock:
                self._failed_s[_request_key(request)].append(time.monotonic())

    def _longest_wait(self, request: Request) -> _Wait:
        now_s = time.monotonic()
        last_sent_s = self._last_sent_s.get(_server_key(request), -math.inf)
        waits = [
            _Wait(last_sent_s + request.spacing_s - now_s, ""),
            _Wait(self._pause_left_s(request), "service-asked-to-wait"),
        ]
        failed_s = self._failed_s.get(_request_key(request), [])
        if len(failed_s) >= request.attempts:
            window_ends_s = failed_s[-request.attempts] + request.repeat_window_s
            waits.append(_Wait(window_ends_s - now_s, "service-limits-repeats"))
        return max(waits)

    def _pause_left_s(self, request: Request) -> float:
        left_s = self._paused_until_s.get(_server_key(request), -math.inf) - time.monotonic()
        with suppress(OSError, ValueError):
            noted_s = float(_pause_file(request).read_bytes()) - time.time()
            # No pause is longer than a day, unless the clock has been put back.
            if noted_s <= DAY_S:
                return max(left_s, noted_s)
        return left_s


def announce_and_sleep(trouble: Message, duration_s: float, watcher: Watcher) -> None:
    watcher.report(Message("download-waiting", trouble=trouble, seconds=math.ceil(duration_s)))
    sleep(duration_s, watcher)


def sleep(duration_s: float, watcher: Watcher) -> None:
    end_s = time.monotonic() + duration_s
    while (left_s := end_s - time.monotonic()) > 0:
        watcher.check()
        time.sleep(min(left_s, POLL_S))


def try_again_in(wait_s: float) -> str:
    """Say when to try again. The wait is rounded up, so that it is sure to be long enough."""
    minutes = math.ceil(wait_s / 60)
    if minutes <= 1:
        return tr("Try again in a minute.")
    if minutes < 120:
        return tr_plural(
            "Try again in {count} minute.", "Try again in {count} minutes.", count=minutes
        )
    hours = math.ceil(minutes / 60)
    return tr_plural("Try again in {count} hour.", "Try again in {count} hours.", count=hours)


def _server_key(request: Request) -> str:
    return f"{request.service.value} {urlsplit(request.url).netloc}"


def _request_key(request: Request) -> str:
    return f"{request.url} {request.form}"


def _pause_file(request: Request) -> Path:
    return cache_folder() / "pauses" / hashlib.sha256(_server_key(request).encode()).hexdigest()
