"""A start, a break, and the hours of tips, streets and points."""

from dataclasses import replace

import pytest

from routeapp.errors import InputError
from routeapp.planning.fleet.refusing.obstacles import times_of_day
from routeapp.planning.planner import plan
from routeapp.project.project import StreetEdit
from routeapp.project.week import TipTerms
from routeapp.route.check import RouteChecker
from routeapp.route.evaluate import evaluate
from routeapp.route.timetable import timetable
from tests.maps import Sketch, grid
from tests.planning.weeks import TOWN, bins, checked, lift_times_s, town, with_fleet, within
from tests.words.messages import notice_codes, refused

PLACES = [(50, 5), (350, 305), (150, 105), (160, 105)]
SCHOOL_TOWN = grid(4, 3, 600)


def times_in(route, sketch, name):
    """When a truck enters a street and leaves it, in seconds from midnight."""
    street = sketch.street(route.project.network, name)
    for part in route.by_truck:
        times = timetable(part)
        for step, from_s, to_s in zip(part.steps, times.step_s, times.step_end_s, strict=True):
            if step.street == street:
                yield from (part.start_s + from_s, part.start_s + to_s)


def test_a_start_alone_changes_nothing_but_the_clock():
    route = checked(town(start="06:30"))
    assert route.shifts[0].pauses == ()
    plain = town()
    best = checked(replace(plain, settings=replace(plain.settings, iteration_limit=200)))
    assert route.cost == pytest.approx(best.cost)
    assert 0 < route.lower_bound <= best.cost


def test_the_break_begins_in_its_window_and_counts_to_the_shift():
    route = checked(town(start="06:00", break_min=30, break_window="06:10-06:25"))
    (shift,) = route.shifts
    (pause,) = shift.pauses
    assert (pause.kind, pause.duration_s) == ("break", 1800)
    assert 600 <= timetable(route).pause_s[0] <= 1500
    unbroken = evaluate(with_fleet(route.project, break_min=None), route.itinerary).route
    assert shift.duration_s == pytest.approx(unbroken.duration_s + 1800)
    assert sum(step.duration_s for step in route.steps) == pytest.approx(shift.duration_s)
    assert sum(trip.duration_s for trip in route.trips) == pytest.approx(shift.duration_s)


def test_a_round_that_is_home_before_the_window_closes_has_no_break():
    assert checked(town(break_min=30)).shifts[0].pauses == ()


def test_a_break_can_cost_a_truck():
    fleet = {"start": "06:00", "shift_h": 0.65, "break_window": "06:05-06:20"}
    assert checked(town(**fleet)).truck_count == 1
    assert checked(town(**fleet, break_min=15)).truck_count == 2


@pytest.mark.parametrize("collect", ["corner", "kerbside"])
def test_points_are_lifted_within_their_hours(collect):
    earliest, latest = ["07:20", "", "06:40", ""], ["08:00", "06:05", "06:50", "06:20"]
    columns = {"earliest": earliest, "latest": latest}
    route = checked(bins(PLACES, columns, collect=collect, start="06:00"))
    for (point, time_s), first, last in zip(
        sorted(lift_times_s(route).items()), earliest, latest, strict=True
    ):
        assert within(time_s, first or "06:00", last), point
    assert any(pause.kind == "wait" for shift in route.shifts for pause in shift.pauses)
    later = evaluate(with_fleet(route.project, start="06:30"), route.itinerary)
    assert {each.kind for each in later.violations} == {"opening-hours"}


def school_street(**fleet):
    """Three stops in one street, which closes when the truck has got as far as the first."""
    places, closing = [(720, 610), (900, 610), (1080, 610)], StreetEdit(hours="not 07:06-07:40")
    return bins(
        places,
        {"count": [10] * 3},
        sketch=SCHOOL_TOWN,
        collect="corner",
        edits={"b2 c2": closing},
        start="07:00",
        **fleet,
    )


@pytest.mark.parametrize("fleet", [{}, {"break_min": 30, "break_window": "07:01-07:16"}])
def test_a_truck_does_not_stand_in_a_street_while_that_is_closed(fleet):
    route = checked(school_street(**fleet))
    times_s = list(times_in(route, SCHOOL_TOWN, "b2 c2"))
    assert len(times_s) > 2
    assert all(within(time_s, "07:40", "08:00") for time_s in times_s)
    assert "round-stands-in-closed-street" not in notice_codes(route)


def test_the_planner_is_told_if_the_shift_leaves_no_time_to_wait_outside():
    route = checked(school_street())
    home_s = route.shifts[0].delay_s + route.duration_s
    tight = with_fleet(route.project, shift_h=(home_s - 30) / 3600)
    prompt = [work._replace(delay_s=0) for work in route.itinerary.rounds]
    hurried, violations, _ = evaluate(tight, route.itinerary._replace(rounds=prompt))
    assert violations == ()
    assert any("Truck 1 has to stand in Street 2" in each for each in hurried.warnings)


def test_the_check_does_not_believe_a_routes_own_times():
    route = checked(bins(PLACES, {"earliest": ["07:20", "", "", ""]}, start="06:00"))
    hurried = replace(route, shifts=(replace(route.shifts[0], pauses=()),))
    assert "figures" in {each.kind for each in RouteChecker(route.project).violations(hurried)}


def test_hours_that_no_truck_can_meet_are_refused():
    project = bins(PLACES, {"latest": ["", "05:00", "", ""]}, start="06:00", shift_h=8)
    with pytest.raises(InputError, match=r"p1 .* within its hours .* leave at 06:00"):
        plan(project)


def test_hours_wait_for_a_start():
    route = checked(bins(PLACES, {"earliest": ["07:20", "", "", ""]}))
    assert "unused-hours" in notice_codes(route)


def test_a_truck_goes_to_the_tip_that_is_open():
    tips = TOWN.at("a2"), TOWN.at("e4")
    project = replace(town(start="06:00", shift_h=2), tips=tips)
    route = checked(replace(project, tip_terms=(TipTerms(tips[0], "09:00-16:00"),)))
    assert TOWN.spell_positions(project.network, [trip.tip for trip in route.trips]) == "e4"


def test_a_truck_waits_for_its_only_tip_or_is_refused():
    tip = TOWN.at("a2")
    project = replace(town(start="06:00"), tips=(tip,), tip_terms=(TipTerms(tip, "09:00-16:00"),))
    route = checked(project)
    assert (route.start_s + timetable(route).tipping_s).tolist() == pytest.approx([9 * 3600])
    assert sum(pause.duration_s for pause in route.pauses) < 60
    with refused("no-tip-open", starts=times_of_day([6 * 3600])):
        plan(with_fleet(project, shift_h=2))


def test_no_truck_is_in_a_school_street_while_it_is_closed():
    edits = {"a2 b2": StreetEdit(hours="not 06:00-06:20"), "b1 c1": StreetEdit(hours="6:15-7")}
    route = checked(town(start="06:00", edits=edits))
    assert min(times_in(route, TOWN, "a2 b2")) >= 6 * 3600 + 1200
    assert all(within(each, "06:15", "07:00") for each in times_in(route, TOWN, "b1 c1"))


def test_a_market_street_is_collected_on_another_day():
    route = checked(
        town(days=2, shift_h=2, edits={"c2 c3": StreetEdit(hours="not Mo 06:00-14:00")})
    )
    market = TOWN.street(route.project.network, "c2 c3")
    assert [part.shifts[0].round_key.day for part in route.by_truck if market in part.driven] == [2]


def test_a_timed_ban_of_the_map_also_holds_for_what_lies_behind_it():
    sketch = Sketch(**grid(5, 4).points, p=(500, 0), q=(600, 0), r=(500, 100))
    sketch.ways = grid(5, 4).way("p q").way("p r").ways
    sketch.way("e1 p", {"hgv:conditional": "no @ (05:00-06:45)"})
    route = checked(town(sketch, start="06:00", shift_h=8))
    assert not route.unreachable
    assert min(times_in(route, sketch, "e1 p")) >= 6.75 * 3600 - 0.01


def test_a_ban_for_the_whole_shift_is_told_as_before():
    sketch = grid(5, 4).way("c2 c3", {"hgv:conditional": "no @ (05:00-19:00)"})
    route = checked(town(sketch, start="06:00", shift_h=8))
    assert any("no trucks 05:00-19:00" in each for each in route.warnings)


def test_a_night_shift_runs_past_midnight():
    route = checked(
        bins(PLACES, {"earliest": ["00:10"] * 4, "latest": ["01:00"] * 4}, start="23:30")
    )
    assert all(within(each % 86400, "00:10", "01:00") for each in lift_times_s(route).values())
