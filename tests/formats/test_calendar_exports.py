"""Shifts, late starts, four weeks, split loads and what is left out, in the files written."""

import csv
import datetime
import json

import gpxpy
import pytest
from python_calamine import CalamineWorkbook

from routeapp.formats.writing.export import export_route
from routeapp.formats.writing.export_table import ExportTable
from routeapp.formats.writing.file_names import round_stems
from routeapp.formats.writing.gpx.options import GpxOptions
from routeapp.formats.writing.point_table import export_point_table
from routeapp.formats.writing.route_json import route_figures
from routeapp.formats.writing.street_table import street_table
from routeapp.formats.writing.xlsx import write_sheets
from routeapp.project.settings.fleet import Fleet
from routeapp.project.week import RoundKey
from routeapp.route.evaluate import evaluate
from routeapp.route.itinerary import Itinerary, LeftOut, Round, Tipping
from routeapp.streets.positions import Move
from tests.formats.test_exports import rows
from tests.formats.test_office_exports import layer, sheets
from tests.handmade_week import AWKWARD, handmade_week
from tests.maps import grid
from tests.planning.helpers import points_at, with_points

ROUND_KEYS = (
    RoundKey(1, 7),
    RoundKey(1, 7, "C", shift=2, four_weekly=True),
    RoundKey(1, 1, shift=2),
)
STARTS = ["06:00", "15:30", "14:00"]


@pytest.fixture(scope="module")
def week():
    """Make one truck's week from Sunday on.

    It lifts p0 in two loads on Sunday, and once on Monday.
    """
    town = grid(3, 3, 600)
    fleet = Fleet(
        capacity_kg=1000, work_days="Su-Th", shift_starts=("06:00", "14:00"), plan_the_rest=True
    )
    points = points_at((100, 595), (200, 595), (900, 605), waste_kg=[1500, 10, 10])
    project = with_points(town, "a2", points, collect="kerbside", fleet=fleet)
    street = project.network.streets[town.street(project.network, "a2 b2")]
    out, back = Move(street.index, 0.0, street.length_m), Move(street.index, street.length_m, 0.0)

    def lifting(point, trips, round_key, delay_s=0.0):
        outward = range(0, 2 * trips, 2)
        tippings = [Tipping(out.start, index + 2) for index in outward]
        lifts = {index: [point] for index in outward}
        return Round([out, back] * trips, list(outward), (), tippings, round_key, lifts, delay_s)

    first, second, third = ROUND_KEYS
    rounds = [lifting(0, 2, first), lifting(1, 1, second, 5400.0), lifting(0, 1, third)]
    return evaluate(project, Itinerary(out.start, rounds, LeftOut(points={2: AWKWARD}))).route


def test_json_has_the_calendar_and_what_is_left_out(week):
    figures = json.loads(json.dumps(route_figures(week)))
    keys = "day", "week", "every_weeks", "shift", "delay_s", "start"
    assert [[truck[key] for key in keys] for truck in figures["trucks"]] == [
        [7, None, 1, 1, 0, "06:00"],
        [7, "C", 4, 2, 5400, "15:30"],
        [1, None, 1, 2, 0, "14:00"],
    ]
    keys = "truck_count", "days", "work_days", "shift_starts", "cycle_weeks"
    assert [figures[key] for key in keys] == [1, 5, [7, 1, 2, 3, 4], ["06:00", "14:00"], 4]
    assert figures["left_out"] == {"points": [{"id": "p2", "reason": AWKWARD}], "streets": []}


def test_the_route_s_table_times_each_round_from_its_own_start(week, tmp_path):
    firsts = [row for row in rows(week, tmp_path / "r.csv") if row["step"] == "1"]
    assert [row["time"] for row in firsts] == STARTS
    assert list(firsts[1].items())[-2:] == [("shift", "2"), ("every_weeks", "4")]


def test_the_point_table_has_a_row_for_each_part_and_day(week, tmp_path):
    export_point_table(week, path := tmp_path / "points.csv")
    with path.open(encoding="utf-8-sig", newline="") as file:
        table = list(csv.DictReader(file))
    columns = "id", "status", "weekday", "shift", "every_weeks", "part", "load_kg"
    assert [[row[name] for name in columns] for row in table[:4]] == [
        ["p0", "served", "Sunday", "1", "1", "1", "750.0"],
        ["p0", "served", "Sunday", "1", "1", "2", "750.0"],
        ["p0", "served", "Monday", "2", "1", "", "1500.0"],
        ["p1", "served", "Sunday", "2", "4", "", "10.0"],
    ]
    assert [row["time"][:4] for row in table] == ["06:0", "06:1", "14:0", "15:3", ""]
    assert (table[4]["status"], table[4]["shift"]) == ("left out", "")


def test_the_workbook_has_shifts_and_what_is_left_out(week, tmp_path):
    book = sheets(week, tmp_path / "r.xlsx")
    starts = list(map(datetime.time.fromisoformat, STARTS))
    assert [(row["shift"], row["start"]) for row in book["Rounds"]] == list(
        zip((1, 2, 2), starts, strict=True)
    )
    assert [row["start"] for row in book["Trips"] if row["trip"] == 1] == starts
    assert [row["time"] for row in book["Directions"] if row["turn"] == 1] == starts
    assert book["Left out"] == [{"kind": "point", "id": "p2", "reason": AWKWARD}]


def test_a_week_without_them_gains_no_columns(tmp_path):
    book = sheets(handmade_week(), tmp_path / "r.xlsx")
    assert not any({"shift", "every_weeks", "part"} & table[0].keys() for table in book.values())


def test_gis_files_tell_the_rounds_apart(week, tmp_path):
    export_route(week, tmp_path / "r.gpkg")
    rounds = layer(tmp_path / "r.gpkg", "rounds")
    assert [(row["shift"], row["every_weeks"]) for row in rounds] == [(1, 1), (2, 4), (2, 1)]
    assert [row["part"] for row in layer(tmp_path / "r.gpkg", "points")] == [1, 2, *[None] * 3]
    export_route(week, tmp_path / "r.geojson")
    features = json.loads((tmp_path / "r.geojson").read_text(encoding="utf-8"))["features"]
    trucks = [
        feature["properties"] for feature in features if feature["properties"]["kind"] == "truck"
    ]
    assert [truck["start"] for truck in trucks] == STARTS
    assert len({truck["name"] for truck in trucks}) == 3


def test_gpx_times_each_part_and_names_each_shift(week, tmp_path):
    export_route(week, path := tmp_path / "r.gpx", GpxOptions(navigator="garmin"))
    gpx = gpxpy.parse(path.read_text(encoding="utf-8"))
    names = dict.fromkeys(track.name.rpartition(" ")[0] for track in gpx.tracks)
    assert list(names) == ["T1-1 Sun", "T1-2 SunC", "T1-2 Mon"]
    times = [
        waypoint.description.split("At ")[1][:4]
        for waypoint in gpx.waypoints
        if waypoint.type == "kerb"
    ]
    assert times == ["06:0", "06:1", "15:3", "14:0"]


def test_files_and_streets_follow_the_working_week(week):
    assert round_stems(week) == [
        "1 Sunday, truck 1, shift 1",
        "1 Sunday C of 4, truck 1, shift 2",
        "2 Monday, truck 1, shift 2",
    ]
    streets = street_table(week.project, week)
    assert streets.header[-3:] == ("planned_truck", "planned_day", "per_week")
    assert streets.cells["planned_day"][week.steps[0].street] == (
        "Sunday, shift 1 and Sunday, week C of four, shift 2 and Monday, shift 2"
    )


def test_a_plan_that_leaves_out_everything_is_written(week, tmp_path):
    left_out = LeftOut(points=dict.fromkeys(range(3), "It is too heavy."))
    route = evaluate(week.project, Itinerary(week.depot, [], left_out)).route
    for suffix in ("csv", "xlsx", "gpx", "geojson", "gpkg"):
        export_route(route, tmp_path / f"r.{suffix}")
    assert len(sheets(route, tmp_path / "r.xlsx")["Left out"]) == 3


def test_a_second_reader_finds_a_workbook_s_cells_as_they_were_given(tmp_path):
    cells = [" 007 ", AWKWARD, "two\r\nlines", "</sheetData>", None, "", True, -3, 1e-7]
    table = ExportTable({"value": cells})
    write_sheets(path := tmp_path / "r.xlsx", {"Cells": table})
    with CalamineWorkbook.from_path(path) as book:
        read = book.get_sheet_by_name("Cells").to_python()
    assert read == [["value"], *(["" if cell is None else cell] for cell in cells)]
