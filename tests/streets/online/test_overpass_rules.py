"""The waits are the real ones, on a clock that only pretends to sleep."""

import os
import re

import pytest
import shapely

from routeapp.errors import ServiceError
from routeapp.runtime.folders import cache_folder
from routeapp.runtime.progress import UNWATCHED
from routeapp.streets.online.overpass import download_streets, download_surroundings
from tests.loopback import REAL_WAITS, Answer
from tests.streets.online.test_download import AREA, TOWN

STREETS = Answer(TOWN.xml())
ELSEWHERE = shapely.box(9, 45, 9.004, 45.002)


def refusal(cause, status=200):
    error = f"runtime error: open64: 0 Success Dispatcher_Client::request_read_and_idx::{cause}"
    return Answer(f"<html><p><strong>Error</strong>: {error} </p></html>", status)


def gave_up(cause):
    return Answer(TOWN.xml().replace("</osm>", f"<remark> runtime error: {cause} </remark></osm>"))


def download(server, area=AREA):
    return download_streets(area, "Town", server.services(**REAL_WAITS), UNWATCHED)


def declared(seen):
    """Seconds and MiB."""
    found = re.match(r"\[out:xml\]\[timeout:(\d+)\]\[maxsize:(\d+)\];", seen.fields["data"])
    return int(found[1]), int(found[2]) / 2**20


@pytest.mark.parametrize(
    "answer", [Answer(status=429), Answer("", 429, {"Retry-After": 2}), refusal("rate_limited")]
)
def test_thirty_seconds_pass_after_a_rate_limit(server, clock, answer):
    server.script("/overpass", answer, STREETS)
    assert download(server).streets
    assert (len(server.seen), clock.slept_s) == (2, pytest.approx(30))


@pytest.mark.parametrize("afterwards", ["same run", "another run", "no cache folder"])
def test_the_pause_binds_the_next_download_too(server, clock, new_run, afterwards):
    if afterwards == "no cache folder":
        cache_folder().write_text("a file in the folder's place")
    server.script("/overpass", Answer(status=429))
    with pytest.raises(ServiceError, match=r"too many .*tried 3 times"):
        download(server)
    assert clock.slept_s == pytest.approx(60)
    if afterwards == "another run":
        new_run()
    server.script("/overpass", STREETS)
    download(server, ELSEWHERE)
    assert clock.slept_s == pytest.approx(90)


@pytest.mark.parametrize("answer", [Answer(status=504), refusal("timeout. The server is busy.")])
def test_a_fourth_identical_query_waits_for_the_declared_time(server, clock, answer):
    server.script("/overpass", answer, answer, answer, STREETS)
    with pytest.raises(ServiceError, match=r"overloaded .*tried 3 times"):
        download(server)
    assert clock.slept_s == pytest.approx(3 + 6)
    assert download(server).streets
    assert clock.slept_s == pytest.approx(declared(server.seen[0])[0])


@pytest.mark.parametrize("status", [200, 400])
def test_a_duplicate_is_called_one_and_is_not_sent_again(server, status):
    server.script("/overpass", refusal("duplicate_query", status))
    with pytest.raises(ServiceError, match=r"same query .* Try again in a minute\.$"):
        download(server)
    assert len(server.seen) == 1


def test_what_is_declared_fits_the_area_and_the_query(server):
    server.script("/overpass", STREETS)
    city = shapely.box(9, 45, 9.12, 45.09)
    for area in (AREA, city, shapely.box(9, 45, 9.35, 45.28)):
        download(server, area)
    download_surroundings(city, "City", server.services())
    village, city, region, addresses = map(declared, server.seen)
    for part, (least, usual, most) in enumerate([(30, 180, 300), (128, 512, 1024)]):
        assert least <= village[part] < city[part] < usual < region[part] <= most
        assert city[part] < addresses[part] <= most


@pytest.mark.parametrize("cause", ["Query timed out", "Query run out of memory using 128 MB"])
def test_a_query_that_outgrows_what_it_declared_asks_for_more_once(server, cause):
    server.script("/overpass", gave_up(cause), STREETS, gave_up(cause))
    assert download(server).streets
    first, second = map(declared, server.seen)
    assert second == pytest.approx((4 * first[0], 4 * first[1]), abs=4)
    assert download(server).streets
    assert len(server.seen) == 2

    with pytest.raises(ServiceError, match=cause):
        download(server, ELSEWHERE)
    assert len(server.seen) == 4


def test_an_old_copy_does_not_cut_short_the_asking_for_more(server):
    server.script("/overpass", STREETS, gave_up("Query timed out"), STREETS)
    warnings = download(server).warnings
    os.utime(next(cache_folder().glob("downloads/*")), (1.7e9, 1.7e9))
    assert download(server).warnings == warnings
    assert len(server.seen) == 3
