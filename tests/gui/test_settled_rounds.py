"""Days, locks and choices by hand outlast a new list and new settings, with the real planner."""

from dataclasses import replace

import pytest

from routeapp.gui.points.commands import edit, move
from routeapp.gui.points.point_dialog import PointDialog
from routeapp.gui.settings.commands import change_setting
from routeapp.gui.settings.rounds_dialog import RoundsDialog
from routeapp.gui.state.document import OpenedProject
from routeapp.gui.week import commands as week_commands
from routeapp.project.settings.fleet import Fleet
from routeapp.project.today import Baseline, RoundFigures
from routeapp.streets.geo import LatLon
from tests.gui.test_point_import import accept, preview
from tests.limits import BRIEFLY
from tests.planning.helpers import points_at

BINS = points_at(*((x, y + 8) for y in (0, 100, 200) for x in (30, 70, 130, 170, 230, 270)))
EVERY = range(len(BINS))
THREE_DAYS = Fleet(days=3, shift_h=1, capacity_kg=9000, tipping_s=60, trucks=1)


@pytest.fixture
def offer(user, town, tmp_path):
    """Return `offer(rows)`, which previews a list of some bins. A column is a function of each."""
    user.load(*town, depot="a1", collect="kerbside", fleet=THREE_DAYS, iteration_limit=BRIEFLY)

    def drop(rows=EVERY, **columns):
        columns |= {"lat": BINS.lat.item, "lon": BINS.lon.item, "service_s": lambda _: 300}
        lines = [",".join(str(cell(row)) for cell in columns.values()) for row in rows]
        (file := tmp_path / "bins.csv").write_text("\n".join([",".join(columns), *lines]))
        return preview(user, file)

    return drop


def days(user):
    """Return the day of each place, read from the rounds themselves."""
    route = user.document.route
    where = route.project.points.location
    return {where(lift.point): part.round_key.day for part in route.by_truck for lift in part.lifts}


def lock_all(user):
    for part in user.document.route.by_truck:
        user.document.do(week_commands.lock(part))
    user.settle()


def ids_in(rounds):
    return sorted(point for kept in rounds for it in kept.activities for point in it.points)


def test_a_list_without_ids_can_be_sorted_and_shortened_and_no_day_changes(user, offer):
    accept(user, offer().add)
    before = days(user)
    assert len(set(before.values())) == 3
    panel = offer(sorted(EVERY, key=lambda row: row * 7 % 18))
    assert "Points that stay: 18. That go: 0. New: 0." in panel.kept.text()
    assert (panel.lost.isVisible(), panel.replace.property("role")) == (False, "primary")
    accept(user, panel.replace)
    assert days(user) == before
    accept(user, offer(EVERY[3:]).replace)
    assert len(days(user)) == 15
    assert days(user).items() <= before.items()
    assert not user.window.controls.changes.isVisible()


def test_locks_hold_by_place_when_every_id_is_another(user, offer):
    accept(user, offer(id="p{}".format).add)
    lock_all(user)
    before, panel = days(user), offer(reversed(EVERY), id="X{}".format)
    assert "3 rounds stay locked." in panel.kept.text()
    points = accept(user, panel.replace)
    assert ids_in(user.document.project.locks) == sorted(points.id)
    assert days(user) == before


def test_days_stay_under_another_start_capacity_and_order_of_fractions(user, offer):
    def fraction(row):
        return "glass" if row == 17 else "residual"

    user.document.do(change_setting("fleet.trucks", 2))
    accept(user, offer(id="p{}".format, fraction=fraction).add)
    before = days(user)
    accept(user, offer([17, *EVERY[:17]], id="p{}".format, fraction=fraction).replace)
    assert days(user) == before
    for path, value in (("fleet.start", "06:30"), ("fleet.capacity_kg", 9001)):
        user.document.do(change_setting(path, value))
        user.settle()
        assert days(user) == before
        assert not user.window.controls.changes.isVisible()


def test_a_day_given_by_hand_outlasts_the_list_being_read_again(user, offer):
    accept(user, offer(id="p{}".format).add)
    user.document.choose_points([0, 1, 17])
    user.workspace.assigner.assign(None, "Wednesday")
    user.settle()
    panel = offer(reversed(EVERY), id="p{}".format)
    (kept,) = user.workspace.point_import.preview.replacement.new_list.kept
    assert (kept.code, kept.arguments["points"]) == ("choices-carried-over", 3)
    assert kept in panel.kept.text()
    points = accept(user, panel.replace)
    assert sorted(points.id[points.day == "Wednesday"]) == ["p0", "p1", "p17"]
    assert {days(user)[points.location(row)] for row in (0, 16, 17)} == {3}


def test_what_a_list_would_lose_is_named_first_and_one_undo_brings_it_back(user, offer):
    accept(user, offer(id="p{}".format).add)
    first = user.document.route.by_truck[0]
    gone = sorted({lift.point for lift in first.lifts})
    user.document.choose_points(gone[:1])
    user.workspace.assigner.assign(1, None)
    user.settle()
    panel = offer([row for row in EVERY if row not in gone], id="p{}".format)
    assert f"(p{gone[0]})" in panel.lost.text()

    user.document.do(week_commands.lock(first))
    user.settle()
    lost = user.workspace.point_import.preview.replacement.new_list.lost
    assert [message.code for message in lost] == ["choices-lost", "lock-lost-with-list"]
    assert panel.lost.text().splitlines() == list(lost)
    project, route = user.document.project, user.document.route
    accept(user, panel.replace)
    assert not user.document.project.locks
    user.press("Ctrl+Z")
    assert (user.document.project, user.document.route) == (project, route)


def test_the_maps_points_replace_a_choice_by_hand_only_after_a_question(user):
    user.window.opening.open_sample("helsinki")
    user.settle()
    user.menu("Map", "Take the map's addresses")
    user.settle()
    own = user.document.project.points
    user.document.do(week_commands.assign((), [0], None, "Monday"))
    user.menu("Map", "Take the map's addresses")
    user.settle()
    assert (user.document.project.points.day[0], user.questions) == ("Monday", [])

    user.document.do(edit(0, {"id": "mine"}))
    user.document.do(move(0, LatLon(own.lat[0] + 0.001, own.lon[0])))
    for answer, is_kept in (("Cancel", True), ("Replace", False)):
        user.will_answer(answer)
        user.menu("Map", "Take the map's addresses")
        user.settle()
        assert "(mine)" in user.questions[-1]
        assert ("mine" in user.document.project.points.id) == is_kept


def test_renaming_and_deleting_points_keep_the_locks_and_the_baseline_true(user, offer):
    accept(user, offer(id="p{}".format).add)
    lock_all(user)
    today = Baseline(user.document.project.locks, (RoundFigures(1000, 1800, 100, 1, 0),) * 3)
    user.document.open(OpenedProject.of(replace(user.document.project, today=today)))
    user.settle()
    before = days(user)
    user.document.choose_points([4])
    user.window.do.edit_point.trigger()
    user.type(user.dialog(PointDialog).texts["id"], "school")
    user.document.choose_points([0, 9])
    user.window.do.delete_points.trigger()
    user.settle()
    project = user.document.project
    assert "school" in project.points.id
    assert ids_in(project.locks) == ids_in(project.today.rounds) == sorted(project.points.id)
    assert days(user).items() < before.items()


def test_rounds_show_in_the_table_the_dialog_and_the_panel_only_if_some_are_named(user, offer):
    table, rows = user.window.drawer.points, user.sidebar.street.week
    for columns in ({}, {"round": lambda _: "North", "start": lambda _: "06:00"}):
        panel = offer(**columns)
        assert [panel.choosers[name].isVisible() for name in ("round", "start")] == [
            bool(columns)
        ] * 2
        accept(user, panel.replace if columns else panel.add)
        if not table.isVisible():
            user.press("Ctrl+Shift+P")
        user.settle()
        assert table.view.isColumnHidden(table.column_number("round")) != bool(columns)
        user.click_map("a1 a2")
        assert rows.round.isVisible() == bool(columns)
        user.document.choose_points([0])
        user.window.do.edit_point.trigger()
        dialog = user.dialog(PointDialog)
        assert dialog.texts.keys() & {"round", "start"} == columns.keys()
        if not columns:
            dialog.reject()
    user.type(dialog.texts["start"], "soon")
    assert "soon" in dialog.problem.text()
    dialog.texts["start"].clear()
    user.type(dialog.texts["round"], "South")
    user.click_map("a1 a2")
    user.type(rows.round, "East")
    assert (user.document.project.points.round[0], user.edit_of("a1 a2").round) == ("South", "East")


@pytest.mark.usefixtures("offer")
def test_keeping_rounds_can_be_switched_on_in_a_project_that_has_it_off_and_never_off(user):
    user.menu("Route", "Clock and rounds")
    switch = user.dialog(RoundsDialog).sharing.editors["fleet.keep_rounds"]
    assert not switch.isVisible()
    user.document.do(change_setting("fleet.keep_rounds", False))
    user.click(switch)
    assert user.document.project.settings.fleet.keep_rounds
    assert not switch.isVisible()
