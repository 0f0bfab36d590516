import pytest
from PySide6.QtCore import QPoint

from routeapp.gui.app import backend
from routeapp.gui.look.theme import LIGHT
from routeapp.gui.sites.coordinates_dialog import CoordinatesDialog
from routeapp.gui.state.map_commands import place_depot
from routeapp.gui.window.help import LogDialog
from routeapp.route.reports.guarantee import guarantee
from routeapp.streets.geo import LatLon
from routeapp.words.quantities import format_length
from tests.maps import Sketch


def test_a_click_pins_the_depot_on_a_junction_beside_it_and_plans(user, town):
    user.load(*town)
    assert "Click the map" in user.window.controls.hint.text()
    assert user.document.route is None

    user.click_map(user.pixel("b2") + QPoint(5, -4))
    user.settle()

    route = user.document.route
    assert route.project.depot == user.sketch.at("b2")
    assert user.sketch.spell_positions(route.project.network, [route.depot]) == "b2"
    assert user.figure_text("distance") == format_length(route.length_m)
    assert user.summary.guarantee.text().lower() == guarantee(route)
    assert user.figure("streets-covered").arguments == {"part": 21, "whole": 22}
    assert user.figure_text("streets-covered") == "21 of 22"
    assert "1 street out of reach" in user.summary.alert.text()


def test_a_click_far_from_the_streets_is_refused(user, town):
    user.load(*town)
    user.wheel(user.pixel("a1"), -14)
    user.click_map(QPoint(800, 300))
    assert "more than a kilometre" in user.message
    assert user.document.project.depot is None


def test_the_plan_button_takes_a_central_depot(user, town):
    user.load(*town)
    user.click(user.summary.plan)
    user.settle()
    assert user.document.route.covered
    assert user.canvas.scene.depot is not None
    assert user.window.controls.tools[type(user.window.toolbox.tool)].toolTip().startswith("Select")


def test_the_depot_can_be_dragged_by_its_head(planned):
    head = QPoint(0, -22)
    planned.drag(planned.pixel("a1") + head, planned.pixel("b2"), planned.pixel("c3") + head)
    planned.settle()
    assert planned.document.route.project.depot == planned.sketch.at("c3")


def test_undoing_the_first_depot_takes_the_route_away(user, town):
    user.load(*town)
    user.click_map("a1")
    user.settle()
    user.press("Ctrl+Z")
    user.settle()
    assert user.document.planned is None
    assert user.figure_text("distance") == "No route yet"


def test_the_old_route_is_dimmed_and_cannot_be_exported_until_the_new_one_comes(planned, hold):
    old, gate = planned.document.route, hold()
    planned.click_map("a1 b1")
    planned.click(planned.sidebar.street.closed)
    planned.wait_for(gate.reached.is_set)

    assert gate.starts == [old]
    assert planned.document.route is None
    assert planned.canvas.scene.route.route is old
    assert planned.canvas.scene.ink(LIGHT.route) != LIGHT.route
    assert not any(action.isEnabled() for action in planned.window.do.exports.values())

    gate.opened.set()
    planned.settle()
    assert planned.street("a1 b1") not in planned.document.route.driven
    assert planned.window.toolbar.export.isEnabled()
    assert planned.summary.difference.isVisible()


def test_a_result_for_outdated_input_is_never_shown(planned, hold):
    gate, shown = hold(), []
    planned.document.route_changed.connect(lambda: shown.append(planned.document.planned.route))
    planned.click_map("a1 b1")
    planned.type(planned.sidebar.street.factor, "2")
    planned.wait_for(gate.reached.is_set)
    planned.type(planned.sidebar.street.factor, "3")
    gate.opened.set()
    planned.settle()
    street = planned.street("a1 b1")
    assert [route.project.edit_of(street).forward.factor for route in shown] == [3]


def test_the_difference_is_shown_in_metres(user):
    sketch = Sketch(a=(0, 0), b=(100, 0), c=(270, 0), d=(500, 0), e=(100, 90), f=(270, 90))
    user.load(sketch.way("a b c d").way("b e").way("c f"), depot="a", turns="free")
    before_m = user.document.route.length_m
    user.click_map("c d")
    user.choose(user.sidebar.street.collect, "Kerbside, one pass")
    user.settle()
    assert user.document.route.length_m - before_m == pytest.approx(460, abs=2)
    assert user.summary.difference.text() in ("+459 m", "+460 m")


def test_the_best_so_far_shows_live_and_stop_keeps_it(user, town, hold):
    gate = hold()
    gate.report_best = gate.heed_stop = True
    user.load(*town)
    user.click_map("a1")
    user.wait_for(lambda: user.document.route)
    user.wait_for(lambda: user.summary.status.text() == "Improving the tour…")

    user.click(user.summary.stop)
    assert user.summary.status.text().startswith("Stopped")
    user.settle()
    assert user.document.route.stopped
    assert user.window.toolbar.export.isEnabled()


def test_undo_brings_back_the_very_route(planned):
    before = planned.document.route
    planned.click_map("a1 b1")
    planned.click(planned.sidebar.street.closed)
    planned.settle()
    after = planned.document.route
    planned.press("Ctrl+Z")
    assert planned.document.route is before
    planned.press("Ctrl+Shift+Z")
    assert planned.document.route is after


def test_a_depot_that_touches_every_street_gives_an_empty_route_that_shows(user):
    star = Sketch(o=(0, 0), a=(100, 0), b=(0, 100), c=(-100, 0))
    user.load(star.way("o a").way("o b").way("o c"), depot="o")
    user.tab("Directions")
    user.press("Space")
    assert user.figure_text("distance") == "0 m"
    assert LIGHT.corner in user.colours_near(user.pixel("o a"))
    assert user.message == ""


def test_a_depot_that_reaches_little_is_pointed_out(user, town):
    user.load(*town, depot="p")
    assert "only a small part" in user.window.controls.hint.text()


def test_a_fault_in_the_worker_is_told_and_logged_and_the_window_goes_on(planned, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(backend, "plan", lambda *_, **__: 1 / 0)
        planned.click_map("a1 b1")
        planned.click(planned.sidebar.street.closed)
        planned.settle()
    assert "ZeroDivisionError" in planned.message
    assert planned.document.route is None

    planned.click(planned.window.controls.message.log)
    assert "Traceback" in planned.dialog(LogDialog).text.toPlainText()
    planned.press("F5")
    planned.settle()
    assert planned.street("a1 b1") not in planned.document.route.driven


def test_the_next_edit_clears_a_fault_of_the_search_and_no_other_message(planned, monkeypatch):
    monkeypatch.setattr(backend, "plan", lambda *_, **__: 1 / 0)
    planned.press("F5")
    planned.settle()
    assert planned.workspace.messages.current.kind == "fault"
    planned.document.do(place_depot(planned.sketch.at("b2")))
    assert planned.message == ""

    planned.settle()
    planned.workspace.messages.warn("Autosave does not work.")
    planned.press("Ctrl+Z")
    assert planned.message == "Autosave does not work."


def test_pinned_stops_are_visited_and_a_second_click_removes_them(planned):
    planned.press("P")
    planned.click_map("d3")
    planned.settle()
    route = planned.document.route
    pinned = [stop.position for stop in route.stops if stop.pinned]
    assert planned.sketch.spell_positions(route.project.network, pinned) == "d3"

    planned.click_map(planned.pixel("d3") + QPoint(0, -15))
    assert planned.document.project.pinned_stops == ()


def test_pasted_coordinates_place_the_depot_and_swapped_ones_are_explained(planned):
    planned.menu("Map", "Place by coordinates")
    dialog, at = planned.dialog(CoordinatesDialog), planned.sketch.at("c2")
    planned.type(dialog.text, f"{at.lon}, {at.lat}")
    planned.settle()
    assert "swapped" in dialog.status.text()
    assert not planned.document.modified

    planned.type(dialog.text, f"({at.lat + 0.0001}N  {at.lon}E)")
    planned.settle()
    route = planned.document.route
    assert route.project.depot == LatLon(at.lat + 0.0001, at.lon)
    assert route.project.network.locate(route.depot).distance_m(route.project.depot) < 0.05


def test_a_click_in_mid_street_pins_the_depot_there(user, town):
    user.load(*town)
    user.click_map(user.pixel("b2 c2", share=0.4) + QPoint(0, -12))
    user.settle()
    route = user.document.route
    assert route.depot.street == user.street("b2 c2")
    assert user.canvas.scene.depot.distance_m(user.sketch.at("b2")) == pytest.approx(40, abs=1.5)


def test_a_tip_is_pinned_on_a_service_road_and_a_stop_is_not(planned):
    for key in "TP":
        planned.press(key)
        planned.click_map("yard")
        planned.settle()
    project = planned.document.project
    assert (project.tips, project.pinned_stops) == (
        (planned.sketch.at("yard"),),
        (planned.sketch.at("d2"),),
    )
