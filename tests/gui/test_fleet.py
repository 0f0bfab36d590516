import pytest

from routeapp.gui.look.theme import LIGHT
from routeapp.gui.map.overlays.legend import legend_entries
from routeapp.gui.map.tools.tip import TipTool
from routeapp.gui.settings.rounds_dialog import RoundsDialog
from routeapp.project.settings.fleet import Fleet
from routeapp.project.settings.general import COLLECT_CAPTIONS
from routeapp.route.reports.trips import trip_figures
from tests.limits import BRIEFLY
from tests.words.messages import codes_in

SEVERAL = Fleet(capacity_kg=300, shift_h=0.2, tipping_s=60)


@pytest.fixture
def fleet(user, town):
    user.load(*town, depot="a1", fleet=SEVERAL, iteration_limit=BRIEFLY)
    assert len(user.document.route.shifts) > 1
    return user


def test_one_truck_shows_nothing_of_tips_and_trips_until_a_capacity_is_set(planned):
    panel, tip_tool = planned.sidebar.trucks, planned.window.controls.tools[TipTool]
    planned.tab("Trucks")
    assert not tip_tool.isVisible()
    assert not panel.rounds.isVisible()

    capacity = panel.limits.editors["fleet.capacity_kg"]
    planned.click(capacity.switch)
    planned.type(capacity.number, "300")
    planned.click(tip_tool)
    planned.click_map("d3")
    planned.settle()
    route = planned.document.route
    assert len(route.trips) >= 3
    assert (
        planned.sketch.spell_positions(route.project.network, {trip.tip for trip in route.trips})
        == "d3"
    )
    assert planned.window.playback_bar.profile.isVisible()


def test_each_truck_has_a_colour_and_can_be_shown_alone(fleet):
    second = fleet.document.route.by_truck[1]
    assert {"Truck 1", "Truck 2"} <= {entry.text for entry in legend_entries(fleet.canvas.scene)}

    fleet.choose(fleet.window.playback_bar.rounds, "Truck 2")
    fleet.tab("Directions")
    assert fleet.canvas.scene.route.route is second
    assert fleet.workspace.playback.length_m == second.length_m
    fleet.menu("View", "Legend")
    view, shapes = fleet.canvas.view, fleet.canvas.scene.route
    places = [shapes.point_at(second.length_m * share) for share in (0.3, 0.45, 0.7)]
    colours = {c for at in places for c in fleet.colours_near(view.pixel(at).toPoint(), reach=25)}
    assert colours & {*LIGHT.trucks} == {LIGHT.trucks[1]}
    details = " ".join(row.detail for row in fleet.sidebar.directions.list.rows)
    assert f" {second.first_stop}" in details
    assert "stop 1 " not in details


def test_a_row_of_the_trip_table_shows_its_truck(fleet):
    fleet.menu("View", "Trips")
    table, route = fleet.window.drawer.trips, fleet.document.route
    last = table.view.rowCount() - 1
    texts = [figure.text for figure in trip_figures(route)[-1].values()]
    assert [table.view.item(last, n).text() for n in range(5)] == texts
    fleet.click_row(table.view, last)
    assert fleet.document.shown_round == len(route.shifts) - 1
    fleet.click(table.everyone)
    assert fleet.canvas.scene.route.route is route


def test_too_few_trucks_is_explained_in_the_panel(fleet):
    fleet.tab("Trucks")
    fleet.click(fleet.sidebar.trucks.rounds)
    limit = fleet.dialog(RoundsDialog).sharing.editors["fleet.trucks"]
    fleet.click(limit.switch)
    fleet.type(limit.number, "1")
    fleet.settle()
    assert fleet.summary.problem.isVisible()
    refusal = fleet.workspace.planner.failure
    assert {"remedy-would-do", "remedies-would-do"} & {*codes_in(refusal.message)}
    assert fleet.summary.problem.text() == refusal.text
    assert (fleet.message, fleet.document.route) == ("", None)

    fleet.press("Ctrl+Z")
    assert not fleet.summary.problem.isVisible()


def test_a_street_can_have_its_own_waste(fleet):
    before_kg = sum(trip.load_kg for trip in fleet.document.route.trips)
    fleet.click_map("b2 c2")
    fleet.click(fleet.sidebar.street.waste.switch)
    fleet.type(fleet.sidebar.street.waste.number, "140")
    fleet.settle()
    after_kg = sum(trip.load_kg for trip in fleet.document.route.trips)
    assert after_kg - before_kg == pytest.approx(100, abs=1)


def test_a_street_heavier_than_a_truck_is_split(fleet):
    fleet.click_map("b2 c2")
    fleet.click(fleet.sidebar.street.waste.switch)
    fleet.type(fleet.sidebar.street.waste.number, "900")
    fleet.settle()
    route = fleet.document.route
    assert fleet.street("b2 c2") in route.covered
    assert not route.violations


def test_a_street_that_is_refused_can_be_found_from_the_explanation_or_left_out(fleet):
    fleet.click_map("b2 c2")
    fleet.type(fleet.sidebar.street.week.hours, "01:00-02:00")
    fleet.choose(fleet.sidebar.street.collect, COLLECT_CAPTIONS["kerbside"])
    fleet.settle()
    fleet.press("Esc")
    assert not fleet.document.selection
    fleet.click(fleet.summary.culprit)
    assert fleet.document.selection == {fleet.street("b2 c2")}

    fleet.click(fleet.summary.rest)
    fleet.settle()
    assert fleet.document.route.left_out.streets.keys() == {fleet.street("b2 c2")}
