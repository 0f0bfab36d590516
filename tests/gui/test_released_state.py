"""The window starts on the preferences and the autosave that each release left behind."""

import shutil
from pathlib import Path

import pytest
import shiboken6

from routeapp.gui.state.preferences import Preferences
from routeapp.gui.window.main_window import MainWindow
from routeapp.runtime.folders import state_folder
from tests.gui.test_files import started
from tests.released.observing import AUTOSAVED, FOLDERS, RELEASES, contents_of, plain
from tests.released.recorded import assert_holds, recorded


@pytest.fixture(autouse=True, params=RELEASES)
def release(request, private_home, tmp_path, monkeypatch):
    """Put a release's state in place. The paths in it are relative."""
    shutil.copytree(FOLDERS[request.param] / "state", state_folder())
    monkeypatch.chdir(shutil.copytree(FOLDERS[request.param], tmp_path / "files"))
    return request.param


def test_every_preference_is_kept_when_another_is_changed(release):
    then = recorded("state/preferences.json", release)
    Preferences().change(folder="elsewhere")
    preferences = Preferences()
    assert_holds(plain(preferences.choices.model_dump()), then | {"folder": "elsewhere"})
    assert_holds(vars(preferences.services), then["addresses"])


def test_the_window_keeps_its_height(qapp):
    window = MainWindow()
    height = window.height()
    window.workspace.workers.close(patience_s=60)
    shiboken6.delete(window)
    assert height == 640


@pytest.mark.parametrize("answer", ["Recover", "Later"])
def test_the_autosave_is_offered_and_else_the_last_project_opens(
    new_user, tmp_path, answer, release
):
    project = AUTOSAVED[RELEASES[release]] if answer == "Recover" else "one-truck"
    user = started(new_user, answer=answer)
    document = user.document
    assert user.questions == ["Recover your unsaved changes to “one-truck”?"]
    assert document.path.absolute() == Path("one-truck.routeapp").absolute()
    assert document.modified == (answer == "Recover")
    assert_holds(
        contents_of(document.project, document.route, tmp_path),
        recorded("projects.json", release)[project],
    )
