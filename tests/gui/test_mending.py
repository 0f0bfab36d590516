"""Putting the map right in the window."""

from copy import deepcopy

from PySide6.QtCore import QPoint

from routeapp.gui.look.theme import LIGHT
from routeapp.gui.map.overlays.legend import legend_entries
from tests.gui.user import SHIFT
from tests.maps import Sketch


def choose_notice(user, words):
    user.tab("Notices")
    listing = user.sidebar.notices.list
    number = next(n for n, row in enumerate(listing.rows) if words in row.title + row.detail)
    user.click_row(listing, number)
    return user.sidebar.notices.fix_button


def test_a_gap_is_mended_in_one_click_and_undone(planned):
    before = planned.document.route
    planned.click(choose_notice(planned, "a gap of"))
    planned.settle()
    assert not planned.document.route.unreachable
    assert planned.document.selection == {planned.street("p q")}
    planned.press("Ctrl+Z")
    planned.settle()
    assert planned.document.route is before
    assert len(planned.document.streets.rank) == len(before.project.network.streets)


def test_a_long_walk_offers_a_limit(user):
    user.load(Sketch(a=(0, 0), b=(900, 0)).way("a b"), depot="a")
    user.click(choose_notice(user, "longest walk"))
    assert user.document.project.settings.max_walk_m == 300


def test_a_road_is_drawn_selected_deleted_and_brought_back(planned):
    document = planned.document
    count = len(document.project.network.streets)
    planned.window.do.table.trigger()
    planned.press("Ctrl+0")
    planned.press("R")
    planned.click_map("d1 d2")
    planned.click_map(planned.pixel("d1 q", 0.4) - QPoint(0, 25))
    planned.click_map("p q")
    planned.settle()
    assert len(document.project.network.streets[count].nodes) == 3
    assert not document.route.unreachable

    planned.press("V")
    network = document.project.network
    bend = network.location(network.streets[count].nodes[1])
    planned.click_map(planned.canvas.view.pixel_of(bend).toPoint())
    assert document.selection == {count}
    planned.click(planned.sidebar.street.erase)
    planned.settle()
    assert (len(document.facts.excluded), document.selection) == (count, set())
    planned.press("Ctrl+Z")
    planned.settle()
    assert count in document.route.driven


def test_a_turn_is_banned_and_allowed_again(planned):
    planned.press("N")
    planned.click_map(planned.pixel("a2 b2", 0.8))
    tool, canvas = planned.window.toolbox.tool, planned.canvas
    signs = tool.signs(canvas.scene, canvas.view)
    assert [sign.banned for sign in signs] == [False] * 4
    north = min(signs, key=lambda sign: sign.at.y()).at.toPoint()
    planned.click_map(north)
    (edit,) = planned.document.project.turn_edits
    ids = planned.document.project.network.streets.ids
    assert (edit.from_street, edit.to_street) == tuple(
        ids[planned.street(names)] for names in ("a2 b2", "b2 b3")
    )
    assert LIGHT.unreachable in planned.colours_near(north)
    planned.click_map(north)
    assert not planned.document.project.turn_edits


def test_turning_places_are_marked_and_unmarked(planned):
    planned.press("U")
    planned.click_map("b2")
    planned.click_map("d3x", SHIFT)
    marks = planned.document.project.turning_marks
    at = planned.sketch.at
    assert [(m.location, m.can_turn) for m in marks] == [(at("b2"), True), (at("d3x"), False)]
    assert LIGHT.good in planned.colours_near(planned.pixel("b2"), reach=15)
    texts = {entry.text for entry in legend_entries(planned.canvas.scene)}
    assert {"Marked: can turn", "Marked: cannot turn"} <= texts
    planned.click_map("b2")
    assert planned.document.project.turning_marks == marks[1:]


def test_the_street_panel_makes_a_one_way(planned):
    planned.click_map("b2 c2")
    panel = planned.sidebar.street
    planned.choose(panel.traffic, "One-way, B → A")
    assert planned.edit_of("b2 c2").traffic == "backward"
    assert [panel.ways.button(number).isEnabled() for number in (1, 2)] == [False, True]


def test_a_newer_map_keeps_the_project_lists_misfits_and_can_be_undone(planned, pick, tmp_path):
    planned.click_map("p q")
    planned.click(planned.sidebar.street.closed)
    before, newer = planned.document.project, deepcopy(planned.sketch)
    del newer.ways["p q"]
    pick(newer.write(tmp_path / "newer.osm"))
    planned.menu("File", "Load a newer map", "From a file")
    planned.settle()
    assert "1 thing" in planned.message
    assert planned.document.route.project.depot == before.depot
    planned.click(choose_notice(planned, "edit of Island Road"))
    assert not planned.document.project.misfits
    planned.press("Ctrl+Z")
    planned.press("Ctrl+Z")
    assert planned.document.project is before
