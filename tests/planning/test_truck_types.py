"""Each type of truck obeys its own limits."""

from dataclasses import replace

import pytest

from routeapp.errors import InputError
from routeapp.planning.planner import plan
from routeapp.project.settings.fraction import Fraction
from routeapp.project.settings.truck_type import TruckType
from routeapp.project.week import RoundKey
from routeapp.route.evaluate import evaluate
from routeapp.route.pricing.volumes import trip_volumes_l
from tests.maps import grid
from tests.planning.weeks import TOWN, bins, checked, point_round_keys, street_round_keys, town
from tests.words.messages import notice_codes, refused

LARGE = TruckType("large", capacity_kg=9000)
SMALL = TruckType("small", capacity_kg=300, weight_t=3.5, width_m=2, height_m=2.4, length_m=5)
SIDE = TruckType("side", one_side=True)


def with_lanes(**tags):
    return grid(5, 4).way("c2 d2", **tags).way("c3 d3", **tags)


def kinds(project, itinerary):
    return {each.kind for each in evaluate(project, itinerary).violations}


def as_truck(route, truck):
    rounds = [each._replace(round_key=RoundKey(truck)) for each in route.itinerary.rounds]
    return route.itinerary._replace(rounds=rounds)


@pytest.mark.parametrize("tags", [{"maxweight": 7.5}, {"maxwidth": 2.2}, {"maxheight": 3}])
def test_the_small_truck_takes_the_lanes_that_the_large_cannot_enter(tags):
    sketch = with_lanes(**tags)
    route = checked(town(sketch, types=(LARGE, replace(SMALL, shift_h=0.2))))
    lanes = {sketch.street(route.project.network, name) for name in ("c2 d2", "c3 d3")}
    large, small = route.by_truck
    assert not route.unreachable
    assert lanes.isdisjoint(large.driven)
    assert lanes <= small.covered
    assert "closed-road" in kinds(route.project, as_truck(small, truck=1))


def test_a_street_that_no_type_can_enter_is_out_of_reach():
    """A truck with the least of each size could: it is none of them."""
    low, light = replace(LARGE, name="low", height_m=2.4), replace(SMALL, height_m=3.6)
    sketch = with_lanes(maxweight=7.5, maxheight=3)
    route = checked(town(sketch, types=(low, light)))
    assert len(route.unreachable) == 2


def test_a_bin_in_a_lane_belongs_to_the_lane():
    sketch = with_lanes(maxweight=7.5)
    route = checked(bins([(250, 104), (50, 4)], sketch=sketch, types=(LARGE, SMALL)))
    assert point_round_keys(route)["p0"] == [RoundKey(truck=2)]


def test_a_lane_that_only_another_fractions_truck_can_enter_is_refused():
    types = LARGE, replace(SMALL, fractions=("paper",))
    project = town(with_lanes(maxweight=7.5), types=types, fractions=(Fraction("glass"),))
    with pytest.raises(InputError, match=r"takes 'glass'.*reach: 2\). Letting every type take"):
        plan(project)


def test_volume_fills_a_truck_before_weight_does():
    columns = {"volume_l": [1100] * 4, "waste_kg": [10] * 4}
    types = (replace(LARGE, capacity_m3=2.5),)
    route = checked(bins([(50, 5), (150, 5), (250, 5), (350, 5)], columns, types=types))
    assert trip_volumes_l(route) == pytest.approx([2200, 2200])
    smaller = (replace(LARGE, capacity_m3=2),)
    tighter = bins([(50, 5), (150, 5), (250, 5), (350, 5)], columns, types=smaller)
    assert kinds(tighter, route.itinerary) == {"capacity"}


def test_what_is_too_bulky_for_any_truck_is_fetched_in_parts():
    project = bins([(50, 5)], {"volume_l": [3000]}, types=(replace(LARGE, capacity_m3=2),))
    assert trip_volumes_l(checked(project)) == pytest.approx([1500, 1500])


@pytest.mark.parametrize(("dear", "used"), [(0, 2), (1, 1)])
def test_the_cheaper_type_goes_out(dear, used):
    types = tuple(TruckType(f"t{n}", day_cost=500 if n == dear else 200) for n in range(2))
    assert [shift.round_key.truck for shift in checked(town(types=types)).shifts] == [used]


def test_a_side_loader_passes_each_side_and_a_rear_loader_only_once():
    side, rear = checked(town(types=(SIDE,))), checked(town(types=(LARGE,)))
    count = len(side.project.network.streets)
    assert len({(s.street, s.forward) for s in side.steps if s.kerbside}) == 2 * count
    length_m = side.project.network.streets.shapes.length_m.sum()
    assert sum(s.length_m for s in rear.steps if s.kerbside) == pytest.approx(length_m)
    assert "missed" in kinds(side.project, rear.itinerary)


def test_beside_a_side_loader_a_rear_loader_still_takes_both_sides_at_once():
    route = checked(town(types=(replace(SIDE, day_cost=900), replace(LARGE, day_cost=100))))
    assert set().union(*street_round_keys(route).values()) == {RoundKey(truck=2)}
    assert sum(step.kerbside for step in route.steps) < 1.2 * len(route.covered)


def test_a_side_loader_has_every_bin_on_its_kerb_side():
    places = [(50, 6), (60, -6), (150, 106), (160, 94), (206, 250)]
    route = checked(bins(places, types=(SIDE,)))
    assert [lift.side for lift in route.lifts] == ["right"] * 5
    either = checked(bins(places, types=(LARGE,)))
    assert "stop" in kinds(route.project, either.itinerary)


def test_the_off_side_of_a_one_way_goes_to_a_rear_loader_or_is_told():
    sketch = grid(5, 4).way("b2 c2", oneway="yes")
    both = checked(bins([(150, 106)], sketch=sketch, types=(SIDE, replace(LARGE, day_cost=9))))
    assert point_round_keys(both)["p0"] == [RoundKey(truck=2)]
    alone = checked(bins([(150, 106)], sketch=sketch, types=(SIDE,)))
    assert "bins-on-the-right" in notice_codes(alone)


def test_too_few_of_a_type_are_named():
    lanes = with_lanes(maxweight=7.5)
    lanes.way("a3 a4", maxweight=7.5).way("e1 e2", maxweight=7.5)
    project = town(lanes, types=(LARGE, replace(SMALL, shift_h=0.08)))
    with refused("remedy-trucks-of-type", name="small"):
        plan(project)


def test_the_depot_is_the_same_for_every_type():
    route = checked(replace(town(with_lanes(maxweight=7.5), types=(LARGE, SMALL)), depot=None))
    assert TOWN.spell_positions(route.project.network, [route.depot]) in ("c2", "c3")


def test_the_one_small_truck_is_left_a_day_for_the_lanes_of_each_fraction():
    sketch = grid(7, 7).way("b2 c2", maxweight=7.5).way("e6 f6", maxweight=7.5)
    types = replace(LARGE, count=2), replace(SMALL, capacity_kg=2000)
    fractions = Fraction("residual"), Fraction("paper")
    route = checked(town(sketch, "d4", types=types, fractions=fractions, days=2, shift_h=1))
    lane = sketch.street(route.project.network, "b2 c2")
    served = {(each.truck, each.fraction) for each in street_round_keys(route)[lane]}
    assert served == {(3, "residual"), (3, "paper")}
