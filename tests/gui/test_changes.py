"""What a plan has changed: on the map, on its card, under the pointer and in the tables."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint

from routeapp.gui.look.theme import DARK, LIGHT
from routeapp.gui.map.layers.changes import change_colour
from routeapp.gui.map.layers.round_tags import tag_text
from routeapp.gui.map.overlays.hover import hover_lines
from routeapp.gui.map.overlays.legend import legend_entries
from routeapp.gui.map.scene import Scene
from routeapp.gui.points.descriptions import point_lines
from routeapp.gui.points.point_dialog import PointDialog
from routeapp.gui.settings.commands import change_setting
from routeapp.gui.state.document import OpenedProject
from routeapp.gui.week.descriptions import counts_in_words
from routeapp.gui.week.focus import EVERYTHING, Focus
from routeapp.project.settings.fleet import Fleet
from routeapp.project.week import RoundKey
from routeapp.route.changes import Change, Changed, Changes
from tests.handmade_week import posted
from tests.limits import BRIEFLY
from tests.planning.helpers import points_at

TWO_DAYS = Fleet(days=2, shift_h=1, tipping_s=60, trucks=1)
KINDS = ["Another day", "Another week", "Another truck"]


@pytest.fixture
def week(user, town):
    user.load(*town, depot="a1", collect="kerbside", fleet=TWO_DAYS, iteration_limit=BRIEFLY)
    return user


def move_to_the_other_day(user, names):
    """Return the day that the street had."""
    street, route = user.street(names), user.document.route
    (day,) = {part.round_key.day for part in route.by_truck if street in part.covered}
    user.document.select([street])
    user.workspace.assigner.assign(None, ("Tuesday", "Monday")[day - 1])
    user.settle()
    return day


def show(user, route):
    user.document.open(OpenedProject.of(route.project, route))
    user.settle()


def with_each_kind(user):
    """Show a plan that has changed the day, the week and the truck of one point each."""
    points = points_at((50, 8), (150, 108), (250, 192), (250, 8))
    user.document.open(OpenedProject.of(replace(user.document.project, points=points)))
    user.settle()
    route = user.document.route
    now = {lift.point: part.round_key for part in route.by_truck for lift in part.lifts}
    before = now[0]._replace(day=5), now[1]._replace(week="B"), now[2]._replace(truck=7)
    changes = Changes(points={n: Change((key,), (now[n],)) for n, key in enumerate(before)})
    show(user, replace(route, changes=changes, changed=changes.counts))
    return user.window.controls.changes


def counts_on(card):
    return [button.text() for button in card.counts.buttons.values() if button.isVisible()]


def cells(table, code):
    model, column = table.model, table.column_number(code)
    return [model.data(model.index(row, column)) for row in range(model.rowCount())]


def filters(table):
    return [table.filter.itemText(number) for number in range(table.filter.count())]


def test_a_first_plan_and_an_edit_that_moves_nothing_show_no_changes(week):
    card = week.window.controls.changes
    assert (card.isVisible(), week.canvas.scene.changes) == (False, None)
    week.document.do(change_setting("fleet.start", "06:30"))
    week.settle()
    assert week.document.route.changed == (0, 0)
    assert (card.isVisible(), week.canvas.scene.changes) == (False, None)
    assert not {entry.text for entry in legend_entries(week.canvas.scene)} & set(KINDS)


def test_a_street_on_another_day_is_marked_counted_and_described_and_can_be_undone(week):
    before, card, street = week.document.route, week.window.controls.changes, week.street("b2 c2")
    old = move_to_the_other_day(week, "b2 c2")
    route, scene = week.document.route, week.canvas.scene
    assert counts_on(card) == [f"Another day: {counts_in_words(*route.changed)}"]
    assert change_colour("day", LIGHT) in week.colours_near(week.pixel("b2 c2"))
    was, now = (("Monday", "Tuesday")[day - 1] for day in (old, 3 - old))
    told = ["Changed to another day", f"Was: Truck 1 on {was}", f"Now: Truck 1 on {now}"]
    assert hover_lines(scene, street)[-3:] == told
    week.click_map("b2 c2")
    assert week.sidebar.street.outcome.text().splitlines()[-3:] == told
    assert Scene.of_route(route).changes is None

    week.click(card.undo)
    assert week.document.route is before
    assert (card.isVisible(), week.canvas.scene.changes) == (False, None)


def test_planning_afresh_brings_back_a_dismissed_card_and_is_undone_from_it(week):
    card, before = week.window.controls.changes, week.document.route
    # The days are the other way round, so a fresh plan cannot be the same.
    swapped = [shift.round_key._replace(day=3 - shift.round_key.day) for shift in before.shifts]
    show(week, replace(posted(before, swapped), changed=Changed(streets=1, points=0)))
    shown = week.document.route
    week.click(card.dismiss)
    week.menu("Route", "Plan afresh")
    week.settle()
    assert len(week.canvas.scene.changes.index) == week.document.route.changed.streets > 1
    week.click(card.undo)
    assert week.document.route is shown


def test_the_card_offers_what_may_mend_an_overrun_or_use_new_settings(week):
    card = week.window.controls.changes
    move_to_the_other_day(week, "b2 c2")
    assert not any(part.isVisible() for part in (card.even_out, card.improve, card.afresh))
    week.document.do(change_setting("fleet.shift_h", 0.25))
    week.document.select(week.document.planned.route.covered)
    week.workspace.assigner.assign(1, "Monday")
    week.settle()
    assert "rounds-kept-under-new-settings" in [n.code for n in week.document.route.notices]
    assert all(part.isVisible() for part in (card.even_out, card.improve, card.afresh))
    assert week.canvas.rect().contains(card.geometry())


def test_the_marks_can_be_hidden_and_a_dismissal_lasts_until_the_next_change(week):
    card, red = week.window.controls.changes, change_colour("day", LIGHT)
    move_to_the_other_day(week, "b2 c2")
    week.click(card.marks)
    assert card.isVisible()
    assert red not in week.colours_near(week.pixel("b2 c2"))
    week.click(card.marks)
    week.click(card.dismiss)
    week.click_map("b2 c2")
    assert (card.isVisible(), week.canvas.scene.changes) == (False, None)
    move_to_the_other_day(week, "b2 c2")
    assert card.isVisible()
    assert red in week.colours_near(week.pixel("b2 c2"))


@pytest.mark.parametrize(("choice", "theme"), [("light", LIGHT), ("dark", DARK)])
def test_each_kind_has_its_own_mark_count_and_entry_in_the_legend(week, choice, theme):
    week.workspace.preferences.change(theme=choice)
    card = with_each_kind(week)
    assert card.title.text() == "Changed: 3 points"
    assert counts_on(card) == [f"{kind}: 1" for kind in KINDS]
    assert not card.undo.isVisible()
    assert [e.text for e in legend_entries(week.canvas.scene) if e.text in KINDS] == KINDS
    for index, kind in enumerate(("day", "week")):
        week.click(card.counts.buttons[kind])
        pixel = week.canvas.view.pixel(week.document.points.xy[index]).toPoint()
        assert (pixel - week.canvas.rect().center()).manhattanLength() <= 3
        assert change_colour(kind, theme) in week.colours_near(pixel)


def test_zooming_shows_all_changes_clear_of_the_card(week):
    card = with_each_kind(week)
    week.canvas.pan(QPoint(3000, 0).toPointF())
    week.document.focus_on(Focus.on(week.document.route.shifts[0].round_key))
    week.click(card.zoom)
    assert week.document.focus == EVERYTHING
    for place in week.canvas.scene.changes.xy:
        pixel = week.canvas.view.pixel(place).toPoint()
        assert week.canvas.rect().contains(pixel)
        assert pixel.y() > card.geometry().bottom()


def test_one_day_shows_what_has_left_it_and_what_has_joined_it(week):
    route = week.document.route
    monday, tuesday, friday = ((RoundKey(day=day),) for day in (1, 2, 5))
    changes = Changes({0: Change(monday, tuesday), 1: Change(friday, tuesday)})
    show(week, replace(route, changes=changes, changed=changes.counts))
    for day, streets in ((1, [0]), (2, [0, 1])):
        week.document.focus_on(Focus(day=day))
        assert week.canvas.scene.changes.index.tolist() == streets


def test_the_tags_of_the_towns_rounds_have_their_names(week):
    keys = [RoundKey(day=1, name="North"), RoundKey(day=2, name="South")]
    show(week, posted(week.document.route, keys))
    shapes = week.document.shown
    for count, tags in ((2, {"North · Mon", "South · Tue"}), (30, {"North", "South"})):
        assert {tag_text(shapes, piece, count) for piece in shapes.territory_pieces} == tags


def test_a_route_of_an_earlier_release_has_only_its_counts(week):
    show(week, replace(week.document.route, changed=Changed(streets=4, points=0), changes=None))
    card = week.window.controls.changes
    assert (card.title.text(), card.isVisible()) == ("Changed: 4 streets", True)
    assert (counts_on(card), card.zoom.isVisible(), card.marks.isVisible()) == ([], False, False)


def test_a_changed_point_says_what_it_was_and_the_table_lists_the_changed(week):
    with_each_kind(week)
    assert "Was: Truck 1 on Friday" in point_lines(week.canvas.scene, 0)
    assert not [line for line in point_lines(week.canvas.scene, 3) if line.startswith("Was")]
    week.press("Ctrl+Shift+P")
    week.settle()
    table = week.window.drawer.points
    for title, ids in (("Changed", ["p0", "p1", "p2"]), ("Another day", ["p0"])):
        week.choose(table.filter, title)
        week.settle()
        assert cells(table, "id") == ids
    assert cells(table, "change") == ["Another day. Was: Truck 1 on Friday"]
    week.document.choose_points([0])
    week.window.do.edit_point.trigger()
    assert "Was: Truck 1 on Friday" in week.dialog(PointDialog).change.text()


def test_the_street_table_offers_its_filter_and_column_only_with_changes(week):
    week.menu("View", "Street table")
    week.settle()
    table = week.window.drawer.streets
    plain, column = filters(table), table.column_number("change")
    assert "Changed" not in plain
    assert table.view.isColumnHidden(column)
    move_to_the_other_day(week, "b2 c2")
    assert filters(table) == [*plain, "Changed", "Another day"]
    week.choose(table.filter, "Changed")
    assert set(table.model.order.tolist()) == set(week.document.route.changes.streets)
    assert not table.view.isColumnHidden(column)
    week.press("Ctrl+Z")
    assert (table.filter.value, table.model.rowCount()) == ("changed", 0)
