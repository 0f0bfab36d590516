"""Each group names what cuts it off and where, and its mend lifts that."""

import random
from dataclasses import replace

import pytest

from routeapp.api import apply_mend, load_project, plan, save_project
from routeapp.driving.cut_off.finding import cut_off_groups
from routeapp.driving.cut_off.reasons import reasons_with_causes
from routeapp.driving.model import model_of
from routeapp.formats.writing.route_json import route_figures
from routeapp.project.project import DirectionEdit, StreetEdit
from routeapp.words import fact_of
from routeapp.words.language import ENGLISH, PSEUDO, speaking
from tests.maps import Sketch, grid
from tests.planning.helpers import project_of
from tests.words.messages import messages_in

CLOSED = StreetEdit(DirectionEdit(closed=True), DirectionEdit(closed=True))


def estate(**tags):
    """Draw a star of streets at b, and a fork at d that only Mill Lane, from b by m, leads to."""
    town = {"a": (-300, 0), "b": (0, 0), "n": (0, 300), "s": (0, -300), "w": (-400, 0)}
    town |= {"an": (-300, 100), "as": (-300, -100)}
    sketch = Sketch(**town, m=(50, 0), d=(100, 0), e=(200, 50), f=(200, -50))
    for way in ("a b", "b n", "b s", "a w", "a an", "a as", "d e", "d f"):
        sketch.way(way, name=way.upper())
    return sketch.way("b m d", name="Mill Lane", **tags)


def banned():
    sketch = estate()
    for way in ("a b", "b n", "b s"):
        sketch.restrict("no_entry", way, "b", "b m d")
    return sketch


def gap():
    sketch = estate()
    del sketch.ways["b m d"]
    return sketch.way("m d", name="Mill Lane")


def backwards():
    return estate(oneway="-1")


CASES = {
    "bollard": (estate().node("m", barrier="bollard"), "barrier", "cause-barrier", "m"),
    "weight": (estate(maxweight="3.5"), "closed-road", "cause-closed-road", "b"),
    "no way out": (estate(oneway="yes"), "one-way", "cause-one-way-no-way-out", "d"),
    "no way in": (backwards(), "one-way", "cause-one-way-no-way-in", "b"),
    "ban": (banned(), "banned-turn", "cause-banned-turn-into", "b"),
    "gap": (gap(), "gap", "cause-gap-between-streets", "m"),
}


@pytest.mark.parametrize("collect", ["corner", "kerbside"])
@pytest.mark.parametrize("case", CASES)
def test_the_cause_is_named_and_stored_and_its_mend_brings_all_in_reach(case, collect, tmp_path):
    sketch, kind, code, point = CASES[case]
    project = project_of(sketch, "a", collect=collect, iteration_limit=0)
    route = plan(project)
    (group,) = route.cut_off
    assert (group.kind, set(group.streets)) == (kind, set(route.unreachable))
    assert group.cause.code == code
    assert "Mill Lane" in group.cause.arguments.values()
    assert group.cause in messages_in(route.unreachable[sketch.street(project.network, "d e")])
    assert group.location.distance_m(sketch.at(point)) < 0.1
    assert route_figures(route)["cut_off"][0]["streets"] == len(route.unreachable)

    save_project(project, route, tmp_path / "a.routeapp")
    assert load_project(tmp_path / "a.routeapp")[1].cut_off == route.cut_off
    mended = plan(apply_mend(project, group.mend), previous=route)
    assert not mended.unreachable
    assert not mended.cut_off


@pytest.mark.parametrize(
    ("case", "cause", "mend"),
    [
        ("bollard", "a bollard blocks Mill Lane", "Open Mill Lane to the truck"),
        (
            "weight",
            "Mill Lane is not open to the truck (weight limit 3.5 t, and the truck has 26 t)",
            "Open Mill Lane to the truck",
        ),
        ("no way in", "Mill Lane is one-way, which leaves no way in", "Make Mill Lane two-way"),
        ("gap", "a gap of 50 m in the map, between Mill Lane and B N", "Draw the missing road"),
    ],
)
def test_the_wording_of_a_cause_and_its_mend(case, cause, mend):
    (group,) = cut_off_groups(model_of(project_of(CASES[case][0], "a")))
    assert (group.cause, group.mend.text) == (cause, mend)


@pytest.mark.parametrize("seed", range(8))
def test_groups_and_reasons_are_the_same_facts_in_any_language(seed):
    project = project_of(random_town(random.Random(seed)), "a1", collect="kerbside")

    def facts(language):
        with speaking(language):
            model = model_of(project)
            groups = cut_off_groups(model)
            reasons = reasons_with_causes(model, groups)
        return (
            [(g.streets, fact_of(g.cause), g.mend and fact_of(g.mend.text)) for g in groups],
            {street: fact_of(reason) for street, reason in reasons.items()},
        )

    assert facts(PSEUDO) == facts(ENGLISH)


def test_the_planners_own_closure_is_reopened_and_other_edits_stay():
    project = project_of(estate(), "a", edits={"b m d": replace(CLOSED, waste_kg=5)})
    (group,) = cut_off_groups(model_of(project))
    assert (group.kind, group.cause.code) == ("own-closure", "cause-own-closure")
    assert group.cause.arguments == {"street": "Mill Lane"}
    assert list(apply_mend(project, group.mend).edits.values()) == [StreetEdit(waste_kg=5)]


def test_a_one_way_that_leaves_the_map_is_no_fault_of_the_map():
    sketch = estate(oneway="yes")
    project = project_of(sketch, "a")
    network = project.network
    edge = network.node_ids.tolist().index(sketch.ids["e"])
    project = replace(project, network=replace(network, features={edge: "edge"}))
    (group,) = cut_off_groups(model_of(project))
    assert (group.kind, group.location, group.mend) == ("map-edge", sketch.at("e"), None)


def test_two_nodes_at_one_location_are_a_gap_that_can_be_closed():
    sketch = gap()
    sketch.points["m"] = sketch.points["b"]
    project = project_of(sketch, "a", iteration_limit=0)
    (group,) = plan(project).cut_off
    assert group.cause.arguments["width"].code == "cause-gap-under-a-metre"
    assert not plan(apply_mend(project, group.mend)).unreachable


def random_town(rng):
    sketch = grid(4, 4)
    for way in list(sketch.ways):
        if rng.random() < 0.2 and "a1" not in way:
            del sketch.ways[way]
        elif "a1" not in way:
            faults = [{"oneway": "yes"}, {"oneway": "-1"}, {"maxweight": "3"}, {"access": "no"}]
            sketch.ways[way] |= rng.choice([*faults, {}, {}, {}])
    for point in rng.sample(sorted(set(sketch.points) - {"a1"}), 2):
        sketch.node(point, barrier="bollard")
    ways = list(sketch.ways)
    for _ in range(8):
        path = [rng.choice(ways)]
        via = at = rng.choice(path[0].split())
        for _ in range(rng.choice([1, 2])):
            path.append(rng.choice([way for way in ways if at in way.split()]))
            (at,) = set(path[-1].split()) - {at}
        kind = rng.choice(["no_entry", "only_straight_on"])
        sketch.restrict(kind, path[0], path[1:-1] or via, path[-1])
    return sketch


@pytest.mark.parametrize("seed", range(40))
def test_taking_every_offer_in_turn_brings_a_random_town_in_reach(seed):
    rng = random.Random(seed)
    project = project_of(
        random_town(rng),
        "a1",
        collect=rng.choice(["corner", "kerbside", "both-sides"]),
        turns=rng.choice(["legal", "legal", "free"]),
        forbid_u_turns=rng.random() < 0.3,
        iteration_limit=0,
    )
    for _ in range(100):
        model = model_of(project)
        groups = cut_off_groups(model)
        assert sorted(s for g in groups for s in g.streets) == sorted(model.reach.unreachable)
        if not (offers := [group.mend for group in groups if group.mend]):
            break
        before, project = project, apply_mend(project, offers[0])
        assert project != before
    assert {group.kind for group in groups} <= {"other", "map-edge"}
    assert plan(project).cut_off == groups  # Planning includes the check.
