"""What is served, missed, unknown and broken, by the project's own rules."""

import datetime
from dataclasses import replace

import pytest

from routeapp.errors import InputError
from routeapp.planning.planner import plan
from routeapp.project.project import StreetEdit
from routeapp.review.summary import figures_of_review, review_notes
from routeapp.route.reports.figures import Figure
from routeapp.words.language import PSEUDO, speaking
from tests.maps import Sketch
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
    without,
)

TOWN = town()
NOT_C2_C3 = without(ALL_OF_TOWN, "c1 c2 c3", "c1 c2 d2 d3 c3")
BINS = points_at((75, 8), (225, -8), (225, 158), (442, 225))


@pytest.fixture(scope="module")
def kerbside():
    return project_of(TOWN, "w", collect="kerbside")


def missed(result):
    return names(TOWN, result.project, result.missed.streets)


def test_a_whole_round_misses_nothing(kerbside):
    result = reviewed(kerbside, driving(TOWN, ALL_OF_TOWN))
    assert (missed(result), result.unknown.streets, result.breaches) == (set(), set(), [])
    assert len(result.served.streets) == 21
    assert result.driven_m == pytest.approx(length_m(TOWN, ALL_OF_TOWN), abs=1)
    assert result.matched == 1


def test_a_street_that_is_left_out_is_missed_at_the_kerb_and_not_at_corners(kerbside):
    trace = driving(TOWN, NOT_C2_C3)
    assert missed(reviewed(kerbside, trace)) == {"c2 c3"}
    assert missed(reviewed(project_of(TOWN, "w"), trace)) == set()


def test_at_corners_a_street_is_missed_if_neither_end_is_passed():
    result = reviewed(project_of(TOWN, "w"), driving(TOWN, "w a1 b1 c1 d1 d2 c2 b2 a2 a1 w"))
    assert missed(result) == {"a3 b3", "b3 c3", "c3 d3", "a3 n", "d3 e"}


def test_a_walking_limit_asks_for_both_ends():
    trace = driving(TOWN, "w a1 b1 c1 d1 d2 c2 b2 a2 a1 w")
    result = reviewed(project_of(TOWN, "w", max_walk_m=130), trace)
    assert "b1 b2" not in missed(result)
    assert "b2 b3" in missed(result)


def test_both_sides_asks_for_both_directions():
    project = project_of(TOWN, "w", collect="both-sides")
    result = reviewed(project, driving(TOWN, "w a1 b1 b2 a2 a1 b1 a1 w"))
    assert names(TOWN, project, result.served.streets) == {"a1 w", "a1 b1"}


def test_a_street_has_its_own_rule():
    project = project_of(TOWN, "w", edits={"c2 c3": StreetEdit(collect="kerbside")})
    assert missed(reviewed(project, driving(TOWN, NOT_C2_C3))) == {"c2 c3"}


def test_half_of_a_dead_end_is_not_enough_but_all_but_the_last_metres_is(kerbside):
    further = Sketch(**TOWN.points, half=(450, -50), nearly=(450, -106))
    for turning_at, expected in (("half", {"d1 s"}), ("nearly", set())):
        way = without(ALL_OF_TOWN, "d1 s d1", f"d1 {turning_at}:20 d1")
        assert missed(reviewed(kerbside, driving(further, way))) == expected


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"collect": "kerbside"}, {"p3"}),
        ({"collect": "both-sides"}, {"p0", "p3"}),
        ({"collect": "corner", "max_walk_m": 60}, {"p3"}),
        ({"collect": "corner", "max_walk_m": 100}, set()),
    ],
)
def test_points_are_judged_by_their_rule(settings, expected):
    project = with_points(TOWN, "w", BINS, **settings)
    result = reviewed(project, driving(TOWN, "w a1 b1 c1 d1 d2 c2 b2 a2 a1 w"))
    assert set(project.points.id[list(result.missed.points)]) == expected
    assert len(result.served.points) == 4 - len(expected)


def test_a_street_inside_a_gap_is_unknown_and_one_far_from_it_is_missed(kerbside):
    way = without(ALL_OF_TOWN, "a3 n a3", "a3")
    result = reviewed(kerbside, silent(driving(TOWN, way), 90, 160))
    assert names(TOWN, kerbside, result.unknown.streets) == {"d1 s"}
    assert missed(result) == {"a3 n"}
    assert Figure("gaps", 1) in figures_of_review(result)
    assert result.driven_m == pytest.approx(length_m(TOWN, way) - 70 * 20 / 3.6, abs=45)


def test_a_close_that_fits_between_two_fixes_is_unknown():
    road = Sketch(a=(0, 0), b=(400, 0), c=(800, 0), d=(400, 40)).way("a b").way("b c").way("b d")
    project = project_of(road, "a", collect="kerbside")
    sparse, dense = (reviewed(project, driving(road, "a c a", every_s)) for every_s in (30, 3))
    assert (names(road, project, sparse.unknown.streets), len(sparse.missed)) == ({"b d"}, 0)
    assert (names(road, project, dense.missed.streets), len(dense.unknown)) == ({"b d"}, 0)


@pytest.mark.parametrize(
    ("way", "every_s", "verdict"),
    [
        ("a b c", 5, "missed"),
        ("a:40 b c", 5, "missed"),
        ("a b near:40 b c", 5, "unknown"),
        ("a b c", 30, "unknown"),
    ],
)
def test_a_corner_just_off_the_way_is_unknown_only_if_the_truck_may_have_stood_there(
    way, every_s, verdict
):
    road = Sketch(a=(0, 0), b=(400, 0), c=(800, 0), d=(400, 13), e=(400, 200), f=(250, 160))
    road.way("a b").way("b c").way("b d").way("d e").way("d f")
    road.points["near"] = (400, 6)
    project = project_of(road, "a")
    result = reviewed(project, driving(road, way, every_s, noise_m=1))
    assert names(road, project, getattr(result, verdict).streets) == {"d e", "d f"}


def test_twice_is_in_one_direction_and_on_one_day(kerbside):
    way = "w a1 b1 b2 a2 a1 b1 c1"
    assert names(TOWN, kerbside, reviewed(kerbside, driving(TOWN, way)).twice.streets) == {"a1 b1"}
    tuesday = driving(TOWN, "w a1 w", date=MONDAY + datetime.timedelta(1))
    assert not reviewed(kerbside, driving(TOWN, "w a1 w"), tuesday).twice


def test_several_vehicles_and_days_serve_together(kerbside):
    words = ALL_OF_TOWN.split()
    traces = [
        driving(TOWN, " ".join(words[:10]), vehicle="A"),
        driving(TOWN, " ".join(words[9:20]), vehicle="B"),
        driving(TOWN, " ".join(words[19:]), vehicle="A", date=MONDAY + datetime.timedelta(1)),
    ]
    result = reviewed(kerbside, *traces)
    assert (missed(result), result.breaches) == (set(), [])
    assert [len(day.passes.drives) for day in result.days] == [2, 1]
    notes = {note.code: note.arguments for note in review_notes(result)}
    assert notes["review-days-together"] == {"count": 2}


def test_a_trace_that_misses_the_map_among_others_is_named(kerbside):
    lost = driving(TOWN, "w a1 b1", vehicle="Lost")
    result = reviewed(kerbside, driving(TOWN, ALL_OF_TOWN), replace(lost, lat=lost.lat + 1))
    assert next(review_notes(result)).startswith("Lost, Mon 3 Jun 2024: Its fixes lie around")
    assert missed(result) == set()


def strict_town():
    sketch = town()
    sketch.way("b1 b2", oneway="yes", name="One Way").way("c1 c2", maxweight="7.5", name="Weak")
    return sketch.restrict("no_left_turn", "c1 d1", "d1", "d1 d2")


@pytest.mark.parametrize(
    ("way", "kind", "code", "street", "clock"),
    [
        ("a2 b2 b1 a1", "wrong-way", "breach-wrong-way", "One Way", "07:00"),
        ("w a1 b1 c1 c2 b2", "closed-road", "breach-closed-road", "Weak", "07:01"),
        (
            "b1 c1 d1 s:60 d1 c1:30 d1 d2 d3",
            "banned-turn",
            "breach-banned-turn",
            "Street 1",
            "07:04",
        ),
        ("a2 b2 half:10 b2 b3", "u-turn", "breach-turn-round", "Street 2", "07:00"),
    ],
)
def test_each_broken_rule_has_its_truck_and_its_time(way, kind, code, street, clock):
    sketch = strict_town()
    trace = driving(Sketch(**sketch.points, half=(230, 150)), way)
    (breach,) = reviewed(project_of(sketch, "w"), trace).breaches
    assert (breach.kind, breach.when) == (kind, f"Truck 7, Mon 3 Jun 2024, {clock}")
    assert (breach.message.code, breach.message.arguments["street"]) == (code, street)


def test_a_road_that_is_not_open_is_told_with_the_length_and_the_cause():
    sketch = strict_town()
    trace = driving(sketch, "a2 b2 b1 c1 c2 b2")
    wrong_way, closed = reviewed(project_of(sketch, "w"), trace).breaches
    assert wrong_way.text == "Drove or reversed 150 m against the one-way of One Way."
    assert closed.text.startswith("Drove 150 m of Weak, which is not open to the truck: ")
    assert "7.5" in closed.text


def test_the_same_rules_are_broken_in_any_language():
    """A truck may turn in a dead end that a plan would not enter."""
    sketch = strict_town()
    trace = driving(Sketch(**sketch.points, half=(230, 150)), "a3 n:20 a3 a2 b2 half:10 b2 b1 a1")

    def codes():
        breaches = reviewed(project_of(sketch, "w"), trace).breaches
        return [breach.message.code for breach in breaches]

    assert codes() == ["breach-turn-round", "breach-wrong-way"]
    with speaking(PSEUDO):
        assert codes() == ["breach-turn-round", "breach-wrong-way"]


def test_a_barrier_and_a_pinned_stop_are_reported():
    road = Sketch(a=(0, 0), b=(200, 0), g=(300, 0), c=(500, 0), d=(200, 200))
    road.way("a b").way("b g c").way("b d").node("g", barrier="bollard")
    result = reviewed(project_of(road, "a", pinned="d"), driving(road, "a c"))
    assert [breach.kind for breach in result.breaches] == ["barrier", "pinned-stop"]


def test_the_wrong_way_still_collects():
    sketch = strict_town()
    project = project_of(sketch, "w", collect="kerbside")
    result = reviewed(project, driving(sketch, "a2 b2 b1 a1"))
    assert "b1 b2" in names(sketch, project, result.served.streets)


def test_a_gap_makes_no_turn():
    sketch = town().restrict("only_straight_on", "a1 b1", "b1", "b1 c1")
    trace = silent(driving(sketch, "w a1 b1 c1 c2 c3 d3 e", every_s=1, noise_m=0), 49, 130)
    assert reviewed(project_of(sketch, "w"), trace).breaches == []


def test_the_catch_up_round_collects_what_was_missed_and_no_more(kerbside):
    result = reviewed(kerbside, driving(TOWN, NOT_C2_C3))
    route = plan(result.catch_up())
    assert (names(TOWN, kerbside, route.covered), route.unreachable) == ({"c2 c3"}, {})
    with pytest.raises(InputError, match="Nothing was missed"):
        reviewed(kerbside, driving(TOWN, ALL_OF_TOWN)).catch_up()


def test_a_catch_up_round_for_points_gives_no_street_a_guess():
    project = with_points(TOWN, "w", BINS, collect="kerbside", guess_empty_streets=True)
    result = reviewed(project, driving(TOWN, without(ALL_OF_TOWN, "d3 d2 d1", "d3 c3 c2 d2 d1")))
    route = plan(result.catch_up())
    assert (list(route.project.points.id), route.points_served) == (["p3"], 1)
    assert not route.covered
