"""The one way to the network: cache first, then a bounded number of polite attempts."""

import email.utils
import html
import math
import re
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from http.client import responses
from typing import Generic, TypeVar
from urllib.parse import urlsplit

import requests

from routeapp.errors import ServiceError
from routeapp.progress import Watcher
from routeapp.streets.online.cache import Entry
from routeapp.streets.online.services import Services
from routeapp.streets.online.transfer import POLL_S, Reply, Request, Transfer

T = TypeVar("T")

DAY_S = 86_400
LONGEST_WAIT_S = 90.0
PASSING_FAULTS = {
    429: "is turning away requests because it has had too many",
    500: "has an internal fault",
    502: "is not answering",
    503: "is out of service",
    504: "is overloaded",
}

_turns_lock = threading.Lock()
_last_sent: dict[str, float] = {}


@dataclass(frozen=True)
class Fetched(Generic[T]):
    value: T
    outdated_since: date | None = None
    """The day it was downloaded, if an expired copy had to stand in for the server."""


class _PassingError(ServiceError):
    """A failure that another attempt may not meet."""

    def __init__(self, message: str, retry_after_s: float = 0.0) -> None:
        super().__init__(message)
        self.retry_after_s = retry_after_s


def fetch(
    request: Request, parse: Callable[[bytes], T], services: Services, watcher: Watcher
) -> Fetched[T]:
    """`parse` raises `ServiceError` for a bad reply. Only what it accepts is cached."""
    watcher.check()
    entry = Entry.of(f"{request.url} {request.form}")
    saved = entry.read()
    if saved and time.time() - saved[1] < request.fresh_s:
        with suppress(ServiceError):
            return Fetched(parse(saved[0]))
    try:
        body = _download(request, services, watcher)
        value = parse(body)
    except ServiceError:
        if saved:
            with suppress(ServiceError):
                return Fetched(parse(saved[0]), date.fromtimestamp(saved[1]))
        raise
    entry.write(body)
    return Fetched(value)


def unexpected(service: str, body: bytes) -> ServiceError:
    """The error for a reply of the wrong kind, such as the sign-in page of a hotel's network."""
    return ServiceError(
        f"{service} sent a reply that is cut off or of the wrong kind{_quote(body)}. "
        "Try again later, and check the service's address and your connection."
    )


def _download(request: Request, services: Services, watcher: Watcher) -> bytes:
    if services.offline:
        raise ServiceError(
            f"{request.service} is needed, but routeapp is offline and has no saved copy. "
            "Start it without --offline and ROUTEAPP_OFFLINE, or open a file."
        )
    attempt = 1
    while True:
        _await_turn(request, watcher)
        try:
            return _attempt(request, watcher)
        except _PassingError as error:
            wait_s = max(error.retry_after_s, services.retry_wait_s * 2 ** (attempt - 1))
            if error.retry_after_s > LONGEST_WAIT_S:
                minutes = math.ceil(wait_s / 60)
                raise ServiceError(f"{error}. Try again in {minutes} minutes.") from error
            if attempt == request.attempts:
                tried = f"; tried {attempt} times" if attempt > 1 else ""
                raise ServiceError(f"{error}{tried}. Try again in a few minutes.") from error
            watcher.report(f"{error}; trying again in {math.ceil(wait_s)} s")
        _sleep(wait_s, watcher)
        attempt += 1


def _attempt(request: Request, watcher: Watcher) -> bytes:
    try:
        reply = Transfer(request).run(watcher)
    # A malformed address can come up as a bare ValueError.
    except (OSError, ValueError) as error:
        raise _explain(error, request) from error
    if reply.status == 200:
        return reply.body
    if reply.status in PASSING_FAULTS:
        fault = f"{request.service} {PASSING_FAULTS[reply.status]} (HTTP {reply.status})"
        raise _PassingError(fault, _retry_after_s(reply))
    status = f"HTTP {reply.status} {responses.get(reply.status, '')}".strip()
    raise ServiceError(
        f"{request.service} refused the request with {status}{_quote(reply.body)}. "
        "Check the service's address, or try again later."
    )


def _explain(error: Exception, request: Request) -> ServiceError:
    """Silence and an unreachable host are not tried again: the user would only wait longer."""
    if isinstance(error, ValueError):
        return ServiceError(
            f"{request.service} has the address '{request.url.partition('?')[0]}', "
            "which is no web address; use one that starts with https://."
        )
    causes = _causes(error)
    where = f"{request.service} at {urlsplit(request.url).hostname}"
    if isinstance(error, requests.exceptions.SSLError):
        return ServiceError(
            f"{where} could not be reached securely. If your network inspects traffic, "
            "name its certificate file in REQUESTS_CA_BUNDLE."
        )
    if any(isinstance(cause, TimeoutError) for cause in causes):
        return ServiceError(f"{where} did not answer in time. Try again later.")
    dropped = (ConnectionResetError, ConnectionAbortedError, BrokenPipeError)
    garbled = (requests.exceptions.ChunkedEncodingError, requests.exceptions.ContentDecodingError)
    if any(isinstance(cause, dropped + garbled) for cause in causes):
        return _PassingError(f"{request.service} dropped the connection")
    return ServiceError(f"{where} cannot be reached. Check your internet connection.")


def _causes(error: BaseException | None) -> list[BaseException]:
    """The error and all those that led to it."""
    return [error, *_causes(error.__cause__ or error.__context__)] if error else []


def _quote(body: bytes) -> str:
    """The gist of an error page: Overpass's own line, or else the page's title."""
    page = body[:10_000].decode(errors="replace")
    found = re.search(r"Error</strong>:([^<]+)", page) or re.search(r"<title>([^<]+)", page)
    return f' ("{" ".join(html.unescape(found[1]).split())[:200]}")' if found else ""


def _retry_after_s(reply: Reply) -> float:
    """The header holds either seconds or a date."""
    text = reply.headers.get("Retry-After", "").strip()
    if text.isdecimal():
        return min(float(text), DAY_S)
    try:
        return email.utils.parsedate_to_datetime(text).timestamp() - time.time()
    except ValueError:
        return 0.0


def _await_turn(request: Request, watcher: Watcher) -> None:
    server = f"{request.service} {request.url.partition('?')[0]}"
    while request.spacing_s:
        with _turns_lock:
            wait_s = _last_sent.get(server, -math.inf) + request.spacing_s - time.monotonic()
            if wait_s <= 0:
                _last_sent[server] = time.monotonic()
                return
        _sleep(wait_s, watcher)


def _sleep(duration_s: float, watcher: Watcher) -> None:
    end = time.monotonic() + duration_s
    while (left_s := end - time.monotonic()) > 0:
        watcher.check()
        time.sleep(min(left_s, POLL_S))
