"""A route is work: it is asked about like an edit, and a search starts from the best there is."""

import threading
from dataclasses import replace

import pytest

from routeapp.formats.project_file import load_project, save_project
from routeapp.gui.app import backend
from routeapp.gui.files import autosave
from routeapp.gui.route.route_memory import REMEMBERED_PROJECTS
from routeapp.gui.settings.commands import change_setting
from routeapp.gui.state.document import OpenedProject
from routeapp.gui.streets.commands import edit_streets
from routeapp.planning.planner import plan
from routeapp.runtime.folders import state_folder


@pytest.fixture
def file(pick, tmp_path):
    pick(tmp_path / "work.routeapp")
    return tmp_path / "work.routeapp"


@pytest.fixture
def improvable(planned):
    """Return a user with nothing unsaved, whose route makes a needless detour to a dead end."""
    project = planned.document.project
    detour = plan(replace(project, pinned_stops=(planned.sketch.at("d3x"),)))
    assert detour.cost > planned.document.route.cost
    planned.document.open(
        OpenedProject.of(project, replace(detour, project=project, optimal=False))
    )
    planned.settle()
    return planned


def edit(user, waste_kg=1.0):
    user.document.do(edit_streets("Weigh", frozenset([user.street("b2 c2")]), waste_kg=waste_kg))


def save(user):
    """Save, and wait for the file alone: a search may be going on."""
    before = user.document.saved
    user.press("Ctrl+S")
    user.wait_for(lambda: user.document.saved is not before)


def improve(user):
    user.press("F5")
    user.settle()


def test_a_route_that_comes_after_the_save_is_asked_about(planned, hold, file):
    gate = hold()
    edit(planned)
    planned.wait_for(gate.reached.is_set)
    save(planned)
    assert not planned.window.isWindowModified()
    assert load_project(file)[1] is None

    gate.opened.set()
    planned.settle()
    assert planned.window.isWindowModified()
    planned.will_answer("Save")
    planned.press("Ctrl+Q")
    planned.settle()
    assert len(planned.questions) == 1
    assert not planned.window.isVisible()
    assert load_project(file)[1].steps == planned.document.route.steps


def test_an_improved_route_is_marked_and_autosaved(new_user, monkeypatch, request):
    monkeypatch.setattr(autosave, "DELAY_MS", 1)
    user = request.getfixturevalue("improvable")
    assert not user.window.isWindowModified()
    improve(user)
    assert user.window.isWindowModified()
    user.wait_for(lambda: list((state_folder() / "autosave").glob("[!.]*.routeapp")))
    user.settle()
    (draft,) = (state_folder() / "autosave").glob("[!.]*.routeapp")
    assert load_project(draft)[1].steps == user.document.route.steps


def test_a_search_that_gives_the_same_route_again_modifies_nothing(planned, monkeypatch):
    before = planned.document.route
    monkeypatch.setattr(backend, "plan", lambda *_, **__: replace(before, stopped=True))
    improve(planned)
    assert planned.document.route is not before
    assert not planned.window.isWindowModified()


def test_a_route_that_comes_while_the_file_is_written_stays_unsaved(improvable, file, monkeypatch):
    user, improved = improvable, threading.Event()
    old = user.document.route
    monkeypatch.setattr(
        backend, "save_project", lambda *given: improved.wait(60) and save_project(*given)
    )
    user.press("Ctrl+S")
    user.press("F5")
    user.wait_for(lambda: not user.workspace.planner.busy)
    improved.set()
    user.settle()
    assert user.document.path == file
    assert user.document.saved.planned.route is old
    assert user.window.isWindowModified()
    save(user)
    assert not user.window.isWindowModified()


@pytest.mark.parametrize("edits", [1, REMEMBERED_PROJECTS + 1])
def test_undo_back_to_the_saved_project_and_route_is_unmodified(planned, file, edits):
    save(planned)
    saved = planned.document.route
    for number in range(edits):
        edit(planned, waste_kg=number)
        planned.settle()
    assert planned.window.isWindowModified()
    for _ in range(edits):
        planned.press("Ctrl+Z")
    planned.settle()
    assert planned.document.route is saved
    assert not planned.window.isWindowModified()


def test_undo_back_to_the_saved_project_keeps_its_better_route_unsaved(improvable):
    improve(improvable)
    better = improvable.document.route
    edit(improvable)
    improvable.settle()
    improvable.press("Ctrl+Z")
    assert improvable.document.route is better
    assert improvable.window.isWindowModified()


@pytest.mark.parametrize("with_route", [True, False])
def test_a_stored_project_is_modified_only_if_it_has_to_be_planned(planned, file, with_route):
    save_project(planned.document.project, planned.document.route if with_route else None, file)
    planned.drop(file)
    planned.settle()
    assert planned.document.path == file
    assert planned.document.route
    assert planned.window.isWindowModified() != with_route


def test_a_map_with_no_route_closes_unasked(user, town, tmp_path):
    user.drop(town[0].write(tmp_path / "town.osm"))
    user.settle()
    assert not user.document.modified
    assert user.window.close()


def test_a_route_that_comes_while_another_map_loads_is_asked_about(improvable):
    user, improved = improvable, threading.Event()
    other = OpenedProject.of(replace(user.document.project, depot=None))
    user.window.opening.replace(
        "Opening", lambda _: improved.wait(60) and other, user.document.open
    )
    user.workspace.planner.plan()
    user.wait_for(lambda: not user.workspace.planner.busy)
    user.will_answer("Cancel")
    improved.set()
    user.settle()
    assert len(user.questions) == 1
    assert user.document.route


def test_improve_then_stop_starts_from_the_route_and_keeps_none_worse(planned, hold):
    before, gate, costs = planned.document.route, hold(), []
    gate.report_best = gate.heed_stop = True
    planned.document.route_changed.connect(lambda: costs.append(planned.document.route.cost))
    planned.press("F5")
    planned.wait_for(lambda: costs)
    planned.click(planned.summary.stop)
    planned.settle()
    assert gate.starts == [before]
    assert planned.document.route.stopped
    assert max(costs) <= before.cost


def test_an_abandoned_improvement_comes_back_on_undo_and_is_the_next_start(improvable, hold):
    user, old, gate = improvable, improvable.document.route, hold()
    gate.report_best = gate.heed_stop = True
    user.press("F5")
    user.wait_for(lambda: user.document.route is not old)
    draft = user.document.route
    assert draft.cost < old.cost
    edit(user)
    user.wait_for(lambda: user.document.route)
    user.press("Ctrl+Z")
    assert user.document.route is draft

    gate.opened.set()
    improve(user)
    assert gate.starts[-1] is draft


def test_an_abandoned_first_search_goes_on_from_its_draft_on_redo(planned, hold):
    gate = hold()
    gate.report_best = gate.heed_stop = True
    planned.document.do(change_setting("collect", "kerbside"))
    planned.wait_for(lambda: planned.document.route)
    draft = planned.document.route
    planned.press("Ctrl+Z")
    planned.press("Ctrl+Shift+Z")
    assert planned.document.route is draft

    gate.opened.set()
    planned.settle()
    assert len(gate.starts) == 2
    assert gate.starts[-1] is draft
