from dataclasses import replace

import pytest
import shapely

from routeapp.errors import InputError, StoppedError
from routeapp.planning.compare import compare_collection
from routeapp.planning.planner import plan
from routeapp.project.project import DirectionEdit, StreetEdit
from routeapp.streets.geo import LatLon
from tests.maps import Sketch, grid
from tests.planning.helpers import drive, project_of, reasons
from tests.words.messages import notice_codes

BOTH_TURN_RULES = pytest.mark.parametrize("turns", ["legal", "free"])


def triangle():
    """One-way, with a spur at each corner so that each is a junction."""
    sketch = Sketch(a=(0, 0), b=(100, 0), c=(50, 90), x=(-30, -30), y=(130, -30), z=(50, 130))
    return sketch.way("a b c a", oneway="yes").way("a x").way("b y").way("c z")


@BOTH_TURN_RULES
def test_one_ways_are_driven_one_way(turns):
    assert drive(triangle(), "a", turns=turns)[1] == "a b c a"


@BOTH_TURN_RULES
@pytest.mark.parametrize("oneway", ["yes", "-1"])
def test_a_one_way_trap_is_served_from_its_reachable_end(turns, oneway):
    sketch = triangle().way("c z", oneway=oneway)
    route, walk = drive(sketch, "a", turns=turns)
    spur = sketch.street(route.project.network, "c z")
    assert (walk, route.service(spur)) == ("a b c a", "corner")
    assert (
        sketch.spell_positions(
            route.project.network, [route.stops[route.stops_of[spur][0]].position]
        )
        == "c"
    )


def test_a_click_on_a_trap_puts_the_depot_on_a_usable_junction():
    assert drive(triangle().way("c z", oneway="yes"), "z")[1] == "c a b c"


@BOTH_TURN_RULES
def test_another_island_is_reported_and_a_small_one_warned_of(turns):
    sketch = Sketch(**triangle().points, p=(500, 0), q=(600, 0)).way("p q")
    sketch.ways |= triangle().ways
    route, _ = drive(sketch, "a", turns=turns)
    assert (list(reasons(sketch, route)), len(route.covered)) == (["p q"], 6)
    assert "depot-reaches-little" not in notice_codes(route)
    route, walk = drive(sketch, "p", turns=turns)
    assert (walk, route.cost, len(route.unreachable)) == ("p", 0, 6)
    assert route.notices[0].code == "depot-reaches-little"
    central = plan(replace(route.project, depot=None))
    assert len(central.covered) == 6


def test_a_lone_one_way_street_is_served_where_the_depot_stands():
    route, walk = drive(Sketch(a=(0, 0), b=(50, 0)).way("a b", oneway="yes"), "b")
    assert (walk, len(route.covered), route.gap) == ("b", 1, 0)


def test_the_track_follows_a_hairpin_in_the_direction_driven():
    sketch = Sketch(a=(0, 0), h=(200, 5), i=(210, 15), j=(200, 25), b=(0, 30)).way("a h i j b")
    route, walk = drive(sketch, "b", collect="kerbside")
    assert walk == "b j i h a h i j b"
    assert route.track.distance_m[-1] == pytest.approx(2 * sketch.length_m("a h i j b"), abs=0.2)


@BOTH_TURN_RULES
def test_both_sides_is_driven_once_each_way_and_kerbside_once(turns):
    sketch = Sketch(a=(0, 0), b=(100, 0), c=(50, 90), x=(-30, 0)).way("a b c a").way("a x")
    walk = drive(sketch, "x", collect="both-sides", turns=turns)[1]
    assert (walk.count("a b c a"), walk.count("a c b a")) == (1, 1)
    route, walk = drive(sketch, "x", collect="kerbside", turns=turns)
    assert walk.count("b") == 1
    assert [step.kerbside for step in route.steps] == [True, True, False]


@pytest.mark.parametrize(
    ("limit_m", "walk", "longest_m", "stops"),
    [(None, "a", 800, 1), (801, "a", 800, 1), (401, "a b a", 400, 2), (399, "a b a", 0, 0)],
)
def test_the_walking_limit(limit_m, walk, longest_m, stops):
    route, driven = drive(Sketch(a=(0, 0), b=(800, 0)).way("a b"), "a", max_walk_m=limit_m)
    assert (driven, round(route.longest_walk_m), len(route.stops)) == (walk, longest_m, stops)


def test_a_walk_over_the_limit_is_never_accepted():
    sketch = triangle().way("c z", oneway="yes")
    route, _ = drive(sketch, "a", max_walk_m=30)
    assert "over the limit" in reasons(sketch, route)["c z"]
    assert route.longest_walk_m <= 30


def test_a_street_can_have_its_own_rule():
    edits = {"b y": StreetEdit(collect="kerbside"), "c z": StreetEdit(collect="none")}
    route, walk = drive(triangle(), "a", edits=edits)
    assert (walk, route.streets_to_collect) == ("a b y b c a", 5)


def test_a_pinned_stop_is_made():
    route, walk = drive(triangle(), "a", pinned="z")
    assert walk == "a b c z c a"
    assert [stop.steps_before for stop in route.stops if stop.pinned] == [3]


def test_only_the_district_is_collected_and_the_depot_may_lie_outside():
    sketch = grid(5, 3)
    corner = sketch.at("d1")
    district = shapely.box(corner.lon - 1e-4, corner.lat - 1e-4, corner.lon + 1, corner.lat + 1)
    route = plan(replace(project_of(sketch, "a2"), district=district))
    assert (len(route.covered), route.unreachable) == (5, {})
    assert sketch.spell_positions(route.project.network, [route.depot]) == "a2"


def test_a_closed_street_is_still_collected_from_a_corner():
    closed = DirectionEdit(closed=True)
    sketch = grid(3, 3)
    route, walk = drive(sketch, "b1", edits={"b1 b2": StreetEdit(closed, closed)})
    assert "b1 b2" not in walk
    assert "b2 b1" not in walk
    assert not route.unreachable


@pytest.mark.parametrize(
    ("depot", "cause"), [(LatLon(9, 45), "swapped: use 45.00000,9.00000"), (LatLon(46, 9), "111")]
)
def test_a_depot_far_from_the_map_is_refused(depot, cause):
    with pytest.raises(InputError, match=cause):
        plan(replace(project_of(triangle(), "a"), depot=depot))


def test_a_map_with_no_road_open_to_the_truck_is_refused():
    with pytest.raises(InputError, match="No road on this map is open"):
        drive(Sketch(a=(0, 0), b=(50, 0)).way("a b", maxweight=3), "a")


def test_corner_against_kerbside():
    comparison = compare_collection(project_of(grid(4, 4), "b1"))
    assert comparison.corner.covered == comparison.kerbside.covered
    assert comparison.corner.length_m < comparison.kerbside.length_m
    assert (comparison.kerbside.stops, comparison.kerbside.longest_walk_m) == ((), 0)


def test_stopping_keeps_the_best_route_so_far():
    project, seen = project_of(grid(12, 12), "b1"), []
    with pytest.raises(StoppedError):
        plan(project, should_stop=lambda: True)
    route = plan(project, lambda progress: seen.append(progress.route), lambda: any(seen))
    assert route.stopped
    assert route.cost <= next(filter(None, seen)).cost


@BOTH_TURN_RULES
@pytest.mark.parametrize("collect", ["corner", "kerbside"])
def test_planning_again_starts_from_the_last_route(turns, collect):
    project = project_of(grid(6, 6), "b1", turns=turns, collect=collect, iteration_limit=100)
    before, seen = plan(project), []
    plan(project, lambda progress: seen.append(progress.route), lambda: any(seen), before)
    assert next(filter(None, seen)).cost <= before.cost
