import math
from dataclasses import replace

import numpy as np
import pytest

from routeapp.driving import truck_model
from routeapp.driving.survey import survey
from routeapp.errors import InputError
from routeapp.planning.planner import plan
from routeapp.project.project import DirectionEdit, StreetEdit
from routeapp.project.settings.general import Settings
from routeapp.project.settings.truck import Truck
from tests.maps import Sketch
from tests.planning.helpers import drive, project_of
from tests.planning.test_truck_rules import LONG, SHORT, short_cut, way_taken
from tests.words.messages import notice_arguments

HILL = {"s": 0, "a": 0, "m": 18, "b": 0, "t": 0, "n": 0}


def costs_of(project):
    facts = survey(project)
    return facts.forward_cost[0], facts.backward_cost[0]


def ramp(rise_m=50, tags=None, **settings):
    sketch = Sketch(a=(0, 0), b=(1000, 0)).way("a b", tags)
    return project_of(sketch, "a", heights={"a": 0, "b": rise_m}, **settings)


def test_climbing_is_charged_and_nothing_is_given_back():
    assert costs_of(ramp()) == pytest.approx((2000, 1000), abs=0.1)
    assert costs_of(ramp(climb_weight=5)) == pytest.approx((1250, 1000), abs=0.1)
    assert costs_of(ramp(objective="distance")) == pytest.approx((1000, 1000), abs=0.1)
    assert survey(ramp()).grade[0] == pytest.approx(0.05, abs=1e-4)


@pytest.mark.parametrize("objective", ["time", "fuel"])
def test_uphill_takes_more_than_the_level(objective):
    up, down = costs_of(ramp(objective=objective))
    assert up > costs_of(ramp(0, objective=objective))[0] >= down > 0


def test_a_hill_changes_the_tour():
    assert way_taken(short_cut(), heights=HILL) == LONG
    route, walk = drive(
        short_cut(), "s", heights=HILL, collect="none", pinned="t", objective="distance"
    )
    assert (walk, route.climb_m) == (SHORT, pytest.approx(36))


def test_streets_without_heights_are_flat_and_counted():
    route, _ = drive(short_cut(), "s", heights=HILL | {"m": math.nan}, collect="kerbside")
    assert route.climb_m == 0
    assert list(notice_arguments(route, "streets-count-as-flat").values()) == [1]


def test_a_factor_or_a_fixed_cost_applies_to_its_direction():
    edit = StreetEdit(DirectionEdit(factor=3), DirectionEdit(factor=3, fixed_cost_m=7))
    assert costs_of(ramp(edits={"a b": edit})) == pytest.approx((6000, 7), abs=0.3)
    dear = {"a m b": StreetEdit(forward=DirectionEdit(factor=10))}
    assert way_taken(short_cut(), edits=dear) == "s a n b t b m a s"


@pytest.mark.parametrize(
    ("tags", "kmh"),
    [
        ({}, 25),
        ({"maxspeed": "10 mph"}, 16.09),
        ({"highway": "primary", "maxspeed": "70", "maxspeed:hgv": "30"}, 30),
        ({"highway": "trunk", "maxspeed": "100"}, 50),
    ],
)
def test_speed_goes_by_class_and_limit_and_is_capped(tags, kmh):
    assert costs_of(ramp(0, tags, objective="time"))[0] == pytest.approx(3600 / kmh, rel=1e-3)


def test_fuel_on_the_level_matches_a_calculation_by_hand():
    # 20,625 kg at 10 m/s: 1,416.3 N rolling and 324.3 N drag; 13.87 MJ of work in a litre.
    effort = truck_model.driving(Truck(), np.array([1000.0]), np.zeros(1), np.array([36.0]))
    assert effort.fuel_l[0] == pytest.approx(1.7406 / 13.8715 + 3 * 100 / 3600, rel=1e-4)


def test_time_prefers_the_fast_road():
    assert way_taken(short_cut({"maxspeed": "5"}), objective="time") == LONG


@pytest.mark.parametrize("collect", ["corner", "kerbside"])
@pytest.mark.parametrize(("objective", "total"), [("time", "duration_s"), ("fuel", "fuel_l")])
def test_without_penalties_the_cost_is_the_estimate(objective, total, collect):
    options = {"heights": HILL, "collect": collect, "u_turn_penalty_m": 0}
    route, _ = drive(short_cut(), "s", objective=objective, **options)
    assert route.cost == pytest.approx(getattr(route, total), rel=1e-4)
    assert getattr(route, total) <= getattr(drive(short_cut(), "s", **options)[0], total) * 1.0001


def test_loading_takes_time():
    project = project_of(short_cut(), "s")
    slower = replace(project, settings=Settings(truck=Truck(stop_s=100)))
    assert plan(slower).duration_s - plan(project).duration_s == pytest.approx(4 * 60)
    along = plan(ramp(0, collect="kerbside"))
    assert along.duration_s == pytest.approx(500 + 45 + 144, rel=1e-3)


@pytest.mark.parametrize(
    "make",
    [
        lambda: DirectionEdit(factor=0),
        lambda: DirectionEdit(factor=math.nan),
        lambda: DirectionEdit(fixed_cost_m=-1),
        lambda: Settings(climb_weight=-1),
        lambda: Settings(max_walk_m=math.inf),
        lambda: Settings(objective="beauty"),
        lambda: Settings(seed=1.5),
        lambda: Truck(efficiency=0),
    ],
)
def test_bad_values_are_refused(make):
    with pytest.raises(InputError, match="; use "):
        make()
