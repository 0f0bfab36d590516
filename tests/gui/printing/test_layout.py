from itertools import combinations, pairwise

import numpy as np
import pytest
from PySide6.QtCore import QSizeF
from PySide6.QtGui import QImage, QPainter

from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport
from routeapp.gui.printing import marks
from routeapp.gui.printing.blocks import PageBlock, balance
from routeapp.gui.printing.parts import LEAST_MAP_PX, MOST_CROWDED, split
from routeapp.planning.planner import plan
from routeapp.project.project import Project
from routeapp.project.settings.general import Settings
from routeapp.route.directions.instructions import instructions
from tests.limits import BRIEFLY, counted
from tests.maps import grid
from tests.planning.helpers import drive


@pytest.fixture(scope="module")
def route():
    return plan(Project(grid(9, 9, spacing_m=400).network(), settings=Settings(**counted(BRIEFLY))))


def test_the_itinerary_holds_each_stop_once_and_adds_up_to_the_route(route):
    rows = instructions(route)
    assert [row.number for row in rows if not row.turn] == list(range(1, len(route.stops) + 1))
    assert sum(row.distance_m for row in rows if row.turn) == pytest.approx(route.length_m)
    assert all(before.steps_before <= row.steps_before for before, row in pairwise(rows))


@pytest.mark.parametrize("row_px", [5, 22, 150, 400])
def test_the_parts_join_up_and_each_fits_its_page_and_its_map(route, row_px):
    rows, shapes, room = instructions(route), Scene.of_route(route).route, QSizeF(740, 1000)
    parts = split(rows, [PageBlock(row_px, None)] * len(rows), shapes, room)
    assert len(parts) > 1
    assert [row for part in parts for row in part.rows] == rows
    assert (parts[0].first_step, parts[-1].last_step) == (0, len(route.steps))
    assert all(before.last_step == part.first_step for before, part in pairwise(parts))
    for part in parts:
        assert balance(part.blocks)[1] <= room.height() - LEAST_MAP_PX
        assert part.view(shapes, room).shows(part.points(shapes)).all()


def test_a_long_drive_to_the_work_does_not_shrink_its_map():
    town = grid(4, 4, spacing_m=80)
    town.points["far"], town.ids["far"] = (-9000, 0), 99
    route = drive(town.way("far a1", highway="trunk"), "far", collect="kerbside")[0]
    rows, shapes, room = instructions(route), Scene.of_route(route).route, QSizeF(740, 1000)
    for part in split(rows, [PageBlock(22, None)] * len(rows), shapes, room):
        if sum(row.kerbside for row in part.rows) > MOST_CROWDED + 1:
            assert part.view(shapes, room).metres_per_px < 4


def test_numbers_at_one_junction_stay_apart_and_on_the_map(qapp, monkeypatch):
    plates, view = [], Viewport(0, 0, 1, 300, 300)
    monkeypatch.setattr(marks, "_plate", lambda _painter, rect, _colour: plates.append(rect))
    image = QImage(300, 300, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        labeller = marks.Labeller(painter, view, np.empty((0, 2)))
        for number in range(8):
            labeller.badge(np.array([10.0, 150.0]), str(100 + number))
    assert [view.rect.contains(plate) for plate in plates] == [True] * 8
    assert not any(one.intersects(other) for one, other in combinations(plates, 2))
