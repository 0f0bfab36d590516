"""A project file that someone else has changed is not overwritten."""

import os
import time
from dataclasses import replace

import pytest

from routeapp.formats.project_file import load_project, save_project
from routeapp.formats.writing.safe_files import ChangedOnDiskError, FileGuard, replacing


@pytest.fixture
def guard(tmp_path):
    (tmp_path / "file").write_text("first")
    return FileGuard.of(tmp_path / "file")


def write(guard, text):
    with replacing(guard.path, guard) as draft:
        draft.write_text(text)
    return guard.path.read_text()


def test_other_content_of_the_same_size_and_date_is_noticed(guard):
    before = guard.path.stat()
    guard.path.write_text("other")
    os.utime(guard.path, ns=(before.st_atime_ns, before.st_mtime_ns))
    with pytest.raises(ChangedOnDiskError):
        write(guard, "ours")
    assert [path.read_text() for path in guard.path.parent.iterdir()] == ["other"]


def test_a_change_while_the_draft_is_written_is_noticed(guard):
    with pytest.raises(ChangedOnDiskError), replacing(guard.path, guard):
        guard.path.write_text("theirs")
    assert guard.path.read_text() == "theirs"


def test_another_date_our_own_writing_and_a_deletion_are_no_changes(guard):
    os.utime(guard.path, (1e9, 1e9))
    assert write(guard, "second") == "second"
    assert write(guard, "third") == "third"
    guard.path.unlink()
    assert write(guard, "fourth") == "fourth"


def test_the_same_result_from_someone_else_is_no_conflict(guard):
    guard.path.write_text("alike")
    assert write(guard, "alike") == "alike"


def test_a_file_that_has_appeared_is_someone_else_s(tmp_path):
    guard = FileGuard.of(tmp_path / "new")
    guard.path.write_text("theirs")
    with pytest.raises(ChangedOnDiskError):
        write(guard, "ours")


def test_saving_the_same_project_later_is_no_change(route, tmp_path, monkeypatch):
    save_project(route.project, route, path := tmp_path / "town.routeapp")
    guard, tomorrow = FileGuard.of(path), time.time() + 86_400
    monkeypatch.setattr(time, "time", lambda: tomorrow)
    save_project(route.project, route, path)
    save_project(replace(route.project, pinned_stops=()), None, path, guard)
    assert load_project(path)[0].pinned_stops == ()
