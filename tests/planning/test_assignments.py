"""Giving work to a truck or a day, locking a round, and keeping rounds through a change."""

from dataclasses import replace

import numpy as np
import pytest

from routeapp.demand.assignments import give, lock
from routeapp.planning.planner import plan
from routeapp.project.map_edits.newer_map import use_newer_map
from routeapp.project.points import join_points
from routeapp.project.project import DirectionEdit, StreetEdit
from routeapp.project.week import RoundKey
from routeapp.route.changes import Changed
from routeapp.route.evaluate import evaluate
from routeapp.route.kept_rounds import kept_round
from tests.maps import Sketch, grid
from tests.planning.helpers import points_at
from tests.planning.weeks import (
    TOWN,
    bins,
    checked,
    point_round_keys,
    street_round_keys,
    town,
    with_fleet,
)
from tests.words.messages import arguments_of, refused

CITY = grid(7, 7)


@pytest.fixture(scope="module", params=["corner", "kerbside"])
def week(request):
    return checked(town(CITY, "d4", collect=request.param, days=2, shift_h=0.6, compactness=0.5))


def houses(count, seed):
    rng = np.random.default_rng(seed)
    return list(zip(rng.uniform(5, 595, count), 100 * rng.integers(7, size=count) + 6, strict=True))


def streets_of(route, round_key):
    return [street for street, made in street_round_keys(route).items() if made == {round_key}]


def test_planning_again_changes_no_truck_or_day(week):
    again = checked(week.project, previous=week)
    assert street_round_keys(again) == street_round_keys(week)
    assert again.changed == Changed(streets=0, points=0)
    assert again.cost <= week.cost + 1e-6


def test_the_price_of_a_change_is_told_even_if_there_is_no_time_to_search(week):
    moved = streets_of(week, week.shifts[0].round_key)[:3]
    project = give(week.project, moved, truck=week.shifts[-1].round_key.truck, day="Tue")
    hurried = replace(project, settings=replace(project.settings, time_limit_s=0.001))
    assert "changes" in {notice.kind for notice in plan(hurried, previous=week).notices}


def test_streets_go_to_the_truck_and_day_that_they_are_given(week):
    target = week.shifts[-1].round_key
    moved = streets_of(week, week.shifts[0].round_key)[:3]
    route = plan(give(week.project, moved, truck=target.truck, day="Tue"), previous=week)
    after, before = street_round_keys(route), street_round_keys(week)
    assert all(after[street] == {target} for street in moved)
    assert route.changed.streets == sum(after[street] != before[street] for street in before)
    assert route.notices[0].code in ("change-keeps-limits", "change-breaks-limits")


def test_streets_that_are_given_to_a_full_truck_keep_their_day():
    week = checked(town(CITY, "d4", days=2, shift_h=0.6, compactness=0.5))
    monday = [shift.round_key for shift in week.shifts if shift.round_key.day == 1]
    moved = streets_of(week, monday[0])
    after = street_round_keys(plan(give(week.project, moved, truck=monday[1].truck), previous=week))
    assert all(after[street] == {monday[1]} for street in moved)


def test_a_change_that_breaks_a_limit_is_shown_at_once_and_stays_the_planners(week):
    everything = range(len(week.project.network.streets))
    drafts = []
    project = give(week.project, everything, truck=1, day="Mon")
    route = plan(project, lambda progress: drafts.append(progress.route), previous=week)
    first = next(filter(None, drafts))
    for each in (first, route):
        assert [shift.round_key for shift in each.shifts] == [RoundKey(truck=1, day=1)]
        assert {violation.kind for violation in each.violations} == {"shift"}
    assert "breaks these limits: Truck 1 on Monday is out for longer" in route.notices[0].text


def test_the_check_sees_a_street_on_the_wrong_day_or_truck(week):
    moved = streets_of(week, week.shifts[0].round_key)[:1]
    for given, kind in (({"day": "Tue"}, "day"), ({"truck": 9}, "given")):
        found = evaluate(give(week.project, moved, **given), week.itinerary).violations
        assert [each.kind for each in found] == [kind]


@pytest.mark.parametrize("with_the_route", [True, False])
def test_a_locked_round_stays_as_it_is(week, with_the_route):
    locked = week.by_truck[-1]
    project = with_fleet(lock(week.project, kept_round(locked)), keep_rounds=False, compactness=0.1)
    project = replace(project, settings=replace(project.settings, seed=7))
    route = checked(project, previous=week if with_the_route else None)
    (same,) = (p for p in route.by_truck if p.shifts[0].round_key == locked.shifts[0].round_key)
    assert same.covered == locked.covered
    assert same.cost == pytest.approx(locked.cost)
    collected = [[(m.kind, m.demands) for m in kept_round(p).marks] for p in (same, locked)]
    assert collected[0] == collected[1]


def test_a_lock_on_a_day_that_is_gone_is_refused(week):
    project = with_fleet(lock(week.project, kept_round(week.by_truck[-1])), days=1)
    with refused("locked-round-gone") as refusal:
        plan(project)
    assert arguments_of(refusal.value.notice.message, "weekday")["day"].value == 2


def test_a_truck_that_is_not_there_is_refused():
    with refused("assigned-to-missing-truck", truck=3, count=2):
        plan(give(town(trucks=2, shift_h=8), streets=[4], truck=3))


def test_a_closed_street_leaves_the_other_rounds_alone(week):
    closed = DirectionEdit(closed=True)
    street = week.project.network.streets[CITY.street(week.project.network, "b1 c1")]
    route = checked(week.project.with_edits({street.id: StreetEdit(closed, closed)}), week)
    assert route.changed.streets == 0


@pytest.mark.parametrize("collect", ["corner", "kerbside"])
def test_a_new_estate_changes_few_addresses(collect):
    project = bins(houses(200, 0), sketch=CITY, collect=collect, days=3, shift_h=1, compactness=0.5)
    before = checked(project)
    estate = replace(points_at(*houses(6, 1)), id=np.array([f"n{n}" for n in range(6)], object))
    after = checked(replace(project, points=join_points([estate, project.points])), before)
    old, new = point_round_keys(before), point_round_keys(after)
    changed = sum(new[point] != old[point] for point in old)
    assert after.changed == Changed(streets=0, points=changed)
    assert changed <= 3
    assert after.points_served == 206


def test_a_longer_shift_keeps_the_week_until_it_is_planned_afresh(week):
    project = with_fleet(week.project, shift_h=8)
    kept = checked(project, previous=week)
    assert street_round_keys(kept) == street_round_keys(week)
    assert kept.notices[0].code == "rounds-kept-under-new-settings"
    afresh = checked(with_fleet(project, keep_rounds=False), previous=week)
    before, after = street_round_keys(week), street_round_keys(afresh)
    assert afresh.truck_count == 1
    assert afresh.changed.streets == sum(after[street] != before[street] for street in before)


def test_points_keep_their_days_on_a_newer_map_that_lacks_their_street():
    places = [(50, 6), (150, 106), (250, 206), (350, 306), (450, 306)]
    older = Sketch(**TOWN.points, spur=(500, 300))
    older.ways = dict(TOWN.ways)
    before = checked(bins(places, sketch=older.way("e4 spur"), days=3, shift_h=8))
    after = checked(use_newer_map(before.project, TOWN.network()), previous=before)
    assert point_round_keys(after) == point_round_keys(before)
    assert after.changed == Changed(streets=0, points=0)
