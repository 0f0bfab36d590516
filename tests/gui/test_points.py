"""Seeing, editing, comparing and keeping a project's points."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt

from routeapp.gui.map.layers.points import SMALLEST_CLUSTER, clusters_of
from routeapp.gui.map.overlays.legend import legend_entries
from routeapp.gui.map.viewport import Viewport
from routeapp.gui.points.columns import COLUMNS_OF_THE_SERVED, POINT_LAYOUT
from routeapp.gui.points.commands import replace_points
from routeapp.gui.points.descriptions import point_lines
from routeapp.gui.points.point_dialog import PointDialog
from routeapp.gui.points.table_data import PointTableData
from routeapp.gui.points.walk_limit_dialog import WalkLimitDialog
from routeapp.gui.points.walk_limits import LIMITS_M
from routeapp.gui.printing.notes import points_left_out
from routeapp.gui.settings.point_defaults_dialog import PointDefaultsDialog
from routeapp.gui.tables.layout import RowQuery
from routeapp.project.points import Points, join_points
from routeapp.route.directions.instructions import instructions
from routeapp.runtime.folders import state_folder
from routeapp.words.language import PSEUDO, speaking
from routeapp.words.quantities import format_length
from tests.planning.helpers import points_at

FAR, LOST = 3, 4


@pytest.fixture
def served(planned):
    """Give three points that are served, one far from any road, and one with no location."""
    located = points_at(
        (40, -15),
        (160, 115),
        (260, 185),
        (150, 480),
        street=["Elm Road"] * 4,
        number=["10", "9", "100", "7"],
        doubtful=["", "only alike", "", ""],
    )
    points = join_points([located, Points.of(id=["lost"], problem=["it has no location"])])
    planned.document.do(replace_points("Import", points, planned.sketch.surroundings()))
    planned.press("Ctrl+Shift+P")
    planned.settle()
    planned.canvas.fit(planned.document.streets.box)
    return planned


def pixel_of(user, index):
    return user.canvas.view.pixel(user.document.points.xy[index]).toPoint()


def cells(user, code):
    user.settle()
    table = user.window.drawer.points
    model, column = table.model, table.column_number(code)
    return [model.data(model.index(row, column)) for row in range(model.rowCount())]


def test_a_point_has_the_colour_of_its_walk_and_one_not_served_is_a_cross(served):
    theme = served.canvas.scene.theme
    lift = next(lift for lift in served.document.route.lifts if lift.point == 0)
    assert theme.ramp[int(lift.walk_m // 20)] in served.colours_near(pixel_of(served, 0), 1)
    assert point_lines(served.canvas.scene, 0)[2].startswith(
        f"Carried {format_length(lift.walk_m)}"
    )
    legend = {entry.text for entry in legend_entries(served.canvas.scene)}
    assert {"Point not served", "Doubtful address"} <= legend
    served.canvas.fit(served.document.points.box_of(np.array([FAR])))
    assert theme.unreachable in served.colours_near(pixel_of(served, FAR), 3)
    served.menu("View", "Points")
    assert theme.unreachable not in served.colours_near(pixel_of(served, FAR), 3)


def test_clusters_count_every_point_once_and_a_pan_changes_none():
    xy = np.random.default_rng(0).normal(0, 400, (2000, 2))
    colours, everything = np.zeros(len(xy), int), np.arange(len(xy))
    view = Viewport(0, 0, 0.2, 1000, 1000)
    clusters = clusters_of(xy, colours, everything, view)
    assert clusters.size.sum() + len(clusters.loose) == len(xy)
    assert clusters.size.min() >= SMALLEST_CLUSTER
    assert np.array_equal(clusters_of(xy, colours, everything, replace(view, x=77)).xy, clusters.xy)


def test_the_table_sorts_filters_and_gives_reasons(served):
    table = served.window.drawer.points
    assert cells(served, "status") == [*["Served"] * 3, "Far from any road", "No position"]
    table.view.sortByColumn(table.column_number("number"), Qt.SortOrder.DescendingOrder)
    assert cells(served, "number") == ["100", "10", "9", "7", ""]
    served.type(table.search, "ELM 10")
    assert cells(served, "id") == ["p2", "p0"]
    served.click(served.summary.unserved)
    assert cells(served, "remark")[1] == "It has no location."
    assert table.count.text() == "2 of 5 points"


def test_the_table_sorts_filters_and_hides_alike_in_every_language(served):
    table, project = served.window.drawer.points, served.document.project
    data = PointTableData.of(project, served.document.current)
    queries = [
        RowQuery(row_filter, code, descending=False)
        for row_filter in POINT_LAYOUT.filters
        for code in POINT_LAYOUT.columns
    ]
    orders = [POINT_LAYOUT.order(data, query).tolist() for query in queries]
    with speaking(PSEUDO):
        translated = PointTableData.of(project, served.document.current)
        assert [POINT_LAYOUT.order(translated, query).tolist() for query in queries] == orders
        assert POINT_LAYOUT.columns["status"].text(data, 0) == "‹Šéŕṽéð›"
    by_remark = POINT_LAYOUT.order(data, RowQuery("all", "remark", descending=False)).tolist()
    assert (set(by_remark[:2]), by_remark[2:]) == ({FAR, LOST}, [1, 0, 2])
    assert data.blank_column_codes() | COLUMNS_OF_THE_SERVED <= POINT_LAYOUT.columns.keys()
    assert table.view.isColumnHidden(table.column_number("volume"))


def test_the_table_and_the_map_share_their_selection(served):
    table = served.window.drawer.points
    served.click_map(pixel_of(served, 1))
    assert table.model.selected_in(table.view).tolist() == [1]
    assert not served.document.selection
    served.click_row(table.view, FAR)
    assert served.document.chosen_points.tolist() == [FAR]
    assert served.canvas.rect().contains(pixel_of(served, FAR))


def test_points_are_added_moved_placed_and_deleted_each_with_an_undo(served):
    document, before = served.document, served.document.project.points
    start, end = pixel_of(served, 1), pixel_of(served, 1) + QPoint(0, -20)
    served.click_map(start)
    served.drag(start, end)
    assert (pixel_of(served, 1) - end).manhattanLength() <= 1
    assert document.project.points.doubtful[1] == ""

    served.press("A")
    served.click_map(served.pixel("c1 d1"))
    assert (len(document.project.points), document.chosen_points.tolist()) == (6, [5])
    served.settle()
    served.click_row(served.window.drawer.points.view, LOST)
    served.click_map(served.pixel("a2 a3"))
    served.settle()
    assert document.route.points_served == 5

    document.choose_points([0, FAR])
    served.press("Del")
    assert cells(served, "status") == ["Served"] * 4
    assert not len(document.chosen_points)
    for _ in range(4):
        served.press("Ctrl+Z")
    assert document.project.points is before


def test_a_drag_from_a_point_that_is_not_selected_pans(served):
    before, start = served.document.project, pixel_of(served, 0)
    served.drag(start, start + QPoint(30, 0))
    assert served.document.project is before
    assert pixel_of(served, 0) == start + QPoint(30, 0)


def test_a_point_is_edited_and_a_taken_id_is_refused(served):
    served.document.choose_points([1])
    served.press("F2")
    dialog = served.dialog(PointDialog)
    dialog.texts["id"].setText("p0")
    served.click(dialog.save)
    assert "taken" in dialog.problem.text()
    dialog.texts["id"].setText("shop")
    served.click(dialog.amounts["waste_kg"].switch)
    dialog.amounts["waste_kg"].number.setValue(55)
    served.click(dialog.confirm)
    served.click(dialog.save)
    assert (cells(served, "id")[1], cells(served, "waste")[1]) == ("shop", "55.0 kg")
    assert served.document.project.points.doubtful[1] == ""


def test_a_changed_default_reaches_the_loads(served):
    served.menu("Map", "Defaults for points")
    dialog = served.dialog(PointDefaultsDialog)
    served.type(dialog.editors["household_kg"], "20")
    served.settle()
    assert [lift.load_kg for lift in served.document.route.lifts] == [20] * 3
    served.click(dialog.restore)
    assert dialog.editors["household_kg"].value() == 10.4


def test_the_walking_limit_reads_100_m_until_it_is_set(served):
    editors = served.sidebar.plan.point_settings.editors
    assert editors["collect"].currentText() == "Carried to a stop"
    assert editors["max_walk_m"].value() == 100
    served.type(editors["max_walk_m"], "40")
    served.settle()
    assert 0 < served.document.route.longest_walk_m <= 40


def test_the_notice_on_empty_streets_offers_the_guess(served):
    notices = served.sidebar.notices
    served.tab("Notices")
    kinds = [notice.kind for notice in served.document.route.notices]
    served.click_row(notices.list, kinds.index("empty-streets"))
    assert "400 kg per km" in notices.fix_button.text()
    served.click(notices.fix_button)
    served.settle()
    assert served.document.route.covered


def test_compare_plans_each_limit_and_one_can_be_adopted(served):
    served.menu("Route", "Compare")
    served.settle()
    dialog = served.dialog(WalkLimitDialog)
    stops, distances = dialog.charts["stops"].values, dialog.charts["distance"].values
    assert tuple(stops) == LIMITS_M
    assert stops[300] < stops[0] == 3
    assert distances[300] < distances[0]
    wanted = dialog.plans[200].route
    served.click_row(dialog.table, LIMITS_M.index(200))
    served.click(dialog.use)
    served.settle()
    assert served.document.project == wanted.project
    assert served.document.route.cost <= wanted.cost


def test_a_stopped_comparison_shows_no_plan_that_was_cut_short(served, hold):
    gate = hold()
    gate.heed_stop = True
    served.menu("Route", "Compare")
    served.wait_for(gate.reached.is_set)
    dialog = served.dialog(WalkLimitDialog)
    served.click(dialog.stop)
    served.settle()
    assert (dialog.plans, dialog.status.text(), dialog.use.isEnabled()) == ({}, "Stopped.", False)


def test_the_sheet_says_what_to_lift_and_what_is_not_served(served):
    stops = [row.text for row in instructions(served.document.route) if not row.turn]
    assert len(stops) == len(served.document.route.stops)
    assert all(text.startswith("Lift ") and " on the " in text for text in stops)
    (far, far_names), (lost, lost_names) = points_left_out(served.document.route)
    assert far.startswith("1 point not served. No road")
    assert lost == "1 point not served. It has no location."
    assert (far_names, lost_names) == (["Elm Road 7"], ["id lost"])

    served.choose(served.sidebar.plan.point_settings.editors["collect"], "Kerbside, both sides")
    served.settle()
    rows = instructions(served.document.route)
    lifts = [row.at_the_kerb for row in rows if row.at_the_kerb]
    assert [text[:19] for text in lifts] == ["Lift 1 on the right"] * 3
    assert not any("Lift" in row.text for row in rows)


def test_the_table_the_sheet_and_the_picture_are_exported(served, pick, tmp_path):
    for name, *menu in (
        ("points.csv", "Export the point table"),
        ("sheet.pdf", "Export the route", "Driver"),
        ("map.png", "Export the route", "Picture"),
    ):
        pick(tmp_path / name)
        served.menu("File", *menu)
        served.settle()
        assert served.message.startswith(f"Exported {name}")
    assert len((tmp_path / "points.csv").read_text().splitlines()) == 6


def test_an_autosaved_project_opens_with_its_points_and_their_stops(served, new_user):
    served.workspace.autosave.save()
    served.settle()
    (file,) = state_folder().glob("autosave/*.routeapp")
    other = new_user()
    other.window.opening.open_file(file)
    other.settle()
    assert other.document.project.points == served.document.project.points
    assert other.canvas.scene.lifts.point.tolist() == served.canvas.scene.lifts.point.tolist()


def test_the_window_fits_a_small_laptop_with_points(served):
    needed = served.window.minimumSizeHint()
    assert needed.width() <= 1366
    assert needed.height() <= 700
