"""The town's own rounds in lists, zones and the street table."""

import csv
from dataclasses import replace

import pytest
import shapely

from routeapp.demand.todays_rounds import (
    RoundZone,
    named_rounds,
    rounds_in_zones,
    with_days_of_zones,
)
from routeapp.errors import InputError
from routeapp.formats.reading.day_zones import read_day_zones
from routeapp.formats.reading.file_kinds import FileKind
from routeapp.formats.reading.identify import identify
from routeapp.formats.reading.points.adding import add_points
from routeapp.formats.reading.points.conversion import read_points
from routeapp.formats.reading.round_zones import read_round_zones
from routeapp.formats.reading.street_table import read_edits
from routeapp.formats.writing.street_table import street_table, write_street_table
from routeapp.planning.today import route_today
from routeapp.project.calendar.weekdays import Days, parse_days
from routeapp.project.points import edit_point
from routeapp.project.project import StreetEdit
from routeapp.words import code_of
from tests.formats.test_day_zones import write_zones
from tests.planning.weeks import bins, point_round_keys, town


def write_list(path, columns):
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["id", "lat", "lon", *columns])
        for row, cells in enumerate(zip(*columns.values(), strict=True)):
            writer.writerow([f"bin {row}", 45.00051 + row / 1e4, 9.00012, *cells])
    return path


@pytest.fixture
def listed(tmp_path):
    def filled_columns(columns, **overrides):
        points, _ = read_points(write_list(tmp_path / "bins.csv", columns), columns=overrides)
        return {name: getattr(points, name).tolist() for name in points.filled}

    return filled_columns


@pytest.mark.parametrize(
    "header",
    ["round", "Route", "cod_circuito", "Ruta", "Tour-Nr.", "Revier", "Tournée", "Route ID"],
)
def test_the_words_for_a_round(listed, header):
    found = listed({header: ["7.0", " Mill  Lane ", "n/a"], "Start time": ["6:00", "2 pm", ""]})
    assert found == {"round": ["7", "Mill Lane", ""], "start": ["06:00", "14:00", ""]}


TIMES = ["06:00", "14:00"]


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"start": TIMES}, {"earliest"}),
        ({"round": "AB", "start": TIMES}, {"round", "start"}),
        ({"round": "AB", "start": "67"}, {"round", "start"}),
        ({"round": "AB", "start": ["2024-05-01", "2025-01-01"]}, {"round"}),
        ({"round": "AB", "earliest": TIMES}, {"round", "earliest"}),
        ({"round": "AB", "from": TIMES}, {"round", "earliest"}),
        ({"round": "AB", "start": TIMES, "earliest": TIMES}, {"round", "start", "earliest"}),
        ({"round": "AB", "start": TIMES, "end": ["13:00", "21:00"]}, {"round", "start"}),
        (
            {"round": "AA", "start": TIMES, "end": ["07:00", "15:00"]},
            {"round", "earliest", "latest"},
        ),
        ({"route": "12"}, {"round"}),
        ({"vehicle": "12"}, {"truck"}),
        ({"route": "12", "truck": "21"}, {"round", "truck"}),
        ({"route vehicle": "12"}, set()),
        ({"route": ["Monday", "Friday"]}, {"round", "day"}),
        ({"route": ["Monday north", "Friday south"]}, {"round"}),
        ({"route": ["Mill Lane", "High Street"], "number": "12"}, set()),
        ({"tour": range(30)}, set()),
    ],
)
def test_what_a_column_is_taken_for(listed, columns, expected):
    assert set(listed(columns)) == expected


def test_the_start_follows_the_choice_of_a_round(listed):
    assert set(listed({"crew": "AB", "start": TIMES}, round="crew")) == {"round", "start"}
    assert set(listed({"round": "AB", "start": TIMES}, round="")) == {"earliest"}
    assert set(listed({"round": "AB", "start": TIMES}, earliest="start")) == {"round", "earliest"}
    assert listed({"round": "AB", "out": TIMES}, start="out")["start"] == TIMES


def test_the_report_counts_the_rounds(tmp_path):
    _, report = read_points(write_list(tmp_path / "bins.csv", {"round": ["A", "B", "A", ""]}))
    assert {code_of(note): note.arguments for note in report.notes} == {
        "list-rounds-found": {"count": 2},
        "list-rows-without-round": {"rows": 1},
    }


def test_a_list_that_replaces_keeps_choices_by_hand_and_names_those_it_loses(tmp_path):
    project = add_points(town(), write_list(tmp_path / "old.csv", {"round": "ABC"}))
    points = edit_point(edit_point(project.points, 0, day="Friday"), 2, day="Monday")
    lines = []
    newer = add_points(
        replace(project, points=points),
        write_list(tmp_path / "new.csv", {"round": "XY"}),
        on_report=lines.append,
        replacing=True,
    ).points
    assert (newer.round.tolist(), newer.day.tolist()) == (["X", "Y"], ["Friday", ""])
    assert list(map(code_of, lines[-2:])) == ["choices-carried-over", "choices-lost"]


@pytest.fixture
def zoned(tmp_path):
    def read(column=None, **attributes):
        notes = []
        path = write_zones(tmp_path / "zones.geojson", **attributes)
        zones = sorted(read_round_zones(path, column, notes.append), key=lambda it: it.area.bounds)
        return [(zone.name, zone.days, zone.start_s) for zone in zones], list(map(code_of, notes))

    return read


def test_zones_give_names_days_and_starts(zoned):
    zones, _ = zoned(
        name=["Old town", "Docks", "Hill"],
        route=[7, 8, 7],
        day=["Mon, Thu", "Tue", "Mon, Thu"],
        start=["6:00", "14:30", "6:00"],
    )
    assert zones == [("7", parse_days("Mon, Thu"), 21600), ("8", parse_days("Tue"), 52200)]


def test_zones_as_a_brazilian_council_writes_them(zoned):
    zones, _ = zoned(
        BAIRRO=["Centro", "Batel"],
        Setor_2018=["370.0.04", "600.0.02"],
        FREQUENCIA=["3ª e Sáb.", "6ª"],
        X_SEMANA=["2", "1"],
        Horario=["A PARTIR DAS 07:00", "A PARTIR DAS 16:00"],
    )
    assert zones == [
        ("370.0.04", parse_days("Tue, Sat"), 25200),
        ("600.0.02", parse_days("Fri"), 57600),
    ]


def test_what_zones_leave_open_is_told(zoned):
    zones, codes = zoned(
        "Crew",
        crew=["Red", "Blue", "Green", None],
        refuse_day=["Monday"] * 4,
        glass_day=["Friday"] * 4,
        start=["6:00", "dawn", "7:00", "7:00"],
    )
    assert zones == [("Red", Days(), 21600), ("Blue", Days(), None), ("Green", Days(), 25200)]
    assert codes[2:] == ["zones-without-round", "zones-weekdays-not-read", "zones-starts-not-read"]


def test_days_that_cannot_be_read_are_told(zoned):
    zones, codes = zoned(route=["North", "South"], day=["Δευτέρα", "Τρίτη"])
    assert ({days for _, days, _ in zones}, codes[-1]) == ({Days()}, "zones-days-not-read")


@pytest.mark.parametrize(("column", "fault"), [("gang", "no attribute"), ("crew", "nothing in")])
def test_an_attribute_without_names_is_refused(zoned, column, fault):
    with pytest.raises(InputError, match=fault):
        zoned(column, name=["North", "South"], crew=["-", "-"])


def test_times_a_week_are_no_week_of_a_day_zone(tmp_path):
    path = write_zones(tmp_path / "zones.geojson", dia=["2ª", "3ª e 5ª"], x_semana=["1", "2"])
    assert {zone.day for zone in read_day_zones(path)} == {"Monday", "Tuesday, Thursday"}


def test_work_is_due_on_each_day_of_its_zone_unless_it_names_its_own():
    project = bins([(50, 5), (150, 5), (250, 5)], {"day": ["", "", "Tue"]})
    zones = [RoundZone("All", shapely.box(-180, -90, 180, 90), parse_days("Mon, Thu"))]
    project = with_days_of_zones(with_days_of_zones(project, zones), zones)
    assert len(project.day_zones) == 1
    route = route_today(project, rounds_in_zones(project, zones))
    keys = point_round_keys(route)
    assert [sorted(key.day for key in keys[it]) for it in project.points.id] == [
        [1, 4],
        [1, 4],
        [2],
    ]
    assert ({it.round_key.name for it in route.shifts}, route.violations) == ({"All"}, ())


def test_the_street_table_has_rounds_only_once_one_is_named(tmp_path):
    project, path = town(), tmp_path / "streets.csv"
    ids = project.network.streets.ids
    assert "round" not in street_table(project, None).header
    edits = {ids[0]: StreetEdit(round="=Süd, 1"), ids[3]: StreetEdit(round="007")}
    write_street_table(project.with_edits(edits), None, path)
    assert identify(path) is FileKind.STREET_TABLE
    read = project.with_edits(read_edits(path, project.network))
    assert read.edits == edits
    assert [(it.name, it.streets) for it in named_rounds(read)] == [("007", [3]), ("=Süd, 1", [0])]


def test_a_guess_at_the_letters_of_a_street_s_round_is_told(tmp_path):
    network, path, notes = town().network, tmp_path / "streets.csv", []
    path.write_bytes(f"id,round\n{network.streets.ids[0]},Süd\n".encode("cp1252"))
    (edit,) = read_edits(path, network, notes.append).values()
    (note,) = notes
    assert edit.round == "Süd"
    assert "not all UTF-8" in note
