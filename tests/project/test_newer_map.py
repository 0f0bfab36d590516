"""A project on a newer map: what fits carries over, and the rest is listed."""

import json
from dataclasses import replace

import pytest

from routeapp import api
from routeapp.cli import main
from routeapp.words import in_words
from routeapp.words.language import PSEUDO, speaking
from tests.maps import Sketch
from tests.planning.helpers import project_of
from tests.project.test_mending import is_banned, ladder, turn

POINTS = {
    "a": (0, 0),
    "m": (50, 0),
    "b": (200, 0),
    "side": (50, 100),
    "c": (0, 200),
    "d": (200, 200),
}
EDIT = api.StreetEdit(forward=api.DirectionEdit(closed=True), waste_kg=100)


def high_street(**tags):
    return Sketch(**POINTS).way("a m b", name="High Street", **tags).way("c d", name="Back Lane")


def edit_on(sketch, project, names):
    return project.edit_of(sketch.street(project.network, names))


def test_a_split_street_shares_its_waste_out_and_keeps_its_heights():
    heights = {"a": 0, "m": 5, "b": 20, "c": 0, "d": 0}
    project = project_of(high_street(), "a", edits={"a m b": EDIT}, heights=heights)
    newer = high_street().way("m side")
    carried = api.use_newer_map(project, newer.network())
    short, long = (edit_on(newer, carried, names) for names in ("a m", "m b"))
    assert (short.waste_kg, long.waste_kg) == pytest.approx((25, 75), abs=2)
    assert short.waste_kg + long.waste_kg == pytest.approx(100)
    assert short.forward.closed
    assert (len(carried.edits), carried.misfits) == (2, ())
    profile = carried.network.profile(newer.street(carried.network, "m b"))
    assert profile.heights_m[[0, -1]] == pytest.approx([5, 20], abs=0.01)


def test_directions_follow_the_ground_when_a_street_is_turned_round():
    project = project_of(high_street(), "a", edits={"a m b": replace(EDIT, traffic="forward")})
    newer = high_street(oneway="-1")
    edit = edit_on(newer, api.use_newer_map(project, newer.network()), "a m b")
    assert (edit.forward.closed, edit.backward.closed, edit.traffic) == (False, True, "backward")


@pytest.mark.parametrize(
    ("edits", "waste_kg", "listed"),
    [
        ({"a m": EDIT, "m b": EDIT}, 200, []),
        ({"a m": EDIT}, 100, ["newer-map-edit-lengthened"]),
        (
            {"a m": api.StreetEdit(opened=True), "m b": EDIT},
            100,
            ["newer-map-edit-overruled", "newer-map-edit-lengthened"],
        ),
    ],
)
def test_merged_streets(edits, waste_kg, listed):
    project = project_of(high_street().way("m side"), "a", edits=edits)
    carried = api.use_newer_map(project, high_street().network())
    assert list(carried.edits.values()) == [replace(EDIT, waste_kg=waste_kg)]
    assert [misfit.text.code for misfit in carried.misfits] == listed


def test_a_turn_edit_follows_streets_whose_ids_have_all_changed():
    older, newer = ladder(), ladder()
    newer.ids = {name: 900 - number for name, number in newer.ids.items()}
    newer.ways = dict(reversed(newer.ways.items()))
    project = project_of(older, "a")
    project = replace(project, turn_edits=(turn(older, project.network, "a b bn"),))
    carried = api.use_newer_map(project, newer.network())
    assert is_banned(newer, carried, "a b bn")
    assert not is_banned(newer, carried, "bn b a")
    del newer.ways["b bn"]
    (misfit,) = api.use_newer_map(project, newer.network()).misfits
    assert (misfit.text.code, misfit.location) == ("newer-map-banned-turn-gone", older.at("b"))


def test_a_drawn_road_is_kept_until_the_map_has_it():
    older = high_street()
    project = api.draw_road(project_of(older, "a"), [older.at("b"), older.at("d")])
    drawn = project.network.streets[-1].id
    project = project.with_edits({drawn: api.StreetEdit(collect="kerbside")})
    kept = api.use_newer_map(project, high_street().way("m side").network())
    assert (kept.network.streets[-1].id, kept.edits, kept.misfits) == (drawn, project.edits, ())

    newer = high_street().way("b d", highway="service")
    mapped = api.use_newer_map(project, newer.network())
    assert drawn not in mapped.network.index_of
    assert edit_on(newer, mapped, "b d").collect == "kerbside"
    assert mapped.misfits[0].text.code == "newer-map-drawn-road-mapped"


def test_the_command_line_lists_what_is_gone_and_the_project_remembers(tmp_path, capsys):
    older = high_street()
    project = project_of(older, "a", edits={"c d": EDIT}, iteration_limit=0)
    project = replace(project, turning_marks=(api.TurningMark(older.at("d")),))
    project = api.draw_road(project, [older.at("b"), older.at("d")])
    api.save_project(project, None, file := tmp_path / "a.routeapp")
    del older.ways["c d"]
    newer = older.write(tmp_path / "newer.osm")
    assert main(["plan", str(file), "--map", str(newer), "--json", "--out", str(file)]) == 0
    warnings = " ".join(json.loads(capsys.readouterr().out)["warnings"])
    assert all(words in warnings for words in ("edit of Back Lane", "turning mark", "you drew"))
    carried, _ = api.load_project(file)
    assert (len(carried.misfits), carried.edits, carried.depot) == (3, {}, project.depot)
    assert [misfit.text.code for misfit in carried.misfits] == [
        "newer-map-drawn-road-unjoined",
        "newer-map-edit-street-gone",
        "newer-map-turning-mark-dropped",
    ]


def test_a_misfit_is_listed_once_whatever_language_it_was_first_made_in():
    older = high_street()
    project = replace(project_of(older, "a"), tips=(older.at("d"),))
    newer = Sketch(**POINTS).way("a m b").network()
    with speaking(PSEUDO):
        misfits = api.use_newer_map(project, newer).misfits
    (misfit,) = api.use_newer_map(replace(project, misfits=misfits), newer).misfits
    where = older.at("d")
    assert in_words(misfit.text) == f"Newer map: the tip at {where} is kept, but its road is gone."


def test_a_map_of_somewhere_else_is_refused():
    elsewhere = Sketch(x=(5000, 0), y=(5100, 0)).way("x y").network()
    with pytest.raises(api.InputError, match="no road in common"):
        api.use_newer_map(project_of(high_street(), "a"), elsewhere)
