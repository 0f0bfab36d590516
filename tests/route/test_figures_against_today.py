"""The figures that hold a plan against the one before, and against the town's own rounds."""

from dataclasses import replace

import pytest

from routeapp.project.today import Baseline, RoundFigures
from routeapp.project.week import RoundKey
from routeapp.route.changes import Change, Changes
from routeapp.route.kept_rounds import kept_rounds
from routeapp.route.reports.board import overrun_s
from routeapp.route.reports.figures import AGAINST_TODAY, figures_of
from tests.handmade_week import handmade_week, plain_fleet
from tests.words.messages import arguments_of


def figures(route):
    return {figure.name: figure.value for figure in figures_of(route)}


def with_baseline(route, length=1.0, time=1.0, late_s=0.0, rounds=None):
    """Give a route a baseline whose rounds are so many times as long as its own."""
    of_each = tuple(
        RoundFigures(length * shift.length_m, time * shift.duration_s, 0, shift.fuel_l, late_s)
        for shift in route.shifts
    )
    today = Baseline(rounds or kept_rounds(route), of_each)
    return replace(route, project=replace(route.project, today=today))


def test_changes_of_day_week_and_truck_are_told_apart():
    def change(**after):
        return Change((RoundKey(week="A"),), (RoundKey(week="A")._replace(**after),))

    changes = Changes(
        streets={0: change(day=2, truck=2), 1: change(truck=2)},
        points={0: change(day=3), 1: change(day=2), 2: change(week="B"), 3: change(shift=2)},
    )
    route = replace(handmade_week(), changed=changes.counts, changes=changes)
    assert figures(route)["changed"] == (
        "the day of 2 points and 1 street; the week of 1 point; the truck of 1 point and 1 street"
    )
    unchanged = replace(route, changed=Changes().counts, changes=Changes())
    assert figures(unchanged)["changed"].code == "figure-unchanged"


def test_without_a_baseline_nothing_is_said_of_today():
    assert {*AGAINST_TODAY, "overruns"}.isdisjoint(figures(handmade_week()))


def test_a_plan_is_held_against_today():
    route = handmade_week()
    on_three = tuple(
        replace(kept, posting=kept.round_key._replace(truck=truck))
        for truck, kept in enumerate(kept_rounds(route), 1)
    )
    values = figures(with_baseline(route, length=1.25, time=0.5, late_s=60, rounds=on_three))
    distance, time, trucks = (values[name] for name in AGAINST_TODAY)
    less = arguments_of(distance, "figure-less-than-today")
    assert (less["amount"].value, less["share"]) == pytest.approx((route.length_m / 4, 0.2))
    assert arguments_of(time, "figure-more-than-today")["share"] == pytest.approx(1)
    assert arguments_of(trucks, "figure-fewer-trucks") == {"count": 1}
    assert values["overruns"] == "none, against 3 today"


def test_the_baseline_is_not_held_against_itself_and_nor_is_one_round():
    values = figures(with_baseline(handmade_week()))
    assert values["overruns"].code == "figure-no-overruns"
    assert values.keys().isdisjoint(AGAINST_TODAY)
    part = with_baseline(handmade_week(), length=2).by_truck[0]
    assert {*AGAINST_TODAY, "overruns"}.isdisjoint(figures(part))


def test_the_rounds_that_overrun_are_counted():
    route = plain_fleet()
    longest = max(route.shifts, key=lambda shift: shift.duration_s)
    fleet = replace(route.project.settings.fleet, shift_h=(longest.duration_s - 5) / 3600)
    project = replace(route.project, settings=replace(route.project.settings, fleet=fleet))
    assert overrun_s(longest, fleet) == pytest.approx(5)
    overruns = figures(with_baseline(replace(route, project=project)))["overruns"]
    assert arguments_of(overruns, "figure-overruns") == {"part": 1, "count": len(route.shifts)}
