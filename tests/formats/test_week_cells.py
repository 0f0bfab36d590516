"""Days, frequencies, hours and trucks in lists of points and in the street table."""

import datetime

import openpyxl
import pytest

from routeapp.driving.model import model_of
from routeapp.errors import InputError
from routeapp.formats.reading.points.conversion import read_points
from routeapp.formats.reading.street_table import read_edits
from routeapp.formats.tables.week_cells import read_time, read_times_a_week
from routeapp.formats.writing.street_table import write_street_table
from routeapp.project.calendar.frequencies import DAILY
from routeapp.project.calendar.weekdays import parse_days
from routeapp.project.project import StreetEdit
from routeapp.project.settings.fraction import fraction_key
from tests.planning.weeks import bins


@pytest.mark.parametrize(
    "cell",
    [
        *("7:30", "7.30", "7:30:00 AM", "07:29:59.999", "0.3125", "0,3125", "45000.3125"),
        *("1899-12-30 07:30:00", "2024-03-05T07:30:00", "30/12/1899 7:30 AM"),
    ],
)
def test_times_as_spreadsheets_give_them(cell):
    assert read_time(cell) == "07:30"


@pytest.mark.parametrize("cell", ["2", "2.0", "2x", "2 x per week", "Twice a week", "2/week"])
def test_frequencies(cell):
    assert read_times_a_week(cell) == "2"


@pytest.mark.parametrize("cell", ["0", "14", "0.5", "2 weeks", "1x month", "fortnightly"])
def test_what_is_not_so_many_a_week_is_not_taken_for_it(cell):
    with pytest.raises(InputError, match="collections a week"):
        read_times_a_week(cell)


def test_planning_reads_points_that_were_made_in_python_as_a_list_is_read():
    columns = {"per_week": ["twice a week", "3 weeks"], "truck": ["#2", "0"]}
    model = model_of(bins([(50, 5), (150, 5)], columns, days=5))
    assert [(own.times, own.truck) for own in model.schedules.of_point] == [(2, 2), (1, None)]
    assert len(list(model.schedules.notices())) == 2


def test_what_cannot_be_read_is_reported_by_row_and_passed_over(tmp_path):
    (path := tmp_path / "bins.csv").write_text(
        "lat,lon,Weekday,Frequency,From,Until,Vehicle no\n"
        '45,9,"Mon, Thu",2x,7.30,-,2\n'
        "45,9,Someday,seldom,0.30,late,AB-123\n"
        "45,9,n/a,,,9:00,3\n"
        "45,9,,,,10:00,\n"
    )
    points, report = read_points(path)
    assert points.day.tolist() == ["Mon, Thu", "", "", ""]
    assert points.per_week.tolist() == ["2", "", "", ""]
    assert points.earliest.tolist() == ["07:30", "00:30", "", ""]
    assert points.latest.tolist() == ["", "", "09:00", "10:00"]
    assert points.truck.tolist() == ["2", "", "3", ""]
    ((row, text),) = report.bad_values
    assert row == 3
    for fault in ("Weekday, 'Someday'", "Frequency, 'seldom'", "Until, 'late'", "no, 'AB-123'"):
        assert fault in text


def test_a_fraction_is_one_however_it_is_typed():
    assert (
        len(set(map(fraction_key, ["Dry waste", "DRY_WASTE", "dry  waste.", "ｄｒｙ waste"]))) == 1
    )


def test_number_plates_are_no_trucks_numbers(tmp_path):
    (path := tmp_path / "bins.csv").write_text("lat,lon,vehicle\n45,9,AB-123\n")
    assert read_points(path)[1].unused == ("vehicle",)


def test_a_workbook_s_own_times(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["lat", "lon", "earliest", "latest"])
    book.active.append([45, 9, datetime.time(7, 30), datetime.timedelta(days=1)])
    book.active.append([45, 9, 0.25, datetime.datetime(2024, 3, 5, 14, 15)])
    book.save(tmp_path / "bins.xlsx")
    points, _ = read_points(tmp_path / "bins.xlsx")
    assert [*points.earliest, *points.latest] == ["07:30", "06:00", "24:00", "14:15"]


def test_madrid_s_mobile_points_have_their_days_and_hours(data):
    points, report = read_points(data / "points" / "madrid-mobile-points.csv")
    assert report.bad_values == ()
    assert {day for text in points.day for day in parse_days(text).weekdays} == {1, 2, 3, 4, 5, 6}
    assert all(points.day)
    assert all((points.earliest >= "07:00") & (points.earliest < points.latest))


def test_the_street_table_takes_days_trucks_and_hours_out_and_back(route, tmp_path):
    street_id = route.project.network.streets.ids[0]
    edit = StreetEdit(day="Friday, week B", truck=2, hours="Mo-Fr 7-16; Sa 7-12")
    project = route.project.with_edits({street_id: edit})
    write_street_table(project, None, path := tmp_path / "streets.csv")
    assert read_edits(path, project.network)[street_id] == edit
    for column, cell in (("day", "Fryday"), ("truck", "1.5"), ("hours", "9-5")):
        path.write_text(f"id,{column}\n{street_id},{cell}\n")
        with pytest.raises(InputError, match=f"streets.csv, row 2: '{cell}'"):
            read_edits(path, project.network)


def listed(tmp_path, headers, *rows):
    """Read a list with these further columns, all of whose points lie at one place."""
    lines = [f"lat,lon,{headers}", *(f"45,9,{row}" for row in rows)]
    (path := tmp_path / "bins.csv").write_text("\n".join(lines), encoding="utf-8")
    return read_points(path)


def test_a_list_s_frequencies_reach_the_schedules(tmp_path):
    cells = ["weekly", "fortnightly", "monthly", "14-täglich", "0.5", "daily", "2x"]
    points, report = listed(tmp_path, "frequency", *cells)
    assert report.bad_values == ()
    project = bins([(50, 5)] * len(cells), {"per_week": points.per_week}, days=5)
    frequencies = [
        (schedule.times, schedule.every_weeks) for schedule in model_of(project).schedules.of_point
    ]
    assert frequencies == [(1, 1), (1, 2), (1, 4), (1, 2), (1, 2), (5, 1), (2, 1)]


@pytest.mark.parametrize(
    ("header", "cells", "weeks"),
    [
        ("week", ["A", "b", "Week D", "weekly", "-"], ["A", "B", "D", "", ""]),
        ("Woche", ["1", "2.0"], ["A", "B"]),
        ("recycling_week", ["Week A", "Week B"], ["A", "B"]),
    ],
)
def test_a_column_of_weeks(tmp_path, header, cells, weeks):
    points, report = listed(tmp_path, header, *cells)
    assert (points.week.tolist(), report.bad_values) == (weeks, ())


@pytest.mark.parametrize(
    ("header", "cells"),
    [("week", ["2", "3", "17"]), ("lifts each week", ["1", "2"]), ("hours", ["2", "0.5"])],
)
def test_other_numbers_are_neither_weeks_nor_hours(tmp_path, header, cells):
    assert listed(tmp_path, header, *cells)[1].unused == (header,)


def test_a_bad_week_or_bad_hours_are_reported(tmp_path):
    points, report = listed(tmp_path, "week,hours", 'A,"6-8, 18-21"', "F,9-5")
    assert (points.week.tolist(), points.hours.tolist()) == (["A", ""], ["6-8, 18-21", ""])
    ((row, text),) = report.bad_values
    faults = [fault.arguments for fault in text.arguments["faults"].items]
    assert row == 3
    assert [(fault["header"], fault["fault"].arguments["text"]) for fault in faults] == [
        ("week", "F"),
        ("hours", "9-5"),
    ]


@pytest.mark.parametrize(
    "headers",
    [
        "TimeWindowStart1,TimeWindowEnd1,TimeWindowStart2,TimeWindowEnd2",
        "TIMEWINDOWSTART1,TIMEWINDOWEND1,TIMEWINDOWSTART2,TIMEWINDOWEND2",
        "tw1_from,tw1_to,tw2_from,tw2_to",
        "From,Until,From 2,Until 2",
        "von,bis,von,bis",
    ],
)
def test_numbered_windows_become_hours(tmp_path, headers):
    rows = "5:00,6:30,9:00,11:00", ",,22:00,2:00", ",8:00,18:00,", ",,,"
    points, report = listed(tmp_path, headers, *rows)
    hours = ["05:00-06:30; 09:00-11:00", "22:00-02:00", "00:00-08:00; 18:00-24:00", ""]
    assert points.hours.tolist() == hours
    assert (points.filled, report.unused, report.bad_values) == ({"hours"}, (), ())
    assert "list-further-windows" in [note.code for note in report.notes]


def test_windows_are_paired_by_their_numbers(tmp_path):
    points, _ = listed(tmp_path, "End2,Start1,Start2,End1", "11:00,5:00,9:00,6:30")
    assert points.hours.tolist() == ["05:00-06:30; 09:00-11:00"]


def test_a_window_that_cannot_be_used_leaves_the_others(tmp_path):
    rows = "6:00,7:00,9:00,5:00", "6:00,7:00,0:00,0:00"
    points, report = listed(tmp_path, "from 1,until 1,from 2,until 2", *rows)
    assert (points.hours.tolist(), len(report.bad_values)) == (["06:00-07:00"] * 2, 2)
    points, report = listed(tmp_path, "window 1,window 2", "6-7,9-10", "not 6-7,9-10")
    assert points.hours.tolist() == ["6-7; 9-10", "not 6-7"]
    assert [row for row, _ in report.bad_values] == [3]


def test_the_street_table_takes_collections_a_week_out_and_back(route, tmp_path):
    first, second, *_ = route.project.network.streets.ids
    edits = {first: StreetEdit(per_week=DAILY), second: StreetEdit(per_week=2)}
    project = route.project.with_edits(edits)
    write_street_table(project, None, path := tmp_path / "streets.csv")
    assert ",daily" in path.read_text(encoding="utf-8")
    assert edits.items() <= read_edits(path, project.network).items()
    path.write_text(f"id,Per week\n{first},fortnightly\n")
    with pytest.raises(InputError, match="row 2: 'fortnightly' is not a number of collections"):
        read_edits(path, project.network)
