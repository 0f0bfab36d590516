"""GPX for OsmAnd and for Garmin units."""

import csv
import io
import shutil
import subprocess
from dataclasses import replace
from itertools import pairwise

import gpxpy
import pytest
from lxml import etree

from routeapp.errors import InputError
from routeapp.formats.writing.export import export_route
from routeapp.formats.writing.gpx import options as gpx_options
from routeapp.formats.writing.gpx.options import GarminLimits, GpxOptions
from routeapp.route.directions.turns import directions
from tests.handmade_week import handmade_week
from tests.maps import Sketch
from tests.planning.helpers import drive

NAVIGATORS = [None, "osmand", "garmin", "old-garmin"]


def written(route, path, navigator, **options):
    export_route(route, path, GpxOptions(navigator=navigator, **options))
    return gpxpy.parse(path.read_text(encoding="utf-8"))


def places(points):
    return [(point.latitude, point.longitude) for point in points]


def told(gpx):
    """Return what OsmAnd reads of each instruction."""
    return [
        {etree.QName(element.tag).localname: element.text for element in point.extensions}
        for point in gpx.routes[0].points
    ]


def test_osmand_gets_each_turn_at_its_point_of_the_track(route, tmp_path):
    gpx = written(route, tmp_path / "r.gpx", "osmand")
    assert (gpx.creator, len(gpx.routes), len(gpx.tracks)) == ("OsmAndRouter", 1, 1)
    track, points = places(gpx.tracks[0].segments[0].points), gpx.routes[0].points
    offsets = [int(cue["offset"]) for cue in told(gpx)]
    assert offsets == sorted(set(offsets))
    assert (offsets[0], offsets[-1]) == (0, len(track) - 1)
    assert [track[offset] for offset in offsets] == places(points)
    assert sum(int(cue["time"]) for cue in told(gpx)) == pytest.approx(route.duration_s, abs=1)
    at_offset = dict(zip(offsets, zip(points, told(gpx), strict=True), strict=True))
    codes = {"left": ("TL", -90), "right": ("TR", 90)}
    turns = [turn for turn in directions(route) if turn.kind in codes]
    assert turns
    for turn in turns:
        point, values = at_offset[route.track.step_starts[turn.first_step]]
        assert turn.text in point.description
        assert (values["turn"], int(values["turn-angle"])) == codes[turn.kind]
    for number, stop in enumerate(route.stops, 1):
        point, _ = at_offset[route.track.step_starts[stop.steps_before]]
        assert f"Stop {number}: " in point.description


def test_osmand_hears_of_the_work_with_the_turn_before_it(tmp_path):
    gpx = written(handmade_week().by_truck[0], tmp_path / "r.gpx", "osmand")
    work = [cue.get("street-name", "").split(", ")[1:] for cue in told(gpx)]
    assert [cue["turn"] for cue in told(gpx)] == ["C", "TL", "C", "TL", "C"]
    assert work[1] == ["collect", "take your break in 800 metres"]
    assert work[3] == ["collect", "empty the truck in 200 metres"]


def test_osmand_gets_several_rounds_as_one_route(tmp_path):
    week = handmade_week()
    gpx = written(week, tmp_path / "r.gpx", "osmand")
    track, points = places(gpx.tracks[0].segments[0].points), gpx.routes[0].points
    assert [track[int(cue["offset"])] for cue in told(gpx)] == places(points)
    text = " ".join(point.description for point in points)
    assert text.count("Leave the depot") == 3
    assert "Truck 3 on Tuesday (paper). Leave the depot" in text


@pytest.mark.parametrize(
    ("side", "circle", "back"), [("right", "RNDB", "TU"), ("left", "RNLB", "TRU")]
)
def test_osmand_counts_the_exits_of_a_roundabout(side, circle, back, tmp_path):
    sketch = Sketch(
        s=(0, -20), e=(20, 0), n=(0, 20), w=(-20, 0), a=(0, -200), b=(200, 0), c=(0, 200)
    )
    sketch.way("s e n w s", junction="roundabout").way("a s").way("e b").way("n c")
    route = drive(sketch, "a", collect="both-sides", driving_side=side)[0]
    gpx = written(route, tmp_path / "r.gpx", "osmand")
    assert back in {cue["turn"] for cue in told(gpx)}
    exits = [cue["turn"] for cue in told(gpx) if cue["turn"].startswith(circle)]
    said = [turn.text for turn in directions(route) if turn.kind == "roundabout"]
    assert len(exits) == len(said) > 0
    assert all(f"exit {code[4:]} " in text for code, text in zip(exits, said, strict=True))


@pytest.mark.parametrize("tracks", [3, 4, 7, 100])
def test_a_garmin_gets_all_of_every_round_in_the_tracks_that_it_holds(
    tracks, tmp_path, monkeypatch
):
    monkeypatch.setitem(gpx_options.GARMINS, "garmin", GarminLimits(tracks, points=9, waypoints=9))
    week = handmade_week()
    gpx = written(week, tmp_path / "r.gpx", "garmin")
    legs = [places(track.segments[0].points) for track in gpx.tracks]
    assert len(legs) <= tracks
    assert max(map(len, legs)) <= 9
    whole = written(week, tmp_path / "r.gpx", None).tracks
    stretches = [pair for track in whole for pair in pairwise(places(track.segments[0].points))]
    assert [pair for leg in legs for pair in pairwise(leg)] == stretches
    names = [track.name for track in gpx.tracks]
    assert (names[0], len(set(names))) == ("T1 Mon 1", len(names))
    if tracks == 100:
        assert all(leg[0] != leg[-1] for leg in legs)


def test_a_garmin_s_legs_overlap_only_for_want_of_tracks(tmp_path, monkeypatch):
    points = {f"{row}{n}": (100 * n, y) for row, y in (("a", 0), ("b", 90)) for n in range(5)}
    comb = Sketch(**points).way("a0 a1 a2 a3 a4")
    for n in range(5):
        comb.way(f"a{n} b{n}")
    route = drive(comb, "a0", max_walk_m=10)[0]
    free = written(route, tmp_path / "r.gpx", None, legs=True).tracks
    assert len(written(route, tmp_path / "r.gpx", "garmin").tracks) == len(free) > 2
    monkeypatch.setitem(gpx_options.GARMINS, "garmin", GarminLimits(len(free) - 1, 500, 500))
    assert 1 < len(written(route, tmp_path / "r.gpx", "garmin").tracks) < len(free)


def test_stops_share_a_garmin_s_waypoints(route, tmp_path, monkeypatch):
    monkeypatch.setitem(gpx_options.GARMINS, "garmin", GarminLimits(100, 500, waypoints=3))
    gpx = written(route, tmp_path / "r.gpx", "garmin")
    assert len(gpx.waypoints) == 3 < 1 + len(route.stops)
    described = " ".join(f"{waypoint.name} {waypoint.description}" for waypoint in gpx.waypoints)
    assert all(f"Stop {number + 1}" in described for number in range(len(route.stops)))


def test_a_route_that_a_garmin_cannot_hold_is_refused(tmp_path, monkeypatch):
    monkeypatch.setitem(gpx_options.GARMINS, "garmin", GarminLimits(4, 500, 500))
    with pytest.raises(InputError, match=r"holds 4 tracks of 3 points.*Export a folder"):
        written(handmade_week(), tmp_path / "r.gpx", "garmin", max_points=3)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "options",
    [
        {"navigator": "tomtom"},
        {"navigator": "garmin", "legs": True},
        {"navigator": "osmand", "max_points": 500},
    ],
)
def test_options_that_cannot_be_met_are_refused(options):
    with pytest.raises(InputError):
        GpxOptions(**options)


@pytest.mark.parametrize("navigator", NAVIGATORS[1:])
def test_the_file_is_valid_gpx(navigator, data, route, tmp_path):
    lone = drive(Sketch(a=(0, 0), b=(9, 0)).way("a b"), "a")[0]
    network = replace(lone.project.network, name="bell\x07")
    for planned in (
        route,
        handmade_week(),
        replace(lone, project=replace(lone.project, network=network)),
    ):
        written(planned, tmp_path / "r.gpx", navigator)
        etree.XMLSchema(etree.parse(data / "gpx.xsd")).assertValid(etree.parse(tmp_path / "r.gpx"))


@pytest.mark.skipif(not shutil.which("gpsbabel"), reason="gpsbabel is not installed")
@pytest.mark.parametrize("navigator", NAVIGATORS)
def test_gpsbabel_reads_back_every_point_and_name(navigator, route, tmp_path):
    gpx = written(route, tmp_path / "r.gpx", navigator)

    def read(kind):
        command = [
            "gpsbabel",
            kind,
            "-i",
            "gpx",
            "-f",
            tmp_path / "r.gpx",
            "-o",
            "unicsv",
            "-F",
            "-",
        ]
        text = subprocess.run(command, capture_output=True, check=True, encoding="utf-8").stdout
        return list(csv.DictReader(io.StringIO(text)))

    points = [point for track in gpx.tracks for point in track.segments[0].points]
    assert [float(row["Latitude"]) for row in read("-t")] == pytest.approx(
        [point.latitude for point in points], abs=1e-6
    )
    assert [row["Name"] for row in read("-w")] == [waypoint.name for waypoint in gpx.waypoints]
    if navigator == "osmand":
        assert len(read("-r")) == len(gpx.routes[0].points)
        assert any('=SUM(A1);+1 <b>&"é" 渋谷' in cue.get("street-name", "") for cue in told(gpx))
