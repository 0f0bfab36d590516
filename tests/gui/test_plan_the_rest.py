"""A refusal's button, and the list of what was left out."""

from dataclasses import replace

import pytest

from routeapp.gui.app import backend
from routeapp.gui.map.mercator import point_of
from routeapp.gui.settings.rounds_dialog import RoundsDialog
from routeapp.gui.state.document import OpenedProject
from routeapp.project.notices import RefusalError
from routeapp.project.points import Points
from routeapp.route.evaluate import evaluate
from routeapp.route.itinerary import Itinerary, LeftOut
from tests.gui.test_board import legend
from tests.gui.test_small_screen import HEIGHT_PX
from tests.handmade_week import plain_fleet

WHY = "no truck can be there within its hours"
REFUSAL = (
    "3 points cannot be collected within their hours: 104233, 104234 and 104871, in the Avenue of "
    "the Republic. The first closes at 05:30 on Monday, and no truck can be there before 06:42. "
    "A start at 04:30 was tried, and works; so does a second shift from 22:00 with one more truck. "
    "Change their hours or the start, or plan the rest without them."
)


@pytest.fixture
def refuse(user, monkeypatch):
    """Return `refuse(project)`, which opens it with its last round and all points refused."""

    def open_refused(project, can_plan_the_rest=True):
        def plan(project, *_, **__):
            if not project.settings.fleet.plan_the_rest:
                raise RefusalError(REFUSAL, (0,), can_plan_the_rest=can_plan_the_rest)
            depot, rounds, _ = plain_fleet().itinerary
            left_out = LeftOut(
                points=dict.fromkeys(range(len(project.points)), WHY),
                streets=dict.fromkeys(plain_fleet().by_truck[-1].covered, WHY),
            )
            rounds = [kept._replace(lifting={}) for kept in rounds[:-1]]
            return evaluate(project, Itinerary(depot, rounds, left_out)).route

        monkeypatch.setattr(backend, "plan", plan)
        user.window.resize(1366, HEIGHT_PX)
        user.document.open(OpenedProject.of(project))
        user.settle()

    return open_refused


def left_out_rows(user):
    rows = enumerate(user.sidebar.notices.list.rows)
    return [number for number, row in rows if row.detail == f"Left out: {WHY}"]


def test_a_long_refusal_is_read_whole_and_its_button_plans_the_rest(user, refuse):
    refuse(plain_fleet().project)
    summary = user.summary
    assert summary.problem.text() == REFUSAL
    assert summary.reason.verticalScrollBar().maximum() == 0
    assert summary.problem.height() >= summary.problem.heightForWidth(summary.problem.width())
    assert user.window.height() == HEIGHT_PX
    for title in ("Plan", "Trucks"):
        user.tab(title)
        assert user.sidebar.tabs.currentWidget().verticalScrollBar().maximum() == 0, title

    user.click(summary.rest)
    user.settle()
    assert user.document.route.violations == ()
    assert summary.alert.text() == " 1 street left out"
    assert "Left out" in legend(user)
    user.press("Ctrl+Z")
    user.settle()
    assert summary.rest.isVisible()


def test_a_refusal_of_everything_has_no_such_button(user, refuse):
    refuse(plain_fleet().project, can_plan_the_rest=False)
    assert (user.summary.problem.isVisible(), user.summary.rest.isVisible()) == (True, False)


def test_a_street_that_is_left_out_is_listed_once_and_jumps_to_its_place(user, refuse):
    refuse(plain_fleet().project)
    user.click(user.summary.rest)
    user.settle()
    user.click(user.summary.alert)
    notices, streets = user.sidebar.notices, user.document.route.left_out.streets
    assert len(left_out_rows(user)) == len(streets)
    assert not any("Out of reach" in row.detail for row in notices.list.rows)
    user.click_row(notices.list, left_out_rows(user)[0])
    assert user.document.selection == {next(iter(streets))}
    assert user.sidebar.street.outcome.text() == f"Left out: {WHY}"
    user.press("Ctrl+Shift+T")
    user.settle()
    model = user.window.drawer.streets.model
    row = model.order.tolist().index(next(iter(streets)))
    assert model.index(row, user.window.drawer.streets.column_number("status")).data() == "Left out"

    user.tab("Notices")
    user.click(notices.fix_button)
    user.settle()
    assert user.summary.rest.isVisible()


def test_a_point_that_is_left_out_jumps_to_its_place_and_the_switch_can_be_undone(user, refuse):
    project = plain_fleet().project
    place = project.network.locate(plain_fleet().depot._replace(offset_m=100))
    refuse(replace(project, points=Points.of(id=["7"], lat=[place.lat], lon=[place.lon])))
    user.click(user.summary.rest)
    user.settle()
    assert user.summary.unserved.text() == " 1 point left out"
    user.tab("Notices")
    user.click_row(user.sidebar.notices.list, left_out_rows(user)[0])
    view = user.canvas.view
    assert user.document.chosen_points.tolist() == [0]
    assert point_of(place, view.x).tolist() == pytest.approx([view.x, view.y])

    user.menu("Route", "Clock and rounds")
    user.click(user.dialog(RoundsDialog).sharing.editors["fleet.plan_the_rest"])
    user.settle()
    assert user.summary.rest.isVisible()
