import math

import pytest

from routeapp.driving.survey import survey
from routeapp.project.project import StreetEdit
from routeapp.project.settings.truck import Truck
from tests.maps import Sketch
from tests.planning.helpers import drive, reasons

SHORT, LONG = "s a m b t b m a s", "s a n b t b n a s"
OPENED = {"a m b": StreetEdit(opened=True)}


def short_cut(tags=None):
    """From s to t, by m or the long way by n."""
    sketch = Sketch(s=(-50, 0), a=(0, 0), m=(50, 0), b=(100, 0), t=(150, 0), n=(50, 200))
    return sketch.way("s a n b t").way("a m b", tags)


def way_taken(sketch, **options):
    return drive(sketch, "s", collect="none", pinned="t", **options)[1]


@pytest.mark.parametrize("turns", ["legal", "free"])
@pytest.mark.parametrize(
    ("tags", "reason"),
    [
        ({"hgv": "no"}, "hgv=no"),
        ({"access": "private"}, "access=private"),
        ({"maxweight": "7.5 t"}, "weight limit 7.5 t"),
        ({"maxheight": "3"}, "height limit 3 m"),
        ({"maxwidth": "2"}, "width limit 2 m"),
        ({"highway": "service", "service": "alley"}, "alleys are switched off"),
        ({"highway": "pedestrian"}, "pedestrian street"),
    ],
)
def test_an_excluded_road_is_avoided_says_why_and_can_be_opened(tags, reason, turns):
    sketch = short_cut(tags)
    route, walk = drive(sketch, "s", collect="none", pinned="t", turns=turns)
    facts, street = survey(route.project), sketch.street(route.project.network, "a m b")
    assert walk == LONG
    assert reason in facts.excluded[street]
    assert math.isnan(facts.forward_cost[street])
    assert way_taken(sketch, edits=OPENED, turns=turns) == SHORT


def test_a_smaller_truck_fits():
    assert way_taken(short_cut({"maxweight": "7.5"}), truck=Truck(weight_t=7.5)) == SHORT


def test_alleys_and_service_roads_can_be_switched_on():
    alley, service = {"highway": "service", "service": "alley"}, {"highway": "service"}
    assert way_taken(short_cut(alley), alleys=True) == SHORT
    assert way_taken(short_cut(service), alleys=True) == LONG
    assert way_taken(short_cut(service), service_roads=True) == SHORT
    counts = [drive(short_cut(alley), "s", alleys=on)[0].streets_to_collect for on in (False, True)]
    assert counts == [1, 2]


@pytest.mark.parametrize("turns", ["legal", "free"])
def test_a_destination_street_is_collected_but_is_no_short_cut(turns):
    sketch = short_cut({"hgv": "destination"})
    assert way_taken(sketch, turns=turns) == LONG
    route, walk = drive(sketch, "s", collect="kerbside", turns=turns)
    assert (walk.count("m"), route.unreachable) == (1, {})


@pytest.mark.parametrize("turns", ["legal", "free"])
def test_a_bollard_makes_two_dead_ends(turns):
    sketch = short_cut().node("m", barrier="bollard")
    assert way_taken(sketch, turns=turns) == LONG
    assert way_taken(sketch, turns=turns, edits=OPENED) == SHORT
    route, walk = drive(sketch, "s", collect="kerbside", turns=turns, forbid_u_turns=True)
    assert ("a m a" in walk, "b m b" in walk, route.unreachable) == (True, True, {})


def test_a_gate_carries_a_penalty():
    sketch = short_cut().node("m", barrier="gate")
    route, walk = drive(sketch, "s", collect="none", pinned="t")
    assert (walk, route.cost) == (SHORT, pytest.approx(400 + 2 * 200, abs=0.1))
    assert way_taken(sketch, gate_penalty_m=400) == LONG


def test_a_street_too_weak_for_the_truck_is_served_from_a_corner_or_listed():
    sketch = short_cut({"maxweight": "3.5"})
    assert not drive(sketch, "s")[0].unreachable
    route, _ = drive(sketch, "s", collect="kerbside")
    assert reasons(sketch, route) == {
        "a m b": "It cannot be driven: weight limit 3.5 t, and the truck has 26 t."
    }


def test_a_pedestrian_street_can_be_collected_from_its_corner_unopened():
    sketch = short_cut({"highway": "pedestrian"})
    edits = {"a m b": StreetEdit(collect="corner")}
    route, walk = drive(sketch, "s", edits=edits, turns="free")
    assert (walk, len(route.covered)) == ("s a s", 2)


def test_the_destination_penalty_is_paid_once_for_each_entry():
    sketch = Sketch(a=(0, 0), b=(100, 0), c=(200, 0), d=(300, 0), x=(200, 50))
    sketch.way("a b").way("b c d", hgv="destination").way("c x")
    route, walk = drive(sketch, "a", collect="none", pinned="d")
    assert (walk, route.cost) == ("a b c d c b a", pytest.approx(600 + 1000, abs=0.1))


def test_a_depot_at_a_bollard_takes_the_side_that_leads_to_most():
    sketch = Sketch(a=(0, 0), b=(100, 0), c=(200, 0), d=(300, 0), x=(200, 50))
    sketch.way("a b c d").way("c x").node("b", barrier="bollard")
    sketch.points["y"], sketch.ids["y"] = (100, 80), 9
    assert not drive(sketch.way("b y"), "b")[0].unreachable
