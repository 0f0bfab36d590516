import csv
import json
from dataclasses import replace
from itertools import pairwise

import gpxpy
import pytest
from lxml import etree

from routeapp.errors import InputError
from routeapp.formats.writing.export import export_route
from routeapp.formats.writing.gpx.options import GpxOptions
from routeapp.planning.planner import plan
from routeapp.project.settings.fleet import Fleet
from tests.limits import BRIEFLY
from tests.maps import Sketch, grid
from tests.planning.helpers import drive


def tracks(route, path, **options):
    export_route(route, path, GpxOptions(**options))
    parsed = gpxpy.parse(path.read_text(encoding="utf-8"))
    return [[(p.latitude, p.longitude) for p in t.segments[0].points] for t in parsed.tracks]


def rows(route, path):
    export_route(route, path)
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def fleet(route):
    project = route.project
    settings = replace(
        project.settings, fleet=Fleet(200, 0.2, tipping_s=120), iteration_limit=BRIEFLY
    )
    return plan(replace(project, settings=settings))


def test_gpx_passes_every_node_in_order_with_heights_and_waypoints(town, route, tmp_path):
    walk = town.spell(route.project.network, route.track.nodes).split()
    assert tracks(route, tmp_path / "r.gpx") == [[(town.at(p).lat, town.at(p).lon) for p in walk]]
    parsed = gpxpy.parse((tmp_path / "r.gpx").read_text(encoding="utf-8"))
    assert [p.elevation for p in parsed.tracks[0].segments[0].points] == [
        town.points[point][1] / 20 for point in walk
    ]
    stops = [f"Stop {n + 1}" for n in range(len(route.stops))]
    assert [waypoint.name for waypoint in parsed.waypoints] == ["Depot", *stops]


def test_gpx_is_valid_and_names_stay_text(data, fleet, tmp_path):
    name = '<b>&amp; "é" ]]>'
    lone = drive(Sketch(a=(0, 0), b=(9, 0)).way("a b", name=name), "a")[0]
    network = replace(lone.project.network, name="bell\x07")
    for route in (fleet, replace(lone, project=replace(lone.project, network=network))):
        export_route(route, tmp_path / "r.gpx")
        document = etree.parse(tmp_path / "r.gpx")
        etree.XMLSchema(etree.parse(data / "gpx.xsd")).assertValid(document)
    assert document.findtext("{*}wpt/{*}desc") == name


def test_legs_never_run_over_themselves_and_join_up(route, tmp_path):
    (whole,) = tracks(route, tmp_path / "r.gpx")
    legs = tracks(route, tmp_path / "r.gpx", legs=True)
    assert len(legs) > 1
    for leg in legs:
        assert len({frozenset(hop) for hop in pairwise(leg)}) == len(leg) - 1
    assert [hop for leg in legs for hop in pairwise(leg)] == list(pairwise(whole))


def test_no_leg_ends_where_it_starts(tmp_path):
    block = Sketch(a=(0, 0), b=(200, 0), c=(200, 200), d=(0, 200)).way("a b c d a", oneway="yes")
    route, _ = drive(block, "a", collect="kerbside")
    (whole,) = tracks(route, tmp_path / "r.gpx")
    assert tracks(route, tmp_path / "r.gpx", legs=True) == [whole[:3], whole[2:]]


def test_a_track_is_split_at_the_point_limit(tmp_path):
    sketch = Sketch(**{f"p{n}": (n, n % 2) for n in range(5001)})
    route, _ = drive(sketch.way(" ".join(sketch.points)), "p0", collect="kerbside")
    assert [len(track) for track in tracks(route, tmp_path / "r.gpx", max_points=10_000)] == [
        10_000,
        2,
    ]


def test_csv_rows_join_up_and_name_every_street_collected(route, tmp_path):
    table = rows(route, tmp_path / "r.csv")
    for row, after in pairwise([*table, table[0]]):
        assert (row["to_lat"], row["to_lon"]) == (after["from_lat"], after["from_lon"])
    for column in ("length_m", "climb_m", "cost", "duration_s"):
        assert float(table[-1][f"total_{column}"]) == pytest.approx(getattr(route, column), abs=0.1)
    collected = {street_id for row in table for street_id in row["collected_ids"].split()}
    assert collected == {route.project.network.streets[street].id for street in route.covered}


def test_csv_names_cannot_run_as_formulas_and_excel_sees_utf_8(route, tmp_path):
    names = {row["name"] for row in rows(route, tmp_path / "r.csv")}
    assert "'=SUM(A1);'+1 <b>&\"é\" 渋谷" in names
    assert (tmp_path / "r.csv").read_bytes().startswith(b"\xef\xbb\xbf")


def test_geojson_has_the_route_the_stops_and_what_is_out_of_reach(town, route, tmp_path):
    export_route(route, tmp_path / "r.GeoJSON")
    features = json.loads((tmp_path / "r.GeoJSON").read_text(encoding="utf-8"))["features"]
    kinds = [feature["properties"]["kind"] for feature in features]
    assert kinds == ["route", "depot", *["stop"] * len(route.stops), "unreachable"]
    assert features[0]["geometry"]["coordinates"][0] == [town.at("b1").lon, town.at("b1").lat]
    assert features[-1]["properties"]["name"] == "Island"


def test_a_fleet_has_a_track_for_each_truck_and_loads_in_its_csv(fleet, tmp_path):
    found = tracks(fleet, tmp_path / "r.gpx")
    assert len(found) == len(fleet.shifts) > 1
    assert len({track[end] for track in found for end in (0, -1)}) == 1
    table = rows(fleet, tmp_path / "r.csv")
    assert {row["truck"] for row in table} == {str(n + 1) for n in range(len(found))}
    total_kg = sum(
        fleet.project.edit_of(s).waste_kg or 0.4 * fleet.project.network.streets[s].length_m
        for s in fleet.covered
    )
    for column in ("collected_kg", "tipped_kg"):
        assert sum(float(row[column] or 0) for row in table) == pytest.approx(total_kg, abs=1)
    assert max(float(row["load_kg"]) for row in table) <= 200


def test_an_unknown_extension_is_refused(route, tmp_path):
    with pytest.raises(InputError, match=r"\.gpx"):
        export_route(route, tmp_path / "route.txt")


@pytest.mark.parametrize("turns", ["legal", "free"])
@pytest.mark.parametrize("limits", [Fleet(90), Fleet(90, 0.3), Fleet()])
def test_csv_loses_nothing_that_is_loaded_at_the_depot(turns, limits, tmp_path):
    route, _ = drive(grid(3, 3), "b2", fleet=limits, turns=turns, iteration_limit=BRIEFLY)
    table = rows(route, tmp_path / "r.csv")
    assert len({street_id for row in table for street_id in row["collected_ids"].split()}) == 8
    tipped = [(row["trip"], float(row["tipped_kg"])) for row in table if row.get("tipped_kg")]
    assert tipped == [
        (str(number), round(trip.load_kg, 1))
        for shift in route.shifts
        for number, trip in enumerate(shift.trips, 1)
    ]


def test_a_truck_that_never_moves_still_lists_its_streets(tmp_path):
    route, _ = drive(Sketch(a=(0, 0), b=(9, 0)).way("a b", name="Lane"), "a")
    (row,) = rows(route, tmp_path / "r.csv")
    assert (row["collected_streets"], row["length_m"], row["duration_s"]) == ("Lane", "0.0", "40.0")
