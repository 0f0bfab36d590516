"""The workbook, the GeoPackage, and CSV with semicolons."""

import csv
import datetime
import sqlite3
from contextlib import closing
from dataclasses import replace

import openpyxl
import pyogrio
import pytest
import shapely

from routeapp.errors import InputError
from routeapp.formats.reading.points.adding import add_points
from routeapp.formats.reading.street_table import read_edits
from routeapp.formats.writing.csv_file import write_csv
from routeapp.formats.writing.export import export_route
from routeapp.formats.writing.export_table import ExportTable
from routeapp.formats.writing.point_table import export_point_table
from routeapp.formats.writing.street_table import write_street_table
from routeapp.planning.planner import plan
from routeapp.project.project import StreetEdit
from routeapp.project.settings.fleet import Fleet
from tests.handmade_week import AWKWARD, clock, handmade_week, posted
from tests.limits import BRIEFLY
from tests.maps import Sketch
from tests.planning.helpers import drive

IDS = ["007", "=1+1", "5-7"]


@pytest.fixture(scope="module")
def with_points(town, route, tmp_path_factory):
    """Plan a round from 06:30. The last point is at an address that the map lacks."""
    path = tmp_path_factory.mktemp("points") / "bins.csv"
    rows = [(IDS[0], town.at("a1")), (IDS[1], town.at("c3"))]
    lines = [f"{name},{at.lat},{at.lon},,,12.5" for name, at in rows] + [f"{IDS[2]},,,Nowhere,1,3"]
    path.write_text("\n".join(["id,lat,lon,street,number,waste_kg", *lines]))
    fleet = Fleet(capacity_kg=900, start="06:30")
    settings = replace(route.project.settings, fleet=fleet, iteration_limit=BRIEFLY)
    return plan(add_points(replace(route.project, settings=settings, edits={}), path))


def sheets(route, path):
    export_route(route, path)
    book = openpyxl.load_workbook(path)
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
    tables = {sheet.title: list(sheet.values) for sheet in book}
    return {
        title: [dict(zip(header, row, strict=True)) for row in rows]
        for title, (header, *rows) in tables.items()
    }


def layer(path, name):
    with closing(sqlite3.connect(path)) as database:
        database.row_factory = sqlite3.Row
        return [dict(row) for row in database.execute(f"select * from {name}")]


def test_a_week_s_workbook_has_real_numbers_and_times(tmp_path):
    week = handmade_week()
    book = sheets(week, tmp_path / "r.xlsx")
    assert list(book) == ["Summary", "Rounds", "Trips", "Directions", "Route", "Streets"]
    monday = book["Rounds"][0]
    assert (monday["type"], monday["truck"], monday["weekday"]) == (AWKWARD, 1, "Monday")
    assert monday["start"] == datetime.time(6, 30)
    assert monday["end"] == datetime.time.fromisoformat(clock(week.shifts[0].duration_s))
    assert monday["duration"] == datetime.timedelta(minutes=week.shifts[0].duration_s // 60)
    assert monday["break_start"] < monday["break_end"]
    for title in ("Rounds", "Trips", "Directions", "Route"):
        assert sum(row["length_m"] for row in book[title]) == pytest.approx(week.length_m, abs=1)
    assert {type(row["time"]) for row in book["Route"] + book["Directions"]} == {datetime.time}


def test_a_time_after_midnight_is_later_than_the_start(tmp_path):
    week = handmade_week()
    night = posted(week, [shift.round_key for shift in week.shifts], start="23:50")
    export_route(night, tmp_path / "r.xlsx")
    header, monday, *_ = openpyxl.load_workbook(tmp_path / "r.xlsx")["Rounds"]
    end = next(cell for name, cell in zip(header, monday, strict=True) if name.value == "end")
    assert (end.value.day, end.value.hour, end.number_format) == (1, 0, "hh:mm")


def test_a_workbook_keeps_ids_as_text(with_points, tmp_path):
    book = sheets(with_points, tmp_path / "r.xlsx")
    assert [row["id"] for row in book["Points"]] == IDS
    assert [type(row["time"]) for row in book["Points"]] == [*[datetime.time] * 2, type(None)]
    assert sum(row["load_kg"] for row in book["Stops"]) == 25


def test_a_workbook_s_streets_read_back_as_the_edits(route, tmp_path):
    export_route(route, tmp_path / "r.xlsx")
    edits = read_edits(tmp_path / "r.xlsx", route.project.network)
    assert {key: edit for key, edit in edits.items() if edit != StreetEdit()} == route.project.edits


def test_a_geopackage_has_each_round_street_and_territory(tmp_path):
    week, path = handmade_week(), tmp_path / "r.gpkg"
    path.write_text("last week")
    export_route(week, path)
    assert [file.name for file in tmp_path.iterdir()] == ["r.gpkg"]
    assert dict(pyogrio.list_layers(path).tolist()) == {
        "rounds": "MultiLineString",
        "streets": "MultiLineString",
        "stops": "Point",
        "points": "Point",
        "territories": "MultiPolygon",
        "sites": "Point",
    }
    rounds = layer(path, "rounds")
    assert [(row["truck"], row["day"], row["week"]) for row in rounds] == [
        (1, 1, None),
        (1, 2, "B"),
        (3, 2, None),
    ]
    assert (rounds[0]["type"], rounds[0]["start"]) == (AWKWARD, "06:30")
    track = week.by_truck[1].track
    line = shapely.from_wkb(pyogrio.raw.read(path, layer="rounds")[2][1])
    assert shapely.get_coordinates(line)[:, 0] == pytest.approx(track.lon)
    assert shapely.get_coordinates(line)[:, 1] == pytest.approx(track.lat)
    streets = layer(path, "streets")
    driven_m = sum(row["passes"] * row["length_m"] for row in streets)
    assert driven_m == pytest.approx(week.length_m, abs=2)
    assert all(row["geom"] and row["name"] for row in layer(path, "territories"))


def test_a_geopackage_has_stops_points_and_what_is_out_of_reach(route, with_points, tmp_path):
    export_route(with_points, path := tmp_path / "r.gpkg")
    points = layer(path, "points")
    assert [row["id"] for row in points] == IDS
    assert [row["geom"] is None for row in points] == [False, False, True]
    assert [row["truck"] for row in points] == [1, 1, None]
    assert sum(row["load_kg"] for row in layer(path, "stops")) == 25
    export_route(route, path)
    assert (layer(path, "points"), len(layer(path, "stops"))) == ([], len(route.stops))
    (island,) = (row for row in layer(path, "streets") if row["name"] == "Island")
    assert (island["status"], bool(island["reason"])) == ("out of reach", True)


def test_a_geopackage_that_is_being_edited_is_not_replaced(route, tmp_path):
    export_route(route, path := tmp_path / "r.gpkg")
    with closing(sqlite3.connect(path)) as database:
        database.executescript("pragma journal_mode = wal; create table notes (text)")
        with pytest.raises(InputError, match="has it open"):
            export_route(route, path)
    export_route(route, path)


def test_a_route_that_never_leaves_the_depot(tmp_path):
    lone = drive(Sketch(a=(0, 0), b=(9, 0)).way("a b"), "a")[0]
    export_route(lone, tmp_path / "r.gpkg")
    assert [row["geom"] for row in layer(tmp_path / "r.gpkg", "rounds")] == [None]
    assert sheets(lone, tmp_path / "r.xlsx")["Rounds"][0]["length_m"] == 0


def test_semicolons_come_with_decimal_commas_and_leave_text_alone(tmp_path):
    cells = [1.5, -76.25, 12, "St. Mary, 1.5", "a;b", "=A1", "x,=A1", None]
    table = ExportTable({"figure": ["a"] * len(cells), "value": cells})
    write_csv(tmp_path / "t.csv", table, semicolons=True)
    with (tmp_path / "t.csv").open(encoding="utf-8-sig", newline="") as file:
        written = [row["value"] for row in csv.DictReader(file, delimiter=";")]
    assert written == ["1,5", "-76,25", "12", "St. Mary, 1.5", "a;b", "'=A1", "x,'=A1", ""]


def test_the_route_and_the_streets_with_semicolons(route, tmp_path):
    export_route(route, path := tmp_path / "r.csv", semicolons=True)
    assert path.read_text(encoding="utf-8-sig").startswith("step;name;")
    project = route.project
    project = project.with_edits({project.network.streets.ids[0]: StreetEdit(waste_kg=1.125)})
    write_street_table(project, None, path, semicolons=True)
    assert ";1,125;" in path.read_text(encoding="utf-8-sig")
    edits = read_edits(path, project.network)
    assert {key: edit for key, edit in edits.items() if edit != StreetEdit()} == project.edits


def test_a_point_table_with_semicolons_reads_back(route, with_points, tmp_path):
    export_point_table(with_points, path := tmp_path / "p.csv", semicolons=True)
    assert path.read_text(encoding="utf-8-sig").startswith("id;lat;lon;")
    again = add_points(route.project, path).points
    assert again.lat[:2] == pytest.approx(with_points.project.points.lat[:2], abs=1e-7)
    assert again.lon[:2] == pytest.approx(with_points.project.points.lon[:2], abs=1e-7)
