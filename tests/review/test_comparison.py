"""Today's round beside ours, the suggestions, and a project from a trace."""

import datetime
from dataclasses import replace

import numpy as np
import pytest

from routeapp.errors import InputError
from routeapp.planning.planner import plan
from routeapp.project.project import StreetEdit
from routeapp.project.settings.fleet import Fleet
from routeapp.review.adopting import adopted
from routeapp.review.comparison import compare
from routeapp.review.savings import RoundTotals, saving_rows
from routeapp.review.suggestions import suggestions_of
from routeapp.review.summary import caveats
from tests.planning.helpers import points_at, project_of, with_points
from tests.review.driving import (
    ALL_OF_TOWN,
    MONDAY,
    driving,
    length_m,
    names,
    reviewed,
    silent,
    town,
)

TOWN = town()
BLOCK = "w a1 b1 b2 a2 a1 w"
BLOCK_TWICE = "w a1 b1 b2 a2 a1 b1 b2 a2 a1 w"


@pytest.fixture(scope="module")
def kerbside():
    return project_of(TOWN, "w", collect="kerbside")


def test_ours_serves_the_same_streets_and_saves_the_second_lap(kerbside):
    comparison = compare(reviewed(kerbside, driving(TOWN, BLOCK_TWICE)))
    ((_, driven, ours),) = comparison.pairs
    assert driven.covered == ours.covered
    assert driven.project == ours.project
    assert comparison.driven.length_m == pytest.approx(length_m(TOWN, BLOCK_TWICE), abs=1)
    assert comparison.saving.length_m == pytest.approx(600, abs=1)
    assert comparison.saving.co2_kg == pytest.approx(2.68 * (driven.fuel_l - ours.fuel_l))
    assert comparison.measured_s == pytest.approx(length_m(TOWN, BLOCK_TWICE) * 3.6 / 20, abs=10)


@pytest.mark.parametrize("rule", ["corner", "kerbside", "both-sides"])
def test_a_plan_that_is_driven_as_planned_saves_nothing(rule):
    project = project_of(TOWN, "w", collect=rule)
    route = plan(project)
    way = TOWN.spell(project.network, route.track.nodes).replace(" ", ":12 ")
    result = reviewed(project, driving(TOWN, way), plan=route)
    assert (result.driven_m, len(result.missed)) == (pytest.approx(result.planned_m), 0)
    assert compare(result).saving == pytest.approx((0, 0, 0, 0), abs=1e-6)


def test_a_round_that_is_driven_each_week_counts_once_in_a_round(kerbside):
    weeks = [driving(TOWN, BLOCK_TWICE, date=MONDAY + datetime.timedelta(d)) for d in (0, 7)]
    assert compare(reviewed(kerbside, *weeks)).saving.length_m == pytest.approx(600, abs=1)


def test_a_street_that_is_served_on_two_days_is_in_both_of_our_rounds(kerbside):
    days = [driving(TOWN, BLOCK, date=MONDAY + datetime.timedelta(d)) for d in (0, 3)]
    comparison = compare(reviewed(kerbside, *days))
    assert comparison.ours.length_m == pytest.approx(2 * length_m(TOWN, BLOCK), abs=1)
    assert (comparison.label.code, round(comparison.saving.length_m)) == ("compared-week", 0)


def test_a_dwell_at_the_tip_is_a_tipping_and_driving_by_is_none(kerbside):
    fleet = Fleet(capacity_kg=5000)
    project = replace(
        kerbside, tips=(TOWN.at("b2"),), settings=replace(kerbside.settings, fleet=fleet)
    )
    way = "w a1 b1 b2 c2 c1 b1 b2:400 b3 a3 a2 b2:400 b1 a1 w"
    (day,) = reviewed(project, driving(TOWN, way)).days
    assert TOWN.spell_positions(project.network, [trip.tip for trip in day.route.trips]) == "b2 b2"
    assert [round(trip.load_kg) for trip in day.route.trips] == [348, 240]


def test_what_makes_the_two_unlike_is_said(kerbside):
    trace = silent(driving(TOWN, "b1 c1 d1 d2 d3 c3 b3 a3"), 30, 100)
    comparison = compare(reviewed(kerbside, trace, driving(TOWN, BLOCK, vehicle="B")))
    said = {caveat.code: caveat.arguments for caveat in caveats(comparison)}
    assert {"caveat-missed-work", "caveat-one-truck"} <= said.keys()
    assert (said["caveat-gaps"]["count"], said["caveat-away-from-depot"]["traces"]) == (1, 1)


def test_a_loss_has_its_sign():
    rows = saving_rows(RoundTotals(1000, 600, 2, 5), RoundTotals(1100, 600, 1, 2.5), rounds=52)
    assert [row[-1] for row in rows] == [
        "−5.2 km (−10%)",
        "0 s (0%)",
        "52.0 L (50%)",
        "130 kg (50%)",
    ]


def test_a_loss_that_rounds_to_nothing_has_no_sign():
    rows = saving_rows(RoundTotals(9, 9, 9, 9), RoundTotals(9.04, 9.04, 9.004, 9.04), rounds=1)
    assert [row[-1] for row in rows] == ["0 m (0%)", "0 s (0%)", "0.00 L (0%)", "0.0 kg (0%)"]


def test_the_collecting_speed_leaves_out_driving_through_and_a_break(kerbside):
    way = "w a1 b1@5 c1@5 d1@5 d2@5:1800 c2@5 b2@5 a2@5 a1 w"
    (suggestion,) = suggestions_of(reviewed(kerbside, driving(TOWN, way, kmh=30)))
    assert (suggestion.setting, suggestion.observations) == ("collecting_speed_kmh", 7)
    assert suggestion.value == pytest.approx(5, abs=0.3)
    assert suggestion.accepted(kerbside).settings.truck.collecting_speed_kmh == suggestion.value


def test_slow_traffic_on_streets_that_are_collected_from_corners_is_no_collecting():
    project = project_of(TOWN, "w", {"a3 n": StreetEdit(collect="kerbside")})
    way = f"w a1 b1@12 c1@12 d1@12 d2@12 c2@12 b2@12 a2 a1 {ALL_OF_TOWN}"
    assert suggestions_of(reviewed(project, driving(TOWN, way, kmh=30))) == []


def test_the_time_for_a_stop_is_shared_between_the_streets_of_its_corner():
    way = "w a1 b1:75 c1 d1:75 d2 c2:100 b2 a2:75 a3 b3:75 c3 d3:75 e"
    (suggestion,) = suggestions_of(reviewed(project_of(TOWN, "w"), driving(TOWN, way)))
    assert (suggestion.setting, suggestion.observations) == ("stop_s", 6)
    assert suggestion.value == pytest.approx(25, abs=1.5)


def test_with_points_the_time_for_a_bin_is_suggested():
    corners = [(150, 0), (300, 0), (450, 0), (450, 150), (300, 150), (150, 150)]
    bins = points_at(*((x + 4, y + 4) for x, y in corners), count=[4] * 6)
    project = with_points(TOWN, "w", bins, max_walk_m=20)
    way = "w a1 b1:65 c1:65 d1:65 d2:65 c2:65 b2:65 a2 a1 w"
    (suggestion,) = suggestions_of(reviewed(project, driving(TOWN, way)))
    assert suggestion.accepted(project).point_defaults.lift_s == pytest.approx(15, abs=1)


def test_nothing_is_suggested_from_few_observations_or_without_times(kerbside):
    assert suggestions_of(reviewed(kerbside, driving(TOWN, "w a1@5 b1@5"))) == []
    trace = driving(TOWN, ALL_OF_TOWN, kmh=5)
    untimed = replace(trace, time_s=np.full(len(trace), np.nan))
    assert suggestions_of(reviewed(kerbside, untimed)) == []


def collected(trace):
    project = replace(project_of(TOWN, "w"), depot=None)
    made = adopted(reviewed(project, trace)).project
    rules = {made.edit_of(street).collect for street in range(len(made.network.streets))}
    assert made.depot.distance_m(TOWN.at("w")) < 20
    return names(TOWN, made, plan(made).covered), rules - {None}


def test_a_project_from_a_trace_collects_where_the_truck_drove_slowly():
    trace = driving(TOWN, "w a1 b1 c1@6 c2@6 b2@6 c2@6 c1 b1 a1 w", kmh=30)
    assert collected(trace) == ({"b1 c1", "c1 c2", "b2 c2"}, {"kerbside", "both-sides"})


def test_or_at_the_corners_where_it_stood():
    trace = driving(TOWN, "w a1 b1:60 c1 b1 a1 w", kmh=30)
    assert collected(trace) == ({"a1 b1", "b1 c1", "b1 b2"}, {"corner"})


def test_or_without_times_wherever_it_drove():
    trace = driving(TOWN, "w a1 b1 a1 w")
    untimed = replace(trace, time_s=np.full(len(trace), np.nan))
    assert collected(untimed) == ({"a1 w", "a1 b1"}, {"kerbside"})


def test_a_truck_that_only_drives_through_collects_nothing():
    with pytest.raises(InputError, match="seem to collect nothing"):
        collected(driving(TOWN, BLOCK, kmh=30))
