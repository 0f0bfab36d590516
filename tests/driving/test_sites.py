"""The depot, tips and pinned stops stand where they were put."""

from dataclasses import replace

import pytest

from routeapp.driving.survey import survey
from routeapp.planning.planner import plan
from routeapp.project.project import StreetEdit
from routeapp.project.settings.fleet import Fleet
from routeapp.route.directions.turns import directions
from tests.maps import Sketch
from tests.planning.helpers import drive, project_of

DRIVEWAY = {"highway": "service", "service": "driveway"}


def block(**more):
    """Draw four streets round a block of 300 by 200 m, with a spur at two corners."""
    corners = {"a": (0, 0), "b": (300, 0), "c": (300, 200), "d": (0, 200)}
    sketch = Sketch(**corners, m=(150, 0), x=(-50, -50), y=(350, 250), **more)
    return sketch.way("a m b c").way("c d a").way("a x").way("c y")


def stands(route, position, sketch, point):
    return route.project.network.locate(position).distance_m(sketch.at(point))


def with_tip(sketch, tip, **options):
    project = project_of(sketch, "a", fleet=Fleet(9000), **options)
    return plan(replace(project, tips=(sketch.at(tip),)))


@pytest.mark.parametrize("turns", ["legal", "free"])
def test_a_depot_in_mid_street_starts_and_ends_the_route_there(turns):
    sketch = block(put=(100, -20), foot=(100, 0))
    route, walk = drive(sketch, "put", turns=turns, u_turn_penalty_m=0, collect="none", pinned="a")
    assert stands(route, route.depot, sketch, "foot") < 0.05
    assert (walk, route.length_m, route.optimal) == ("· a ·", pytest.approx(200, abs=0.1), True)


def test_the_driver_is_told_the_side():
    route, _ = drive(block(put=(100, -20)), "put", u_turn_penalty_m=0, collect="none", pinned="a")
    assert directions(route)[-1].text == "Arrive at the depot, on the right"


@pytest.mark.parametrize(("east_m", "at_the_junction"), [(4, True), (7, False)])
def test_a_junction_within_a_few_metres_is_taken(east_m, at_the_junction):
    sketch = block(put=(east_m, -1))
    route, _ = drive(sketch, "put")
    assert (stands(route, route.depot, sketch, "a") < 0.01) == at_the_junction


def test_a_pinned_stop_in_mid_street_is_made_there_and_is_no_place_to_turn():
    sketch = block(put=(310, 100), foot=(300, 100))
    route, walk = drive(sketch, "a", collect="none", pinned="put")
    (stop,) = route.stops
    assert stands(route, stop.position, sketch, "foot") < 0.05
    assert walk in ("a m b · c d a", "a d c · b m a")


def test_a_truck_drives_to_a_tip_in_mid_road_and_turns_in_its_yard():
    sketch = block(far=(5000, 200), put=(2000, 230), foot=(2000, 200)).way("c far")
    edits = {"c far": StreetEdit(collect="none")}
    route = with_tip(sketch, "put", edits=edits, forbid_u_turns=True)
    assert stands(route, route.trips[0].tip, sketch, "foot") < 0.5
    assert route.length_m == pytest.approx(2 * (500 + 1700), abs=1)
    assert [step.turn_round for step in route.steps if step.u_turn] == ["turning-place"]


@pytest.mark.parametrize(
    "tags", [{"highway": "motorway"}, {"highway": "motorway_link"}, {"tunnel": "yes"}]
)
def test_nothing_stands_on_a_motorway_or_in_a_tunnel(tags):
    sketch = block(p=(0, -60), q=(300, -60), put=(150, -55)).way("a p q b", tags, oneway="no")
    route = with_tip(sketch, "put", pinned="put")
    assert stands(route, route.trips[0].tip, sketch, "m") < 0.05
    assert [stands(route, s.position, sketch, "m") < 0.05 for s in route.stops if s.pinned] == [
        True
    ]
    assert stands(route, drive(sketch, "put")[0].depot, sketch, "m") < 0.05


@pytest.mark.parametrize(
    "tags",
    [DRIVEWAY, DRIVEWAY | {"access": "private"}, {"highway": "service"}, {"access": "private"}],
)
@pytest.mark.parametrize("gate", [{}, {"barrier": "gate", "access": "private", "locked": "yes"}])
def test_the_private_road_to_a_tip_is_driven_and_gets_no_waste(tags, gate):
    sketch = block(g=(150, -100), t=(150, -500)).way("m g t", tags).node("g", gate)
    route = with_tip(sketch, "t")
    network = route.project.network
    assert "m g t g m" in sketch.spell(network, route.track.nodes)
    assert route.cost == pytest.approx(route.length_m, abs=0.1)
    own = next(step.street for step in route.steps if network.streets[step.street].minor)
    assert (route.service(own), route.streets_to_collect) == ("none", 4)
    assert any(own in notice.streets for notice in route.notices if notice.kind == "own-road")
    assert survey(route.project).notes[own].code == "road-to-own-site"


def test_the_private_road_to_a_depot_is_no_short_cut_to_its_other_end():
    sketch = block(yard=(150, 40), n=(150, 200)).way("m yard n", DRIVEWAY)
    del sketch.ways["c d a"]
    _, walk = drive(sketch.way("c n d a"), "yard", collect="none", pinned="n")
    assert "yard n" not in walk
    assert "n yard" not in walk


def test_a_one_way_yard_is_entered_by_one_road_and_left_by_the_other():
    sketch = block(yard=(200, -80)).way("m yard b", DRIVEWAY, oneway="yes")
    walk = drive(sketch, "yard")[1]
    assert (walk[:6], walk[-6:]) == ("yard b", "m yard")


def test_owning_a_road_lifts_no_bollard_and_opens_no_one_else_s_driveway():
    sketch = block(g=(150, -100), t=(150, -130), h=(-100, 200)).way("m g t", DRIVEWAY)
    sketch.way("d h", DRIVEWAY).node("g", barrier="bollard")
    route = with_tip(sketch, "t", service_roads=True, collect="kerbside")
    assert stands(route, route.trips[0].tip, sketch, "g") < 0.05
    assert not {"t", "h"} & set(sketch.spell(route.project.network, route.track.nodes).split())


def test_opening_a_road_gives_it_no_waste_until_it_has_a_rule():
    sketch = block(t=(150, -500)).way("m t", highway="service")
    counts = [
        drive(sketch, "a", edits={"m t": StreetEdit(opened=True, collect=rule)})[
            0
        ].streets_to_collect
        for rule in (None, "kerbside")
    ]
    assert counts == [4, 5]


def test_driveways_change_no_other_street_s_id_or_index():
    sketch = block(p=(150, -80), q=(200, -80), r=(150, -160), h=(100, -80))
    sketch.way("m p r", highway="service")
    before = sketch.network().streets.ids
    after = sketch.way("p h", DRIVEWAY).way("q b", DRIVEWAY).network().streets.ids
    assert (after[: len(before)], len(after)) == (before, len(before) + 2)


def test_a_pin_that_a_ban_cuts_off_moves_to_where_a_truck_can_get():
    sketch = (
        block()
        .restrict("no_entry", "a m b c", "c", "c y")
        .restrict("no_entry", "c d a", "c", "c y")
    )
    route, _ = drive(sketch, "a", collect="none", pinned="y")
    assert [stands(route, stop.position, sketch, "c") < 0.05 for stop in route.stops] == [True]
