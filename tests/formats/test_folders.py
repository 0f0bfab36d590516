"""The names of the rounds' files, and replacing a folder of them."""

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
