"""Choosing the forms of the exported files in the window."""

import pytest
from PySide6.QtWidgets import QFileDialog

from routeapp.gui.exporting.folder_dialog import FolderDialog
from routeapp.gui.exporting.gpx_dialog import GpxDialog
from routeapp.gui.widgets.ask import csv_kind
from routeapp.project.settings.fleet import Fleet
from tests.limits import BRIEFLY


def test_a_track_for_osmand(planned, pick, tmp_path):
    pick(tmp_path / "route.gpx")
    planned.press("Ctrl+E")
    dialog = planned.dialog(GpxDialog)
    planned.click(dialog.legs)
    planned.choose(dialog.navigator, "OsmAnd")
    assert not dialog.legs.isEnabled()
    planned.click(dialog.export)
    planned.settle()
    assert 'creator="OsmAndRouter"' in (tmp_path / "route.gpx").read_text(encoding="utf-8")


def test_semicolons_are_a_type_of_file_which_is_remembered(planned, tmp_path, monkeypatch):
    offered = []

    def save_as(_window, _title, _start, kinds):
        offered.append(kinds.split(";;")[0])
        return str(tmp_path / f"{len(offered)}.csv"), csv_kind(semicolons=True)

    monkeypatch.setattr(QFileDialog, "getSaveFileName", save_as)
    planned.menu("File", "Export the route", "Streets in driving order")
    planned.settle()
    planned.menu("File", "Export the street table")
    planned.settle()
    assert [kind == csv_kind(semicolons=True) for kind in offered] == [False, True]
    assert (tmp_path / "1.csv").read_text(encoding="utf-8-sig").startswith("step;name;")
    assert (tmp_path / "2.csv").read_text(encoding="utf-8-sig").startswith("id;name;")


@pytest.fixture
def fleet(planned, town):
    assert not planned.window.do.exports["folder"].isVisible()
    planned.load(
        *town,
        depot="a1",
        fleet=Fleet(capacity_kg=300, shift_h=0.2, tipping_s=60),
        iteration_limit=BRIEFLY,
    )
    planned.settle()
    return planned


def test_several_rounds_can_go_into_a_folder(fleet, tmp_path, monkeypatch):
    def export():
        fleet.menu("File", "Export the route", "A folder")
        dialog = fleet.dialog(FolderDialog)
        fleet.choose(dialog.sheets, "Compact: streets and turns")
        fleet.choose(dialog.navigator, "Garmin")
        fleet.click(dialog.export)
        fleet.settle()

    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(tmp_path))
    export()
    (folder,) = tmp_path.glob("Rounds of *")
    assert len(list(folder.glob("Truck *.pdf"))) == len(fleet.document.route.shifts) > 1
    assert "<name>T2 leg 1</name>" in (folder / "Truck 2.gpx").read_text(encoding="utf-8")
    fleet.will_answer("Cancel")
    export()
    assert fleet.questions == [f"Replace the rounds in “{folder.name}”?"]
