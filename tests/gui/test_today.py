"""The town's own rounds in the window: routed as they are, evened out, and improved by degrees."""

import json

import pytest
import shapely
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from routeapp.demand.todays_rounds import named_rounds
from routeapp.formats.project_file import save_project
from routeapp.gui.look.theme import LIGHT
from routeapp.gui.settings.commands import change_setting
from routeapp.gui.state.command import Command
from routeapp.gui.state.document import OpenedProject
from routeapp.gui.today.columns import COLUMNS
from routeapp.gui.today.degrees import AFRESH, AS_IT_IS
from routeapp.gui.today.improve_dialog import ImproveDialog
from routeapp.gui.week.commands import lock
from routeapp.planning.planner import plan
from routeapp.planning.today import route_today
from routeapp.project.settings.fleet import Fleet
from routeapp.route.changes import changes_between
from routeapp.route.kept_rounds import kept_rounds
from routeapp.words.quantities import format_duration, format_length
from tests.gui.user import LEFT, PLAIN
from tests.limits import BRIEFLY
from tests.maps import Sketch
from tests.planning.test_today import HOUSES, listed_town
from tests.planning.weeks import with_fleet
from tests.review import driving

NAMES = {"West", "North-east", "South-east"}


@pytest.fixture(scope="module")
def baseline():
    project = listed_town()
    return route_today(project, named_rounds(project))


def opened(user, project, route=None):
    user.document.open(OpenedProject.of(project, route))
    user.settle()
    return user


@pytest.fixture
def listed(user):
    return opened(user, listed_town())


@pytest.fixture
def routed(user, baseline):
    return opened(user, baseline.project, baseline)


def names(route):
    return {shift.round_key.name for shift in route.shifts}


def change_fleet(user, **fleet):
    user.document.do(Command("Change the fleet", lambda project: with_fleet(project, **fleet)))


def cells(table, code, role=Qt.ItemDataRole.DisplayRole):
    place = list(COLUMNS).index(code)
    return [table.model.index(line, place).data(role) for line in range(table.model.rowCount())]


def improve(user, percent):
    user.menu("Route", "Improve by degrees")
    dialog = user.dialog(ImproveDialog)
    user.type(dialog.share, str(percent))
    return dialog


def click_mark(dialog, degree):
    QTest.mouseClick(dialog.chart, LEFT, PLAIN, dialog.chart.places[degree].toPoint())


def test_nothing_of_it_shows_without_rounds(planned):
    do = planned.window.do
    hidden = (do.route_today, do.today_table, do.even_out, do.improve, do.traces.take_rounds)
    assert not any(action.isVisible() for action in hidden)
    assert not planned.window.controls.today.isVisible()


def test_named_rounds_are_offered_and_land_as_one_step_with_no_other_search(listed, hold):
    gate, offer, before = hold(), listed.window.controls.today, listed.document.project
    assert listed.document.planned is None
    listed.click(offer.route)
    listed.settle()
    route, project = listed.document.route, listed.document.project
    assert names(route) == NAMES
    assert project.settings.fleet.shift_starts == ("06:00", "14:00")
    assert project.today is route.project.today
    assert listed.document.history.count() == 1
    assert listed.window.drawer.today.isVisible()
    assert not offer.isVisible()

    listed.press("Ctrl+Z")
    listed.settle()
    assert listed.document.project is before
    assert listed.document.planned is None
    assert offer.isVisible()
    assert not listed.window.drawer.isVisible()
    listed.press("Ctrl+Y")
    listed.settle()
    assert listed.document.route is route
    assert gate.starts == []


def test_planning_without_them_goes_on_by_itself_and_is_not_recalled_after_them(listed):
    listed.click(listed.summary.plan)
    listed.settle()
    change_fleet(listed, days=4, shift_starts=("06:00", "14:00"))
    listed.settle()
    change_fleet(listed, capacity_kg=650)
    listed.settle()
    ours = listed.document.route
    assert names(ours) == {""}

    listed.click(listed.window.controls.today.route)
    listed.settle()
    assert listed.document.project == ours.project
    change_fleet(listed, capacity_kg=600)
    listed.settle()
    assert names(listed.document.route) >= NAMES
    listed.press("Ctrl+Z")
    listed.press("Ctrl+Z")
    assert listed.document.route is ours
    assert listed.document.project.today is None


def test_stopping_leaves_no_baseline(listed):
    listed.click(listed.window.controls.today.route)
    assert listed.summary.status.text().startswith("Routing today's rounds")
    listed.click(listed.summary.stop)
    listed.settle()
    assert (listed.document.project.today, listed.document.history.count()) == (None, 0)
    assert listed.window.controls.today.isVisible()


def test_a_refusal_is_shown_and_the_edit_that_mends_it_routes_them(listed):
    change_fleet(listed, trucks=1)
    listed.click(listed.window.controls.today.route)
    listed.settle()
    assert listed.workspace.planner.failure.code == "no-truck-for-todays-round"
    change_fleet(listed, trucks=2)
    listed.settle()
    assert names(listed.document.route) == NAMES


def test_locks_are_named_before_they_are_dropped(routed):
    routed.document.do(lock(routed.document.route.by_truck[0]))
    routed.settle()
    (locked,) = routed.document.project.locks
    for answer, locks in (("Cancel", (locked,)), ("Drop and go on", ())):
        routed.will_answer(answer)
        routed.menu("Route", "Today's rounds", "Route today's rounds")
        routed.settle()
        assert routed.document.project.locks == locks
    assert locked.round_key.name_in(routed.document.project.settings.fleet) in routed.questions[0]
    routed.press("Ctrl+Z")
    assert routed.document.project.locks == (locked,)


def test_the_table_is_there_after_reopening_sorts_and_shows_a_round(user, baseline, tmp_path):
    save_project(baseline.project, baseline, tmp_path / "town.routeapp")
    user.drop(tmp_path / "town.routeapp")
    user.settle()
    user.menu("View", "Today")
    table, today = user.window.drawer.today, baseline.project.today
    west = max(today.figures, key=lambda figures: figures.duration_s)
    assert cells(table, "name") == ["West", "North-east", "South-east"]
    assert cells(table, "days") == ["Mon, Thu"] * 3
    assert cells(table, "distance")[0] == format_length(west.length_m)
    assert cells(table, "overrun") == [format_duration(west.overrun_s), "–", "–"]
    inks = cells(table, "name", Qt.ItemDataRole.ForegroundRole)
    assert (inks[0].name(), inks[1]) == (LIGHT.danger, None)
    assert table.view.isColumnHidden(list(COLUMNS).index("planned"))

    table.view.sortByColumn(0, Qt.SortOrder.AscendingOrder)
    assert cells(table, "name") == sorted(NAMES)
    user.click_row(table.view, 1)
    assert names(user.document.shown.route) == {"South-east"}


def test_the_board_has_the_names_and_marks_the_overruns(routed):
    routed.window.do.board.setChecked(True)
    board = routed.window.drawer.board.cells.cells.values()
    assert {cell.detail for cell in board} == NAMES
    assert {cell.detail for cell in board if cell.violations} == {"West"}


def test_evening_out_is_one_step_beside_which_the_table_stays(routed, baseline):
    routed.tab("Notices")
    routed.click_notice("round-longer-than-shift")
    assert names(routed.document.shown.route) == {"West"}
    assert routed.summary.even_out.isVisible()
    routed.click(routed.sidebar.notices.offers[routed.window.do.even_out])
    routed.settle()
    even = routed.document.route
    assert even.violations == ()
    assert {change.kind for change in even.changes.points.values()} == {"truck"}
    assert not routed.window.do.even_out.isVisible()
    assert routed.document.modified

    routed.menu("View", "Today")
    table = routed.window.drawer.today
    assert not table.view.isColumnHidden(list(COLUMNS).index("planned"))
    assert cells(table, "planned")[0] != cells(table, "hours")[0]
    routed.press("Ctrl+Z")
    assert routed.document.route is baseline
    assert not routed.document.modified


def test_the_own_share_comes_first_and_a_click_on_the_chart_takes_a_plan(routed, baseline):
    degrees, arrived = routed.workspace.degrees, {}
    degrees.changed.connect(lambda: arrived.update(degrees.plans))
    dialog = improve(routed, 20)
    routed.settle()
    assert list(arrived) == [AS_IT_IS, 0.2, 0.02, 0.05, 0.1, 0.25, AFRESH]
    assert routed.document.route is baseline
    own = degrees.plans[0.2].route
    assert 0 < own.changed.points <= 0.2 * len(HOUSES)
    assert dialog.chart.values[0.2] == pytest.approx(baseline.length_m - own.length_m)
    texts = [dialog.table.item(4, place).text() for place in range(3, 8)]
    assert texts == [str(own.changed.points), "0", "0", str(own.truck_count), "0"]
    assert dialog.table.item(0, 7).text() == "2"
    assert dialog.height() < 645

    click_mark(dialog, AFRESH)
    assert routed.document.route is degrees.plans[AFRESH].route
    routed.click_row(dialog.table, 4)
    routed.click(dialog.use)
    routed.settle()
    assert routed.document.route is own
    assert routed.document.history.count() == 2
    routed.document.history.setIndex(0)
    assert routed.document.route is baseline
    assert len(improve(routed, 20).chart.values) == 7


def test_the_baseline_can_be_taken_back_from_a_later_plan(user, baseline):
    opened(user, baseline.project, plan(baseline.project, previous=baseline, max_changes=0))
    dialog = improve(user, 10)
    user.wait_for(lambda: AS_IT_IS not in user.workspace.degrees.waiting)
    assert user.workspace.degrees.refusals == {}
    user.click(dialog.stop)
    click_mark(dialog, AS_IT_IS)
    user.settle()
    back = kept_rounds(user.document.route)
    assert changes_between(baseline.project.today.rounds, back, baseline.project).counts == (0, 0)
    assert AFRESH not in dialog.chart.values


def test_a_baseline_with_no_route_is_kept_until_planning_afresh_is_asked_for(user, baseline):
    user.document.open(OpenedProject.of(baseline.project))
    user.window.do.plan_afresh.trigger()
    user.settle()
    assert names(user.document.route) == {""}
    assert user.document.route.changed.points > 0
    user.press("Ctrl+Z")
    user.settle()
    assert names(user.document.route) == NAMES


@pytest.fixture
def week(user, town):
    fleet = Fleet(days=2, shift_h=1, tipping_s=60)
    user.load(*town, depot="a1", collect="kerbside", fleet=fleet, iteration_limit=BRIEFLY)
    return user


def test_without_a_baseline_it_improves_the_week_until_that_is_edited(week):
    before, degrees = week.document.route, week.workspace.degrees
    week.click(week.summary.improve)
    dialog = week.dialog(ImproveDialog)
    week.click(dialog.start)
    week.settle()
    assert degrees.plans[AS_IT_IS].route is before
    assert degrees.plans[0.25].route.changes.counts_of("day") == (0, 0)
    assert degrees.plans[AFRESH].route.changes is not None
    week.document.do(change_setting("turns", "free"))
    assert dialog.chart.values == {}
    assert not dialog.use.isEnabled()


def test_rounds_kept_under_new_settings_offer_both_ways_on(week):
    change_fleet(week, shift_h=2)
    week.settle()
    week.tab("Notices")
    week.click_notice("rounds-kept-under-new-settings")
    offers, do = week.sidebar.notices.offers, week.window.do
    shown = [action for action, offer in offers.items() if offer.isVisible()]
    assert shown == [do.improve, do.plan_afresh]
    week.click(offers[do.plan_afresh])
    week.settle()
    assert "rounds-kept-under-new-settings" not in week.notice_codes


def test_an_edit_during_a_search_is_counted_from_the_last_finished_plan(week, hold):
    finished, gate = week.document.route, hold()
    gate.report_best = True
    change_fleet(week, shift_h=2)
    week.wait_for(lambda: week.document.route)
    change_fleet(week, shift_h=3)
    gate.opened.set()
    week.settle()
    assert [start is finished for start in gate.starts] == [True, True]


def test_planning_afresh_leaves_the_plan_until_it_ends_and_outlasts_an_edit(week, hold):
    before, gate = week.document.route, hold()
    gate.report_best = True
    week.press("Shift+F5")
    week.wait_for(lambda: "Improving" in week.summary.status.text())
    assert week.document.route is before
    change_fleet(week, shift_h=2)
    gate.opened.set()
    week.settle()
    assert gate.starts == [None, None]
    assert week.document.route.changes is not None
    week.press("Ctrl+Z")
    week.settle()
    assert gate.starts[-1] is before


def test_rounds_come_from_zones_with_their_days(week, pick, tmp_path):
    def zone(name, west, east):
        corners = Sketch(a=(west, -50), b=(east, 250))
        low, high = corners.at("a"), corners.at("b")
        area = shapely.box(low.lon, low.lat, high.lon, high.lat).__geo_interface__
        properties = {"round": name, "day": "Tue"}
        return {"type": "Feature", "properties": properties, "geometry": area}

    features = [zone("Hill", -50, 140), zone("Mill", 140, 450)]
    path = tmp_path / "rounds.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    pick(path)
    week.menu("Route", "Today's rounds", "Take them from zones")
    week.settle()
    keys = {(shift.round_key.name, shift.round_key.day) for shift in week.document.route.shifts}
    assert keys == {("Hill", 2), ("Mill", 2)}
    assert week.document.history.count() == 1


def test_rounds_come_from_the_traces_under_review(user, tmp_path):
    user.load(driving.town(), depot="w", iteration_limit=BRIEFLY)
    trace = driving.driving(user.sketch, "w a1 b1 b2:200 c2 d2 d3 e", vehicle="Lorry")
    user.drop(driving.write_csv(tmp_path / "trace.csv", trace))
    user.settle()
    user.menu("Route", "Today's rounds", "Take them from the traces")
    user.settle()
    assert any("Lorry" in name for name in names(user.document.route))
    assert user.window.drawer.today.isVisible()
