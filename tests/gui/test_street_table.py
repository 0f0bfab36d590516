import csv

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from routeapp.gui.streets.commands import edit_directions, edit_streets
from routeapp.gui.tables.layout import reason_ranks
from routeapp.words import Message
from routeapp.words.language import PSEUDO, speaking
from tests.gui.user import LEFT, PLAIN, SHIFT


@pytest.fixture
def table(planned):
    planned.press("Ctrl+Shift+T")
    planned.settle()
    return planned.window.drawer.streets


def texts(table, code):
    column = table.column_number(code)
    return [table.model.index(row, column).data() for row in range(table.model.rowCount())]


def selected(table):
    return {int(table.model.order[i.row()]) for i in table.view.selectionModel().selectedRows()}


def sort_by(table, code):
    header = table.view.horizontalHeader()
    at = QPoint(header.sectionViewportPosition(table.column_number(code)) + 20, 8)
    QTest.mouseClick(header.viewport(), LEFT, PLAIN, at)


def test_the_table_and_the_map_share_one_selection(planned, table):
    planned.click_map("b2 c2")
    assert selected(table) == {planned.street("b2 c2")}
    planned.click_row(table.view, 0)
    planned.click_row(table.view, 1, SHIFT)
    assert planned.document.selection == {planned.street("a1 a2"), planned.street("a2 a3")}


def test_sorting_is_by_number_and_keeps_the_selection(planned, table):
    planned.click_map("b2 c2")
    planned.type(planned.sidebar.street.factor, "12")
    planned.settle()
    sort_by(table, "forward_cost")
    assert texts(table, "forward_cost")[-3:] == ["100 m", "1.2 km", "–"]
    sort_by(table, "forward_cost")
    assert (texts(table, "forward_cost")[0], texts(table, "edits")[0]) == ("1.2 km", "12 ×")
    assert selected(table) == planned.document.selection == {planned.street("b2 c2")}


def test_filters_list_the_streets_with_a_reason(planned, table):
    planned.choose(table.filter, "Not open to the truck")
    assert (texts(table, "street"), texts(table, "note")) == (
        ["The Yard"],
        ["Service roads are switched off"],
    )
    planned.choose(table.filter, "Out of reach")
    assert texts(table, "street") == ["Island Road"]


def test_a_street_s_edits_are_told_once_where_both_directions_come_to_the_same(planned, table):
    streets = frozenset({planned.street("b2 c2")})
    planned.choose(table.filter, "Edited")
    planned.document.do(edit_directions("", streets, ("forward",), factor=3, fixed_cost_m=40))
    planned.document.do(edit_streets("", streets, collect="none", per_week=3, waste_kg=20))
    planned.settle()
    assert texts(table, "edits") == [
        "A → B: fixed at 40 m, not collected, 3× a week, 20 kg of waste"
    ]
    planned.document.do(edit_directions("", streets, ("backward",), fixed_cost_m=40))
    planned.settle()
    assert texts(table, "edits")[0].startswith("Fixed at 40 m, not collected")
    assert table.count.text() == "1 street"


def test_reasons_rank_by_their_codes_in_every_language():
    def ranks():
        reasons = [Message("point-origin-map"), "", Message("point-origin-by-hand"), "stored"]
        return reason_ranks([*reasons, reasons[0]]).tolist()

    assert ranks() == [4, 0, 3, 2, 4]
    with speaking(PSEUDO):
        assert ranks() == [4, 0, 3, 2, 4]


def exported_with_factor(user, pick, path, street_id, factor):
    pick(path)
    user.menu("File", "Export the street table")
    user.settle()
    with path.open(encoding="utf-8-sig", newline="") as file:
        header, *rows = csv.reader(file)
    column = next(place for place, title in enumerate(header) if "factor" in title)
    number, row = next((n, row) for n, row in enumerate(rows, 2) if street_id in row)
    row[column] = factor
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([header, *rows])
    return number


def test_the_table_comes_back_from_a_spreadsheet_as_one_undo(planned, pick, tmp_path):
    street = planned.document.project.network.streets[planned.street("b2 c2")]
    exported_with_factor(planned, pick, tmp_path / "streets.csv", street.id, "4")
    planned.menu("File", "Import street edits")
    planned.settle()
    assert planned.edit_of("b2 c2").forward.factor == 4
    assert planned.message == "streets.csv changed 1 street."
    planned.press("Ctrl+Z")
    assert not planned.document.project.edits


def test_a_bad_row_is_named_and_nothing_is_applied(planned, pick, tmp_path):
    street = planned.document.project.network.streets[3]
    number = exported_with_factor(planned, pick, tmp_path / "streets.csv", street.id, "-2")
    planned.drop(tmp_path / "streets.csv")
    planned.settle()
    assert f"row {number}" in planned.message
    assert not planned.document.modified
