"""The automatic time limit, the first run, and routes that are far from their bound."""

import time
from dataclasses import replace

import pytest
from PySide6.QtWidgets import QWidget

from routeapp.cover.api import COMPILING
from routeapp.formats.project_file import save_project
from routeapp.gui.app import backend
from routeapp.gui.exporting import workflow as exporting
from routeapp.gui.settings.rules_dialog import RulesDialog
from routeapp.gui.state.document import PlannedRoute
from routeapp.planning import time_limit
from routeapp.planning.planner import PlanProgress
from routeapp.project.project import Project


@pytest.fixture
def large_maps(monkeypatch):
    """Make the town count as a large map."""
    for module in (time_limit, exporting):
        monkeypatch.setattr(module, "LARGE_MAP_STREETS", 10)


def show_with_gap(user, gap):
    route = user.document.route
    bound = None if gap is None else route.cost / (1 + gap)
    route = replace(route, lower_bound=bound, optimal=False)
    user.document.show_route(PlannedRoute.of(route, user.document.streets))


def test_a_new_project_has_an_automatic_limit_and_a_stored_one_keeps_its_own(user, town, tmp_path):
    sketch, network = town
    user.window.opening.open_file(sketch.write(tmp_path / "town.osm"))
    user.settle()
    user.press("Ctrl+T")
    kind = user.window.findChild(QWidget, "time_limit_grows")
    seconds = user.window.findChild(QWidget, "time_limit_s")
    assert (kind.currentText(), seconds.isEnabled()) == ("Automatic", False)

    save_project(Project(network), None, tmp_path / "town.routeapp")
    user.window.opening.open_file(tmp_path / "town.routeapp")
    user.settle()
    assert (kind.currentText(), seconds.isEnabled()) == ("Fixed", True)

    rules = user.dialog(RulesDialog)
    rules.tabs.setCurrentIndex(rules.tabs.count() - 1)
    user.click(rules.restore)
    assert user.document.project.settings.time_limit_grows


def test_a_large_map_is_improved_until_stopped_and_can_be_exported(user, town, hold, large_maps):
    gate = hold()
    gate.report_best = gate.heed_stop = True
    user.load(*town, time_limit_grows=True, iteration_limit=None)
    user.click_map("a1")
    user.wait_for(lambda: "until you stop it" in user.summary.status.text())
    assert gate.open_ended
    assert user.window.toolbar.export.isEnabled()

    user.click(user.summary.stop)
    user.settle()
    assert user.document.route.stopped


def test_the_route_of_a_first_run_is_called_rough(planned, monkeypatch):
    def compiling(project, on_progress, should_stop, previous, open_ended):
        on_progress(PlanProgress(COMPILING, previous))
        while not should_stop():
            time.sleep(0.005)
        return replace(previous, stopped=True)

    monkeypatch.setattr(backend, "plan", compiling)
    planned.press("F5")
    planned.wait_for(lambda: planned.summary.status.text().startswith("A rough route"))
    planned.click(planned.summary.stop)
    planned.settle()
    assert planned.summary.status.text() == "Stopped at the best so far."


@pytest.mark.parametrize("gap", [0.5, None])
def test_a_large_maps_route_far_from_its_bound_is_exported_only_on_request(
    planned, large_maps, pick, tmp_path, gap
):
    show_with_gap(planned, gap)
    pick(tmp_path / "route.geojson")
    for answer in ("Cancel", "Export"):
        planned.will_answer(answer)
        planned.window.do.exports[".geojson"].trigger()
        planned.settle()
        assert (tmp_path / "route.geojson").exists() == (answer == "Export")
    assert ["may be much dearer" in question for question in planned.questions] == [True, True]


@pytest.mark.parametrize(("large", "gap", "tone"), [(False, 0.5, "danger"), (True, 0.05, "good")])
def test_a_small_map_or_a_small_gap_adds_no_question(
    planned, request, pick, tmp_path, large, gap, tone
):
    if large:
        request.getfixturevalue("large_maps")
    show_with_gap(planned, gap)
    assert planned.summary.guarantee.property("role") == tone
    pick(tmp_path / "route.geojson")
    planned.will_answer("Cancel")
    planned.window.do.exports[".geojson"].trigger()
    planned.settle()
    assert (tmp_path / "route.geojson").exists()
    assert not planned.questions
