"""Turn edits and drawn roads."""

from dataclasses import replace

import numpy as np
import pytest

from routeapp import api
from routeapp.formats.reading.street_table import read_edits
from routeapp.formats.writing.street_table import write_street_table
from routeapp.project.map_edits.mending import edit_turn
from routeapp.project.map_edits.turn_edits import banned_after, require_turn
from routeapp.route.check import RouteChecker
from tests.maps import Sketch
from tests.planning.helpers import project_of


def ladder():
    """Sketch a b c d from west to east, with a road north and south at b and at c."""
    points = {name: (100 * number, 0) for number, name in enumerate("abcd")}
    sketch = Sketch(**points, bn=(100, 100), bs=(100, -100), cn=(200, 100), cs=(200, -100))
    for way in ("a b", "b c", "c d", "b bn", "b bs", "c cn", "c cs"):
        sketch.way(way)
    return sketch


def turn(sketch, network, names, allowed=False):
    origin, via, target = names.split()
    before, after = (
        network.streets[sketch.street(network, f"{via} {n}")] for n in (origin, target)
    )
    return api.TurnEdit(
        junction=sketch.at(via),
        from_street=before.id,
        from_forward=sketch.spell(network, [before.end]) == via,
        to_street=after.id,
        to_forward=sketch.spell(network, [after.start]) == via,
        allowed=allowed,
    )


def is_banned(sketch, project, names):
    before, after = require_turn(project.network, turn(sketch, project.network, names))
    return after in banned_after(project.network.streets.links, project.restrictions, before)


def test_a_banned_turn_is_avoided_checked_and_stored(tmp_path):
    sketch = ladder()
    project = project_of(sketch, "a")
    direct = api.plan(project)
    edited = edit_turn(project, turn(sketch, project.network, "a b c"))
    route = api.plan(edited)
    assert "a b c" in sketch.spell(project.network, direct.track.nodes)
    assert "a b c" not in sketch.spell(project.network, route.track.nodes)
    broken = RouteChecker(edited).violations(replace(direct, project=edited))
    assert "banned-turn" in {violation.kind for violation in broken}
    api.save_project(edited, route, tmp_path / "a.routeapp")
    assert api.load_project(tmp_path / "a.routeapp")[0].turn_edits == edited.turn_edits
    assert edit_turn(edited, turn(sketch, project.network, "a b c", allowed=True)) == project


@pytest.mark.parametrize(
    ("restriction", "allowed", "still_banned"),
    [
        (("no_left_turn", "a b", "b", "b bn"), "a b bn", []),
        (("only_straight_on", "a b", "b", "b c"), "a b bn", ["a b bs", "a b a"]),
        (("no_left_turn", "a b", ["b c"], "c cn"), "b c cn", []),
        (("only_left_turn", "a b", ["b c"], "c cn"), "a b bn", ["a b bs", "b c d", "b c cs"]),
        (("only_left_turn", "a b", ["b c"], "c cn"), "b c d", ["a b bn", "b c cs"]),
    ],
)
def test_allowing_lifts_a_restriction_for_that_turn_alone(restriction, allowed, still_banned):
    sketch = ladder().restrict(*restriction)
    project = project_of(sketch, "a", collect="kerbside", iteration_limit=0)
    assert is_banned(sketch, project, allowed)
    project = edit_turn(project, turn(sketch, project.network, allowed, allowed=True))
    assert not is_banned(sketch, project, allowed)
    assert all(is_banned(sketch, project, names) for names in still_banned)
    assert not api.plan(project).unreachable


def test_an_edit_for_a_turn_that_is_not_there_is_refused():
    sketch = ladder()
    project = project_of(sketch, "a")
    edit = turn(sketch, project.network, "a b c")
    with pytest.raises(api.InputError, match="do not meet there"):
        replace(project, turn_edits=(replace(edit, to_forward=not edit.to_forward),))


def two_roads():
    ends = {"a": (0, 0), "b": (200, 0), "c": (0, 100), "d": (200, 100)}
    return Sketch(**ends, p=(50, 2), q=(50, 98), bend=(80, 50), far=(100, 60)).way("a b").way("c d")


def test_a_drawn_road_joins_in_mid_street_and_leaves_those_streets_as_they_were(tmp_path):
    sketch = two_roads()
    heights = {"a": 0, "b": 8, "c": 20, "d": 20}
    before = project_of(sketch, "a", heights=heights, collect="kerbside", iteration_limit=0)
    project = api.draw_road(before, map(sketch.at, ["p", "bend", "q"]), "New Cut")
    streets = project.network.streets
    assert streets.ids[:2] == before.network.streets.ids
    assert np.array_equal(streets.shapes.length_m[:2], before.network.streets.shapes.length_m)
    assert project.network.profile(2).heights_m == pytest.approx([2, 20], abs=0.01)

    route = api.plan(project, previous=api.plan(before))
    assert (route.covered, route.service(2), 2 in route.driven) == ({0, 1}, "none", True)
    collected = project.with_edits({streets[2].id: api.StreetEdit(collect="kerbside")})
    assert api.plan(collected).covered == {0, 1, 2}

    api.save_project(project, route, tmp_path / "a.routeapp")
    loaded, stored = api.load_project(tmp_path / "a.routeapp")
    assert (loaded.network.streets.ids, stored.violations) == (streets.ids, ())
    erased = api.erase_road(collected, streets[2].id)
    assert (erased.edits, api.plan(erased).unreachable.keys()) == ({}, {1})


def test_erasing_one_drawn_road_keeps_the_next():
    sketch = two_roads()
    project = api.draw_road(
        project_of(sketch, "a", iteration_limit=0), map(sketch.at, ["b", "far"])
    )
    project = api.draw_road(project, map(sketch.at, ["p", "bend", "q"]))
    first, second = project.network.streets[2:]
    erased = api.erase_road(project, first.id)
    kept = erased.network.streets[2]
    assert (kept.id, erased.network.location(kept.nodes[1])) == (second.id, sketch.at("bend"))
    assert not api.plan(erased).unreachable


@pytest.mark.parametrize(
    ("points", "cause"), [("p", "two or more"), ("bend far", "joins no other"), ("a a", "starts")]
)
def test_what_is_no_road_is_refused(points, cause):
    sketch = two_roads()
    with pytest.raises(api.InputError, match=cause):
        api.draw_road(project_of(sketch, "a"), map(sketch.at, points.split()))


def test_traffic_goes_through_the_street_table(tmp_path):
    project = project_of(ladder(), "a", edits={"b c": api.StreetEdit(traffic="backward")})
    write_street_table(project, None, tmp_path / "streets.csv")
    edits = read_edits(tmp_path / "streets.csv", project.network)
    assert replace(project, edits={}).with_edits(edits) == project
