import datetime
from dataclasses import replace

import numpy as np
import pytest

from routeapp.errors import InputError
from routeapp.planning.today import route_today
from routeapp.review.matching.traces import match_traces
from routeapp.review.todays_rounds import rounds_driven
from tests.maps import grid
from tests.planning.weeks import bins, point_round_keys, town
from tests.review.driving import MONDAY, driving, names

TOWN = grid(4, 3, 150)
THURSDAY = MONDAY + datetime.timedelta(3)
SOUTH = "a1 b1@6 c1@6 d1@6 d2"
NORTH = "a1 b1 b2 b3 c3@6 d3@6 d2"
BINS = [(75, 6), (225, 6), (225, 306), (375, 306)]


def trace(way, vehicle, date=MONDAY):
    return driving(TOWN, way, kmh=30, vehicle=vehicle, date=date)


def streets(project, rounds):
    return {(one.name, *one.days.weekdays): names(TOWN, project, one.streets) for one in rounds}


def test_a_round_has_what_it_served_and_not_what_it_passed():
    project = town(TOWN)
    traces = [trace(NORTH, "North"), trace(SOUTH, "South")]
    rounds = rounds_driven(project, traces)
    found = streets(project, rounds)
    assert set(found) == {("North", 1), ("South", 1)}
    assert {"a1 a2 b1", "b1 c1"} <= found["South", 1]
    assert "b3 c3" in found["North", 1]
    assert not {"b1 b2", "b2 b3"} & found["North", 1]
    assert not found["North", 1] & found["South", 1]
    assert {one.start_s for one in rounds} == {7 * 3600}
    assert rounds_driven(project, match_traces(project, traces)) == rounds


def test_dates_of_one_weekday_are_one_round_and_a_jam_does_not_take_its_work():
    project, later = town(TOWN), MONDAY + datetime.timedelta(7)
    traces = [
        trace("a1 b1 c1@6 c2", "South"),
        trace("a1 b1 c1@6 c2@6 c3", "South", later),
        trace("a1 b1 c1@4 d1", "North"),
        trace("a1 b1 b2 b3 c3@6 d3", "North", later),
    ]
    found = streets(project, rounds_driven(project, traces))
    assert found == {("South", 1): {"b1 c1", "c1 c2"}, ("North", 1): {"b3 c3"}}


def test_points_go_to_as_many_weekdays_as_they_are_due():
    project = bins(BINS, {"day": ["Mon, Thu", "Thu", "", ""]}, sketch=TOWN)
    traces = [trace(SOUTH, "7"), trace(SOUTH, "7", THURSDAY), trace(NORTH, "8")]
    rounds = rounds_driven(project, traces)
    found = {(one.name, *one.days.weekdays): (one.points, one.streets) for one in rounds}
    assert found == {("7", 1): ([0], []), ("7", 4): ([0, 1], []), ("8", 1): ([2, 3], [])}
    route = route_today(project, rounds)
    keys = point_round_keys(route)[project.points.id[0]]
    assert (sorted((key.name, key.day) for key in keys), route.violations) == (
        [("7", 1), ("7", 4)],
        (),
    )


def test_a_stand_serves_a_point_and_a_break_does_not():
    sketch = grid(4, 3, 150)
    sketch.points |= {"p": (225, 0), "q": (225, 300)}
    project = bins(BINS, sketch=TOWN)
    way = "a1 b1 p:40 c1 c2 c3 q:1500 b3 b2"
    (only,) = rounds_driven(project, [driving(sketch, way, kmh=30)])
    assert only.points == [1]


def test_a_stand_at_a_corner_serves_its_streets_under_the_corner_rule():
    project = town(TOWN, collect="corner")
    (only,) = rounds_driven(project, [trace("b1 b2:40 b3", "7")])
    assert names(TOWN, project, only.streets) == {"b1 b2", "b2 b3", "a2 b2", "b2 c2"}


def test_a_trace_without_times_serves_all_that_it_passes_on_no_given_day():
    project, timed = town(TOWN), trace("b1 b2 b3", "")
    untimed = replace(timed, date=None, time_s=np.full(len(timed), np.nan))
    (only,) = rounds_driven(project, [untimed])
    assert (only.name, only.days.weekdays, only.start_s) == ("trace", frozenset(), None)
    assert names(TOWN, project, only.streets) == {"b1 b2", "b2 b3"}


def test_utc_gives_no_start():
    (only,) = rounds_driven(town(TOWN), [replace(trace(SOUTH, "7"), is_utc=True)])
    assert only.start_s is None


def test_mere_transit_is_refused():
    with pytest.raises(InputError, match="no round"):
        rounds_driven(town(TOWN), [trace("b1 b2 b3", "7")])
