"""The town's own rounds: routed as they are, and then improved by degrees."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import pytest
import shapely

from routeapp.demand.todays_rounds import RoundZone, named_rounds, rounds_in_zones
from routeapp.errors import InputError
from routeapp.formats.project_file import load_project, save_project
from routeapp.planning.planner import plan
from routeapp.planning.today import improve_on_today, route_today
from routeapp.project.calendar.weekdays import parse_days
from routeapp.project.new_list import with_new_list
from routeapp.project.notices import RefusalError
from routeapp.project.points import Points
from routeapp.project.project import StreetEdit
from routeapp.route.check import RouteChecker
from tests.maps import Sketch
from tests.planning.test_assignments import CITY, houses
from tests.planning.weeks import bins, point_round_keys, street_round_keys, town, with_fleet
from tests.words.messages import notice_codes

HOUSES = houses(160, 0)


def round_of(number, east, north):
    """West is too large. Every seventh house of the others has strayed into the wrong one."""
    if east < 330:
        return "West", "Mon, Thu", "06:00"
    if (north < 300) != (number % 7 == 0):
        return "South-east", "Mon, Thu", "14:00"
    return "North-east", "Mon, Thu", "06:10"


def listed_town(collect="kerbside", **fleet):
    names, days, starts = zip(*(round_of(n, *at) for n, at in enumerate(HOUSES)), strict=True)
    columns = {"round": names, "day": days, "start": starts, "service_s": [45] * len(HOUSES)}
    fleet = {"shift_h": 1.1, "capacity_kg": 600, **fleet}
    return bins(HOUSES, columns, sketch=CITY, collect=collect, **fleet)


@pytest.fixture(scope="module", params=["kerbside", "corner"])
def today(request):
    project = listed_town(request.param)
    return route_today(project, named_rounds(project))


def names_by_point(route):
    return {point: {key.name for key in keys} for point, keys in point_round_keys(route).items()}


def days_by_point(route):
    return {point: {key.day for key in keys} for point, keys in point_round_keys(route).items()}


def test_each_round_keeps_its_points_its_name_and_its_shift(today):
    points, fleet = today.project.points, today.project.settings.fleet
    assert names_by_point(today) == {
        it: {name} for it, name in zip(points.id, points.round, strict=True)
    }
    assert (fleet.weekdays, fleet.shift_starts) == ((1, 4), ("06:00", "14:00"))
    keys = {(key.name, key.truck, key.shift) for key in (it.round_key for it in today.shifts)}
    assert keys == {("North-east", 1, 1), ("South-east", 1, 2), ("West", 2, 1)}
    assert (len(today.shifts), today.changed) == (6, None)


def test_a_round_overruns_rather_than_overloads(today):
    baseline = today.project.today
    assert {violation.kind for violation in today.violations} == {"shift"}
    assert {baseline.rounds[index].round_key.name for index in baseline.overruns} == {"West"}
    assert baseline.length_m == pytest.approx(today.length_m)
    west = baseline.figures[baseline.overruns[0]]
    assert west.overrun_s == pytest.approx(west.duration_s - 1.1 * 3600)


def test_planning_again_does_not_even_them_out_unasked(today):
    again = plan(today.project, previous=today)
    assert names_by_point(again) == names_by_point(today)
    assert tuple(again.changed) == (0, 0)


def test_evening_out_moves_few_and_changes_no_day(today):
    even = plan(today.project, previous=today, max_changes=0)
    assert even.violations == () == RouteChecker(even.project).violations(even)
    assert days_by_point(even) == days_by_point(today)
    before, after = names_by_point(today), names_by_point(even)
    moved = {point for point in before if before[point] != after[point]}
    assert {even.project.points.id[row] for row in even.changes.points} == moved
    assert all(before[point] == {"West"} for point in moved)
    assert 0 < len(moved) < 40
    assert {change.kind for change in even.changes.points.values()} == {"truck"}


def test_more_change_saves_more_and_stays_within_its_share():
    project = listed_town(shift_h=3)
    today = route_today(project, named_rounds(project))
    costs = [today.cost]
    for share in (0.1, 0.3):
        route = improve_on_today(today.project, share)
        assert 0 < route.changed.points <= share * len(HOUSES)
        assert days_by_point(route) == days_by_point(today)
        costs.append(route.cost)
    assert costs[0] > costs[1] > costs[2]
    afresh = improve_on_today(today.project, None)
    assert afresh.changed is not None
    assert not any(shift.round_key.name for shift in afresh.shifts)


def test_the_baseline_and_the_changes_are_stored(today, tmp_path):
    even = plan(today.project, previous=today, max_changes=0)
    save_project(today.project, even, tmp_path / "town.routeapp")
    project, stored = load_project(tmp_path / "town.routeapp")
    assert project.today == today.project.today
    assert (stored.changes, stored.shifts) == (even.changes, even.shifts)


def test_the_baseline_follows_its_points_into_a_new_list(today):
    columns = {name: column[::-1] for name, column in today.project.points.columns().items()}
    renamed = Points(**columns | {"id": np.array([f"n{n}" for n in range(len(HOUSES))], object)})
    project = with_fleet(with_new_list(today.project, renamed).project, shift_h=3)
    route = improve_on_today(project, 0)
    assert names_by_point(route) == {
        it: {name} for it, name in zip(renamed.id, renamed.round, strict=True)
    }


def test_a_point_of_no_round_joins_the_nearest_and_is_told():
    project = listed_town()
    names = project.points.round.copy()
    row = min(range(len(HOUSES)), key=lambda row: HOUSES[row][0])
    names[row] = ""
    project = replace(project, points=replace(project.points, round=names))
    route = route_today(project, named_rounds(project))
    assert names_by_point(route)[f"p{row}"] == {"West"}
    assert route.notices[0].code == "points-without-todays-round"


@pytest.mark.parametrize("collect", ["corner", "kerbside"])
def test_zones_give_streets_their_rounds_and_days(collect):
    def zone(name, west, east, day):
        corners = Sketch(a=(west, -50), b=(east, 650))
        low, high = corners.at("a"), corners.at("b")
        return RoundZone(name, shapely.box(low.lon, low.lat, high.lon, high.lat), parse_days(day))

    project = town(CITY, "d4", collect=collect, shift_h=8)
    zones = [
        zone("Hill", -50, 225, "Tue"),
        zone("Mill", 225, 425, "Tue"),
        zone("Ford", 425, 650, "Fri"),
    ]
    rounds = rounds_in_zones(project, zones)
    route = route_today(project, rounds)
    found = defaultdict(set)
    for street, keys in street_round_keys(route).items():
        for key in keys:
            found[key.name, key.day].add(street)
    assert found == {(one.name, min(one.days.weekdays)): set(one.streets) for one in rounds}
    assert (route.truck_count, route.violations) == (2, ())
    assert "streets-without-todays-round" not in notice_codes(route)


def test_a_street_names_the_round_of_the_points_along_it():
    edits = {"b1 c1": StreetEdit(round="Mill")}
    project = bins([(150, 6), (160, 6), (350, 6)], {"round": ["", "Hill", ""]}, edits=edits)
    assert project.names_rounds
    assert not town().names_rounds
    assert [(one.name, one.points) for one in named_rounds(project)] == [
        ("Hill", [1]),
        ("Mill", [0]),
    ]


def test_rounds_that_name_no_day_take_turns():
    names = [f"Round {int(east // 150)}" for east, _ in HOUSES]
    project = bins(HOUSES, {"round": names}, sketch=CITY, days=4, shift_h=8)
    route = route_today(project, named_rounds(project))
    assert sorted(shift.round_key.day for shift in route.shifts) == [1, 2, 3, 4]
    assert route.truck_count == 1


def test_too_few_trucks_for_todays_rounds_are_refused_by_name():
    project = listed_town(trucks=1)
    with pytest.raises(RefusalError) as refusal:
        route_today(project, named_rounds(project))
    message = refusal.value.notice.message
    assert (message.code, message.arguments["name"]) == ("no-truck-for-todays-round", "West")


def test_there_must_be_rounds_and_a_share():
    with pytest.raises(InputError, match="None of today's rounds"):
        route_today(town(), [])
    with pytest.raises(InputError, match="no baseline"):
        improve_on_today(town(), 0.1)
    with pytest.raises(InputError, match="no rounds to improve"):
        plan(town(shift_h=8), max_changes=0.1)
    with pytest.raises(InputError, match="from 0 to 1"):
        plan(town(shift_h=8), max_changes=10)


def test_a_project_that_has_lost_its_route_goes_on_from_its_baseline(today):
    again = plan(today.project)
    assert names_by_point(again) == names_by_point(today)
    assert tuple(again.changed) == (0, 0)


def test_planning_afresh_from_rounds_that_overrun_keeps_every_limit(today):
    afresh = plan(with_fleet(today.project, keep_rounds=False), previous=today)
    assert afresh.violations == ()
    assert afresh.changed.points > 0


def test_a_baseline_that_had_no_time_says_so(today):
    project = listed_town()
    hurried = replace(
        project, settings=replace(project.settings, time_limit_s=0.001, iteration_limit=0)
    )
    assert "todays-rounds-in-rough-order" in notice_codes(
        route_today(hurried, named_rounds(hurried))
    )
    assert "todays-rounds-in-rough-order" not in notice_codes(today)
