"""What the crew and the clerk are told of each point."""

import csv
import json
import math
from dataclasses import replace

import gpxpy
import numpy as np
import openpyxl
import pytest
from lxml import etree

from routeapp.formats.writing.export import export_route
from routeapp.formats.writing.gpx.options import GpxOptions
from routeapp.formats.writing.point_table import export_point_table
from routeapp.planning.planner import plan
from routeapp.project.settings.fleet import Fleet
from routeapp.project.settings.point_defaults import PointDefaults, defaults_in_words
from routeapp.project.settings.truck import Truck
from routeapp.route.directions.lift_words import lifts_in_words
from routeapp.route.directions.turns import directions
from routeapp.route.reports.figures import figures_of
from routeapp.route.reports.point_rows import point_rows
from routeapp.route.route import Lift
from tests.maps import Sketch
from tests.planning.helpers import points_at, with_points

SPEED_M_S = 25 / 3.6
NAN = math.nan


def block():
    """One way round. Elm Street runs east, through a junction at m."""
    sketch = Sketch(a=(0, 0), m=(300, 0), b=(600, 0), c=(600, 300), d=(0, 300), s=(300, -150))
    sketch.way("a m b", name="Elm Street", oneway="yes").way("m s", name="Spur")
    return sketch.way("b c d a", name="Back Lane", oneway="yes")


def planned(collect, **options):
    points = points_at(
        (100, -8),
        (200, 8),
        (500, -8),
        (300, 308),
        (5000, 0),
        number=["007", "2", "5-7", "=1+1\x01", ""],
        street=["", "", "", "Back Lane", ""],
        waste_kg=[60] * 5,
        service_s=[100, 200, 300, 400, 0],
    )
    truck = Truck(turn_s=0, halt_s=0)
    return plan(with_points(block(), "a", points, collect=collect, truck=truck, **options))


@pytest.fixture(scope="module")
def kerbside():
    return planned("kerbside")


@pytest.fixture(scope="module")
def carried():
    return planned("corner", max_walk_m=40)


@pytest.fixture(scope="module", params=["kerbside", "corner"])
def fleet(request):
    limits = Fleet(capacity_kg=200, shift_h=0.3, tipping_s=60)
    return planned(request.param, max_walk_m=40, fleet=limits)


def figures(route):
    return {figure.name: figure.value for figure in figures_of(route)}


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def waypoints(route, path, **options):
    export_route(route, path, GpxOptions(**options))
    return gpxpy.parse(path.read_text(encoding="utf-8")).waypoints


@pytest.mark.parametrize(
    ("sides", "columns", "expected"),
    [
        ("lrr", {}, "Lift 2 on the right, 1 on the left"),
        ("-", {"count": [3]}, "Lift 3 on the left or right"),
        ("rrr", {"number": ["11", "9a", "9a"]}, "Lift 3 on the right (nos. 9a, 11)"),
        ("rrrr", {"number": ["41", "3", "5-7", "9"]}, "Lift 4 on the right (nos. 3–41)"),
        (
            "rrrrr",
            {"number": ["3", "5", "7", "9", "1440"]},
            "Lift 5 on the right (nos. 3–9 and 1 more)",
        ),
        (
            "ll",
            {"number": ["1", "2"], "street": ["Oak Road", "ELM ST"]},
            "Lift 2 on the left (no. 2; Oak Road 1)",
        ),
        (
            "rrr",
            {"count": [2, NAN, 1], "volume_l": [240, 240, 1100], "fraction": ["paper"] * 2 + [""]},
            "Lift 4 on the right (3 × 240 l paper, 1 × 1,100 l)",
        ),
    ],
)
def test_the_words_for_what_is_lifted(sides, columns, expected):
    points = points_at(*[(0, 0)] * len(sides), **columns)
    names = {"l": "left", "r": "right", "-": None}
    lifts = [Lift(row, 0, 0, names[side], 0) for row, side in enumerate(sides)]
    assert lifts_in_words(points, lifts, "Elm Street") == expected


@pytest.mark.parametrize(
    ("shares", "expected"),
    [
        ([1 / 2], "Lift 2 on the right, about half of 30 on the right"),
        ([1 / 3], "Lift 2 on the right, about a third of 30 on the right"),
        ([1 / 7], "Lift 2 on the right, about 1/7 of 30 on the right"),
        ([1 / 3] * 2, "Lift 2 on the right, about two thirds of 30 on the right"),
        ([1 / 3] * 3, "Lift 32 on the right"),
    ],
)
def test_a_split_load_says_how_much_to_take(shares, expected):
    points = points_at((0, 0), (0, 0), count=[30, 2])
    parts = [Lift(0, 0, 0, "right", 0, share) for share in shares]
    assert lifts_in_words(points, [*parts, Lift(1, 0, 0, "right", 0)]) == expected


def test_carried_points_that_name_no_street_get_no_range_of_numbers():
    points = points_at(*[(0, 0)] * 5, number=["6", "8", "400", "790", "12"])
    carried = [Lift(row, 0.0, 40.0, "right", 10.0) for row in range(5)]
    assert lifts_in_words(points, carried) == "Lift 5 on the right"
    assert lifts_in_words(points, carried[:2]) == "Lift 2 on the right (nos. 6, 8)"


def test_the_totals_speak_of_stops_and_walks_only_where_there_are_some(kerbside, carried):
    about_walks = {"stops", "longest-walk", "mean-walk"}
    assert about_walks <= figures(carried).keys()
    assert about_walks.isdisjoint(figures(kerbside))


def test_a_point_at_the_kerb_is_reached_after_the_driving_and_lifting_before_it(kerbside):
    rows = point_rows(kerbside)
    assert rows.status.tolist() == ["served"] * 4 + ["far from any road"]
    assert rows.side.tolist() == ["right", "left", "right", "right", ""]
    assert rows.stop_street.tolist() == ["Elm Street"] * 3 + ["Back Lane", ""]
    expected_s = np.array([100, 200, 500, 1200]) / SPEED_M_S + [0, 100, 300, 600]
    assert rows.time_s[:4] == pytest.approx(expected_s, abs=1)
    abreast = points_at((100, 0), (200, 0), (500, 0), (300, 300))
    assert rows.stop_lat[:4] == pytest.approx(abreast.lat, abs=1e-6)
    assert rows.stop_lon[:4] == pytest.approx(abreast.lon, abs=1e-6)


def test_a_stop_is_reached_after_the_driving_and_loading_before_it(carried):
    rows, track = point_rows(carried), carried.track
    driven_m = track.distance_m[track.step_starts[[stop.steps_before for stop in carried.stops]]]
    assert rows.stop.tolist() == [1, 2, 3, 4, 0]
    assert rows.time_s[:4] == pytest.approx(driven_m / SPEED_M_S + [0, 100, 300, 600], abs=1)
    assert rows.walk_m[:4].max() == carried.longest_walk_m <= 40


def test_each_trucks_clock_starts_at_zero_and_its_summary_counts_its_own(fleet, tmp_path):
    export_point_table(fleet, tmp_path / "p.csv")
    table, rows = read_csv(tmp_path / "p.csv"), point_rows(fleet)
    assert len(fleet.shifts) > 1
    for truck, part in enumerate(fleet.by_truck, 1):
        own = np.flatnonzero(rows.truck == truck)
        assert set(own) == {lift.point for lift in part.lifts}
        assert 0 < rows.time_s[own].min() <= 1250 / SPEED_M_S
        assert figures(part)["points-served"].arguments == {"part": len(own), "whole": len(own)}
    assert [row["time"] for row in table] == [f"0:{s / 60:02.0f}" for s in rows.time_s[:4]] + [""]
    assert [row["day"] for row in table] == ["1"] * 4 + [""]


def test_the_point_table_has_every_row_and_keeps_text(kerbside, tmp_path):
    export_point_table(kerbside, tmp_path / "p.csv")
    table = read_csv(tmp_path / "p.csv")
    assert " ".join(table[0]).startswith("id lat lon status stop_lat stop_lon walk_m side stop ")
    assert [row["number"] for row in table] == ["007", "2", "5-7", "'=1+1\x01", ""]
    assert (table[4]["stop_lat"], table[4]["reason"][:7]) == ("", "No road")
    export_point_table(kerbside, tmp_path / "p.xlsx")
    columns = {
        column[0].value: column[1:]
        for column in openpyxl.load_workbook(tmp_path / "p.xlsx").active.columns
    }
    assert [(cell.value, cell.data_type) for cell in columns["number"][:4]] == [
        (text, "s") for text in ("007", "2", "5-7", "=1+1\ufffd")
    ]
    assert columns["load_kg"][0].value == 60


def test_directions_and_gpx_name_each_run_of_a_kerb_once(kerbside, tmp_path):
    assert directions(kerbside)[0].text == (
        "Leave the depot heading east on Elm Street. "
        "Lift 3 on the right (nos. 5-7, 007; Back Lane =1+1\x01), 1 on the left (no. 2)"
    )
    _, *kerbs = waypoints(kerbside, tmp_path / "r.gpx")
    assert [kerb.name for kerb in kerbs] == ["Kerb 1 right", "Kerb 2 left", "Kerb 3 right"]
    assert kerbs[0].description == "Lift 2 on the right (nos. 5-7, 007) along Elm Street"
    assert kerbs[2].description == "Lift 1 on the right (no. =1+1\ufffd) along Back Lane"
    assert kerbs[0].longitude == pytest.approx(points_at((100, 0)).lon[0], abs=1e-6)


def test_for_a_navigator_waypoints_are_joined_and_nothing_is_lost(carried, tmp_path):
    _, *whole = waypoints(carried, tmp_path / "r.gpx")
    _, *joined = waypoints(carried, tmp_path / "r.gpx", max_points=3)
    assert whole[1].description == "Lift 1 on the left (no. 2)"
    assert [waypoint.name for waypoint in joined] == ["Stop 1 +1", "Stop 3 +1"]
    for index, waypoint in enumerate(whole):
        assert f"{waypoint.name}: {waypoint.description}" in joined[index // 2].description


def test_gpx_with_points_is_valid(data, fleet, tmp_path):
    assert waypoints(fleet, tmp_path / "r.gpx")[-1].description.startswith(
        f"Truck {len(fleet.shifts)}. Lift"
    )
    etree.XMLSchema(file=str(data / "gpx.xsd")).assertValid(etree.parse(tmp_path / "r.gpx"))


def test_the_route_csv_and_geojson_list_each_point_once(fleet, tmp_path):
    export_route(fleet, tmp_path / "r.csv")
    lifting = [row for row in read_csv(tmp_path / "r.csv") if row["points"] != "0"]
    ids = " | ".join(row["point_ids"] for row in lifting).split(" | ")
    assert sorted(ids) == ["p0", "p1", "p2", "p3"]
    assert all("Lift" in row["lift"] for row in lifting)
    export_route(fleet, tmp_path / "r.geojson")
    features = json.loads((tmp_path / "r.geojson").read_text(encoding="utf-8"))["features"]
    points = [
        feature["properties"] for feature in features if feature["properties"]["kind"] == "point"
    ]
    assert [point["status"] for point in points] == ["served"] * 4 + ["far from any road"]


def test_only_the_defaults_that_count_are_named():
    points = points_at(
        (0, 0), (0, 0), (0, 0), volume_l=[240, NAN, NAN], waste_kg=[NAN, NAN, 5], service_s=[1] * 3
    )
    assert list(defaults_in_words(points, replace(PointDefaults(), household_kg=12))) == [
        "Default for 1 point: household_kg=12. A household's residual waste (your own figure).",
        "Default for 1 point: bin_240_kg=32. A full bin of 240 l (360carbon.org, estimates).",
    ]
