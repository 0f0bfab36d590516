import re
from dataclasses import replace
from itertools import pairwise

import pytest
from PySide6.QtGui import QImage

from routeapp.gui.printing import front_page
from routeapp.gui.printing.export import export_picture
from routeapp.route.directions.turns import directions
from tests.gui.calendars import THREE_SHIFTS, four_weeks, large_fleet
from tests.gui.printing.test_export import printed, squeezed  # noqa: F401
from tests.handmade_week import AWKWARD, clock, handmade_week

pytestmark = pytest.mark.usefixtures("qapp")


@pytest.mark.parametrize("board_page", [0, 1])
def test_the_board_leads_to_each_round_s_pages(printed, monkeypatch, board_page):  # noqa: F811
    if board_page:
        monkeypatch.setattr(front_page, "TALLEST_BOARD_PX", 10)
    route = handmade_week()
    pages = printed(route)
    assert "Monday Tuesday Wednesday" in pages[board_page]
    starts = [int(page) - 1 for page in re.findall(r"page (\d+)", pages[board_page])]
    sections = [pages[start:end] for start, end in pairwise([*starts, len(pages)])]
    assert len(sections) == 3
    assert all(page.startswith("Truck 1 on Tuesday, week B (glass)") for page in sections[1])
    monday = route.by_truck[0]
    for figure in (f"Type {AWKWARD}", "Day Monday", "Fraction paper", "Start 06:30", "Break 06:"):
        assert squeezed(figure) in squeezed(sections[0][0])
    assert f"End{clock(monday.duration_s)}" in squeezed(sections[0][0])
    rest = squeezed("".join(sections[0][1:]))
    for number, direction in enumerate(directions(monday), 1):
        row = f"{clock(direction.time_s + 1e-3)}{number}{direction.text}"
        _, found, rest = rest.partition(squeezed(row))
        assert found, direction


def test_the_picture_grows_by_the_board(tmp_path):
    route = handmade_week()
    heights = []
    for shown in (route, replace(route, shifts=())):
        export_picture(shown, tmp_path / "map.png")
        heights.append(QImage(str(tmp_path / "map.png")).height())
    assert heights[0] > heights[1] + 100


@pytest.mark.parametrize(("trucks", "days", "shifts"), [(81, 6, 1), (17, 6, 3), (81, 1, 1)])
def test_the_picture_of_a_large_fleet_has_ordinary_proportions(tmp_path, trucks, days, shifts):
    export_picture(large_fleet(trucks, days, THREE_SHIFTS[:shifts]), tmp_path / "map.png")
    picture = QImage(str(tmp_path / "map.png"))
    assert picture.height() < 1.45 * picture.width()


def test_a_board_that_leaves_the_first_page_is_summed_up_there(printed, monkeypatch):  # noqa: F811
    monkeypatch.setattr(front_page, "TALLEST_BOARD_PX", 10)
    first = printed(large_fleet(2, 2, THREE_SHIFTS[:2]))[0]
    assert squeezed("Shift 2 from 14:00") in squeezed(first)
    assert first.count("2 trucks") == 4


def test_a_sheet_has_its_week_its_shift_and_its_own_start(printed):  # noqa: F811
    pages = printed(four_weeks())
    assert "Sunday Monday Tuesday Wednesday Thursday" in pages[0]
    assert "Week C/4" in pages[0]
    front, first_part, *_ = (page for page in pages if page.startswith("Truck 1 on Thursday"))
    for figure in ("Day Thursday, week C of four", "Shift 3", "Start 22:30"):
        assert squeezed(figure) in squeezed(front)
    assert squeezed("22:30 1 Leave the depot") in squeezed(first_part)
