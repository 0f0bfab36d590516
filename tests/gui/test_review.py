"""GPS traces in the window."""

import datetime

import pytest

from routeapp.formats.project_file import load_project
from routeapp.gui.look.theme import LIGHT
from routeapp.gui.review import findings
from routeapp.gui.review.options_dialog import TraceOptionsDialog
from routeapp.gui.review.savings_dialog import SavingsDialog
from tests.review.driving import ALL_OF_TOWN, MONDAY, driving, silent, town, without, write_csv

TOWN = town()
WAY = without(ALL_OF_TOWN, "c1 c2 c3", "c1 c2 d2 d3 c3")


@pytest.fixture
def reviewer(user, tmp_path):
    """Has dropped a round that leaves out one street."""
    user.load(TOWN, depot="w", collect="kerbside")
    assert not user.window.do.traces.show.isVisible()
    user.drop(write_csv(tmp_path / "a.csv", driving(TOWN, WAY, kmh=6)))
    user.settle()
    return user


def test_a_dropped_trace_shows_what_was_missed_and_plays(reviewer):
    user, panel, bar = reviewer, reviewer.window.review, reviewer.window.trace_bar
    assert (panel.figures["missed"], user.sidebar.isVisible()) == ("1 street", False)
    assert LIGHT.unreachable in user.colours_near(user.pixel("c2 c3"))
    assert LIGHT.unreachable not in user.colours_near(user.pixel("b2 b3"))
    user.click_row(panel.list, [row.title for row in panel.list.rows].index("Missed: Avenue C"))
    assert user.document.selection == {user.street("c2 c3")}
    bar.slider.setValue(1050)
    assert bar.position.text().startswith("Truck 7, Mon 3 Jun 2024\n07:10")
    user.click(bar.play)
    user.wait_for(lambda: bar.slider.value() > 1050)
    user.click(panel.back)
    assert (user.sidebar.isVisible(), user.canvas.scene.review) == (True, None)
    assert not user.workspace.reviewing.playback.playing


def test_the_menu_plays_and_pauses_the_traces_of_a_project_with_no_route(user, tmp_path):
    user.load(TOWN, collect="kerbside")
    user.drop(write_csv(tmp_path / "a.csv", driving(TOWN, WAY, kmh=6)))
    user.settle()
    assert user.document.route is None
    user.menu("Route", "Play")
    assert user.workspace.reviewing.playback.playing
    assert user.window.do.play.text().startswith("Pause")


def test_the_last_row_of_a_long_list_stands_for_the_rest(user, tmp_path, monkeypatch):
    monkeypatch.setattr(findings, "MOST_OF_A_KIND", 2)
    user.load(TOWN, depot="w", collect="kerbside")
    user.drop(write_csv(tmp_path / "a.csv", driving(TOWN, "w a1 b1 c1 d1 s d1 d2 d3 e")))
    user.settle()
    listed, selected = user.window.review.list, set()
    assert listed.rows[2].title == "And 4 more like these"
    for row in range(3):
        user.click_row(listed, row)
        selected |= user.document.selection
    assert selected == user.workspace.reviewing.current.missed.streets


def test_the_catch_up_round_leaves_the_project_alone(reviewer, pick, tmp_path):
    user, panel, route = reviewer, reviewer.window.review, reviewer.document.route
    user.click(panel.catch_up)
    user.settle()
    assert user.canvas.scene.route.route.covered == {user.street("c2 c3")}
    assert user.document.route is route
    pick(tmp_path / "more.routeapp")
    user.window.do.traces.export_catch_up[".routeapp"].trigger()
    user.settle()
    assert len(load_project(tmp_path / "more.routeapp")[1].covered) == 1


def test_traces_are_saved_only_when_kept_and_that_can_be_undone(reviewer, pick, tmp_path):
    user, panel, path = reviewer, reviewer.window.review, tmp_path / "a.routeapp"
    route = user.document.route
    pick(path)
    user.menu("File", "Save")
    user.settle()
    assert (len(load_project(path)[0].traces), user.document.modified) == (0, False)
    user.click(panel.keep)
    user.settle()
    assert (user.document.modified, user.document.route is route) == (True, True)
    user.menu("Edit", "Undo")
    assert (panel.keep.isChecked(), user.document.modified) == (False, False)
    user.menu("Edit", "Redo")
    user.menu("File", "Save")
    user.settle()
    user.window.opening.open_file(path)
    user.settle()
    user.menu("View", "Driven against")
    user.settle()
    assert (panel.figures["missed"], panel.keep.isChecked()) == ("1 street", True)
    user.click(panel.remove)
    assert (len(user.document.project.traces), user.sidebar.isVisible()) == (0, True)
    user.menu("Edit", "Undo")
    assert len(user.workspace.reviewing.traces) == 1


def test_a_suggestion_and_the_traces_streets_are_commands(reviewer):
    user, panel, before = reviewer, reviewer.window.review, reviewer.document.project
    user.click(panel.suggestions[0].accept)
    user.settle()
    assert user.document.project.settings.truck.collecting_speed_kmh == pytest.approx(6, abs=0.3)
    user.click(panel.adopt)
    user.settle()
    assert (len(user.document.route.covered), panel.figures["missed"]) == (20, "0 streets")
    user.menu("Edit", "Undo")
    user.menu("Edit", "Undo")
    assert user.document.project == before


def test_today_beside_ours_is_saved_as_a_pdf(reviewer, pick, tmp_path):
    reviewer.click(reviewer.window.review.compare)
    reviewer.settle()
    dialog = reviewer.dialog(SavingsDialog)
    reviewer.type(dialog.rounds, "10")
    assert [table["distance"][0].text() for table in dialog.tables] == ["4.6 km", "45.6 km"]
    pick(tmp_path / "a.pdf")
    reviewer.click(dialog.save)
    reviewer.settle()
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


def test_more_files_join_and_one_trace_can_be_chosen(reviewer, tmp_path):
    user, panel, tuesday = reviewer, reviewer.window.review, MONDAY + datetime.timedelta(1)
    trace = silent(driving(TOWN, "c1 c2 c3 b3 a3 a2 a1", vehicle="Van", date=tuesday), 70, 130)
    user.drop(write_csv(tmp_path / "b.csv", trace, clock="%d/%m/%Y %H:%M:%S"))
    user.settle()
    user.click(user.dialog(TraceOptionsDialog).read)
    user.settle()
    assert (panel.figures["missed"], panel.figures["gaps"]) == ("0 streets", "1")
    user.choose(panel.traces, "Van, Tue 4 Jun 2024")
    user.settle()
    assert panel.figures["served"].endswith("of 21 streets")
    assert panel.figures["missed"] != "0 streets"


def test_a_trace_from_elsewhere_is_told_so(user, tmp_path):
    trace = driving(TOWN, WAY)
    trace.lat[:] += 1
    user.drop(write_csv(tmp_path / "a.csv", trace))
    user.settle()
    assert user.message.startswith("Open a map first")
    user.load(TOWN)
    user.drop(tmp_path / "a.csv")
    user.settle()
    assert "Open the map of that place" in user.window.review.status.text()
    assert not user.window.review.catch_up.isEnabled()
