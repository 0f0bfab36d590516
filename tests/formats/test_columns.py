"""The registry of columns, and that every export writes a value in the form that it gives."""

import math

import pytest

from routeapp.formats.writing.columns import COLUMNS, column_of, json_fields
from routeapp.formats.writing.export import export_route
from routeapp.formats.writing.export_table import ExportTable
from routeapp.formats.writing.route_json import route_figures
from tests.formats.test_exports import rows
from tests.formats.test_office_exports import layer, sheets
from tests.handmade_week import handmade_week


def test_a_column_that_is_not_registered_is_an_error():
    with pytest.raises(LookupError, match="'battery_kwh' is not registered"):
        ExportTable({"truck": [1], "battery_kwh": [80.0]})
    with pytest.raises(LookupError, match="'battery_kwh' is not registered"):
        json_fields(battery_kwh=80.0)


def test_columns_of_unequal_length_are_an_error():
    with pytest.raises(ValueError, match="differ in length"):
        ExportTable({"truck": [1], "trip": []})


def test_each_column_is_registered_once_and_named_for_its_unit():
    assert len({column.key or column.name for column in COLUMNS}) == len(COLUMNS)
    units = ("m", "s", "kg", "l", "percent")
    for column in COLUMNS:
        suffix = column.name.rpartition("_")[2]
        if suffix in units or column.unit in units:
            assert (column.kind, column.unit) == ("real", suffix), column.name


@pytest.mark.parametrize(
    ("key", "value", "cell", "in_json"),
    [
        ("load_kg", 1500, 1500.0, 1500.0),
        ("load_kg", 1499.9999999, 1500.0, 1500.0),
        ("load_kg", math.nan, None, None),
        ("waste_kg", 1500, 1500.0, 1500.0),
        ("waste_kg", 1.125, 1.125, 1.125),
        ("truck", 0, None, None),
        ("points", 0, 0, 0),
        ("stops", [3], 3, 3),
        ("stops", [3, 4], "3 and 4", "3 and 4"),
        ("pinned", True, "yes", True),
        ("pinned", False, "", False),
        ("point_ids", ["a", "b"], "a | b", ["a", "b"]),
        ("week", "", "", None),
        ("name", "", "", ""),
    ],
)
def test_a_value_is_written_as_its_column_says(key, value, cell, in_json):
    table = ExportTable({key: [value]})
    assert repr(list(table.rows())) == repr([(cell,)])
    assert repr(list(table.json_rows())) == repr([{column_of(key).name: in_json}])


def test_a_round_s_figures_are_the_same_in_every_table(tmp_path):
    week = handmade_week()
    export_route(week, tmp_path / "r.gpkg")
    tables = [
        sheets(week, tmp_path / "r.xlsx")["Rounds"],
        layer(tmp_path / "r.gpkg", "rounds"),
    ]
    last_step = rows(week, tmp_path / "r.csv")[-1]
    for key in ("length_m", "duration_s", "fuel_l", "cost"):
        assert {table[-1][key] for table in tables} == {float(last_step[f"total_{key}"])}, key


def test_figures_for_programs_keep_every_digit():
    week = handmade_week()
    figures = route_figures(week)
    assert (figures["length_m"], figures["cost"]) == (week.length_m, week.cost)
    assert figures["trucks"][0]["trips"][0]["load_kg"] == week.trips[0].load_kg


def test_a_stop_names_its_streets_alike_in_the_csv_and_the_workbook(route, tmp_path):
    book = sheets(route, tmp_path / "r.xlsx")
    for table in (book["Stops"], book["Route"]):
        for row in (row for row in table if row["collected_ids"]):
            assert len(row["collected_streets"].split(" | ")) == len(row["collected_ids"].split())
