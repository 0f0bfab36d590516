"""Planning for bins and addresses."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from routeapp.errors import InputError
from routeapp.formats.project_file import load_project, save_project
from routeapp.planning.planner import plan
from routeapp.project.project import StreetEdit
from routeapp.project.settings.fleet import Fleet
from routeapp.project.settings.truck import Truck
from routeapp.route.check import RouteChecker
from routeapp.route.evaluate import evaluate
from tests.maps import Sketch, grid
from tests.planning.helpers import points_at, with_points

HALT_M = 5 * 30 / 3.6


def ring(**more):
    """A block of 400 by 200 m, with a spur at two corners."""
    corners = {"a": (0, 0), "b": (400, 0), "c": (400, 200), "d": (0, 200)}
    sketch = Sketch(**corners, x=(-50, -50), y=(450, 250), **more)
    return (
        sketch.way("a b c", name="South Road").way("c d a", name="North Road").way("a x").way("c y")
    )


def walk_of(sketch, route):
    return sketch.spell(route.project.network, route.track.nodes).replace("· ", "")


def statuses(route):
    return {row: why.status for row, why in route.unserved.items()}


def test_at_the_kerb_only_streets_with_points_are_collected_with_their_real_waste_and_time():
    points = points_at((100, 8), (104, -8), (300, 8), waste_kg=[20, 30, 50], service_s=[10, 20, 30])
    route = plan(with_points(ring(), "a", points, collect="kerbside", truck=Truck(turn_s=0)))
    assert (route.points_served, route.streets_to_collect, route.stops) == (3, 0, ())
    (step,) = (step for step in route.steps if step.kerbside)
    assert (step.load_kg, route.optimal) == (100, True)
    assert route.duration_s == pytest.approx(1200 / (25 / 3.6) + 60 + 2 * 5, abs=0.1)
    assert route.cost == pytest.approx(1200 + 2 * HALT_M, abs=0.1)
    sides = {lift.point: lift.side for lift in step.lifts}
    assert (sides[0] == "left") == step.forward == (sides[1] == "right")


@pytest.mark.parametrize(("side", "expected"), [("right", "a d c b a"), ("left", "a b c d a")])
def test_on_both_sides_the_truck_passes_with_each_point_on_its_kerb(side, expected):
    points = points_at((100, 8), (300, 192))
    route = plan(with_points(ring(), "a", points, collect="both-sides", driving_side=side))
    assert (walk_of(ring(), route), {lift.side for lift in route.lifts}) == (expected, {side})
    other = replace(route.project.settings, driving_side={"right": "left", "left": "right"}[side])
    assert RouteChecker(replace(route.project, settings=other)).violations(route)


def test_the_empty_remainder_of_a_street_is_not_driven_where_the_truck_can_turn():
    sketch = Sketch(a=(0, 0), m=(200, 0), z=(3000, 0)).way("a m z")
    options = {"points": points_at((100, 8)), "collect": "kerbside"}
    assert walk_of(sketch, plan(with_points(sketch, "a", **options))) == "a m z m a"
    sketch.node("m", highway="turning_circle")
    assert walk_of(sketch, plan(with_points(sketch, "a", **options))) == "a m a"


@pytest.mark.parametrize(
    ("name", "street"), [("", "a b c"), ("NORTH RD", "c d a"), ("Elm Lane", "a b c")]
)
def test_a_point_belongs_to_the_street_that_it_names_if_that_is_near(name, street):
    points = points_at((40, 10), (200, 10), street=[name, name])
    route = plan(with_points(ring(), "a", points, collect="kerbside"))
    on = {lift.point: step.street for step in route.steps for lift in step.lifts}
    assert on == {
        0: ring().street(route.project.network, street),
        1: ring().street(route.project.network, "a b c"),
    }


def test_no_point_belongs_to_a_road_on_which_a_truck_may_not_stop():
    sketch = ring(p=(0, -60), q=(400, -60)).way("a p q b", bridge="yes")
    route = plan(with_points(sketch, "a", points_at((200, -55)), collect="kerbside"))
    assert [step.street for step in route.steps if step.lifts] == [
        sketch.street(route.project.network, "a b")
    ]


def test_a_stop_lies_in_mid_street_and_one_halt_serves_all_who_can_walk_to_it():
    points = points_at((140, 10), (200, -10), (260, 10))
    route = plan(with_points(ring(), "a", points))
    (stop,) = route.stops
    assert 170 <= stop.position.offset_m <= 230
    walks_m = [10 + abs(stop.position.offset_m - x) for x in (140, 200, 260)]
    assert [lift.walk_m for lift in stop.lifts] == pytest.approx(walks_m, abs=0.1)
    assert (route.cost, route.optimal) == (pytest.approx(1200 + HALT_M, abs=0.1), True)
    assert len(plan(with_points(ring(), "a", points, max_walk_m=40)).stops) == 3


def test_a_route_for_another_walking_limit_is_a_start_that_needs_no_detour():
    points = points_at(*((x, 10) for x in range(20, 400, 20)), (200, 190))
    at_the_kerb = plan(with_points(ring(), "a", points, collect="kerbside"))
    project = at_the_kerb.project
    settings = replace(project.settings, collect="corner", max_walk_m=60, iteration_limit=0)
    start = plan(replace(project, settings=settings), previous=at_the_kerb)
    assert start.length_m == pytest.approx(at_the_kerb.length_m)
    assert (start.points_served, len(start.stops)) == (20, 6)


def test_a_footpath_shortens_the_walk_and_so_the_route():
    sketch = Sketch(a=(0, 0), b=(500, 0), c=(500, 60), e=(0, 60)).way("a b c e")
    points = points_at((5, 70))
    assert plan(with_points(sketch, "a", points)).length_m > 2000
    route = plan(with_points(sketch.way("a e", highway="steps"), "a", points))
    assert (route.length_m, route.longest_walk_m) == (0, pytest.approx(75, abs=0.1))


@pytest.mark.parametrize("fence", [{"highway": "motorway"}, {"highway": "", "waterway": "river"}])
@pytest.mark.parametrize("collect", ["corner", "kerbside"])
def test_no_waste_crosses_a_motorway_or_a_river(fence, collect):
    sketch = ring(p=(-500, -20), q=(900, -20)).way("p q", fence)
    route = plan(with_points(sketch, "a", points_at((200, -40), (200, -10)), collect=collect))
    assert (statuses(route), route.points_served) == ({0: "far from any road"}, 1)


def test_every_point_that_is_not_served_has_its_reason_and_the_rest_are_planned():
    sketch = ring(p=(1000, 0), q=(1100, 0)).way("p q")
    points = points_at((100, 5), (200, -150), (200, -900), (1050, 5), (5, 230), (440, 245), (0, 0))
    lat, lon = (np.append(each[:-1], np.nan) for each in (points.lat, points.lon))
    points = replace(points, lat=lat, lon=lon, problem=np.array([""] * 6 + ["no number"], object))
    corner = sketch.at("d")
    project = with_points(sketch, "a", points, edits={"c y": StreetEdit(collect="none")})
    world = shapely.box(8, 44, 10, 46) - shapely.box(
        corner.lon, corner.lat + 1e-4, corner.lon + 1e-3, 46
    )
    route = plan(replace(project, district=world))
    assert statuses(route) == {
        1: "too far to walk",
        2: "far from any road",
        3: "out of reach",
        4: "outside the district",
        5: "not collected",
        6: "no position",
    }
    assert route.points_served == 1
    assert sum(notice.kind == "points" for notice in route.notices) == 6


def test_points_in_a_narrow_lane_are_carried_to_its_mouth():
    sketch = ring(z=(400, -150)).way("b z", width=3)
    route = plan(with_points(sketch, "a", points_at((405, -100)), collect="kerbside"))
    (stop,) = route.stops
    assert sketch.spell_positions(route.project.network, [stop.position]) == "b"
    assert stop.longest_walk_m == pytest.approx(105, abs=0.1)
    assert "narrow" in [notice.kind for notice in route.notices]


def test_residential_streets_without_points_are_counted_and_can_get_the_guess():
    project = with_points(ring(), "a", points_at((100, 5)), collect="kerbside")
    (notice,) = (each for each in plan(project).notices if each.kind == "empty-streets")
    route = plan(replace(project, settings=replace(project.settings, guess_empty_streets=True)))
    assert (len(notice.streets), route.covered) == (3, set(notice.streets))
    assert route.points_served == 1


def test_a_pinned_stop_serves_those_near_it_at_no_further_price():
    sketch = ring(m=(190, 0))
    route = plan(with_points(sketch, "a", points_at((150, 5)), pinned="m"))
    assert [(stop.pinned, len(stop.lifts)) for stop in route.stops] == [(True, 1)]
    assert route.cost == pytest.approx(1200, abs=0.1)


def town_points(count=150, **columns):
    rng = np.random.default_rng(0)
    return points_at(*rng.uniform(0, 300, (count, 2)).tolist(), **columns)


@pytest.fixture(scope="module", params=["corner", "kerbside", "both-sides"])
def fleet_route(request):
    points = town_points(waste_kg=np.arange(150) % 40 + 1, service_s=np.full(150, 12))
    fleet = Fleet(500, 0.5, tipping_s=60)
    return plan(
        with_points(grid(4, 4), "b1", points, collect=request.param, fleet=fleet, iteration_limit=2)
    )


def test_trips_and_shifts_use_the_real_waste_and_times(fleet_route):
    assert fleet_route.points_served == 150
    assert (
        sum(trip.load_kg for trip in fleet_route.trips) == fleet_route.project.points.waste_kg.sum()
    )
    assert max(trip.load_kg for trip in fleet_route.trips) <= 500
    assert len(fleet_route.shifts) > 1
    assert sum(trip.duration_s for trip in fleet_route.trips) == pytest.approx(
        fleet_route.duration_s
    )
    assert sum(part.points_served for part in fleet_route.by_truck) == 150


def test_a_plan_for_points_is_stored_priced_again_and_improved(fleet_route, tmp_path):
    save_project(fleet_route.project, fleet_route, tmp_path / "a.routeapp")
    project, stored = load_project(tmp_path / "a.routeapp")
    assert project.points == fleet_route.project.points
    assert replace(stored, project=fleet_route.project) == fleet_route
    assert evaluate(project, stored.itinerary).route.stops == stored.stops
    again = plan(project, previous=stored)
    assert (len(again.shifts), again.cost) <= (len(stored.shifts), stored.cost)


@pytest.mark.parametrize("collect", ["corner", "kerbside"])
def test_a_point_heavier_than_a_truck_is_fetched_in_two_loads(collect):
    points = points_at((100, 5), (120, 5), waste_kg=[10, 900])
    route = plan(with_points(ring(), "a", points, collect=collect, fleet=Fleet(500)))
    assert sorted(trip.load_kg for trip in route.trips) == pytest.approx([450, 460])
    assert route.points_served == 2


def test_a_point_of_very_many_loads_is_named_as_a_likely_mistake():
    points = points_at((100, 5), (120, 5), waste_kg=[10, 90_000])
    with pytest.raises(InputError, match=r"The point p1 .* 180 truckloads, .* a mistake"):
        plan(with_points(ring(), "a", points, collect="kerbside", fleet=Fleet(500)))


def test_the_check_catches_a_lost_point_a_long_walk_a_wrong_stop_and_a_false_excuse():
    route = plan(with_points(grid(4, 4), "b1", town_points(40), iteration_limit=100))
    project, (first, second, *others) = route.project, route.stops

    def kinds(damaged, under=project):
        return {each.kind for each in RouteChecker(under).violations(damaged)}

    lost = replace(route, stops=(replace(first, lifts=first.lifts[1:]), second, *others))
    assert "missed" in kinds(lost)
    why = next(iter(plan(replace(project, points=points_at((0, 999)))).unserved.values()))
    assert "reach" in kinds(replace(lost, unserved={first.lifts[0].point: why}))
    moved = replace(second, lifts=(*second.lifts, first.lifts[0]))
    assert "stop" in kinds(replace(lost, stops=(lost.stops[0], moved, *others)))
    assert "load" in kinds(replace(route, stops=(first, moved, *others)))
    shorter = replace(project.settings, max_walk_m=route.longest_walk_m - 1)
    assert "stop" in kinds(route, replace(project, settings=shorter))
    heavier = replace(project.point_defaults, household_kg=11)
    assert "figures" in kinds(route, replace(project, point_defaults=heavier))
