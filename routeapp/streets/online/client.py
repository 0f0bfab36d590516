"""The one way to the network: cache first, then a bounded number of polite attempts."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Generic, TypeVar

from routeapp.errors import ServiceError
from routeapp.runtime.progress import Watcher
from routeapp.streets.online.cache import CachedReply, CacheEntry
from routeapp.streets.online.cache_headers import CachePolicy
from routeapp.streets.online.faults import (
    TransientError,
    explain_error,
    explain_status,
    require_addresses,
)
from routeapp.streets.online.pacing import RateLimiter, announce_and_sleep, try_again_in
from routeapp.streets.online.request import Reply, Request
from routeapp.streets.online.services import Services
from routeapp.streets.online.transfer import Transfer
from routeapp.words import tr, tr_plural

T = TypeVar("T")

NOT_MODIFIED = 304
TOO_MANY_REQUESTS = 429

_rate_limiter = RateLimiter()


@dataclass(frozen=True)
class Fetched(Generic[T]):
    value: T
    outdated_since: date | None = None
    """The day it was downloaded, if an expired copy had to stand in for the server."""
    trouble: ServiceError | None = None
    """Why it had to."""


def fetch(
    request: Request, parse: Callable[[bytes], T], services: Services, watcher: Watcher
) -> Fetched[T]:
    """Return the parsed reply to a request, from the cache if it is fresh there.

    `parse` raises `ServiceError` for a bad reply, and only what it accepts is cached. If the server
    fails, an expired copy stands in.
    """
    watcher.check()
    entry = CacheEntry.of(request.cache_key or f"{request.url} {request.form}")
    copy = entry.read()
    if copy and copy.is_fresh(request.fresh_s):
        try:
            return Fetched(parse(copy.body))
        except ServiceError:
            copy = None
    try:
        body, policy = _renew(request, copy, services, watcher)
        value = parse(body)
    except ServiceError as error:
        if copy:
            with suppress(ServiceError):
                return Fetched(parse(copy.body), date.fromtimestamp(copy.saved_s), error)
        raise
    entry.write(body, policy)
    return Fetched(value)


def _renew(
    request: Request, copy: CachedReply | None, services: Services, watcher: Watcher
) -> tuple[bytes, CachePolicy]:
    """Download today's body and policy. If the server says it is unchanged, the copy's is used."""
    reply = _download(request, copy.policy.conditions if copy else {}, services, watcher)
    policy = CachePolicy.of(reply.headers) if request.follows_cache_headers else CachePolicy()
    if copy and reply.status == NOT_MODIFIED:
        return copy.body, copy.policy.renewed_by(policy)
    return reply.body, policy


def _download(
    request: Request, conditions: Mapping[str, str], services: Services, watcher: Watcher
) -> Reply:
    """Send a request, and again after each transient failure, as far as its limits allow."""
    if services.offline:
        raise ServiceError(
            tr(
                "{service} is needed, but routeapp is offline and has no saved copy. "
                "Start it without --offline and ROUTEAPP_OFFLINE, or open a file.",
                service=request.service.label,
            )
        )
    require_addresses(request)
    attempt = 1
    while True:
        _rate_limiter.await_turn(request, watcher)
        try:
            return _attempt(request, conditions, watcher)
        except TransientError as error:
            wait_s = _back_off(request, error, attempt, services)
            if wait_s > request.patience_s or attempt == request.attempts:
                raise _giving_up(error, attempt, wait_s) from error
            trouble = error.trouble
        announce_and_sleep(trouble, wait_s, watcher)
        attempt += 1


def _attempt(request: Request, conditions: Mapping[str, str], watcher: Watcher) -> Reply:
    try:
        reply = Transfer(request, conditions).run(watcher)
    # A malformed address can come up as a bare ValueError.
    except (OSError, ValueError) as error:
        raise explain_error(error, request) from error
    if request.check_reply:
        reply = request.check_reply(reply)
    if reply.status == 200 or (reply.status == NOT_MODIFIED and conditions):
        return reply
    raise explain_status(reply, request)


def _back_off(request: Request, error: TransientError, attempt: int, services: Services) -> float:
    """Return the wait before another attempt. One that the server asks for binds all requests."""
    if error.status:
        _rate_limiter.count_failure(request)
    asked_s = error.retry_after_s
    if error.status == TOO_MANY_REQUESTS:
        asked_s = max(asked_s, services.rate_limit_wait_s)
    if asked_s:
        _rate_limiter.pause(request, asked_s)
    return max(asked_s, services.retry_wait_s * 2.0 ** (attempt - 1))


def _giving_up(error: TransientError, attempts: int, wait_s: float) -> ServiceError:
    """Return the error for a request whose last attempt failed, with when to try again."""
    if attempts > 1:
        failure = tr_plural(
            "{trouble}; tried {count} time.",
            "{trouble}; tried {count} times.",
            count=attempts,
            trouble=error.trouble,
        )
    else:
        failure = tr("{trouble}.", trouble=error.trouble)
    advice = try_again_in(wait_s) if wait_s > 60 else tr("Try again in a few minutes.")
    return ServiceError(" ".join(filter(None, [failure, advice, error.hint])))
