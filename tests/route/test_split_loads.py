"""What is too much for one truck is shared between the lifts of its day, and nothing else is."""

import pytest

from routeapp.project.settings.truck_type import TruckType
from routeapp.route.pricing.volumes import trip_volumes_l
from routeapp.route.timetable import timetable
from tests.route.by_hand import broken, lap, lap_with_stops, priced, with_bins, with_street

FIRST = {0: [0]}
HEAVY = {"waste_kg": [1500], "service_s": [600]}


@pytest.mark.parametrize("collect", ["kerbside", "corner"])
def test_a_heavy_point_shares_its_load_and_time_between_the_lifts_of_each_day(collect):
    def visit(project, **round_key):
        if collect == "corner":
            return lap_with_stops(project, [1], points=(0,), **round_key)
        return lap(project, FIRST, **round_key)

    project = with_bins(1, HEAVY | {"day": ["Mon, Thu"]}, collect, capacity_kg=1000, days=5)
    monday = [visit(project, truck=truck) for truck in (1, 2)]
    thursday = [visit(project, truck=truck, day=4) for truck in (1, 2, 3)]
    route = priced(project, *monday, *thursday)
    assert route.violations == ()
    assert [lift.load_kg for lift in route.lifts] == pytest.approx([750, 750, 500, 500, 500])
    half, third = route.by_truck[0], route.by_truck[2]
    assert half.duration_s - third.duration_s == pytest.approx(100)
    assert timetable(half).lift_s == pytest.approx(timetable(third).lift_s)
    assert broken(project, monday[0], *thursday) == {"capacity"}


def test_a_bulky_point_is_split_too():
    types = (TruckType("small", count=2, capacity_m3=4),)
    project = with_bins(1, {"volume_l": [5000], "waste_kg": [0]}, types=types)
    route = priced(project, lap(project, FIRST), lap(project, FIRST, truck=2))
    assert (route.violations, trip_volumes_l(route)) == ((), [2500, 2500])


def test_a_point_that_fits_is_not_split_and_none_is_split_between_days():
    roomy = with_bins(1, HEAVY, capacity_kg=2000)
    assert broken(roomy, lap(roomy, FIRST), lap(roomy, FIRST, truck=2)) == {"load"}
    small = with_bins(1, HEAVY, capacity_kg=1000, days=2)
    assert broken(small, lap(small, FIRST), lap(small, FIRST, day=2)) == {"load", "day", "capacity"}


@pytest.mark.parametrize("collect", ["kerbside", "corner"])
@pytest.mark.parametrize(("capacity_kg", "kinds"), [(50, set()), (100, {"load"})])
def test_a_street_is_split_only_if_it_does_not_fit(collect, capacity_kg, kinds):
    project = with_street({"collect": collect}, capacity_kg=capacity_kg, days=5, per_week=2)
    round_keys = [{"truck": 1}, {"truck": 2}, *({"truck": n, "day": 4} for n in (1, 2, 3, 4))]
    if collect == "corner":
        route = priced(project, *(lap_with_stops(project, [1], **key) for key in round_keys))
    else:
        route = priced(project, *(lap(project, {0: []}, **key) for key in round_keys))
    assert [trip.load_kg for trip in route.trips] == pytest.approx([40, 40, 20, 20, 20, 20])
    assert {violation.kind for violation in route.violations} == kinds


def test_a_second_pass_along_a_kerb_lifts_what_it_lists():
    project = with_bins(1)
    work = lap(project, {0: [], 4: [0]}, "a1 b1 b2 a2 a1 b1 b2 a2 a1")
    route = priced(project, work)
    assert route.violations == ()
    assert route.itinerary.rounds[0].lifting == {4: [0]}
