import json
import threading
import zipfile

import gpxpy
import pytest
import rasterio.shutil
from PySide6.QtGui import QImage

from routeapp.formats.project_file import load_project
from routeapp.gui.app import backend
from routeapp.gui.exporting.gpx_dialog import GpxDialog
from routeapp.gui.files import autosave
from routeapp.gui.files.autosave import abandoned_copy
from routeapp.gui.files.heights_dialog import HeightsDialog
from routeapp.intake import limits
from routeapp.runtime.folders import state_folder
from routeapp.streets.areas import box_between
from tests.formats.spreadsheets import saved
from tests.maps import grid
from tests.streets.heights.terrain import errors_m, ramp, write_tif


def close_a_street(user):
    user.click_map("b2 c2")
    user.click(user.sidebar.street.closed)
    user.settle()


def started(new_user, file=None, answer=None):
    user = new_user()
    if answer:
        user.will_answer(answer)
    user.window.opening.start_with(file)
    user.settle()
    return user


def drafts():
    return list((state_folder() / "autosave").glob("*.routeapp"))


def test_the_first_start_shows_helsinki_and_says_that_it_is_flat(new_user):
    user = started(new_user)
    assert "Helsinki" in user.window.windowTitle()
    assert user.sidebar.plan.heights.text() == "None: all flat"
    user.menu("File", "Open a sample", "Hill town")
    user.settle()
    assert user.document.project.network.heights


def test_a_saved_project_opens_at_the_next_start_with_its_route(planned, new_user, pick, tmp_path):
    close_a_street(planned)
    assert planned.window.isWindowModified()
    pick(tmp_path / "Monday & Tuesday")
    planned.press("Ctrl+S")
    planned.settle()
    assert not planned.window.isWindowModified()

    again = started(new_user)
    assert again.document.path == tmp_path / "Monday & Tuesday.routeapp"
    assert again.document.project.edits == planned.document.project.edits
    assert again.document.route.steps == planned.document.route.steps
    again.menu("File", "Open a sample", "Hill town")
    again.settle()
    again.menu("File", "Open recent", "Monday & Tuesday")
    again.settle()
    assert again.document.title == "Monday & Tuesday"


def test_a_last_project_that_is_gone_gives_the_sample_and_says_so(user, new_user, tmp_path):
    user.workspace.preferences.remember(tmp_path / "gone.routeapp", is_project=True)
    again = started(new_user)
    assert "gone.routeapp does not exist" in again.message
    assert "Helsinki" in again.document.title


def test_a_dropped_map_opens(user, town, tmp_path):
    user.drop(town[0].write(tmp_path / "town.osm"))
    user.settle()
    assert len(user.document.project.network.streets) == 23
    assert user.document.path is None


def test_a_bad_file_leaves_the_project_open(planned, pick, tmp_path):
    project = planned.document.project
    (tmp_path / "cut.osm").write_text(planned.sketch.xml()[:400])
    pick(tmp_path / "cut.osm")
    planned.press("Ctrl+O")
    planned.settle()
    assert "cut.osm" in planned.message
    assert planned.document.project is project


@pytest.mark.parametrize(
    ("answer", "closed", "saved"),
    [("Cancel", False, False), ("Discard", True, False), ("Save", True, True)],
)
def test_closing_asks_about_unsaved_work(planned, pick, tmp_path, answer, closed, saved):
    close_a_street(planned)
    pick(tmp_path / "work.routeapp")
    planned.will_answer(answer)
    planned.press("Ctrl+Q")
    planned.settle()
    assert len(planned.questions) == 1
    assert planned.window.isVisible() != closed
    assert (tmp_path / "work.routeapp").exists() == saved


def test_a_save_that_fails_keeps_the_window_and_the_work(planned, pick, tmp_path):
    close_a_street(planned)
    pick(tmp_path / "no folder" / "work.routeapp")
    planned.will_answer("Save")
    planned.press("Ctrl+Q")
    planned.settle()
    assert "cannot be written" in planned.message
    assert planned.window.isVisible()
    assert planned.document.modified


@pytest.fixture
def eager_autosave(monkeypatch):
    monkeypatch.setattr(autosave, "DELAY_MS", 1)


def test_autosave_is_a_separate_file_that_goes_on_saving(eager_autosave, planned, pick, tmp_path):
    pick(tmp_path / "work.routeapp")
    planned.press("Ctrl+S")
    planned.settle()
    close_a_street(planned)
    planned.wait_for(drafts)
    assert load_project(drafts()[0])[0].edits
    assert not load_project(tmp_path / "work.routeapp")[0].edits
    assert abandoned_copy() is None, "a live window's draft is not offered to another"

    planned.press("Ctrl+S")
    planned.settle()
    assert not drafts()


def test_unsaved_work_is_offered_back_after_a_crash(eager_autosave, planned, new_user):
    close_a_street(planned)
    planned.wait_for(drafts)
    planned.settle()
    # What a crash leaves: a draft that no live process has locked.
    left = drafts()[0].rename(drafts()[0].with_name("crashed.routeapp"))

    again = started(new_user, answer="Recover")
    assert again.document.project.edits == planned.document.project.edits
    assert again.document.modified
    assert drafts()
    assert not left.exists()


def test_a_damaged_autosave_and_damaged_preferences_are_survived(new_user):
    (state_folder() / "autosave").mkdir(parents=True)
    (state_folder() / "autosave" / "crashed.routeapp").write_bytes(b"PK\x03\x04 cut off")
    (state_folder() / "preferences.json").write_text('{"theme": 7, "rec')
    user = started(new_user, answer="Recover")
    assert "could not be recovered" in user.message
    assert "preferences could not be read" in user.message
    assert "Helsinki" in user.document.title
    assert abandoned_copy() is None


def test_every_kind_of_export_is_written(planned, pick, tmp_path):
    pick(tmp_path / "route")
    for title in ("Driver", "Streets in", "Layers for a", "Layers for Q", "Workbook", "Picture"):
        planned.menu("File", "Export the route", title)
        planned.settle()
        assert planned.message.startswith("Exported")
    assert (tmp_path / "route.pdf").read_bytes().startswith(b"%PDF")
    assert (tmp_path / "route.gpkg").read_bytes().startswith(b"SQLite")
    assert (tmp_path / "route.xlsx").read_bytes().startswith(b"PK")
    assert QImage(tmp_path / "route.png").width() > 500
    assert json.loads((tmp_path / "route.geojson").read_text())["features"]
    lines = (tmp_path / "route.csv").read_text(encoding="utf-8").splitlines()
    assert len(lines) == len(planned.document.route.steps) + 1


def test_gpx_can_be_split_for_a_navigator(planned, pick, tmp_path):
    pick(tmp_path / "route.gpx")
    planned.press("Ctrl+E")
    dialog = planned.dialog(GpxDialog)
    planned.click(dialog.legs)
    planned.click(dialog.limit.switch)
    dialog.limit.number.setValue(4)
    planned.click(dialog.export)
    planned.settle()
    tracks = gpxpy.parse((tmp_path / "route.gpx").read_text(encoding="utf-8")).tracks
    assert len(tracks) > 1
    assert max(track.get_points_no() for track in tracks) <= 4


def test_a_name_without_its_ending_does_not_replace_a_file_unasked(planned, pick, tmp_path):
    (tmp_path / "route.csv").write_text("last week")
    pick(tmp_path / "route")
    planned.will_answer("Cancel")
    planned.menu("File", "Export the route", "Streets in driving order")
    planned.settle()
    assert planned.questions == ["Replace “route.csv”?"]
    assert (tmp_path / "route.csv").read_text() == "last week"


def test_a_district_is_imported(planned, pick, tmp_path):
    ring = [[at.lon, at.lat] for at in map(planned.sketch.at, ("a1", "c1", "a3", "a1"))]
    (tmp_path / "ward.geojson").write_text(json.dumps({"type": "Polygon", "coordinates": [ring]}))
    pick(tmp_path / "ward.geojson")
    planned.menu("Map", "Import the district")
    planned.settle()
    covered = planned.document.route.covered
    assert planned.street("a2 b2") in covered
    assert planned.street("c3 d3") not in covered


def test_a_cancelled_drivers_sheet_leaves_no_file(planned, pick, tmp_path, monkeypatch):
    export, cancelled = backend.export_picture, threading.Event()
    monkeypatch.setattr(
        backend, "export_picture", lambda *given: cancelled.wait() and export(*given)
    )
    pick(tmp_path / "sheet.pdf")
    planned.press("Ctrl+P")
    planned.click(planned.window.controls.printing.cancel)
    cancelled.set()
    planned.settle()
    assert (list(tmp_path.iterdir()), planned.message) == ([], "")


def test_a_map_too_large_opens_for_the_area_that_is_drawn(user, tmp_path, monkeypatch):
    sketch = grid(5, 2, spacing_m=3000)
    user.load(sketch)
    monkeypatch.setattr(limits, "SMALL_MAP_BYTES", 500)
    monkeypatch.setattr(limits, "MAP_BYTES", 500)
    path = sketch.write(tmp_path / "country.osm")
    user.drop(path)
    user.settle()
    assert "too large to read whole" in user.message
    assert "draw an area" in user.message

    user.document.set_area(area := box_between(sketch.at("a1"), sketch.at("b2")))
    user.drop(path)
    user.settle()
    project = user.document.project
    assert (user.document.title, project.district) == ("country", area)
    assert sorted(sketch.spell(project.network, range(len(project.network.node_ids))).split()) == [
        "a1",
        "a2",
        "b1",
        "b2",
    ]


def test_a_dropped_zip_that_is_named_as_a_map_opens_as_one(user, town, tmp_path):
    with zipfile.ZipFile(path := tmp_path / "town.osm.zip", "w") as archive:
        archive.writestr("town.osm", town[0].xml())
    user.drop(path)
    user.settle()
    assert user.document.title == "town"


def test_an_ascii_grid_is_dropped_with_its_companion_and_then_said_to_be_in_feet(
    planned, pick, tmp_path
):
    in_feet = write_tif(tmp_path / "a.tif", lambda x, y: ramp(x, y) / 0.3048)
    rasterio.shutil.copy(in_feet, tmp_path / "a.asc", driver="AAIGrid")
    planned.drop(tmp_path / "a.prj", tmp_path / "a.asc")
    planned.settle()
    assert planned.document.project.network.heights.source == "a.asc"

    pick(tmp_path / "a.asc")
    planned.menu("Map", "Add heights in another unit")
    dialog = planned.dialog(HeightsDialog)
    planned.choose(dialog.unit, "Feet")
    planned.click(dialog.add)
    planned.settle()
    network = planned.document.project.network
    from_metres = backend.add_heights(network, write_tif(tmp_path / "b.tif"))
    assert errors_m(network) == pytest.approx(errors_m(from_metres), abs=0.01)
    assert planned.sidebar.plan.source.text() == "Heights: a.asc (in feet)"


def test_what_was_skipped_in_dropped_edits_is_told(planned, tmp_path):
    street = planned.document.project.network.streets[0].id
    planned.drop(saved(tmp_path, [["id", "waste_kg"], [street, "0.2 t"], ["Total", 0.2]], "ods"))
    planned.settle()
    assert planned.document.project.edits[street].waste_kg == 200
    assert "row 3 was taken for a total" in planned.message
    assert "from t to kg" in planned.message


def test_open_takes_any_kind_of_file_and_looks_inside_on_a_worker(
    planned, pick, tmp_path, monkeypatch
):
    threads, identify = [], backend.identify
    monkeypatch.setattr(
        backend,
        "identify",
        lambda path: threads.append(threading.current_thread()) or identify(path),
    )
    street = planned.document.project.network.streets[0].id
    pick(saved(tmp_path, [["id", "waste_kg"], [street, 200]], "xlsx"))
    planned.menu("File", "Open")
    planned.settle()
    assert planned.document.project.edits[street].waste_kg == 200
    assert len(threads) == 1
    assert threads[0] is not threading.main_thread()


def test_a_zipped_map_opens_under_any_name(user, town, pick, tmp_path):
    with zipfile.ZipFile(path := tmp_path / "town.zip", "w") as archive:
        archive.writestr("town.osm", town[0].xml())
    pick(path)
    user.menu("File", "Open")
    user.settle()
    assert len(user.document.project.network.streets) == len(town[0].network().streets)


def test_a_dropped_table_of_trucks_is_told_where_it_goes(planned, tmp_path):
    project = planned.document.project
    planned.drop(saved(tmp_path, [["name", "count"], ["Big", 2]], "xlsx"))
    planned.settle()
    assert "is a table of truck types" in planned.message
    assert planned.document.project is project


def test_a_list_needs_a_map_first(user, tmp_path):
    (path := tmp_path / "bins.json").write_text('[{"lat": 45.1, "lon": 9.1}]')
    user.drop(path)
    user.settle()
    assert user.message.startswith("Open a map first")
