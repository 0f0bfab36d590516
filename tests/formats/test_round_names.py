"""The town's own names for its rounds, and each point's change, in the files written."""

import json
from dataclasses import replace

import gpxpy
import pytest

from routeapp.demand.todays_rounds import named_rounds
from routeapp.formats.reading.file_kinds import FileKind
from routeapp.formats.reading.identify import identify
from routeapp.formats.reading.points.conversion import read_points
from routeapp.formats.reading.street_table import read_edits
from routeapp.formats.writing.export import export_route
from routeapp.formats.writing.file_names import round_stems
from routeapp.formats.writing.point_table import export_point_table, point_table
from routeapp.formats.writing.street_table import street_table, write_street_table
from routeapp.planning.today import route_today
from routeapp.project.settings.fleet import Fleet
from routeapp.project.week import RoundKey
from routeapp.route.changes import Change, Changes
from tests.formats.test_exports import rows
from tests.formats.test_office_exports import layer, sheets
from tests.handmade_week import handmade_week
from tests.planning.weeks import bins

LONG = "Северо-западный маршрут через старый город/порт 12"
NAMES = ["7", "Mill Lane 3", LONG]


def named_week():
    columns = {"round": NAMES, "day": ["Mon", "Mon", "Thu"], "start": ["06:00"] * 3}
    project = bins([(50, 5), (150, 5), (250, 5)], columns)
    return route_today(project, named_rounds(project))


@pytest.fixture(scope="module")
def week():
    return named_week()


@pytest.mark.parametrize(
    ("key", "name", "title"),
    [
        (RoundKey(2, name="mill {0}"), "mill {0} (truck 2)", "mill {0} (truck 2)"),
        (RoundKey(2, name="7.1"), "round 7.1 (truck 2)", "Round 7.1 (truck 2)"),
        (RoundKey(2, 2, name="N"), "N (truck 2) on Tuesday", "N (truck 2) on Tuesday"),
        (RoundKey(2, shift=2, name="N"), "N (truck 2), shift 2", "N (truck 2), shift 2"),
    ],
)
def test_the_town_s_name_leads(key, name, title):
    assert (key.name_in(Fleet()), key.in_words(1), key.title_in(Fleet())) == (name, name, title)


def test_files_and_tracks_have_the_name(week, tmp_path):
    assert round_stems(week) == [
        "1 Monday, 7, truck 1",
        "1 Monday, Mill Lane 3, truck 2",
        "2 Thursday, Северо-западный маршрут через ст, truck 1",
    ]
    export_route(week, path := tmp_path / "r.gpx")
    tracks = gpxpy.parse(path.read_text(encoding="utf-8")).tracks
    assert [track.name.partition(" (")[0] for track in tracks] == ["Round 7", *NAMES[1:]]


def test_every_table_and_layer_of_rounds_has_the_name(week, tmp_path):
    book = sheets(week, tmp_path / "r.xlsx")
    export_route(week, tmp_path / "r.gpkg")
    export_route(week, tmp_path / "r.geojson")
    features = json.loads((tmp_path / "r.geojson").read_text(encoding="utf-8"))["features"]
    tables = [
        rows(week, tmp_path / "r.csv"),
        *(book[title] for title in ("Rounds", "Trips", "Directions", "Route", "Points")),
        *(layer(tmp_path / "r.gpkg", name) for name in ("rounds", "points")),
        *(
            [it["properties"] for it in features if it["properties"]["kind"] == kind]
            for kind in ("truck", "point")
        ),
    ]
    for table in tables:
        assert {row["round_name"] for row in table} == set(NAMES)


def test_the_street_table_names_planned_rounds_and_does_not_read_them_back(week, tmp_path):
    assert set(street_table(week.project, week).cells["planned_round"]) == {"", *NAMES}
    write_street_table(week.project, week, path := tmp_path / "streets.csv")
    assert not any(edit.round for edit in read_edits(path, week.project.network).values())


def test_without_names_or_changes_there_are_no_such_columns():
    week = replace(handmade_week(), changes=Changes())
    headers = (*point_table(week).header, *street_table(week.project, week).header)
    assert {"round_name", "change", "round", "planned_round"}.isdisjoint(headers)


@pytest.mark.parametrize("name", ["points.csv", "points.xlsx"])
def test_the_point_table_tells_each_change_and_reads_back_as_a_list(week, tmp_path, name):
    monday = (RoundKey(1, 1),)
    changes = {1: Change(monday, (RoundKey(2, 1),)), 2: Change(monday, (RoundKey(1, 4),))}
    changed = replace(week, changes=Changes(points=changes))
    assert point_table(changed).cells["change"] == ["", "truck", "day"]
    export_point_table(changed, path := tmp_path / name)
    assert identify(path) is FileKind.POINTS
    points, report = read_points(path)
    assert (points.round.tolist(), points.truck.tolist()) == (NAMES, ["1", "2", "1"])
    assert points.filled == {"round", "truck", "day"}
    assert "change" in report.unused
