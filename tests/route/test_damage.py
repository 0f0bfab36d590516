"""The check has no blind spot: good routes are damaged in every field, and re-read under others."""

from dataclasses import fields, replace

import pytest

from routeapp.driving.model import model_of
from routeapp.planning.planner import plan
from routeapp.project.project import DirectionEdit, StreetEdit
from routeapp.project.settings.fleet import Fleet
from routeapp.project.settings.truck import Truck
from routeapp.project.week import RoundKey
from routeapp.route.check import RouteChecker
from routeapp.route.evaluate import evaluate
from routeapp.route.itinerary import Itinerary, Round
from routeapp.route.route import Lift, Pause, Shift, Step, Stop, Trip
from routeapp.streets.positions import Position
from tests.limits import BRIEFLY, TO_A_PROOF
from tests.maps import Sketch, grid
from tests.planning.helpers import points_at, project_of, with_points

TOWN = Sketch(**grid(4, 4).points, p=(900, 0), q=(1000, 0))
TOWN.ways = grid(4, 4).way("p q").ways


@pytest.fixture(scope="module", params=["one truck", "fleet"])
def route(request):
    fleet = Fleet(300, 0.45, tipping_s=100) if request.param == "fleet" else Fleet()
    project = project_of(
        TOWN,
        "b1",
        edits={"b2 c2": StreetEdit(collect="both-sides"), "b3 c3": StreetEdit(collect="kerbside")},
        heights={point: x / 50 for point, (x, _) in TOWN.points.items()},
        pinned="d4",
        fleet=fleet,
        iteration_limit=BRIEFLY if fleet.in_use else TO_A_PROOF,
    )
    route = plan(replace(project, tips=(TOWN.at("a3"),) * fleet.in_use))
    assert (len(route.shifts) > 1) == fleet.in_use
    assert RouteChecker(route.project).violations(route) == ()
    return route


def kinds(route, project=None):
    return {broken.kind for broken in RouteChecker(project or route.project).violations(route)}


def other_than(value):
    if isinstance(value, bool):
        return not value
    if isinstance(value, Position):
        return Position(value.street + 1, 20.0)
    if isinstance(value, RoundKey):
        return value._replace(day=value.day + 1)
    if isinstance(value, tuple):
        return value[:-1] if value else (0,)
    if isinstance(value, int | float):
        return value + 1
    return None if value else "junction"


SOME = {"lifts": (Lift(0, 0.0, 0.0, None, 0.0),), "pauses": (Pause("wait", 1, 60.0),)}


def damaged(values, name):
    """Yield each tuple that has one of the values changed in one field."""
    for index, value in enumerate(values):
        old = getattr(value, name)
        new = SOME[name] if name in SOME and not old else other_than(old)
        changed = replace(value, **{name: new})
        yield (*values[:index], changed, *values[index + 1 :])


def all_caught(route, variants):
    checker = RouteChecker(route.project, model_of(route.project))
    verdicts = [bool(checker.violations(variant)) for variant in variants]
    return bool(verdicts) and all(verdicts)


@pytest.mark.parametrize("name", [field.name for field in fields(Step)])
def test_any_field_of_any_step(route, name):
    variants = list(damaged(route.steps, name))[::3]
    assert all_caught(route, (replace(route, steps=steps) for steps in variants))


@pytest.mark.parametrize("name", [field.name for field in fields(Stop)])
def test_any_field_of_any_stop(route, name):
    assert all_caught(route, (replace(route, stops=stops) for stops in damaged(route.stops, name)))


@pytest.mark.parametrize("name", Lift._fields)
@pytest.mark.parametrize(("collect", "part"), [("kerbside", "steps"), ("corner", "stops")])
def test_any_field_of_any_lift(collect, part, name):
    points = points_at((50, 8), (60, -8), (208, 250), (292, 130))
    route = plan(with_points(TOWN, "b1", points, collect=collect))
    parts, variants = getattr(route, part), []
    for index, whole in enumerate(parts):
        for number, lift in enumerate(whole.lifts):
            lifts = list(whole.lifts)
            lifts[number] = lift._replace(**{name: other_than(getattr(lift, name))})
            changed = (*parts[:index], replace(whole, lifts=tuple(lifts)), *parts[index + 1 :])
            variants.append(replace(route, **{part: changed}))
    assert len(variants) == len(points)
    assert all_caught(route, variants)


@pytest.mark.parametrize("route", ["fleet"], indirect=True)
def test_any_field_of_any_shift_or_trip(route):
    first, *others = route.shifts
    shifts = [spoilt for field in fields(Shift) for spoilt in damaged(route.shifts, field.name)]
    for field in fields(Trip):
        shifts += [(replace(first, trips=t), *others) for t in damaged(first.trips, field.name)]
    assert all_caught(route, (replace(route, shifts=spoilt) for spoilt in (*shifts, (), (first,))))


@pytest.mark.parametrize("name", ["depot", "cost", "duration_s", "fuel_l", "steps", "stops"])
def test_any_field_of_the_whole(route, name):
    assert kinds(replace(route, **{name: other_than(getattr(route, name))}))


def test_claims_of_what_is_covered_and_what_is_proven(route):
    (island,), served = route.unreachable, min(route.covered)
    assert "missed" in kinds(replace(route, covered=route.covered | {island}, unreachable={}))
    assert "missed" in kinds(replace(route, unreachable={}))
    assert "reach" in kinds(replace(route, covered=route.covered - {served}))
    assert "bound" in kinds(replace(route, optimal=True, lower_bound=None))
    assert "bound" in kinds(replace(route, optimal=True, lower_bound=route.cost / 2))
    assert "bound" in kinds(replace(route, lower_bound=float("nan")))
    if route.shifts:
        assert "bound" in kinds(replace(route, lower_bound=route.cost / 2))


def test_an_empty_route_cannot_call_every_street_out_of_reach(route):
    project = replace(route.project, pinned_stops=())
    empty = evaluate(project, Itinerary(route.depot, [Round([])])).route
    excused = replace(empty, unreachable=dict.fromkeys([*route.covered, *route.unreachable], "far"))
    assert kinds(excused) == {"reach"}


@pytest.mark.parametrize("collect", ["corner", "kerbside", "both-sides"])
def test_nor_can_a_route_excuse_itself_from_one_street(collect):
    edits = {"d2 d3": StreetEdit(collect="none")}
    lazy = plan(project_of(TOWN, "b1", collect=collect, edits=edits))
    left_out = TOWN.street(lazy.project.network, "d2 d3")
    excused = replace(lazy, unreachable={**lazy.unreachable, left_out: "far"})
    assert kinds(excused, replace(lazy.project, edits={})) == {"reach"}


def test_all_costs_zero(route):
    free = replace(
        route,
        steps=tuple(replace(step, cost=0.0) for step in route.steps),
        shifts=tuple(replace(shift, cost=0.0) for shift in route.shifts),
        cost=0.0,
        lower_bound=None,
        optimal=False,
    )
    assert kinds(free) == {"figures"}


def test_other_sites(route):
    project, elsewhere = route.project, TOWN.at("c4")
    assert "depot" in kinds(route, replace(project, depot=elsewhere))
    for pins in ((), (elsewhere,), (*project.pinned_stops, elsewhere)):
        assert "pinned-stop" in kinds(route, replace(project, pinned_stops=pins))
    for tips in ((), (elsewhere,)) if route.shifts else ():
        assert "tip" in kinds(route, replace(project, tips=tips))


def test_another_truck_other_waste_and_other_costs(route):
    project, settings = route.project, route.project.settings

    def under(**changes):
        return kinds(route, replace(project, settings=replace(settings, **changes)))

    slow = Truck(top_speed_kmh=5, collecting_speed_kmh=0.72, stop_s=400)
    assert under(truck=slow) == {"figures", *["shift"] * bool(route.shifts)}
    assert "load" in under(fleet=replace(settings.fleet, waste_kg_per_km=401))
    assert "figures" in under(climb_weight=21)
    assert "figures" in under(objective="time")
    dearer = {
        project.network.streets[route.steps[0].street].id: StreetEdit(*[DirectionEdit(2)] * 2)
    }
    assert "figures" in kinds(route, project.with_edits(dearer))
    assert "trips" in under(fleet=Fleet() if route.shifts else Fleet(9000))
