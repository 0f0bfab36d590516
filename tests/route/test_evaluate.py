"""Any itinerary gets a price and a list of violations."""

from dataclasses import replace
from itertools import pairwise

import pytest

from routeapp.errors import InputError
from routeapp.planning.planner import plan
from routeapp.project.settings.fleet import Fleet
from routeapp.route.evaluate import evaluate
from routeapp.route.itinerary import Itinerary, Round
from routeapp.streets.positions import Move, Position
from tests.limits import BRIEFLY, TO_A_PROOF, counted
from tests.maps import grid
from tests.planning.helpers import project_of
from tests.planning.test_turns import crossing


def moves_through(sketch, network, points):
    for a, b in pairwise(points.split()):
        street = network.streets[sketch.street(network, f"{a} {b}")]
        move = Move(street.index, 0.0, street.length_m)
        yield move if sketch.spell(network, [street.start]) == a else move.reversed()


def by_hand(sketch, points, **options):
    project = project_of(sketch, points.split()[0], collect="kerbside", **options)
    moves = list(moves_through(sketch, project.network, points))
    return evaluate(project, Itinerary(moves[0].start, [Round(moves, range(len(moves)))]))


def kinds(evaluation):
    return sorted({violation.kind for violation in evaluation.violations})


@pytest.mark.parametrize("fleet", [Fleet(), Fleet(300, 0.6, tipping_s=100)])
@pytest.mark.parametrize("collect", ["corner", "both-sides"])
def test_a_plan_s_own_itinerary_gives_the_plan(fleet, collect):
    heights = {point: 3 * len(set(point) & set("bd24")) for point in grid(4, 4).points}
    options = {"heights": heights, "pinned": "a1", "objective": "fuel"}
    options |= counted(BRIEFLY if fleet.in_use else TO_A_PROOF)
    route = plan(project_of(grid(4, 4), "b1", fleet=fleet, collect=collect, **options))
    again, violations, _ = evaluate(route.project, route.itinerary)
    unproven = replace(route, lower_bound=None, optimal=False, bound_trucks=None, paper=None)
    unproven = replace(unproven, least_trucks=None)
    assert (again, violations) == (unproven, ())


def test_a_legal_round_made_by_hand():
    evaluation = by_hand(crossing(), "s o w o n o e o s")
    route = evaluation.route
    assert (kinds(evaluation), len(route.covered)) == ([], 4)
    assert route.length_m == pytest.approx(1400, abs=0.1)
    assert sum(step.load_kg for step in route.steps) == pytest.approx(280, abs=0.1)


def test_an_illegal_round_is_priced_and_each_violation_has_its_place():
    sketch = crossing().way("o w", oneway="yes").restrict("no_left_turn", "s o", "o", "o w")
    evaluation = by_hand(sketch, "s o w o n")
    assert kinds(evaluation) == ["banned-turn", "closed-road", "missed", "not-home"]
    assert evaluation.route.length_m == pytest.approx(500, abs=0.1)
    found = {violation.kind: violation for violation in evaluation.violations}
    assert found["banned-turn"].location == sketch.at("o")
    assert found["closed-road"].location == sketch.at("w")
    assert found["missed"].streets == (sketch.street(evaluation.route.project.network, "o e"),)


def test_a_round_may_turn_anywhere_and_pays_for_what_it_drove():
    sketch = crossing()
    project = project_of(
        sketch, "o", collect="none", heights={"o": 0, "e": 30, "s": 0, "w": 0, "n": 0}
    )
    (east,) = moves_through(sketch, project.network, "o e")
    part = Move(east.street, east.from_m, east.from_m + (east.to_m - east.from_m) / 3)
    evaluation = evaluate(project, Itinerary(east.start, [Round([part, part.reversed()])]))
    assert kinds(evaluation) == ["u-turn"]
    assert evaluation.route.climb_m == pytest.approx(10)
    assert evaluation.route.cost == pytest.approx(200 + 20 * 10 + 300, abs=0.1)


@pytest.mark.parametrize("move", [Move(9, 0, 1), Move(0, 0, 1e6), Move(0, 5, 5), Move(0, -1, 5)])
def test_what_is_not_on_the_map_is_refused(move):
    with pytest.raises(InputError, match="cannot be priced"):
        evaluate(project_of(crossing(), "o"), Itinerary(Position(0, 0.0), [Round([move])]))
