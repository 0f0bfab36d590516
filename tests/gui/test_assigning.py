"""Assigning, locking and planning afresh, with the real planner."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from routeapp.formats.writing.export import export_route
from routeapp.gui.look.theme import LIGHT
from routeapp.gui.state.command import Command
from routeapp.gui.week.board_painter import lock_place
from routeapp.project.points import Points
from routeapp.project.settings.fleet import Fleet
from routeapp.route.changes import changes_between
from routeapp.route.kept_rounds import kept_round, kept_rounds
from tests.gui.user import LEFT, PLAIN
from tests.limits import BRIEFLY

TWO_DAYS = Fleet(days=2, shift_h=1, tipping_s=60, trucks=1)


@pytest.fixture
def week(user, town):
    user.load(*town, depot="a1", collect="kerbside", fleet=TWO_DAYS, iteration_limit=BRIEFLY)
    assert len(user.document.route.shifts) == 2
    return user


def lasso(user, *corners):
    user.press("L")
    user.drag(*corners)


def around(user, place, reach_px=14):
    signs = (-1, -1), (1, -1), (1, 1), (-1, 1)
    return [user.pixel(place) + QPoint(x, y) * reach_px for x, y in signs]


def days_of(route, street):
    return {part.shifts[0].round_key.day for part in route.by_truck if street in part.covered}


def test_lassoed_streets_are_given_to_a_day_and_undo_brings_the_plan_back(week):
    before, card = week.document.route, week.window.controls.assigning
    lasso(week, *around(week, "b2"))
    streets = week.document.selection
    assert card.what.text() == "4 streets"
    day = 3 - min(days_of(before, min(streets)))
    week.choose(card.day, ("Monday", "Tuesday")[day - 1])
    week.click(card.give)
    week.settle()
    assert all(days_of(week.document.route, street) == {day} for street in streets)
    (change,) = [notice for notice in week.document.route.notices if notice.kind == "changes"]
    assert change.text in week.window.controls.changes.text.text()
    assert str(week.figure("changed")) in week.summary.remarks.text()
    week.click(week.window.controls.changes.undo)
    assert week.document.route is before


def test_only_what_is_collected_is_given_and_it_keeps_its_rounds_colour(week):
    street, yard = week.street("b2 c2"), week.street("d2 yard")
    week.document.select([street, yard])
    assert week.window.controls.assigning.what.text() == "1 street"
    week.workspace.assigner.assign(1, "Monday")
    scene = week.canvas.scene
    assert (scene.given_streets, scene.edited_streets) == ([street], [])
    assert LIGHT.edited not in week.colours_near(week.pixel("b2 c2"))


def test_a_review_puts_the_board_and_assigning_away_until_it_is_left(week, tmp_path):
    board, assigning = week.window.drawer.board, week.window.controls.assigning
    export_route(week.document.route.by_truck[0], tmp_path / "monday.gpx")
    week.drop(tmp_path / "monday.gpx")
    week.wait_for(lambda: week.workspace.reviewing.current)
    week.document.select(week.document.route.covered)
    assert (board.isVisible(), assigning.isVisible()) == (False, False)
    week.click(week.window.review.back)
    assert (board.isVisible(), assigning.isVisible()) == (True, True)

    week.menu("View", "Driven against planned")
    week.menu("View", "Trips")
    assert (week.window.review.isVisible(), week.window.drawer.trips.isVisible()) == (False, True)


def test_a_lasso_gives_its_points_and_not_the_streets_that_it_touches(week):
    places = [week.sketch.at(name) for name in ("b2", "c2", "b1", "c3")]
    lat, lon = [place.lat for place in places], [place.lon for place in places]
    points = Points.of(id=list("abcd"), lat=lat, lon=lon)
    week.document.do(Command("Add points", lambda project: replace(project, points=points)))
    week.settle()
    lasso(week, *around(week, "b2"))
    week.window.drawer.board.menu_for(0, 1).actions()[0].trigger()
    project = week.document.project
    assert (project.points.day.tolist(), project.edits) == (["Tuesday", "", "", ""], {})
    assert project.points.truck[0] == "1"

    week.menu("Edit", "Select what is given")
    week.click(week.window.controls.assigning.free)
    assert week.document.project.points == points


def test_too_much_for_one_day_is_planned_and_marked(user, town):
    fleet = replace(TWO_DAYS, shift_h=0.25)
    user.load(*town, depot="a1", collect="kerbside", fleet=fleet, iteration_limit=BRIEFLY)
    user.document.select(user.document.route.covered)
    user.workspace.assigner.assign(1, "Monday")
    user.settle()
    (violation,) = user.document.route.violations
    assert (violation.kind, violation.code) == ("shift", "round-longer-than-shift")
    assert user.window.drawer.board.cells.cells[0, 0].violations == (violation,)
    assert user.window.controls.changes.text.text().count(violation.text) == 1
    assert user.summary.status.text().startswith("This plan breaks 1 limit")


def test_a_locked_round_outlasts_planning_afresh_which_can_be_undone(week):
    view, tuesday = week.window.drawer.board.view, week.document.route.by_truck[1]
    lock = lock_place(view.visualRect(view.model().index(0, 1))).center()
    QTest.mouseClick(view.viewport(), LEFT, PLAIN, lock)
    assert week.document.project.locks == (kept_round(tuesday),)
    week.settle()

    before = week.document.route
    week.click(week.window.drawer.board.afresh)
    week.settle()
    fresh = week.document.route
    assert fresh is not before
    assert fresh.changes == changes_between(kept_rounds(before), kept_rounds(fresh), fresh.project)
    assert week.document.project.settings.fleet.keep_rounds
    assert fresh.by_truck[1].covered == tuesday.covered
    week.press("Ctrl+Z")
    assert week.document.route is before
    week.press("Ctrl+Y")
    assert week.document.route is fresh

    week.click_cell(view, 0, 1)
    week.press("K")
    assert not week.document.project.locks


def test_rounds_are_kept_when_a_road_is_drawn(week):
    before = week.document.route
    week.press("R")
    week.click_map("a2")
    week.click_map("b3")
    week.press("Return")
    week.settle()
    route = week.document.route
    assert len(route.project.network.streets) > len(before.project.network.streets)
    assert route.changed == (0, 0)
