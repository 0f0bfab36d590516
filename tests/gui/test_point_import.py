"""From a dropped list, or from the map, to the project's points."""

import json
import threading

import pyproj
import pytest

from routeapp.formats.reading.points.recognition import NAMES
from routeapp.gui.app import backend
from routeapp.gui.points.descriptions import COLUMN_LABELS
from tests.planning.helpers import points_at

BINS = points_at((50, 8), (150, 108), (250, 192))


def write_list(path, header="id,lat,lon", more=()):
    rows = [
        f"{name},{lat},{lon}" for name, lat, lon in zip(BINS.id, BINS.lat, BINS.lon, strict=True)
    ]
    path.write_text("\n".join([header, *rows, *more]))
    return path


def preview(user, *paths):
    user.drop(*paths)
    user.settle()
    assert user.window.point_import.isVisible()
    return user.window.point_import


def accept(user, button):
    user.click(button)
    user.settle()
    assert user.sidebar.isVisible()
    return user.document.project.points


def test_there_is_a_chooser_for_all_that_a_column_can_hold():
    assert tuple(COLUMN_LABELS) == NAMES


def test_nothing_about_points_shows_until_there_are_some(planned):
    do = planned.window.do
    assert not any(
        action.isVisible() for action in (do.point_table, do.export_points, do.show_points)
    )
    assert not planned.sidebar.plan.point_settings.isVisible()
    assert not planned.summary.unserved.isVisible()
    assert do.import_points.isEnabled()


def test_a_list_is_previewed_with_its_report_and_then_applied_as_one_undo(planned, tmp_path):
    file = write_list(tmp_path / "bins.csv", "id,lon,lat", more=["<b>lost,,"])
    panel = preview(planned, file)
    assert panel.outcome.text() == "3 of 4 rows located."
    assert "wrong way round" in panel.report.text()
    assert "Row 5: it has no location" in panel.report.text()
    assert planned.canvas.scene.theme.text in planned.colours_near(planned.pixel("a1 b1"), 30)
    assert not planned.document.modified

    points = accept(planned, panel.add)
    assert points.lat[:3] == pytest.approx(BINS.lat)
    assert planned.figure_text("streets-covered") == "3 of 4"
    assert planned.canvas.scene.preview is None
    planned.press("Ctrl+Z")
    assert (planned.document.points, planned.document.modified) == (None, False)


def test_cancelling_or_opening_another_map_ends_the_preview(planned, town, tmp_path):
    file = write_list(tmp_path / "bins.csv")
    planned.click(preview(planned, file).cancel)
    assert (planned.canvas.scene.preview, planned.document.history.count()) == (None, 0)
    panel = preview(planned, file)
    planned.load(*town)
    assert not panel.isVisible()


def test_a_column_can_be_chosen_and_taken_away(planned, tmp_path):
    file = tmp_path / "bins.csv"
    file.write_text(f"lat,lon,qq\n{BINS.lat[0]},{BINS.lon[0]},77\n")
    panel = preview(planned, file)
    planned.choose(panel.choosers["lon"], "None")
    planned.settle()
    assert "both lat and lon" in panel.outcome.text()
    assert not panel.add.isEnabled()
    planned.choose(panel.choosers["lon"], f"lon · {BINS.lon[0]}")
    planned.choose(panel.choosers["waste_kg"], "qq · 77")
    planned.settle()
    assert accept(planned, panel.add).waste_kg.tolist() == [77]


def test_projected_coordinates_wait_for_their_system(planned, tmp_path, pick):
    x, y = pyproj.Transformer.from_crs(4326, 3857, always_xy=True).transform(BINS.lon, BINS.lat)
    file = tmp_path / "bins.csv"
    file.write_text("x,y\n" + "".join(f"{a},{b}\n" for a, b in zip(x, y, strict=True)))
    pick(file)
    planned.menu("Map", "Import a list")
    planned.settle()
    panel = planned.window.point_import
    assert panel.crs.isVisible()
    for system, usable in (("", False), ("nonsense", False), ("EPSG:3857", True)):
        planned.type(panel.crs, system)
        planned.settle()
        assert panel.add.isEnabled() == usable
    assert accept(planned, panel.add).lon == pytest.approx(BINS.lon)


def test_a_second_list_is_added_or_takes_the_place_of_the_first(planned, tmp_path):
    file = write_list(tmp_path / "bins.csv")
    panel = preview(planned, file)
    assert not panel.replace.isVisible()
    accept(planned, panel.add)
    assert len(accept(planned, preview(planned, file).add)) == 6
    assert len(accept(planned, preview(planned, file).replace)) == 3


def test_geojson_is_a_list_or_a_district_by_what_it_holds(planned, tmp_path):
    def write(geometry):
        file, feature = tmp_path / "a.geojson", {"type": "Feature", "geometry": geometry}
        features = [feature | {"properties": {}}]
        file.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
        return file

    corners = [planned.sketch.at(name) for name in ("a1x", "d1x", "d3x", "a1x")]
    ring = [[corner.lon, corner.lat] for corner in corners]
    planned.drop(write({"type": "Polygon", "coordinates": [ring]}))
    planned.settle()
    assert planned.document.project.district is not None
    assert planned.workspace.point_import.choices is None
    panel = preview(planned, write({"type": "Point", "coordinates": ring[0]}))
    assert panel.outcome.text() == "1 of 1 row located."


def test_a_list_is_read_on_a_worker_and_can_be_cancelled(planned, tmp_path, monkeypatch):
    began, go_on, read_list = threading.Event(), threading.Event(), backend.read_list

    def slow(path):
        assert threading.current_thread() is not threading.main_thread()
        began.set()
        go_on.wait(30)
        return read_list(path)

    monkeypatch.setattr(backend, "read_list", slow)
    planned.drop(write_list(tmp_path / "bins.csv"))
    planned.wait_for(began.is_set)
    planned.click(planned.window.controls.operation.cancel)
    go_on.set()
    planned.settle()
    assert planned.workspace.point_import.choices is None


def test_the_samples_own_points_come_in_one_click_and_its_addresses_place_a_list(user, tmp_path):
    user.window.opening.open_sample("helsinki")
    user.settle()
    for _ in range(2):
        user.menu("Map", "Take the map's addresses")
        user.settle()
    own = user.document.project.points
    assert user.message == f"Took {len(own)} points from the map."
    assert user.document.history.count() == 1

    file = tmp_path / "homes.csv"
    file.write_text("street,number\nMannerheimintie,2\nMannerhemintie,2\nNowhere Lane,1\n")
    panel = preview(user, file)
    assert "Doubtful addresses: 1\nRow 3" in panel.report.text()
    assert "Rows that cannot be planned: 1\nRow 4" in panel.report.text()
    accept(user, panel.replace)
    user.will_answer("Add")
    user.menu("Map", "Take the map's addresses")
    user.settle()
    assert len(user.document.project.points) == len(own) + 3


def test_a_map_whose_addresses_cannot_be_had_says_so(planned):
    planned.menu("Map", "Take the map's addresses")
    planned.settle()
    assert "addresses" in planned.message
    assert planned.workspace.messages.current.kind == "problem"
    assert planned.document.points is None
