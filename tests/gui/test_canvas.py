import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF

from routeapp.gui.look.theme import DARK, LIGHT
from routeapp.gui.map.overlays.hover import hover_lines
from routeapp.gui.map.overlays.legend import legend_entries
from routeapp.gui.map.overlays.scale_bar import round_length_m
from routeapp.gui.map.shapes.streets import StreetShapes
from routeapp.streets.network import StreetNetwork
from tests.gui.user import SHIFT
from tests.maps import Sketch, grid


def legend(user):
    return [entry.text for entry in legend_entries(user.canvas.scene)]


def test_the_wheel_zooms_about_the_pointer(planned):
    at, scale = planned.pixel("c3"), planned.canvas.view.scale
    planned.wheel(at, 3)
    assert planned.canvas.view.scale > 2 * scale
    assert (planned.pixel("c3") - at).manhattanLength() <= 2


def test_a_drag_pans_and_selects_nothing(planned):
    planned.press("Ctrl+0")
    start, depot = planned.pixel("b2 c2"), planned.pixel("a1")
    planned.drag(start, start + QPoint(20, 10), start + QPoint(60, -35))
    assert planned.pixel("a1") - depot == QPoint(60, -35)
    assert not planned.document.selection
    planned.press("Ctrl+0")
    assert planned.pixel("a1") == depot


def test_the_scale_is_true_to_the_ground(planned):
    pixels = (planned.pixel("d1") - planned.pixel("a1")).x()
    assert pixels * planned.canvas.view.metres_per_px == pytest.approx(300, rel=0.01)
    assert [round_length_m(m) for m in (0.7, 19, 20, 499, 1300)] == [0.5, 10, 20, 200, 1000]


def test_driven_corner_and_lost_streets_are_told_apart(planned):
    route, streets = planned.document.route, planned.document.project.network.streets
    expected = {"driven": LIGHT.route, "corner": LIGHT.corner, "unreachable": LIGHT.unreachable}
    planned.menu("View", "Legend")
    for service, colour in expected.items():
        street = next(s for number, s in enumerate(streets) if route.service(number) == service)
        names = planned.sketch.spell(route.project.network, street.nodes)
        assert planned.colours_near(planned.pixel(names)) & set(expected.values()) == {colour}
    assert {"Driven", "Collected from a corner", "Out of reach", "Stop", "Depot"} <= {
        *legend(planned)
    }


def test_the_route_follows_a_hairpin(user):
    hairpin = Sketch(a=(0, 0), m=(200, 40), b=(0, 80))
    user.load(hairpin.way("a m b"), depot="a", collect="kerbside")
    assert {LIGHT.route, LIGHT.kerbside} & user.colours_near(user.pixel("m b"))
    assert user.colours_near(user.pixel("a b")) == {LIGHT.land}


def test_hover_names_the_street_with_its_costs_and_its_stop(planned):
    street = planned.street("b2 c2")
    planned.hover(planned.pixel("b2 c2") + QPoint(0, 3))
    assert planned.window.toolbox.tool.hovered == street
    stop = planned.document.route.stops_of[street][0] + 1
    name, outline, *costs, outcome = hover_lines(planned.canvas.scene, street)
    assert (name, outline) == ("Street 2", "Residential · 100 m · grade unknown")
    assert sorted(costs) == ["Going east: costs 100 m", "Going west: costs 100 m"]
    assert outcome == f"Collected at stop {stop}"


def test_click_and_shift_click_select(planned):
    one, other = planned.street("b2 c2"), planned.street("c2 c3")
    planned.click_map("b2 c2")
    planned.click_map("c2 c3", SHIFT)
    assert planned.document.selection == {one, other}
    assert LIGHT.selected in planned.colours_near(planned.pixel("c2 c3"))
    planned.click_map("b2 c2", SHIFT)
    assert planned.document.selection == {other}
    planned.click_map("b2 c3")
    assert not planned.document.selection


def test_the_lasso_selects_what_it_touches(planned):
    planned.press("L")
    planned.drag(*(planned.pixel(names) for names in ("a1 b2", "b1 c2", "b2 c3", "a2 b3")))
    expected = {planned.street(f"b2 {end}") for end in ("a2", "c2", "b1", "b3")}
    assert planned.document.selection == expected
    planned.press("Esc")
    assert not planned.document.selection


def test_a_name_search_selects_the_whole_street(planned):
    planned.type(planned.window.toolbar.search, "avenue c")
    assert planned.document.selection == {planned.street("c1 c2"), planned.street("c2 c3")}
    planned.type(planned.window.toolbar.search, "Nowhere")
    assert "No street" in planned.message


def test_a_polygon_becomes_the_district_and_the_depot_may_lie_outside(planned):
    planned.press("G")
    left, right = planned.pixel("b1 c1", 0.75).x(), planned.pixel("d1x").x() + 5
    top, bottom = planned.pixel("d3x").y(), planned.pixel("d1x").y()
    for x, y in ((left, top), (right, top), (right, bottom), (left, bottom), (left, top)):
        planned.click_map(QPoint(x, y))
    planned.click(planned.window.controls.area.district)
    planned.settle()
    # Nine streets lie inside, and the last 25 m of three more.
    assert len(planned.document.route.covered) == 9 + 3
    assert "District" in legend(planned)

    planned.menu("Map", "Clear the district")
    planned.settle()
    assert len(planned.document.route.covered) == 21


def test_a_click_places_the_depot_after_a_district_is_drawn(user):
    user.load(grid(4, 4))
    user.press("B")
    user.drag(user.pixel("b3") - QPoint(9, 9), user.pixel("c2") + QPoint(9, 9))
    user.click(user.window.controls.area.district)
    user.settle()
    assert user.document.project.district
    user.click_map("b2")
    user.settle()
    assert user.document.project.depot
    assert user.document.route


def test_a_box_with_no_inside_is_no_area(planned):
    planned.press("B")
    planned.drag(QPoint(300, 200), QPoint(500, 200))
    assert planned.document.area is None


def test_colouring_by_cost_picks_out_a_dear_street(planned):
    planned.click_map("c3 d3")
    planned.type(planned.sidebar.street.factor, "9")
    planned.press("Ctrl+3")
    assert LIGHT.ramp[-1] in planned.colours_near(planned.pixel("c3 d3"))
    assert LIGHT.ramp[0] in planned.colours_near(planned.pixel("b2 c2"))
    assert "Over 4 ×" in legend(planned)


def test_the_papers_tour_is_laid_over_ours_with_its_cost(user, town):
    user.load(*town, depot="a1")
    assert "The paper's tour costs" in user.summary.paper.text()
    user.click(user.summary.paper)
    assert user.canvas.scene.paper.route is user.document.route.paper
    assert "The paper's tour" in legend(user)


def test_the_dark_theme_reaches_the_map_and_is_remembered(planned, new_user):
    planned.menu("View", "Theme", "Dark")
    assert planned.colours_near(planned.pixel("b2 c3"), reach=2) == {DARK.land}
    assert new_user().workspace.display.theme is DARK


def test_a_map_across_180_degrees_is_in_one_piece(town):
    network = town[1]
    lon = (network.lon - network.lon.mean()) % 360 - 180
    moved = StreetNetwork("", network.node_ids, network.lat, lon, network.streets)
    widths = [np.ptp(StreetShapes.of(placed).lines.xy[:, 0]) for placed in (network, moved)]
    assert lon.min() < -179 < 179 < lon.max()
    assert widths[1] == pytest.approx(widths[0])


def test_zoom_has_limits(planned):
    for notches in (200, -200):
        planned.wheel(QPoint(300, 300), notches)
        assert np.isfinite(planned.canvas.view.to_world(QPointF())).all()
        planned.settle()
    assert planned.message == ""


def test_a_map_opens_on_the_town_and_not_on_a_road_that_runs_far_out_of_it(user):
    sketch = Sketch(**grid(6, 6).points, far=(30_000, 0))
    sketch.ways = grid(6, 6).ways
    user.load(sketch.way("f1 far"))
    assert (user.pixel("f1") - user.pixel("a1")).x() > 250
    user.press("Ctrl+0")
    assert user.canvas.rect().contains(user.pixel("far"))


@pytest.mark.parametrize(
    ("typed", "found"),
    [("sao joao", ["São João"]), ("GROSSE", ["Große Au"]), ("sé", ["Sé"]), ("渋谷", ["渋谷通り"])],
)
def test_a_name_is_found_without_its_accents(typed, found):
    names = ["São João", "Große Au", "Sé", "渋谷通り"]
    sketch = Sketch(o=(0, 0), a=(90, 0), b=(0, 90), c=(-90, 0), d=(0, -90))
    for end, name in zip("abcd", names, strict=True):
        sketch.way(f"o {end}", name=name)
    network = sketch.network()
    streets = StreetShapes.of(network).streets_named(typed)
    assert [network.streets[index].name for index in streets] == found
