"""A plan may list what it cannot do, but only if the planner has asked for the rest."""

import pytest

from routeapp.errors import InputError
from routeapp.formats.project_file import load_project, save_project
from routeapp.project.settings.fraction import Fraction
from routeapp.route.itinerary import LeftOut
from tests.route.by_hand import (
    LAP,
    broken,
    lap,
    lap_with_stops,
    moves_through,
    priced,
    with_bins,
    with_street,
)

WHY = "No truck can be there in its hours."


def without_the_street(project):
    return LeftOut(streets={moves_through(project, LAP)[0].street: WHY})


def test_a_point_is_listed_with_its_reason_and_comes_back_from_a_file(tmp_path):
    project, left_out = with_bins(2, plan_the_rest=True), LeftOut(points={1: WHY})
    route = priced(project, lap(project, {0: [0]}), left_out=left_out)
    assert (route.violations, route.unserved) == ((), {1: ("left out", WHY)})
    (notice,) = (notice for notice in route.notices if notice.kind == "left-out")
    facts = notice.message.arguments
    assert (notice.code, facts["first"], facts["reason"]) == ("work-left-out", "p1", WHY)
    assert "1 point." in notice.text
    save_project(project, route, tmp_path / "rest.routeapp")
    _, stored = load_project(tmp_path / "rest.routeapp")
    assert (stored.violations, stored.unserved) == ((), route.unserved)
    assert stored.itinerary.left_out == left_out


def test_nothing_is_excused_unless_that_is_asked_for():
    bins, street = with_bins(2), with_street()
    assert broken(bins, lap(bins, {0: [0]}), left_out=LeftOut(points={1: WHY})) == {"reach"}
    assert broken(street, lap(street, {}), left_out=without_the_street(street)) == {"reach"}


def test_nor_is_what_is_not_listed():
    project = with_bins(3, plan_the_rest=True)
    assert broken(project, lap(project, {0: [0]}), left_out=LeftOut(points={1: WHY})) == {"missed"}


def test_what_is_collected_after_all_is_not_listed():
    project = with_bins(1, plan_the_rest=True)
    route = priced(project, lap(project, {0: [0]}), left_out=LeftOut(points={0: WHY}))
    assert (route.violations, route.unserved, route.left_out) == ((), {}, LeftOut())


@pytest.mark.parametrize("part", ["side", "corner", "fraction"])
def test_a_street_may_be_left_out_in_part(part):
    if part == "side":
        project = with_street({"collect": "both-sides"}, plan_the_rest=True)
        work = lap(project, {0: []})
    elif part == "corner":
        project = with_street({"collect": "corner"}, max_walk_m=120, plan_the_rest=True)
        work = lap_with_stops(project, [1])
    else:
        fractions = Fraction("paper", 200), Fraction("glass")
        project = with_street(fractions=fractions, plan_the_rest=True)
        work = lap(project, {0: []}, fraction="paper")
    left_out = without_the_street(project)
    route = priced(project, work, left_out=left_out)
    assert (route.violations, route.unreachable) == ((), left_out.streets)
    assert route.trips[0].load_kg == pytest.approx(40)


def test_only_what_the_project_has_can_be_left_out():
    project = with_bins(1, plan_the_rest=True)
    with pytest.raises(InputError, match="leaves out a point or a street"):
        priced(project, lap(project, {0: [0]}), left_out=LeftOut(points={7: WHY}))
