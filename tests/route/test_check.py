"""The check must catch each kind of fault: a good route is held against stricter projects."""

from dataclasses import replace

import pytest

from routeapp.errors import CheckError
from routeapp.project.project import DirectionEdit, StreetEdit
from routeapp.route.check import RouteChecker
from tests.planning.helpers import drive, project_of
from tests.planning.test_turns import crossing

CLOSED = StreetEdit(DirectionEdit(closed=True))


@pytest.fixture(scope="module")
def route():
    route, walk = drive(crossing(), "s", u_turn_penalty_m=0)
    assert walk == "s o s"
    return route


@pytest.mark.parametrize(
    ("sketch", "options", "fault"),
    [
        (crossing().way("s o", hgv="no"), {}, "may not"),
        (crossing().way("s o", maxheight="3"), {}, "may not"),
        (crossing().way("s o", oneway="-1"), {}, "may not"),
        (crossing(), {"edits": {"s o": CLOSED}}, "may not"),
        (crossing().restrict("no_u_turn", "s o", "o", "s o"), {}, "restriction 1"),
        (crossing().restrict("only_straight_on", "s o", "o", "o n"), {}, "restriction 1"),
        (crossing(), {"forbid_u_turns": True}, "no dead end"),
        (crossing(), {"collect": "kerbside"}, "not collected as"),
        (crossing(), {"max_walk_m": 250}, "not collected as"),
        (crossing(), {"collect": "none"}, "not those to collect"),
        (crossing(), {"pinned": "w"}, "pinned"),
    ],
)
def test_a_broken_rule_is_caught(route, sketch, options, fault):
    with pytest.raises(CheckError, match=fault):
        RouteChecker(project_of(sketch, "s", **options)).check(route)


def test_a_barrier_and_a_missed_side_are_caught():
    route, _ = drive(crossing(), "s", collect="kerbside")
    with pytest.raises(CheckError, match="barrier"):
        RouteChecker(project_of(crossing().node("o", barrier="block"), "s")).check(route)
    with pytest.raises(CheckError, match="not collected as"):
        RouteChecker(project_of(crossing(), "s", collect="both-sides")).check(route)


@pytest.mark.parametrize(
    ("damage", "fault"),
    [
        (lambda route: {"steps": route.steps[:1]}, "does not end at the depot"),
        (lambda route: {"steps": route.steps[::-1]}, "jumps"),
        (lambda route: {"stops": ()}, "not collected as"),
        (lambda route: {"stops": (replace(route.stops[0], steps_before=2),)}, "not on the route"),
        (lambda route: {"cost": route.cost - 1}, "steps sum to"),
        (lambda route: {"lower_bound": route.cost + 1}, "bound is above"),
    ],
)
def test_a_damaged_route_is_caught(route, damage, fault):
    with pytest.raises(CheckError, match=fault):
        RouteChecker(route.project).check(replace(route, **damage(route)))
