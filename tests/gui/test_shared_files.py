"""The window loses no work: not its own, and not that of someone who shares the file."""

from dataclasses import replace

import pytest

from routeapp.formats.project_file import load_project, save_project
from routeapp.gui.settings.commands import change_setting
from routeapp.gui.state.command import Command
from tests.formats.test_salvage import BASELINE, spoil
from tests.gui.test_files import close_a_street, drafts, started


@pytest.fixture
def file(town_route, tmp_path):
    save_project(town_route.project, town_route, tmp_path / "work.routeapp")
    return tmp_path / "work.routeapp"


@pytest.fixture
def editor(new_user, town, file):
    """Return a user who has opened the file, and closed a street."""
    user = started(new_user, file)
    user.sketch = town[0]
    close_a_street(user)
    return user


def save_as_a_colleague(file):
    project, route = load_project(file)
    save_project(replace(project, settings=replace(project.settings, seed=99)), route, file)
    return file.read_bytes()


def save(user, answer=None):
    if answer:
        user.will_answer(answer)
    user.press("Ctrl+S")
    user.settle()


def crashed(user):
    """Leave what a crash does: a copy and its notes, which no live process has locked."""
    user.workspace.autosave.save()
    user.settle()
    (draft,) = drafts()
    for path in list(draft.parent.glob(f"{draft.stem}.*")):
        if path.suffix != ".lock":
            path.rename(path.with_stem("crashed"))
    return draft.with_stem("crashed")


def test_ones_own_saves_are_not_asked_about(editor, file):
    editor.window.saving.save()
    editor.document.do(change_setting("seed", 5))
    editor.window.saving.save()
    editor.settle()
    project, route = load_project(file)
    assert (project.settings.seed, bool(project.edits)) == (5, True)
    assert route, "another seed does not outdate the route"


def test_cancel_leaves_the_file_and_the_unsaved_work(editor, file):
    theirs = save_as_a_colleague(file)
    save(editor, "Cancel")
    assert file.name in editor.questions[0]
    assert (file.read_bytes(), editor.document.modified) == (theirs, True)


def test_overwriting_is_asked_about_once(editor, file):
    save_as_a_colleague(file)
    save(editor, "Overwrite")
    save(editor)
    assert load_project(file)[0].edits
    assert (len(editor.questions), editor.document.modified) == (1, False)


def test_another_name_keeps_both(editor, file, pick):
    theirs = save_as_a_colleague(file)
    pick(ours := file.with_stem("ours"))
    save(editor, "Save as…")
    assert (file.read_bytes(), editor.document.path) == (theirs, ours)
    assert load_project(ours)[0].edits
    assert not editor.document.modified


def test_save_as_under_the_same_name_asks_too(editor, file, pick):
    theirs = save_as_a_colleague(file)
    pick(file)
    editor.will_answer("Cancel")
    editor.window.saving.save_as()
    editor.settle()
    assert (len(editor.questions), file.read_bytes()) == (1, theirs)


def test_what_waits_for_a_save_does_not_follow_a_cancelled_one(editor, file):
    save_as_a_colleague(file)
    closed = []
    editor.will_answer("Cancel")
    editor.window.saving.save(then=lambda: closed.append(True))
    editor.settle()
    assert (len(editor.questions), closed) == (1, [])


@pytest.mark.parametrize("since", ["unchanged", "changed", "not noted"])
def test_recovered_work_knows_whether_its_file_has_changed(editor, file, new_user, since):
    copy = crashed(editor)
    if since == "changed":
        save_as_a_colleague(file)
    elif since == "not noted":
        copy.with_suffix(".digest").unlink()
    again = started(new_user, answer="Recover")
    save(again, None if since == "unchanged" else "Cancel")
    assert len(again.questions) == (1 if since == "unchanged" else 2)
    assert bool(load_project(file)[0].edits) == (since == "unchanged")


def test_a_new_baseline_is_unsaved_work_and_reaches_the_recovery_copy(planned):
    planned.document.do(Command("Route", lambda project: replace(project, today=BASELINE)))
    assert planned.document.modified
    project, route = load_project(crashed(planned))
    assert (project.today, route.steps) == (BASELINE, planned.document.route.steps)
    planned.press("Ctrl+Z")
    assert (planned.document.project.today, planned.document.modified) == (None, False)


def test_a_project_with_a_damaged_route_opens_says_so_and_is_planned(new_user, file):
    user = started(new_user, spoil(file, "route steps 0 street", 999))
    assert user.document.path == file
    assert user.document.route
    assert "work.routeapp is open without its route" in user.message
