"""Territories, days and fractions."""

from collections import Counter
from dataclasses import replace

import pytest
import shapely

from routeapp.errors import InputError
from routeapp.planning.planner import plan
from routeapp.project.project import StreetEdit
from routeapp.project.settings.fraction import Fraction
from routeapp.project.settings.truck_type import TruckType
from routeapp.project.week import DayZone, TipTerms
from routeapp.route.reports.figures import figures_of
from tests.maps import grid
from tests.planning.weeks import TOWN, bins, checked, point_round_keys, street_round_keys, town
from tests.words.messages import notice_arguments, notice_codes, refused

ALONG_A_ROW = [(50, 5), (150, 5), (250, 105), (350, 105), (50, 205), (150, 305)]


def shared_junctions(route):
    ends = route.project.network.streets.shapes.ends.tolist()
    rounds = {}
    for street, round_keys in street_round_keys(route).items():
        for end in ends[street]:
            rounds.setdefault(end, set()).update(round_keys)
    return sum(len(each) > 1 for each in rounds.values())


def test_territories_share_fewer_junctions_and_their_price_is_given():
    city = grid(9, 9)
    free = checked(town(city, "e5", shift_h=0.75))
    compact = checked(town(city, "e5", shift_h=0.75, compactness=0.5))
    assert shared_junctions(compact) < 0.75 * shared_junctions(free)
    assert free.cost_without_territories is None
    assert 0.8 * compact.cost < compact.cost_without_territories <= compact.cost


def test_one_truck_has_no_territory_and_keeps_its_bound():
    route = checked(town(capacity_kg=9000, shift_h=8, compactness=0.5))
    assert len(route.shifts) == route.least_trucks == 1
    assert route.lower_bound is not None
    assert route.cost_without_territories is None


@pytest.mark.parametrize("collect", ["corner", "kerbside", "both-sides"])
def test_days_are_even_and_every_street_is_collected(collect):
    route = checked(town(grid(7, 7), "d4", collect=collect, days=3))
    hours = Counter()
    for shift in route.shifts:
        hours[shift.round_key.day] += shift.duration_s
    assert sorted(hours) == [1, 2, 3]
    assert max(hours.values()) < 1.1 * hours.total() / 3
    assert route.truck_count == 1
    assert len(route.covered) == len(route.project.network.streets)


def test_a_street_keeps_its_day_against_its_zone():
    west = shapely.box(8.99, 44.99, TOWN.at("c1").lon - 1e-5, 45.01)
    project = town(days=3, edits={"a2 b2": StreetEdit(day="Mon")})
    route = checked(replace(project, day_zones=(DayZone("West", west, "Wednesday"),)))
    days = {
        street: {each.day for each in made} for street, made in street_round_keys(route).items()
    }
    assert days[TOWN.street(project.network, "a2 b2")] == {1}
    for name in ("b1 b2", "a2 a3", "b2 b3", "b3 c3"):
        assert days[TOWN.street(project.network, name)] == {3}


@pytest.mark.parametrize("collect", ["corner", "kerbside"])
def test_a_point_that_is_emptied_often_has_evenly_spaced_days(collect):
    columns = {
        "per_week": ["2", "3", "", "5", "2", ""],
        "day": ["", "", "Tue", "", "Fri", "Mo, We"],
    }
    route = checked(bins(ALONG_A_ROW, columns, collect=collect, days=5))
    days = {point: sorted(p.day for p in made) for point, made in point_round_keys(route).items()}
    assert days.pop("p0") in ([1, 4], [2, 5])
    assert days == {"p1": [1, 3, 5], "p2": [2], "p3": [1, 2, 3, 4, 5], "p4": [2, 5], "p5": [1, 3]}
    assert route.points_served == 6


def test_the_mean_walk_is_that_of_one_collection():
    def mean_walk(times):
        project = bins([(50, 30)], {"per_week": [times]}, collect="corner", days=5)
        return next(it.value.value for it in figures_of(checked(project)) if it.name == "mean-walk")

    assert mean_walk("3") == pytest.approx(mean_walk("1")) != 0


def test_a_given_truck_is_not_passed_over_in_silence():
    route = checked(bins(ALONG_A_ROW[:1], {"truck": ["2"]}))
    assert "unused-assignments" in notice_codes(route)


def test_days_wait_until_a_number_of_days_is_set():
    route = checked(bins(ALONG_A_ROW, {"per_week": ["2"] * 6}, capacity_kg=900))
    assert len(route.lifts) == 6
    assert "unused-days" in notice_codes(route)


def test_a_day_that_cannot_be_read_is_told_and_the_point_is_still_collected():
    route = checked(bins(ALONG_A_ROW, {"day": ["someday", *[""] * 5]}, days=2))
    assert route.points_served == 6
    assert "p0" in notice_arguments(route, "points-with-unread-day").values()


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"day": ["Sat"]}, r"on Saturday, but the week has 5 days.*6 days would be enough"),
        ({"per_week": ["7"]}, r"7 times a week, but the week has 5 days.*7 days would be enough"),
    ],
)
def test_a_week_that_is_too_short_says_what_would_do(columns, words):
    with pytest.raises(InputError, match=words):
        plan(bins([(50, 5)], columns, days=5))


def test_each_fraction_has_its_own_rounds_and_tips():
    columns = {"fraction": ["Glass", "paper", "glass", "Paper", "glass", "paper"]}
    project = bins(ALONG_A_ROW, columns, capacity_kg=900)
    tips = TOWN.at("e1"), TOWN.at("a4")
    terms = TipTerms(tips[0], fractions=("glass",)), TipTerms(tips[1], fractions=("paper",))
    route = checked(replace(project, tips=tips, tip_terms=terms))
    spell = TOWN.spell_positions
    assert {
        part.shifts[0].round_key.fraction: (
            sorted(lift.point for lift in part.lifts),
            spell(project.network, [trip.tip for trip in part.trips]),
        )
        for part in route.by_truck
    } == {"Glass": ([0, 2, 4], "e1"), "paper": ([1, 3, 5], "a4")}
    assert route.truck_count == route.least_trucks == 2


def test_two_fortnightly_fractions_take_turns_on_one_truck():
    fractions = Fraction("green", 100, fortnightly=True), Fraction("paper", 50, fortnightly=True)
    route = checked(town(fractions=fractions, trucks=1))
    round_keys = {shift.round_key.fraction: shift.round_key for shift in route.shifts}
    assert {round_keys["green"].week, round_keys["paper"].week} == {"A", "B"}
    length_km = route.project.network.streets.shapes.length_m.sum() / 1000
    loads_kg = {s.round_key.fraction: sum(trip.load_kg for trip in s.trips) for s in route.shifts}
    assert loads_kg == pytest.approx({"green": 100 * length_km, "paper": 50 * length_km})


def test_residents_have_one_day_for_both_fractions():
    fractions = Fraction("residual"), Fraction("paper", 100)
    route = checked(town(grid(7, 7), "d4", fractions=fractions, days=2, shift_h=1))
    for round_keys in street_round_keys(route).values():
        assert len(round_keys) == 2
        assert len({each.day for each in round_keys}) == 1


def test_a_fraction_that_nothing_takes_is_refused():
    project = town(fractions=(Fraction("glass"),), types=(TruckType("a", fractions=("paper",)),))
    with refused("no-type-for-fraction", fraction="glass"):
        plan(project)
    project = replace(town(fractions=(Fraction("glass"),)), tips=(TOWN.at("e1"),))
    with refused("no-tip-for-fraction", fraction="glass"):
        plan(replace(project, tip_terms=(TipTerms(TOWN.at("e1"), fractions=("paper",)),)))


def test_too_few_trucks_are_told_with_what_is_enough():
    project = town(grid(7, 7), "d4", days=2, shift_h=0.3, trucks=1)
    with refused("too-few-trucks-proven", count=1) as refusal:
        plan(project)
    enough = int(str(refusal.value).split(" trucks would be enough")[0].split()[-1])
    route = checked(town(grid(7, 7), "d4", days=2, shift_h=0.3, trucks=enough))
    assert route.least_trucks <= route.truck_count <= enough
