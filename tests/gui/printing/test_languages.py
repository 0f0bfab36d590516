"""A sheet is wholly in the language in which it is printed, whatever the route was planned in."""

import re

import pytest

from routeapp.gui.printing.export import export_picture
from routeapp.gui.printing.folder import export_folder
from routeapp.words.language import PSEUDO, speaking
from tests.gui.calendars import four_weeks
from tests.gui.printing.test_handing_out import text_of, with_an_island  # noqa: F401
from tests.handmade_week import handmade_week

pytestmark = pytest.mark.usefixtures("qapp")


def plain_words(text):
    return set(re.findall(r"[A-Za-z]{2,}", text))


def untranslated(route, path):
    """Return a sheet's plain words, less those of the user and the map."""
    project = route.project
    names = [
        project.network.name,
        *project.network.streets.names,
        *(truck_type.name for truck_type in project.settings.fleet.types),
        *(shift.round_key.fraction for shift in route.shifts),
    ]
    # A reader of PDF may break a name that is set at an angle on the map into pieces.
    return {word for word in plain_words(text_of(path)) if word not in " ".join(names)}


@pytest.mark.parametrize("kind", ["full", "compact"])
def test_a_sheet_has_no_english(with_an_island, kind, tmp_path):  # noqa: F811
    for route in (with_an_island, handmade_week(), four_weeks()):
        export_picture(route, tmp_path / "english.pdf", kind=kind)  # It may leave no words behind.
        with speaking(PSEUDO):
            export_picture(route, tmp_path / "sheet.pdf", kind=kind)
        assert untranslated(route, tmp_path / "sheet.pdf") == set()


def test_a_folder_has_no_english(tmp_path):
    week = handmade_week()
    with speaking(PSEUDO):
        export_folder(week, tmp_path, kind="compact")
    sheets = list(tmp_path.glob("*.pdf"))
    assert len(sheets) == len(week.shifts) + 1
    for sheet in sheets:
        assert plain_words(sheet.stem) <= {"paper", "glass"}
        assert untranslated(week, sheet) == set()
