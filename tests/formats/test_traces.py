"""Reading GPS traces, and keeping them in a project."""

import datetime
import json
import random
import zipfile
from dataclasses import replace

import numpy as np
import openpyxl
import pyproj
import pytest

from routeapp.errors import InputError
from routeapp.formats.project_file import load_project, save_project
from routeapp.formats.reading.file_kinds import FileKind
from routeapp.formats.reading.identify import identify
from routeapp.formats.reading.traces.options import TraceOptions
from routeapp.formats.reading.traces.reading import read_traces
from routeapp.project.project import Project
from routeapp.project.traces import Fixes
from routeapp.words import paragraph
from tests.maps import grid
from tests.words.messages import arguments_of

JUNE_13 = datetime.date(2024, 6, 13)
LATS = [45.0, 45.001, 45.002, 45.003]


@pytest.fixture
def read(tmp_path):
    def read_text(text, name="trace.csv", network=None, **options):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return read_traces([tmp_path / name], network, TraceOptions(**options))

    return read_text


def table(times, header="time", lon=9.0):
    rows = (f'"{time}",{45 + row / 1000:.3f},{lon + 0.0001}' for row, time in enumerate(times))
    return "\n".join([f"{header},lat,lon", *rows])


@pytest.mark.parametrize(
    ("spelling", "clock"),
    [
        ("2024-06-13 15:04:{}", "15:04"),
        ("2024-06-13T15:04:{}.000Z", "15:04 UTC"),
        ("2024-06-13T15:04:{}+02:00", "15:04"),
        ("2024-06-13 15:04:{} -0500", "15:04"),
        ("2024/6/13 15:04:{} UTC", "15:04 UTC"),
        ("13.06.2024 15:04:{}", "15:04"),
        ("13.6.24 15.04.{}", "15:04"),
        ("13/06/2024 15:04:{}", "15:04"),
        ("6/13/2024 3:04:{} PM", "15:04"),
        ("6/13/24, 12:04:{} a.m.", "00:04"),
        ("13-Jun-24 15:04:{}", "15:04"),
        ("Jun 13, 2024 3:04:{}pm", "15:04"),
        ("Thu Jun 13 15:04:{} 2024", "15:04"),
        ("13 juin 2024 15h04:{}", "15:04"),
        ("202406131504{}", "15:04"),
        ("20240613T1504{}Z", "15:04 UTC"),
        ("17182910{}", "15:03 UTC"),
        ("17182910{}000", "15:03 UTC"),
    ],
)
def test_the_usual_spellings_of_a_time(read, spelling, clock):
    (trace,) = read(table(spelling.format(second) for second in (10, 20, 35))).traces
    assert (trace.date, trace.clock(trace.time_s[0])) == (JUNE_13, clock)
    assert np.diff(trace.time_s).tolist() == [10, 15]


def test_a_spreadsheets_days_and_a_workbook(read, tmp_path):
    (trace,) = read(table([45456.25, 45456.2501157407])).traces
    assert (trace.date, trace.clock(trace.time_s[0])) == (JUNE_13, "06:00")
    book = openpyxl.Workbook()
    book.active.append(["Datum", "Uhrzeit", "Breite", "Länge"])
    for minute, lat in enumerate(LATS):
        book.active.append([datetime.datetime(2024, 6, 13), datetime.time(6, minute), lat, 9.0001])
    book.save(tmp_path / "a.xlsx")
    (trace,) = read_traces([tmp_path / "a.xlsx"]).traces
    assert (trace.date, np.diff(trace.time_s).tolist()) == (JUNE_13, [60] * 3)
    assert identify(tmp_path / "a.xlsx") is FileKind.TRACES


def test_a_date_that_can_be_read_in_two_ways_is_not_guessed(read):
    text = table(["03/06/2024 07:00", "03/06/2024 07:01"])
    with pytest.raises(InputError, match=r"row 2: the date '03/06/2024 07:00'.*--trace-dates"):
        read(text)
    assert read(text, date_order="month-first").traces[0].date == datetime.date(2024, 3, 6)


def test_consecutive_days_settle_the_order_and_that_is_said(read):
    traces, report = read(table(f"0{d}/06/2024 07:0{m}" for d in (3, 4) for m in (0, 1, 2)))
    assert [trace.date.isoformat() for trace in traces] == ["2024-06-03", "2024-06-04"]
    assert "dates-read-day-first" in [line.code for line in report]


def test_times_that_cannot_be_read_are_named(read):
    with pytest.raises(InputError, match="row 2: time is 'soon', which is no time"):
        read(table(["soon", "later"]))


@pytest.mark.parametrize("order", ["shuffled", "backward"])
def test_several_vehicles_and_days_in_any_order(read, order):
    rows = [
        f"{vehicle};{day}.06.2024;7:0{minute};{lat};9,0001".replace("45.", "45,")
        for day in (13, 14)
        for minute, lat in enumerate(LATS)
        for vehicle in ("Müll 2", "Müll 1")
    ]
    random.Random(0).shuffle(rows) if order == "shuffled" else rows.reverse()
    traces, report = read("\n".join(["Kennzeichen;Datum;Zeit;Breite;Länge", *rows]))
    assert [(t.vehicle[-1], t.date.day) for t in traces] == [
        ("1", 13),
        ("2", 13),
        ("1", 14),
        ("2", 14),
    ]
    assert all(trace.lat.tolist() == LATS for trace in traces)
    assert report[0] == "trace.csv: 16 fixes in 4 traces, of 2 vehicles on 2 days."


def test_fixes_that_share_a_time_are_put_in_order_by_their_places(read):
    rows = [f"2024-06-13 07:0{row // 3},{45 + row / 1000:.3f},9.0001" for row in range(12)]
    random.Random(1).shuffle(rows)
    (trace,) = read("\n".join(["time,lat,lon", *rows])).traces
    assert (np.diff(trace.lat) > 0).all()


def test_a_missing_time_lies_between_its_neighbours_and_every_lost_row_is_counted(read):
    text = table(["2024-06-13 07:00:00", "", "2024-06-13 07:00:20"])
    text += "\n2024-06-13 07:00:20,45.002,9.0001\n2024-06-13 07:00:30,0,0"
    (trace,), report = read(text)
    assert np.diff(trace.time_s).tolist() == [10, 10]
    assert [(line.code, line.arguments) for line in report[-2:]] == [
        ("fixes-without-locations", {"rows": 1, "first": 6}),
        ("fixes-repeated", {"rows": 1, "first": 5}),
    ]


def test_a_night_shift_stays_whole(read):
    start = datetime.datetime(2024, 6, 13, 22)
    hours = (0, 1, 2, 3, 4, 24, 25, 26, 27)
    traces, _ = read(table(start + datetime.timedelta(hours=hour) for hour in hours))
    assert [(trace.date.day, len(trace)) for trace in traces] == [(13, 5), (14, 4)]


def test_a_morning_in_australia_has_its_own_date(read):
    (trace,) = read(table(["2024-06-12T20:00:00Z", "2024-06-12T20:01:00Z"], lon=151)).traces
    assert trace.date == JUNE_13


def test_projected_coordinates_need_their_system(read):
    x, y = pyproj.Transformer.from_crs(4326, 25832, always_xy=True).transform([9.1] * 4, LATS)
    text = "\n".join(["x,y", *(f"{a:.2f},{b:.2f}" for a, b in zip(x, y, strict=True))])
    with pytest.raises(InputError, match="--trace-crs EPSG"):
        read(text)
    (trace,) = read(text, crs="25832").traces
    assert (trace.lat.tolist(), trace.has_times) == (pytest.approx(LATS), False)


def test_swapped_coordinates_and_the_users_own_columns(read):
    text = "a,lon,lat\n" + "\n".join(f"{a},{lat},9.0001" for lat in LATS for a in "pq")
    traces, _ = read(text, network=grid(2, 2).network(), columns={"vehicle": "A"})
    assert [(trace.vehicle, trace.lat.tolist()) for trace in traces] == [("p", LATS), ("q", LATS)]


def test_a_row_may_be_a_whole_line(read):
    text = 'trip,start time,path\n7,1718291000,"[[9.1,45.1],[9.2,45.2]]"\n8,1718291000,[]\n'
    text += '9,1718291000,"LINESTRING (9 45, 9 46, 9 47)"'
    traces, report = read(text, interval_s=15)
    assert [(trace.trip, trace.lat.tolist()) for trace in traces] == [
        ("7", [45.1, 45.2]),
        ("9", [45, 46, 47]),
    ]
    assert (traces[1].time_s - 1718291000).tolist() == [0, 15, 30]
    assert arguments_of(paragraph(report), "fixes-empty-lines") == {"rows": 1, "first": 3}
    with pytest.raises(InputError, match="row 2: path starts"):
        read(text.replace("45.2]]", "45.2]"))


def test_the_lines_of_a_gis(read):
    line = {"type": "LineString", "coordinates": [[9.0, lat] for lat in LATS]}
    feature = {"type": "Feature", "properties": {"truck": "7"}, "geometry": line}
    text = json.dumps({"type": "FeatureCollection", "features": [feature]})
    (trace,) = read(text, "a.geojson").traces
    assert (trace.vehicle, trace.lat.tolist()) == ("7", LATS)


def gpx(*tracks):
    """Each track is its name and its segments, which are lists of minutes or of None."""

    def point(minute):
        time = "" if minute is None else f"<time>2024-06-13T07:{minute:02}:00Z</time>"
        return f'<trkpt lat="{45 + (minute or 0) / 1000}" lon="9">{time}</trkpt>'

    body = "".join(
        f"<trk><name>{name}</name>"
        + "".join(f"<trkseg>{''.join(map(point, part))}</trkseg>" for part in segments)
        + "</trk>"
        for name, *segments in tracks
    )
    return f'<gpx xmlns="http://www.topografix.com/GPX/1/1">{body}</gpx>'


def test_gpx_tracks_are_vehicles_unless_one_follows_from_the_other(read):
    traces, _ = read(gpx(("A", [0, 1]), ("B", [0, 1, 2]), ("Log 3", [9, 10])), "a.gpx")
    assert [(trace.vehicle, len(trace)) for trace in traces] == [("A", 2), ("B", 5)]


def test_the_legs_of_an_exported_track_are_one_trace_and_a_segment_may_follow_a_gap(read):
    two = [None, None]
    (trace,) = read(gpx(("Leg 1 of 2", two), ("Leg 2 of 2", two)), "a.gpx").traces
    assert trace.resumes.tolist() == [False, False, True, False]


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.gpx", gpx(), "has no track"),
        ("a.gpx", gpx(("A", [0, 1]))[:-20], "is damaged"),
        ("a.gpx", '<!DOCTYPE gpx [<!ENTITY a "b">]>' + gpx(("A", [0, 1])), "is damaged"),
        ("a.csv", "%PDF-1.7", "holds no GPS traces"),
        ("a.csv", "time,lat,lon", "only one row"),
        ("a.csv", "time,speed\n07:00,3\n07:01,4", "no columns of coordinates"),
        ("a.csv", "time,lat,lon\n07:00,45.1,9.1", "no two fixes"),
    ],
)
def test_bad_files_are_refused_with_their_cause(read, name, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, name)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (table(["07:00:00", "07:00:10", "07:00:20"]), True),
        (gpx(("A", [None, None])), True),
        ('<gpx><wpt lat="45" lon="9"/></gpx>', False),
        ("lat,lon\n45.001,9.001\n45.002,9.001", False),
        (table(["2024-06-13 07:00", "2024-06-14 08:00", "2024-06-15 09:00"], "updated"), False),
        (table(["07:00", "08:00", "09:00"], "earliest"), False),
        ("time,lat,lon,volume_l\n07:00,45.001,9.001,120\n07:10,45.002,9.001,240", False),
    ],
)
def test_a_dropped_list_of_points_is_no_trace(tmp_path, text, expected):
    (tmp_path / "a.csv").write_text(text, encoding="utf-8")
    assert (identify(tmp_path / "a.csv") is FileKind.TRACES) == expected


def test_a_project_stores_traces_only_if_it_holds_some(read, tmp_path):
    traces, _ = read(gpx(("A", [0, 1]), ("B", [0, 1, 2])), "a.gpx")
    project, path = Project(grid(2, 2).network()), tmp_path / "a.routeapp"
    save_project(project, None, path)
    assert not [name for name in zipfile.ZipFile(path).namelist() if "trace" in name]
    save_project(replace(project, traces=Fixes.of_traces(traces)), None, path)
    stored = load_project(path)[0].traces
    assert stored == Fixes.of_traces(traces)
    assert [trace.name for trace in stored.traces()] == ["A, Thu 13 Jun 2024", "B, Thu 13 Jun 2024"]


def test_the_real_files(data):
    options = TraceOptions(crs="EPSG:2272")
    (truck,) = read_traces([data / "traces/philadelphia-refuse-truck.csv"], None, options).traces
    assert (truck.name, truck.clock(truck.time_s[0])) == (
        "1HTWGAAT96J346882, Fri 1 Jun 2018",
        "06:22",
    )
    assert (truck.lat.mean(), truck.lon.mean()) == pytest.approx((39.95, -75.18), abs=0.05)
    taxis = read_traces([data / "traces/porto-taxi-1000.csv"]).traces
    first = next(trace for trace in taxis if trace.trip == "1372636858620000589")
    assert (len(first), first.lat[0], first.date.isoformat()) == (23, 41.141412, "2013-07-01")


def test_projected_fixes_are_told_the_option_for_traces(read):
    with pytest.raises(InputError, match="as in --trace-crs EPSG"):
        read("x,y\n500000,4983000\n500010,4983010")
