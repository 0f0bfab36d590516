"""The check must catch each kind of fault: a good route is held against stricter projects."""

from dataclasses import replace

import pytest

from routeapp.errors import CheckError
from routeapp.project.project import DirectionEdit, StreetEdit
from routeapp.project.week import RoundKey
from routeapp.route.check import RouteChecker
from tests.planning.helpers import drive, project_of
from tests.planning.test_turns import crossing
from tests.route.by_hand import TOWN, lap, priced, with_bins

CLOSED = StreetEdit(DirectionEdit(closed=True))


def codes(project, route):
    return [violation.code for violation in RouteChecker(project).violations(route)]


@pytest.fixture(scope="module")
def route():
    route, walk = drive(crossing(), "s", u_turn_penalty_m=0)
    assert walk == "s o s"
    return route


@pytest.mark.parametrize(
    ("sketch", "options", "fault"),
    [
        (crossing().way("s o", hgv="no"), {}, "drives-closed-road"),
        (crossing().way("s o", maxheight="3"), {}, "drives-closed-road"),
        (crossing().way("s o", oneway="-1"), {}, "drives-closed-road"),
        (crossing(), {"edits": {"s o": CLOSED}}, "drives-closed-road"),
        (crossing().restrict("no_u_turn", "s o", "o", "s o"), {}, "breaks-turn-restriction"),
        (crossing().restrict("only_straight_on", "s o", "o", "o n"), {}, "breaks-turn-restriction"),
        (crossing(), {"forbid_u_turns": True}, "turns-at-no-dead-end"),
        (crossing(), {"collect": "kerbside"}, "streets-not-collected-by-rule"),
        (crossing(), {"max_walk_m": 250}, "streets-not-collected-by-rule"),
        (crossing(), {"collect": "none"}, "streets-not-to-be-collected"),
        (crossing(), {"pinned": "w"}, "pinned-stop-not-made"),
    ],
)
def test_a_broken_rule_is_caught(route, sketch, options, fault):
    assert fault in codes(project_of(sketch, "s", **options), route)


def test_a_route_that_fails_is_withheld_with_what_it_breaks(route):
    project = project_of(crossing().restrict("no_u_turn", "s o", "o", "s o"), "s")
    with pytest.raises(CheckError, match=r"withheld\. The route breaks turn restriction 1, from "):
        RouteChecker(project).check(route)


def test_a_barrier_and_a_missed_side_are_caught():
    route, _ = drive(crossing(), "s", collect="kerbside")
    blocked = project_of(crossing().node("o", barrier="block"), "s")
    assert "passes-barrier" in codes(blocked, route)
    both_sides = project_of(crossing(), "s", collect="both-sides")
    assert "streets-not-collected-by-rule" in codes(both_sides, route)


@pytest.mark.parametrize(
    ("damage", "fault"),
    [
        (lambda route: {"steps": route.steps[:1]}, "ends-away-from-depot"),
        (lambda route: {"steps": route.steps[::-1]}, "jumps-from-depot"),
        (lambda route: {"stops": ()}, "streets-not-collected-by-rule"),
        (lambda route: {"stops": (replace(route.stops[0], steps_before=2),)}, "stop-off-the-route"),
        (lambda route: {"cost": route.cost - 1}, "cost-given-wrongly"),
        (lambda route: {"lower_bound": route.cost + 1}, "bound-above-cost"),
    ],
)
def test_a_damaged_route_is_caught(route, damage, fault):
    assert fault in codes(route.project, replace(route, **damage(route)))


def test_a_violation_of_one_round_has_that_round():
    project = with_bins(2, days=2)
    rounds = lap(project, {0: [0]}), lap(project, {1: [1]}, day=4)
    (violation,) = (v for v in priced(project, *rounds).violations if v.rounds)
    assert (violation.code, violation.rounds) == ("round-on-a-day-off", (RoundKey(day=4),))
    assert violation.text == "The round of truck 1 on Thursday is not on a working day."


def test_a_violation_at_one_place_has_all_the_rounds_that_commit_it():
    project = with_bins(3, days=3)
    street = project.network.streets[TOWN.street(project.network, "a1 b1")]
    project = project.with_edits({street.id: StreetEdit(*[DirectionEdit(closed=True)] * 2)})
    rounds = [lap(project, {}), lap(project, {}, "a1 w a1", day=2), lap(project, {}, day=3)]
    found = [v.rounds for v in priced(project, *rounds).violations if v.kind == "closed-road"]
    assert found == [(RoundKey(day=1), RoundKey(day=3))] * 2
