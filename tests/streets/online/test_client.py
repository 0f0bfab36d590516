import email.utils
import gzip
import os
import time
from dataclasses import replace

import pytest

from routeapp.errors import ServiceError, StoppedError
from routeapp.runtime.folders import cache_folder
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.streets.online import cache
from routeapp.streets.online.client import fetch
from routeapp.streets.online.faults import unexpected_reply
from routeapp.streets.online.request import OnlineService, Request
from routeapp.streets.online.services import Services
from routeapp.words import Message
from routeapp.words.language import PSEUDO, speaking
from tests.damage import outcomes
from tests.loopback import REAL_WAITS, Answer, Loopback

GOOD = Answer(b"good reply")


def parse(body):
    if not body.startswith(b"good"):
        raise unexpected_reply(OnlineService.PLACES, body)
    return body


def get(server, watcher=UNWATCHED, offline=False, **changes):
    request = Request(
        service=OnlineService.PLACES,
        stage=Message("searching-for-place"),
        url=f"{server.url}/a",
        timeout_s=20,
        largest_bytes=10**6,
        fresh_s=1000,
    )
    return fetch(replace(request, **changes), parse, server.services(offline=offline), watcher)


def cached_files():
    return list(cache_folder().glob("downloads/*"))


def test_names_the_app_and_asks_only_once(server):
    server.script("/", GOOD)
    assert get(server).value == get(server).value == GOOD.body
    [seen] = server.seen
    assert seen.headers["User-Agent"].startswith("routeapp/")


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (Answer(status=429), "too many"),
        (Answer(status=504), "overloaded"),
        (Answer(fault="drop"), "dropped the connection"),
        (Answer(b"good but cut short", fault="drop-midway"), "dropped the connection"),
    ],
)
def test_passing_faults_are_retried_a_bounded_number_of_times(server, answer, cause):
    server.script("/", answer)
    with pytest.raises(ServiceError, match=f"{cause}.*tried 4 times"):
        get(server)
    assert len(server.seen) == 4
    assert not cached_files()
    server.script("/", answer, GOOD)
    assert get(server).value == GOOD.body


def test_waits_as_long_as_the_server_asks(server, clock):
    server.script("/", Answer(status=429, headers={"Retry-After": 45}), GOOD)
    stages = []
    get(server, Watcher(lambda stage, _: stages.append(stage)))
    assert clock.slept_s == pytest.approx(45)
    assert (stages[1].code, stages[1].arguments["seconds"]) == ("download-waiting", 45)
    assert stages[1].arguments["trouble"].code == "service-rate-limited"
    assert stages[1].endswith("has had too many (HTTP 429); trying again in 45 s")


def test_a_pause_binds_a_request_in_another_language(server):
    server.script("/", Answer(status=429, headers={"Retry-After": 600}), GOOD)
    with speaking(PSEUDO), pytest.raises(ServiceError):
        get(server)
    with pytest.raises(ServiceError, match=r"asked routeapp to wait\. Try again in 10 minutes"):
        get(server)
    assert len(server.seen) == 1


@pytest.mark.parametrize("as_date", [False, True])
def test_a_long_wait_is_left_to_the_user(server, as_date):
    wait = email.utils.formatdate(time.time() + 600, usegmt=True) if as_date else 600
    server.script("/", Answer(status=429, headers={"Retry-After": wait}))
    with pytest.raises(ServiceError, match="in 10 minutes"):
        get(server)
    assert len(server.seen) == 1


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (Answer("<title>Blocked &amp; logged</title>", 403), "403 Forbidden.*Blocked & logged"),
        (Answer("<title>Hotel sign-in</title>"), "wrong kind.*Hotel sign-in"),
        (Answer(fault="stall"), "did not answer in time"),
        (Answer(b"good, so far", fault="stall-midway"), "did not answer in time"),
        (Answer(gzip.compress(b"good" * 10**6), headers={"Content-Encoding": "gzip"}), "1 MB"),
    ],
)
def test_lasting_faults_are_named_and_neither_retried_nor_cached(server, answer, message):
    server.script("/", answer)
    with pytest.raises(ServiceError, match=message):
        get(server, timeout_s=0.3 if answer.fault else 20)
    assert len(server.seen) == 1
    assert not cached_files()


def test_nobody_listening():
    with Loopback() as server:
        pass
    with pytest.raises(ServiceError, match=r"127\.0\.0\.1 cannot be reached"):
        get(server)


@pytest.mark.parametrize("url", ["", "127.0.0.1/a", "http://"])
def test_a_malformed_address(server, url):
    with pytest.raises(ServiceError, match="no web address"):
        get(server, url=url)


@pytest.mark.parametrize("fault", ["stall", "stall-midway"])
def test_stops_while_the_server_is_still_silent(server, fault):
    server.script("/", replace(GOOD, fault=fault))
    with pytest.raises(StoppedError):
        get(server, Watcher(should_stop=server.stalled.is_set))
    assert not cached_files()


def test_stops_while_waiting_to_retry(server):
    server.script("/", Answer(status=429, headers={"Retry-After": 60}))
    stages = []
    with pytest.raises(StoppedError):
        get(server, Watcher(lambda stage, _: stages.append(stage), lambda: len(stages) > 1))
    assert len(server.seen) == 1


def test_reports_how_much_has_come(server):
    server.script("/", Answer(b"good" * 200_000, fault="stall-midway"))
    shares = []
    with pytest.raises(StoppedError):
        get(server, Watcher(lambda _, share: shares.append(share), lambda: any(shares)))
    assert 0.1 < shares[-1] <= 0.5


def test_offline_sends_nothing_but_serves_the_cache(server):
    server.script("/", GOOD)
    with pytest.raises(ServiceError, match="offline"):
        get(server, offline=True)
    get(server)
    assert get(server, offline=True, fresh_s=0).value == GOOD.body
    assert len(server.seen) == 1


def test_an_expired_copy_is_renewed_or_else_stands_in_with_its_date(server):
    server.script("/", GOOD, Answer(status=504))
    get(server)
    os.utime(cached_files()[0], (1.7e9, 1.7e9))
    assert get(server).outdated_since.year == 2023
    server.script("/", Answer(b"good news"))
    assert (get(server).value, get(server).outdated_since) == (b"good news", None)


@pytest.mark.parametrize(
    "damage",
    [
        lambda b: b"",
        lambda b: b[:-5],
        lambda b: b[:14] + b"?" + b[15:],
        lambda b: gzip.compress(b"x"),
    ],
)
def test_a_damaged_copy_is_fetched_again(server, damage):
    server.script("/", GOOD)
    get(server)
    [path] = cached_files()
    path.write_bytes(damage(path.read_bytes()))
    assert get(server).value == get(server).value == GOOD.body
    assert len(server.seen) == 2


def test_no_damage_to_the_cache_gives_a_wrong_reply(server):
    server.script("/", GOOD)
    get(server)
    replies = set()
    outcomes(cached_files()[0], lambda _: replies.add(get(server).value), tries=40)
    assert replies == {GOOD.body}
    assert len(server.seen) > 20


def test_works_without_a_cache_folder(server):
    cache_folder().write_text("a file in the folder's place")
    server.script("/", GOOD)
    assert get(server).value == GOOD.body


def test_the_oldest_replies_make_room(server, monkeypatch):
    monkeypatch.setattr(cache, "LARGEST_BYTES", 150)
    folder = cache_folder() / "downloads"
    folder.mkdir(parents=True)
    for name, saved in (("old", 1000), ("new", 2000)):
        (folder / name).write_bytes(bytes(100))
        os.utime(folder / name, (saved, saved))
    server.script("/", GOOD)
    get(server)
    assert {path.name for path in cached_files()} & {"old", "new"} == {"new"}


def test_settings_come_from_the_environment(server, monkeypatch):
    assert Services.from_environment() == Services(offline=True)
    for name, value in server.environment().items():
        monkeypatch.setenv(name, value)
    assert Services.from_environment() == server.services(**REAL_WAITS)
    assert Services.from_environment(offline=True).offline
