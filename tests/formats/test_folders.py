"""The names of the rounds' files, and replacing a folder of them."""

import errno
import os
import tempfile
from itertools import count
from pathlib import Path

import pytest

from routeapp.errors import InputError
from routeapp.formats.writing.file_names import distinct, round_stems, safe_stem
from routeapp.formats.writing.safe_folders import replacing_files
from routeapp.project.week import RoundKey
from tests.handmade_week import handmade_week, plain_fleet, posted


@pytest.mark.parametrize(
    ("text", "stem"),
    [
        ("Große Straße 渋谷", "Große Straße 渋谷"),
        ("../../etc/passwd", "etc passwd"),
        ("C:\\bins\\a*?.", "C bins a"),
        ("glass\n\x00\u202efdp", "glass fdp"),
        ("con", "con_"),
        ("LPT1 .old", "LPT1_ .old"),
        ("Conway", "Conway"),
        ("..", ""),
        ("渋" * 200, "渋" * 40),
    ],
)
def test_any_text_makes_one_plain_name(text, stem):
    assert safe_stem(text) == stem


def test_names_differ_in_more_than_their_case():
    assert distinct(["a", "A", "a (2)", "b"]) == ["a", "A (2)", "a (2) (2)", "b"]


def test_rounds_are_named_by_day_truck_and_fraction():
    assert round_stems(handmade_week()) == [
        "1 Monday, truck 1, paper",
        "2 Tuesday B, truck 1, glass",
        "2 Tuesday, truck 3, paper",
    ]
    round_keys = [
        RoundKey(2, fraction="a/b"),
        RoundKey(2, fraction="A:B"),
        RoundKey(10, fraction=".."),
    ]
    assert round_stems(posted(plain_fleet(), round_keys)) == [
        "Truck 02, a b",
        "Truck 02, A B (2)",
        "Truck 10",
    ]


def export(folder, *names, text="ours"):
    with replacing_files(folder) as drafts:
        for name in names:
            (drafts / name).write_text(text)


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir() if path.suffix}


def test_rounds_that_are_no_more_go_and_the_user_s_files_stay(tmp_path):
    export(folder := tmp_path / "week", "1.pdf", "2.pdf", "3.pdf", "4.pdf")
    (folder / "3.pdf").write_text("with notes")
    (folder / "4.pdf").rename(folder / "kept.pdf")
    export(folder, "1.pdf", text="new")
    assert contents(folder) == {"1.pdf": "new", "3.pdf": "with notes", "kept.pdf": "ours"}


def test_a_failed_export_changes_nothing(tmp_path):
    export(folder := tmp_path / "week", "1.pdf")
    (folder / "2").mkdir()
    with pytest.raises(InputError, match="it is a folder"):
        export(folder, "1.pdf", "2", text="new")
    assert contents(folder) == {"1.pdf": "ours"}


@pytest.mark.parametrize(("name", "cause"), [("file", "is a file"), ("no/such", "does not exist")])
def test_a_bad_place(name, cause, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match=cause):
        export(tmp_path / name, "1.pdf")


def everything_in(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


class Failing:
    """Makes the call of this number fail, of all that open or change a file or a folder."""

    def __init__(self, patch, number, error):
        self._left, self._error = number, error
        for name in ("mkdir", "touch", "open", "replace", "unlink"):
            patch.setattr(Path, name, self._counted(getattr(Path, name)))
        patch.setattr(os, "fsync", self._counted(os.fsync))

    @property
    def has_failed(self):
        return self._left < 0

    def _counted(self, step):
        def counted(*given, **named):
            self._left -= 1
            # A draft that cannot be deleted is left behind, which harms no file of the user's.
            if self._left == -1 and step.__name__ != "unlink":
                raise self._error
            return step(*given, **named)

        return counted


@pytest.mark.parametrize("is_first", [False, True])
@pytest.mark.parametrize("error", [PermissionError(errno.EACCES, "In use"), KeyboardInterrupt()])
def test_whichever_step_fails_the_folder_is_all_old_or_all_new(tmp_path, error, is_first):
    failures = 0
    for number in count():
        (home := tmp_path / str(number)).mkdir()
        folder, users = home / "week", {}
        if not is_first:
            export(folder, "1.pdf", "2.pdf", "3.gpx")
            (folder / "notes.txt").write_text("mine")
            users = {"notes.txt": "mine"}
        before = everything_in(home)
        try:
            with pytest.MonkeyPatch.context() as patch:
                failing = Failing(patch, number, error)
                export(folder, "1.pdf", "3.gpx", "4.pdf", text="new")
        except (InputError, KeyboardInterrupt):
            failures += 1
            assert everything_in(home) == before
        else:
            assert contents(folder) == dict.fromkeys(["1.pdf", "3.gpx", "4.pdf"], "new") | users
        if not failing.has_failed:
            break
    assert failures > 15


def in_use(monkeypatch, is_stuck):
    """Refuse some moves, as Windows does for a file that is open."""
    move = Path.replace

    def replace(source, target):
        if is_stuck(source, target):
            raise PermissionError(errno.EACCES, "In use")
        return move(source, target)

    monkeypatch.setattr(Path, "replace", replace)


@pytest.mark.parametrize("name", ["1.pdf", "2.pdf", "3.pdf"])
def test_an_open_file_is_named_and_costs_no_other(tmp_path, monkeypatch, name):
    export(folder := tmp_path / "week", "1.pdf", "2.pdf", "3.pdf")
    before = everything_in(folder)
    in_use(monkeypatch, lambda *ends: folder / name in ends)
    with pytest.raises(InputError, match=name):
        export(folder, "1.pdf", "3.pdf", text="new")
    assert everything_in(folder) == before


def test_old_files_that_cannot_be_put_back_are_kept_and_their_place_is_named(tmp_path, monkeypatch):
    export(folder := tmp_path / "week", "1.pdf")
    in_use(monkeypatch, lambda _, target: target == folder / "1.pdf")
    with pytest.raises(InputError) as refusal:
        export(folder, "1.pdf", text="new")
    (aside,) = folder.glob("*.old")
    assert aside.name in str(refusal.value)
    assert contents(aside) == {"1.pdf": "ours"}


def test_an_export_does_without_tempfile(tmp_path, monkeypatch):
    for name in ("TemporaryFile", "TemporaryDirectory", "mkdtemp", "mkstemp"):
        monkeypatch.delattr(tempfile, name)
    export(tmp_path / "week", "1.pdf")
    assert contents(tmp_path / "week") == {"1.pdf": "ours"}
