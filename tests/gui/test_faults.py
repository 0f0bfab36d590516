"""Whatever goes wrong, the last good file is intact, and the window lives and says so."""

import errno
import os
from pathlib import Path

import pytest

from routeapp.gui.app.log import log_file
from routeapp.gui.files import autosave
from routeapp.gui.map import frames


@pytest.mark.parametrize(
    ("owner", "call", "cause"),
    [(os, "fsync", errno.ENOSPC), (Path, "touch", errno.EACCES)],
    ids=["a full disk", "a read-only folder"],
)
@pytest.mark.parametrize(
    ("name", "entry"),
    [("work.routeapp", ("Save as",)), ("sheet.pdf", ("Export the route", "Driver's sheet"))],
)
def test_a_failed_write_leaves_the_last_good_file(
    planned, pick, tmp_path, monkeypatch, name, entry, owner, call, cause
):
    def refuse(*_, **__):
        raise OSError(cause, os.strerror(cause))

    (tmp_path / name).write_text("the last good file")
    pick(tmp_path / name)
    monkeypatch.setattr(owner, call, refuse)
    planned.menu("File", *entry)
    planned.settle()
    assert os.strerror(cause) in planned.message
    assert [file.read_text() for file in tmp_path.iterdir()] == ["the last good file"]
    assert name in log_file().read_text(encoding="utf-8")


def test_a_state_folder_that_cannot_be_written_costs_only_the_autosave(
    new_user, town, tmp_path, monkeypatch
):
    (tmp_path / "file").touch()
    monkeypatch.setenv("ROUTEAPP_HOME", str(tmp_path / "file"))
    monkeypatch.setattr(autosave, "DELAY_MS", 1)
    user = new_user()
    user.load(*town)
    user.menu("View", "Theme", "Dark")
    user.click_map("a1")
    user.wait_for(lambda: "Autosave does not work" in user.message)
    user.settle()
    assert user.document.route


def test_a_fault_while_painting_is_told_once_and_the_next_frame_is_painted(planned, monkeypatch):
    calls = []
    with monkeypatch.context() as patch:
        patch.setattr(frames, "paint_plan", lambda *_: calls.append(1) or [][0])
        planned.press("+")
        planned.settle()
        planned.canvas.repaint()
        planned.settle()
    assert "IndexError" in planned.message
    assert len(calls) == 1
    planned.press("-")
    planned.settle()
    assert planned.canvas.frames.newest.order.view == planned.canvas.view
