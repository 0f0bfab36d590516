import os
import re

import numpy as np
import pytest
import shapely

from routeapp.errors import InputError, ServiceError, StoppedError
from routeapp.runtime.folders import cache_folder
from routeapp.runtime.progress import Watcher
from routeapp.streets.online.download import download_map
from routeapp.streets.online.terrain import decode_m, download_heights
from routeapp.streets.online.tiles import fetch_tile
from routeapp.streets.tags import ROAD_CLASSES
from tests.loopback import Answer, terrain_answer, terrarium_png
from tests.maps import grid
from tests.streets.heights.terrain import errors_m, ramp, sketch_xy, straight_street

AREA = shapely.box(9, 45, 9.003, 45.002)
TOWN = grid(3, 3).node("b1", barrier="bollard").restrict("no_left_turn", "a2 b2", "b2", "b2 b3")
REMARK = "<remark> runtime error: Query ran out of memory. </remark></osm>"


def terrain(height):
    return terrain_answer(lambda lon, lat: height(*sketch_xy(lon, lat)))


def outlines_asked(server):
    rings = re.findall(r'poly:"([^"]+)"', server.seen[0].fields["data"])
    return [shapely.Polygon(np.array(r.split(), float).reshape(-1, 2)[:, ::-1]) for r in rings]


@pytest.fixture
def town(server):
    server.script("/overpass", Answer(TOWN.xml()))
    server.script("/terrain", terrain(ramp))
    return server


def test_a_download_is_the_same_as_the_file_and_has_heights(town):
    network, from_file = download_map(AREA, "Town", town.services()), TOWN.network()
    assert network.name == "Town"
    assert list(network.index_of) == list(from_file.index_of)
    assert (len(network.restrictions), len(network.barriers)) == (1, 1)
    assert errors_m(network) == pytest.approx(0, abs=1)
    assert "Mapzen" in network.heights.source
    assert "|".join(ROAD_CLASSES) in town.seen[0].fields["data"]

    asked = len(town.seen)
    assert download_map(AREA, "Town", town.services(offline=True)).heights
    assert len(town.seen) == asked


def test_the_request_has_a_margin_all_round(town):
    download_map(AREA, "Town", town.services(), heights=False)
    [outline] = outlines_asked(town)
    in_metres = [
        shapely.transform(shape, sketch_xy, interleaved=False) for shape in (AREA, outline)
    ]
    assert in_metres[1].contains(in_metres[0].buffer(500))
    assert in_metres[0].buffer(700).contains(in_metres[1])
    assert len(town.seen) == 1


def test_an_area_across_180_degrees_is_asked_for_in_two_parts(town):
    area = shapely.box(179.99, -17, 180, -16.99) | shapely.box(-180, -17, -179.99, -16.99)
    download_map(area, "Taveuni", town.services(), heights=False)
    assert shapely.union_all(outlines_asked(town)).covers(area)
    assert [part.area < 0.001 for part in outlines_asked(town)] == [True, True]


@pytest.mark.parametrize(
    ("area", "message"),
    [
        (shapely.box(9, 45, 10, 46), r"Region covers 8,666 km².*\.osm\.pbf"),
        (shapely.box(-180, -90, 180, 90), "510,065,"),
        (shapely.box(0, 0, 12, 0.001), "With its margin"),
        (shapely.box(9, 45, 9, 46), "empty"),
    ],
)
def test_a_hopeless_area_is_refused_before_any_request(town, area, message):
    with pytest.raises(InputError, match=message):
        download_map(area, "Region", town.services())
    assert not town.seen


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (TOWN.xml().replace("</osm>", REMARK), "ran out of memory"),
        (TOWN.xml().partition("<relation")[0], "cut off"),
        (TOWN.xml().replace("</way>", "", 1), "cannot be used"),
        ("<html><p><strong>Error</strong>: runtime error: too busy </p></html>", "too busy"),
        ("", "cut off"),
    ],
    ids=["remark", "cut off", "garbled", "error page", "empty"],
)
def test_a_partial_reply_is_an_error_and_is_not_kept(server, body, message):
    server.script("/overpass", Answer(body))
    with pytest.raises(ServiceError, match=message):
        download_map(AREA, "Town", server.services())
    assert not list(cache_folder().glob("*/*"))
    server.script("/overpass", Answer(TOWN.xml()))
    assert download_map(AREA, "Town", server.services(), heights=False).streets


@pytest.mark.parametrize(
    ("file", "status", "error", "message"),
    [
        ("overpass-runtime-error.osm", 200, ServiceError, "Query timed out"),
        ("overpass-runtime-error.json", 200, ServiceError, "Query timed out"),
        ("overpass-bad-request.html", 400, ServiceError, "line 2: parse error"),
        ("overpass-status.txt", 200, ServiceError, "wrong kind"),
        ("overpass-empty.osm", 200, InputError, "no roads in or near Town"),
    ],
)
def test_real_error_replies(server, data, file, status, error, message):
    server.script("/overpass", Answer((data / "saved" / file).read_bytes(), status))
    with pytest.raises(error, match=message):
        download_map(AREA, "Town", server.services())


@pytest.mark.parametrize("file", ["overpass-ways-before-nodes.osm", "overpass-piedmont.json"])
def test_a_real_reply(server, data, file):
    body = (data / "saved" / file).read_bytes()
    server.script("/overpass", Answer(body))
    assert len(download_map(AREA, "Town", server.services(), heights=False).streets) > 100


def test_an_old_copy_is_declared(town):
    download_map(AREA, "Town", town.services(), heights=False)
    [path] = cache_folder().glob("*/*")
    os.utime(path, (1.7e9, 1.7e9))
    network = download_map(AREA, "Town", town.services(offline=True), heights=False)
    assert network.warnings[-1].code == "streets-from-old-copy"
    assert network.warnings[-1].arguments["date"].startswith("2023-11-1")


PNG = terrarium_png(np.arange(256.0**2).reshape(256, 256) / 100)


@pytest.mark.parametrize(
    "answer",
    [
        Answer(status=503),
        Answer(PNG[:-200]),
        Answer(PNG[:100] + bytes(50) + PNG[150:]),
        Answer(terrarium_png(np.zeros((8, 8)))),
        Answer(terrarium_png(np.full((256, 256), -32768))),
    ],
    ids=["down", "cut off", "garbled", "wrong size", "blank"],
)
def test_if_only_the_heights_fail_the_map_is_flat_and_says_so(town, answer):
    town.script("/terrain", answer)
    network = download_map(AREA, "Town", town.services())
    assert network.heights is None
    detail = network.warnings[-1].arguments["detail"]
    assert detail.code == "heights-download-failed"
    assert detail.arguments["reason"].startswith("The terrain server")


def test_heights_that_come_later_clear_the_warning(town):
    town.script("/terrain", Answer(status=404), terrain(ramp))
    flat = download_map(AREA, "Town", town.services())
    assert len(download_heights(flat, town.services()).warnings) == len(flat.warnings) - 1


def test_stopping_during_the_heights_is_not_a_flat_map(town):
    town.script("/terrain", Answer(fault="stall"))
    with pytest.raises(StoppedError):
        download_map(AREA, "Town", town.services(), Watcher(should_stop=town.stalled.is_set))


def test_heights_run_on_across_tiles(town):
    network = download_heights(straight_street(8000), town.services())
    assert errors_m(network) == pytest.approx(0, abs=0.15)
    assert len({seen.path for seen in town.seen}) == len(town.seen) >= 3


def test_the_sea_bed_does_not_sink_a_shore_road_but_a_depression_stays(town):
    streets = grid(6, 3).network()
    town.script("/terrain", terrain(lambda x, y: np.where((x < 30) & (y < 30), -80, 2)))
    profiles = download_heights(streets, town.services()).heights.profiles
    assert min(profile.heights_m.min() for profile in profiles) > -0.5
    town.script("/sunken", terrain(lambda x, y: -250 + 0.05 * x))
    sunken = download_heights(
        streets, town.services(terrain_url=town.url + "/sunken/{z}/{x}/{y}.png")
    )
    assert errors_m(sunken, lambda x, y: -250 + 0.05 * x) == pytest.approx(0, abs=0.6)


def test_a_real_terrain_tile(data):
    heights_m = decode_m((data / "elevation" / "terrarium_12_646_1400.png").read_bytes())
    assert (heights_m.min(), heights_m.max()) == pytest.approx((-3.6, 1062.2), abs=0.05)


def test_base_map_tiles_are_checked_and_cached(server):
    server.script("/tiles", Answer("<html>Blocked</html>"), Answer(PNG))
    with pytest.raises(ServiceError, match="base-map"):
        fetch_tile(3, 1, 2, server.services())
    assert fetch_tile(3, 1, 2, server.services()) == fetch_tile(3, 9, 2, server.services()) == PNG
    assert [seen.path for seen in server.seen] == ["/tiles/3/1/2.png"] * 2
