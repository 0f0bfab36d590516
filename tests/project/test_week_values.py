"""The fleet's values, fractions, giving and locking; and all of them on a changed map."""

from dataclasses import replace

import pytest

from routeapp import api
from routeapp.demand.assignments import give, lock, unlock
from routeapp.demand.fractions import fraction_of_each_point, fractions_of, street_share
from routeapp.errors import InputError
from routeapp.project.settings.fleet import Fleet
from routeapp.project.settings.fraction import Fraction
from routeapp.project.settings.truck_type import TruckType
from routeapp.project.week import KeptActivity, KeptRound, RoundKey
from routeapp.words import fact_of
from tests.maps import Sketch, grid
from tests.planning.helpers import points_at, project_of
from tests.project.test_newer_map import POINTS, edit_on, high_street


@pytest.mark.parametrize(
    ("start", "window", "hours"),
    [
        (None, None, (3, 5)),
        ("06:00", "11:00-12:30", (5, 6.5)),
        ("22:00", "01:00-02:00", (3, 4)),
        ("07:00", "06:00-09:00", (0, 2)),
    ],
)
def test_the_break_s_window_counts_from_the_start(start, window, hours):
    window_s = Fleet(start=start, break_window=window).break_window_s
    assert tuple(end_s / 3600 for end_s in window_s) == hours


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"days": 8}, "number of days is 8"),
        ({"start": "early"}, "not a time"),
        ({"start": "14:00", "break_window": "11:00-12:00"}, "over before the start"),
        ({"break_window": "11:00-11:05"}, "Widen"),
        ({"types": [TruckType("Big"), TruckType("BIG")]}, "Two truck types"),
        ({"fractions": [Fraction("Grün_gut"), Fraction("grun gut")]}, "Two fractions"),
        ({"fractions": [Fraction("glass", 80)], "waste_kg_per_km": 0}, "own figure is 0"),
    ],
)
def test_a_fleet_that_makes_no_sense_is_refused(values, message):
    with pytest.raises(InputError, match=message):
        Fleet(break_min=30, **values)


def test_trucks_are_numbered_type_after_type():
    fleet = Fleet(types=(TruckType("Big", 2), TruckType("Small", fractions="Glass")))
    assert [fleet.type_of(truck).name for truck in (1, 2, 3)] == ["Big", "Big", "Small"]
    assert fleet.truck_count == 3
    assert [truck_type.takes("paper") for truck_type in fleet.types] == [True, False]
    assert fleet.types[1].takes("glass")


def with_three_points(fleet, **columns):
    points = points_at((10, 5), (50, 5), (90, 5), **columns)
    return replace(project_of(grid(2, 2), "a1", fleet=fleet), points=points)


def test_points_without_a_fraction_have_the_first_that_is_listed():
    fleet = Fleet(fractions=(Fraction("rest"), Fraction("Glass", 100)))
    project = with_three_points(fleet, fraction=["glass", "", "paper"])
    assert [fraction.name for fraction in fractions_of(project)] == ["rest", "Glass", "paper"]
    assert fraction_of_each_point(project).tolist() == [1, 0, 2]
    assert [street_share(project, fraction) for fraction in fractions_of(project)] == [
        1,
        0.25,
        None,
    ]


def test_one_truck_without_limits_tells_no_fractions_apart():
    project = with_three_points(Fleet(), fraction=["glass", "", "paper"])
    assert fraction_of_each_point(project).tolist() == [0, 0, 0]


def test_giving_keeps_how_often_a_point_is_collected_and_can_be_undone():
    project = with_three_points(Fleet(days=5), day=["Mon, Thu", "Fri", "Wed"])
    given = give(project, [0], [0, 1], truck=2, day="Tue")
    assert given.points.day.tolist() == ["Tue", "Tue", "Wed"]
    assert given.points.truck.tolist() == ["2", "2", ""]
    assert given.points.per_week.tolist() == ["2", "", ""]
    assert (given.edit_of(0).truck, given.edit_of(0).day) == (2, "Tue")
    assert give(given, [0]).edits == {}
    assert give(project, points=[0], day="Mon, Wed, Fri").points.per_week[0] == ""
    with pytest.raises(InputError, match="truck is -1"):
        give(project, points=[0], truck=-1)


def test_a_truck_has_one_lock_a_day():
    project = project_of(grid(2, 2), "a1")
    round_keys = RoundKey(1, 1, "A", "glass"), RoundKey(1, 1, "B", "paper"), RoundKey(2, 1)
    for round_key in round_keys:
        project = lock(project, KeptRound(round_key, ()))
    assert len(unlock(project, round_keys[0]).locks) == 2
    weekly = lock(project, KeptRound(RoundKey(1, 1), ()))
    assert [kept.round_key for kept in weekly.locks] == [RoundKey(2, 1), RoundKey(1, 1)]


def street_of(sketch, project, names):
    return project.network.streets[sketch.street(project.network, names)]


def locked(*names):
    """On the high street's map, with a round that passes back along each of these streets."""
    project = project_of(sketch := high_street(), "a")
    streets = [street_of(sketch, project, nodes) for nodes in names]
    marks = tuple(
        KeptActivity("pass", street.id, street.length_m, 0.0, points=("p1",)) for street in streets
    )
    return lock(project, KeptRound(RoundKey(2), marks))


def test_a_split_street_keeps_its_day_truck_and_hours():
    edit = api.StreetEdit(day="Tue", truck=2, hours="not 8-9")
    project, newer = project_of(high_street(), "a", {"a m b": edit}), high_street().way("m side")
    carried = api.use_newer_map(project, newer.network())
    assert [edit_on(newer, carried, names) for names in ("a m", "m b")] == [edit, edit]


def test_a_lock_is_unchanged_on_the_same_map():
    project = locked("a m b", "c d")
    carried = api.use_newer_map(project, high_street().network())
    assert (carried.locks, carried.misfits) == (project.locks, ())


def test_a_lock_follows_a_street_that_is_split_in_driving_order():
    newer = high_street().way("m side")
    carried = api.use_newer_map(locked("a m b"), newer.network())
    far, near = (street_of(newer, carried, names) for names in ("m b", "a m"))
    assert carried.locks[0].activities == (
        KeptActivity("pass", far.id, far.length_m, 0, points=("p1",)),
        KeptActivity("pass", near.id, near.length_m, 0),
    )
    assert carried.misfits == ()


def test_a_lock_follows_the_ground_when_a_street_is_turned_round():
    newer = high_street(oneway="-1")
    carried = api.use_newer_map(locked("a m b"), newer.network())
    street = street_of(newer, carried, "a m b")
    assert carried.locks[0].activities[0][1:4] == (street.id, 0, street.length_m)


@pytest.mark.parametrize(
    ("names", "locks", "code", "lost"),
    [
        (("a m b", "c d"), 1, "newer-map-lock-shortened", 1),
        (("c d",), 0, "newer-map-lock-dropped", None),
    ],
)
def test_a_lock_whose_streets_are_gone_is_a_misfit(names, locks, code, lost):
    carried = api.use_newer_map(locked(*names), Sketch(**POINTS).way("a m b").network())
    (misfit,) = carried.misfits
    assert (misfit.text.code, misfit.text.arguments.get("count")) == (code, lost)
    assert fact_of(misfit.text.arguments["round"]) == fact_of(RoundKey(2).name_in(Fleet()))
    assert misfit.location == high_street().at("c")
    assert len(carried.locks) == locks


def test_drawing_and_erasing_a_road_leave_the_rest_of_the_week():
    sketch = high_street()
    project = give(locked("a m b"), [0], truck=2, day="Tue")
    drawn = api.draw_road(project, [sketch.at("m"), sketch.at("c")])
    assert (drawn.edits, drawn.locks) == (project.edits, project.locks)
    road = drawn.network.streets[len(project.network.streets)]
    marks = (*project.locks[0].activities, KeptActivity("pass", road.id, 0, road.length_m))
    erased = api.erase_road(lock(drawn, KeptRound(RoundKey(2), marks)), road.id)
    assert (erased.edits, erased.locks) == (project.edits, project.locks)
    misfit = erased.misfits[0].text
    assert (misfit.code, misfit.arguments["count"]) == ("erased-road-lock-shortened", 1)
