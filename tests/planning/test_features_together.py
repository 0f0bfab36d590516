"""What must hold of any fleet's plan, on random towns that have every feature at once.

`ROUTEAPP_SEEDS=300` runs them long.
"""

import csv
import os
from collections import Counter, defaultdict
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from routeapp.demand.assignments import give, lock
from routeapp.formats.project_file import load_project, save_project
from routeapp.formats.writing.point_table import export_point_table
from routeapp.planning.planner import plan
from routeapp.project.calendar.weekdays import day_as_data
from routeapp.project.new_list import with_new_list
from routeapp.project.notices import RefusalError
from routeapp.project.points import Points
from routeapp.project.week import TipTerms
from routeapp.route.changes import Changed
from routeapp.route.check import RouteChecker
from routeapp.route.kept_rounds import kept_round
from routeapp.route.timetable import timetable
from routeapp.words.quantities import format_time
from tests.planning.random_towns import random_project
from tests.planning.weeks import checked, point_round_keys, with_fleet
from tests.words.messages import notice_codes

FORCED = {"capacity", "shift", "opening-hours", "break", "day", "given"}
RARE_TOWNS = {36}
"""In 36, a street has a side loader in some weeks, and a rear loader for each kerb in another."""
SEEDS = sorted({*range(int(os.environ.get("ROUTEAPP_SEEDS", 8))), *RARE_TOWNS})
for_each_seed = pytest.mark.parametrize("seed", SEEDS)


@cache
def planned(seed):
    """A town's route. What no truck could do there, even alone, is left out."""
    return checked(with_fleet(random_project(seed)[1], plan_the_rest=True))


def limited_to(project, trucks_of_types):
    """With so many trucks of each type."""
    types = project.settings.fleet.types
    if not types:
        return with_fleet(project, trucks=trucks_of_types[0])
    types = [replace(each, count=max(trucks_of_types[n], 1)) for n, each in enumerate(types)]
    return with_fleet(project, types=tuple(types))


def trucks_used(route):
    trucks = {shift.round_key.truck for shift in route.shifts}
    return Counter(map(route.project.settings.fleet.type_index, trucks))


def undone(route):
    return {route.project.points.id[row] for row in route.unserved}, set(route.unreachable)


@for_each_seed
def test_what_is_saved_opens(seed, tmp_path):
    route = planned(seed)
    assert (route.least_trucks or 0) <= route.truck_count
    save_project(route.project, route, tmp_path / "week.routeapp")
    project, stored = load_project(tmp_path / "week.routeapp")
    assert project.settings == route.project.settings
    assert (stored.violations, stored.shifts, undone(stored)) == ((), route.shifts, undone(route))


@for_each_seed
def test_a_rule_that_binds_nothing_changes_no_cost(seed):
    route = planned(seed)
    project, fleet = route.project, route.project.settings.fleet
    if not fleet.break_s:
        project = with_fleet(project, break_min=45, break_window="09:00-11:00")
    if not fleet.types:
        project = with_fleet(project, trucks=500)
    open_all_day = [TipTerms(tip, "05:00-23:00") for tip in project.tips[len(project.tip_terms) :]]
    hours = np.array([text or "04:00-22:00" for text in project.points.hours], object)
    project = replace(
        project,
        tip_terms=(*project.tip_terms, *open_all_day),
        points=replace(project.points, hours=hours),
    )
    assert checked(project).cost == pytest.approx(route.cost)


@for_each_seed
def test_a_looser_rule_never_needs_more_trucks(seed):
    rng, _ = random_project(seed)
    route = planned(seed)
    fleet = route.project.settings.fleet
    larger = tuple(replace(each, capacity_kg=9000, capacity_m3=None) for each in fleet.types)
    looser = [{"shift_h": 4}, {"capacity_kg": 9000, "types": larger}, {"break_min": None}]
    if not fleet.shift_starts:
        looser.append({"shift_starts": ("06:00", "08:00")})
    again = checked(with_fleet(route.project, **rng.choice(looser)))
    does_more = undone(again) != undone(route)
    assert again.truck_count <= route.truck_count or does_more


@for_each_seed
def test_the_order_of_rows_changes_nothing(seed):
    route = planned(seed)
    points = route.project.points
    order = np.random.default_rng(seed).permutation(len(points))
    shuffled = Points(**{name: column[order] for name, column in points.columns().items()})
    again = checked(replace(route.project, points=shuffled))
    assert again.cost == pytest.approx(route.cost)
    assert point_round_keys(again) == point_round_keys(route)


@for_each_seed
def test_what_was_feasible_by_construction_is_planned(seed):
    """A plan is the witness for just its own trucks, and for hours around some of its times."""
    rng, _ = random_project(seed)
    route, times_s = planned(seed), defaultdict(list)
    for part in route.by_truck:
        for lift, time_s in zip(part.lifts, timetable(part).lift_s, strict=True):
            times_s[lift.point].append(part.start_s + time_s)
    points = route.project.points
    hours = points.hours.copy()
    for row, own_s in times_s.items():
        if not hours[row] and rng.random() < 0.2:
            hours[row] = f"{format_time(min(own_s) - 2400)}-{format_time(max(own_s) + 2400)}"
    project = replace(
        limited_to(route.project, trucks_used(route)), points=replace(points, hours=hours)
    )
    settings = replace(project.settings, seed=1, iteration_limit=40)
    assert undone(checked(replace(project, settings=settings))) == undone(route)


@for_each_seed
def test_too_few_trucks_plan_the_rest_or_are_refused_with_a_number_that_works(seed):
    route = planned(seed)
    project = limited_to(route.project, Counter({0: 1, 1: 1}))
    rest = checked(project)
    assert rest.truck_count <= project.settings.fleet.truck_count
    assert rest.points_served + len(rest.unserved) == len(project.points)
    if any(rest.left_out):
        with pytest.raises(RefusalError) as refusal:
            plan(with_fleet(project, plan_the_rest=False))
        assert refusal.value.can_plan_the_rest


@for_each_seed
def test_a_house_has_one_weekday_or_is_told(seed):
    route, weekdays = planned(seed), defaultdict(list)
    points = route.project.points
    for point, round_keys in point_round_keys(route).items():
        row = points.index_of(point)
        weekdays[points.location(row)].append(
            (points.fraction[row], {each.day for each in round_keys})
        )
    is_told = "fractions-on-different-days" in notice_codes(route)
    for bins in weekdays.values():
        if len({fraction for fraction, _ in bins}) == len(bins) == 2:
            (_, first), (_, second) = bins
            assert first <= second or second <= first or is_told


@for_each_seed
def test_kept_rounds_are_read_back_with_every_truck_and_day(seed):
    route = planned(seed)
    settings = replace(route.project.settings, climb_weight=21, iteration_limit=0)
    assert checked(replace(route.project, settings=settings), route).changed == Changed(0, 0)


@for_each_seed
def test_a_lock_holds_while_other_streets_are_given_away(seed):
    rng, _ = random_project(seed)
    route = planned(seed)
    project, locked = route.project, rng.choice(route.by_truck)
    streets = rng.sample(range(len(project.network.streets)), 4)
    changed = give(lock(project, kept_round(locked)), streets, truck=1, day="Tue")
    again = plan(changed, previous=route)
    assert {each.kind for each in RouteChecker(changed).violations(again)} <= FORCED
    (same,) = (part for part in again.by_truck if part.round_key == locked.round_key)
    assert sorted(same.lifts) == sorted(locked.lifts)


def small_changes(rng, route):
    """Each with whether it leaves every round as it may be."""
    project, points, fleet = route.project, route.project.points, route.project.settings.fleet
    has_split_loads = "fetched-in-loads" in notice_codes(route)
    order = np.array(rng.sample(range(len(points)), len(points)), dtype=int)
    renamed = replace(points.subset(order), id=np.array([f"n{row}" for row in order], object))
    larger = tuple(replace(kind, capacity_kg=9000, capacity_m3=None) for kind in fleet.types)
    heavier = replace(points, count=points.count * np.where(order % 5, 1, 2))
    streets = rng.sample(range(len(project.network.streets)), 3)
    return [
        (with_new_list(project, points.subset(order)).project, True),
        (with_new_list(project, renamed).project, True),
        (with_fleet(project, capacity_kg=9000, types=larger), not has_split_loads),
        (with_fleet(project, fractions=fleet.fractions[::-1]), False),
        (with_new_list(project, points.subset(order[1:])).project, False),
        (replace(project, points=heavier), False),
        (with_fleet(project, tipping_s=3 * fleet.tipping_s), False),
        (give(project, streets, day=day_as_data(fleet.weekdays[-1])), False),
        (with_fleet(project, keep_rounds=False, compactness=0.9), False),
    ]


def point_table(route, path):
    """Each served point's collections, by its id without the letter."""
    export_point_table(route, path)
    collections = defaultdict(set)
    with path.open(encoding="utf-8-sig", newline="") as file:
        for row in (row for row in csv.DictReader(file) if row["truck"]):
            names = ("truck", "day", "week", "shift")
            collections[row["id"][1:]].add(tuple(row.get(name) for name in names))
    return collections


@for_each_seed
def test_changes_are_those_between_the_two_point_tables(seed, tmp_path):
    rng, _ = random_project(seed)
    route = planned(seed)
    has_points = len(route.project.points) > 0
    before = point_table(route, tmp_path / "before.csv") if has_points else {}
    for index, (project, is_harmless) in enumerate(small_changes(rng, route)):
        again = plan(project, previous=route)
        after = point_table(again, tmp_path / "after.csv") if has_points else {}
        moved = [point for point in before.keys() & after.keys() if before[point] != after[point]]
        assert again.changed.points == len(moved), index
        assert not (is_harmless and route.project.settings.fleet.has_days and any(again.changed)), (
            index
        )
