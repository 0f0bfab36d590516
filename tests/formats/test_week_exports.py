"""A week in every file that is written."""

import csv
import json
from dataclasses import replace
from pathlib import Path

import gpxpy
import pytest
import shapely

from routeapp.demand.assignments import lock
from routeapp.errors import InputError
from routeapp.formats.project_file import load_project, save_project
from routeapp.formats.reading.street_table import read_edits
from routeapp.formats.writing.export import export_route
from routeapp.formats.writing.route_json import route_figures
from routeapp.formats.writing.street_table import write_street_table
from routeapp.project.project import StreetEdit
from routeapp.project.week import DayZone, TipTerms
from routeapp.route.kept_rounds import kept_round
from tests.formats.test_exports import rows
from tests.formats.test_project_file import edited
from tests.handmade_week import AWKWARD, clock, elapsed_s, handmade_week, plain_fleet

NAMES = [
    "Truck 1 on Monday (paper)",
    "Truck 1 on Tuesday, week B (glass)",
    "Truck 3 on Tuesday (paper)",
]


def test_json_gives_each_round_its_round_key_and_times():
    route = handmade_week()
    figures = json.loads(json.dumps(route_figures(route)))
    first, second, _ = figures["trucks"]
    assert list(first)[:5] == ["duration_s", "length_m", "cost", "fuel_l", "trips"]
    round_key = [second[key] for key in ("truck", "day", "week", "type", "fraction", "wait_s")]
    assert round_key == [1, 2, "B", AWKWARD, "glass", 600]
    break_end = clock(elapsed_s(route, 3))
    times = [first[key] for key in ("start", "break_end", "end")]
    assert times == ["06:30", break_end, clock(first["duration_s"])]
    assert second["break_start"] is None
    assert (figures["truck_count"], figures["least_trucks"]) == (2, 2)
    assert figures["territories_price"] == pytest.approx(0.04)
    assert figures["changed"] == {
        "streets": 3,
        "points": 0,
        "day": None,
        "week": None,
        "truck": None,
    }


def test_json_has_nulls_without_a_clock():
    last = route_figures(plain_fleet())["trucks"][-1]
    values = [last[key] for key in ("truck", "day", "type", "fraction", "start", "end")]
    assert values == [3, 1, None, None, None, None]


def test_the_route_s_table_gains_its_columns_at_the_end(tmp_path):
    route = handmade_week()
    table = rows(route, tmp_path / "r.csv")
    assert list(table[0])[-7:] == ["tipped_kg", "day", "time", "week", "fraction", "type", "pause"]
    round_keys = dict.fromkeys((row["truck"], row["day"], row["week"]) for row in table)
    assert list(round_keys) == [("1", "1", ""), ("1", "2", "B"), ("3", "2", "")]
    assert table[0]["type"] == f"'{AWKWARD}"
    monday = [row for row in table if row["day"] == "1"]
    ends = [clock(float(row["total_duration_s"])) for row in monday]
    assert [row["time"] for row in monday] == ["06:30", *ends[:-1]]
    (paused,) = (row for row in monday if row["pause"])
    assert paused["pause"] == f"break at {clock(elapsed_s(route, 3) - 1800)} for 30 min"
    assert float(paused["duration_s"]) > 1800
    assert rows(plain_fleet(), tmp_path / "r.csv")[0]["time"] == "0:00"


def test_gpx_tracks_are_named_by_round_key(tmp_path):
    route = handmade_week()
    export_route(route, tmp_path / "r.gpx")
    tracks = gpxpy.parse((tmp_path / "r.gpx").read_text(encoding="utf-8")).tracks
    ends = (clock(shift.duration_s) for shift in route.shifts)
    assert [track.name for track in tracks] == [f"{name}, 06:30–{next(ends)}" for name in NAMES]
    assert tracks[0].description.startswith(AWKWARD)
    assert "break" in tracks[0].description


def test_geojson_has_each_round_and_its_territory(tmp_path):
    route = handmade_week()
    export_route(route, tmp_path / "r.geojson")
    features = json.loads((tmp_path / "r.geojson").read_text(encoding="utf-8"))["features"]
    for kind in ("truck", "territory"):
        found = [feature for feature in features if feature["properties"]["kind"] == kind]
        assert [feature["properties"]["name"] for feature in found] == NAMES
        assert [feature["properties"]["truck"] for feature in found] == [1, 1, 3]
    glass, part = shapely.geometry.shape(found[1]["geometry"]), route.by_truck[1]
    assert glass.is_valid
    for step in (step for step in part.steps if step.kerbside):
        middle = step.move.start._replace(offset_m=(step.from_m + step.to_m) / 2)
        at = route.project.network.locate(middle)
        assert shapely.contains_xy(glass, at.lon, at.lat)


def test_the_street_table_says_who_collects_and_fixes_nothing(tmp_path):
    route = handmade_week()
    write_street_table(route.project, route, path := tmp_path / "streets.csv")
    with path.open(encoding="utf-8-sig", newline="") as file:
        table = list(csv.DictReader(file))
    row = table[next(step.street for step in route.by_truck[2].steps if step.kerbside)]
    assert (row["planned_truck"], row["planned_day"]) == ("3", "Tuesday (paper)")
    assert set(read_edits(path, route.project.network).values()) == {StreetEdit()}


@pytest.fixture
def stored_week(tmp_path):
    route = handmade_week()
    project, tip = route.project, route.project.depot
    fleet = replace(project.settings.fleet, break_window="09:00-11:00", keep_rounds=False)
    project = replace(
        lock(project, kept_round(route.by_truck[1])),
        settings=replace(project.settings, fleet=replace(fleet, compactness=0.3)),
        edits={project.network.streets.ids[0]: StreetEdit(day="Tue", truck=3, hours="not 8-9")},
        day_zones=(DayZone(AWKWARD, shapely.box(9, 45, 9.1 / 3 + 6, 45.1), "Mon, week A"),),
        tips=(tip,),
        tip_terms=(TipTerms(tip, "Mo-Fr 6-16", ("paper", "glass")),),
    )
    save_project(project, route := replace(route, project=project), tmp_path / "week.routeapp")
    return route, tmp_path / "week.routeapp"


def test_a_stored_week_comes_back_whole(stored_week):
    route, path = stored_week
    project, again = load_project(path)
    assert replace(project, network=route.project.network) == route.project
    for name in ("shifts", "steps", "least_trucks", "cost_without_territories", "changed"):
        assert getattr(again, name) == getattr(route, name)
    assert project.locks[0].round_key.in_words(3) == "truck 1 on Tuesday, week B (glass)"


@pytest.mark.parametrize(
    ("keys", "value"),
    [
        ("route shifts 0 pauses 0 1", 10**6),
        ("route shifts 0 pauses 0 1", -1),
        ("route shifts 0 pauses 0 2", -5),
        ("route shifts 0 posting 0", 0),
        ("route shifts 0 posting 1", 8),
        ("locks 0 posting 2", "C"),
        ("locks 0 marks 0 0", "dance"),
        ("day_zones 0 area", "POINT (9 45)"),
        ("day_zones 0 area", "POLYGON (("),
        ("day_zones 0 day", "Someday"),
        ("tip_terms 0 hours", "always"),
        ("settings fleet start", "25:00"),
        ("settings fleet types 0 count", 0),
    ],
)
def test_a_damaged_week_is_refused_unless_only_its_route_is_damaged(stored_week, keys, value):
    *leading, last = (int(key) if key.isdigit() else key for key in keys.split())

    def damage(document):
        for key in leading:
            document = document[key]
        document[last] = value

    damaged = edited(stored_week[1], "project.json", damage)
    if leading[0] != "route":
        with pytest.raises(InputError):
            load_project(damaged)
        return
    with pytest.warns(UserWarning, match="route"):
        project, route = load_project(damaged)
    assert route is None
    assert len(project.locks) == 1


def test_a_file_of_version_1_has_no_territories_and_one_day():
    fleet = load_project(Path(__file__).with_name("version-1.routeapp"))[0].settings.fleet
    assert (fleet.compactness, fleet.days, fleet.types) == (0, 1, ())
