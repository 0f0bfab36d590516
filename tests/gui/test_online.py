"""Search, download and the base map, against a server on loopback."""

import json

import numpy as np
import pytest
from PySide6.QtCore import QBuffer, QObject, QPoint, Qt, QUrl, Slot
from PySide6.QtGui import QColor, QDesktopServices, QImage
from PySide6.QtTest import QTest

from routeapp.gui.files.place_dialog import PlaceDialog
from routeapp.gui.files.services_dialog import ServicesDialog
from routeapp.gui.look.theme import LIGHT
from routeapp.gui.map.layers.base_map import tiles_in
from tests.loopback import Answer, terrain_answer, terrarium_png
from tests.maps import Sketch


def match(name, side_deg):
    west, south, east, north = 8.999, 44.999, 8.999 + side_deg, 44.999 + side_deg
    ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
    outline = {"type": "Polygon", "coordinates": [ring]}
    return {"display_name": name, "type": "town", "lat": 45, "lon": 9, "geojson": outline}


def asked(server, prefix):
    return [seen for seen in server.seen if seen.path.startswith(prefix)]


@pytest.fixture
def online(server, town):
    matches = [match("Gridshire, Nowhere", 3), match("Gridton, Nowhere", 0.006)]
    server.script("/search", Answer(json.dumps(matches)))
    server.script("/overpass", Answer(town[0].xml()))
    server.script("/terrain", terrain_answer(lambda lon, _lat: 100 + 4000 * (lon - 9)))
    return server


def search(user, name):
    user.press("Ctrl+L")
    dialog = user.dialog(PlaceDialog)
    user.type(dialog.name, name)
    user.settle()
    return dialog


def draw_box(user):
    user.press("B")
    user.drag(user.pixel("a3") - QPoint(15, 15), user.pixel("c1") + QPoint(15, 15))
    return user.document.area


def test_a_downloaded_maps_addresses_are_downloaded_only_when_asked_for(online, planned, tmp_path):
    homes = Sketch(a=(0, 0), b=(100, 0), home=(40, 15)).way("a b")
    homes.node("home", **{"addr:street": "Street 1", "addr:housenumber": "5"})
    planned.menu("File", "Load a newer map", "By download")
    planned.settle()
    online.script("/overpass", Answer(homes.xml()))
    (tmp_path / "homes.csv").write_text("street,number\nStreet 1,5\n")
    planned.drop(tmp_path / "homes.csv")
    planned.settle()
    panel = planned.window.point_import
    assert (panel.outcome.text(), len(asked(online, "/overpass"))) == ("0 of 1 row located.", 1)
    planned.click(panel.download)
    planned.settle()
    assert (panel.outcome.text(), len(asked(online, "/overpass"))) == ("1 of 1 row located.", 2)
    planned.press("Esc")
    assert not panel.isVisible()
    planned.menu("Map", "Take the map's addresses")
    planned.settle()
    assert planned.document.route.points_served == 1


def test_a_newer_map_is_downloaded_under_the_project(online, planned):
    planned.click_map("b2 c2")
    planned.click(planned.sidebar.street.closed)
    before = planned.document.project
    planned.menu("File", "Load a newer map", "By download")
    planned.settle()
    project = planned.document.route.project
    assert project.network.heights
    assert (project.edits, project.depot, project.misfits) == (before.edits, before.depot, ())


def test_from_a_name_to_a_map_with_heights(online, user):
    dialog = search(user, "Grid")
    assert [seen.fields["q"] for seen in asked(online, "/search")] == ["Grid"]
    assert [row.title for row in dialog.matches.rows] == ["Gridshire, Nowhere", "Gridton, Nowhere"]
    user.click_row(dialog.matches, 1)
    user.click(dialog.download)
    user.settle()
    project = user.document.project
    assert (user.document.title, user.document.area) == ("Gridton", None)
    assert project.network.heights
    assert project.district.bounds[0] == 8.999
    assert "Click the map" in user.window.controls.hint.text()


def test_typing_alone_asks_nothing_and_no_match_is_explained(server, user):
    server.script("/search", Answer("[]"))
    user.press("Ctrl+L")
    dialog = user.dialog(PlaceDialog)
    QTest.keyClicks(dialog.name, "Atlantis")
    user.settle()
    assert not server.seen
    QTest.keyClick(dialog.name, Qt.Key.Key_Return)
    user.settle()
    assert "No place is called 'Atlantis'" in dialog.status.text()
    assert not dialog.download.isEnabled()


def test_an_area_too_large_is_refused_before_any_request(online, planned):
    planned.click(search(planned, "Grid").download)
    planned.settle()
    assert "km²" in planned.message
    assert not asked(online, "/overpass")


def test_a_failed_download_keeps_the_project_and_the_area_for_another_try(online, planned):
    online.script("/overpass", Answer(status=400), Answer(planned.sketch.xml()))
    project, area = planned.document.project, draw_box(planned)
    planned.click(planned.window.controls.area.download)
    planned.settle()
    assert "Overpass" in planned.message
    assert planned.document.project is project
    assert planned.document.area is area

    planned.click(planned.window.controls.area.download)
    planned.settle()
    assert planned.document.project.district is area


def test_a_stalled_download_can_be_cancelled(online, planned):
    online.script("/overpass", Answer(fault="stall"))
    project, area = planned.document.project, draw_box(planned)
    planned.click(planned.window.controls.area.download)
    planned.wait_for(online.stalled.is_set)
    planned.click(planned.window.controls.operation.cancel)
    planned.settle()
    assert (planned.document.project, planned.document.area, planned.message) == (project, area, "")


def test_if_only_the_heights_fail_the_map_is_flat_and_they_can_be_fetched_later(online, planned):
    online.script("/terrain", Answer(status=403))
    draw_box(planned)
    planned.click(planned.window.controls.area.download)
    planned.settle()
    assert "flat" in planned.message
    assert planned.document.project.network.heights is None

    online.script("/terrain", terrain_answer(lambda lon, _lat: 0 * lon + 50))
    planned.menu("Map", "Download heights")
    planned.settle()
    assert planned.document.project.network.heights


def test_the_base_map_shows_only_tiles_in_view_and_can_be_switched_off(server, user, town):
    image, png = QImage(256, 256, QImage.Format.Format_RGB32), QBuffer()
    image.fill(QColor("blue"))
    image.save(png, "PNG")
    server.script("/tiles", Answer(bytes(png.data().data())))
    user.load(*town)
    in_view = {tile for tile, _ in tiles_in(user.canvas.view)}
    user.wait_for(lambda: set(user.canvas.scene.tiles) == in_view)
    assert len(asked(server, "/tiles")) == len(in_view)
    (colour,) = user.colours_near(user.pixel("b2 c3"), reach=2)
    assert QColor(colour).blue() > 2 * QColor(colour).red()

    user.press("Ctrl+B")
    assert user.colours_near(user.pixel("b2 c3"), reach=2) == {LIGHT.land}
    user.wheel(user.pixel("b2"), 4)
    QTest.qWait(250)
    assert len(asked(server, "/tiles")) == len(in_view)


def test_a_block_is_told_once_and_ends_the_asking(server, user, town):
    refusal = terrarium_png(np.zeros((256, 256)))
    server.script("/tiles", Answer(refusal, headers={"x-blocked": "Access denied"}))
    user.load(*town)
    user.wait_for(lambda: user.workspace.messages.current)
    assert "has blocked routeapp" in user.message
    user.workspace.messages.clear()
    user.settle()
    before = len(asked(server, "/tiles"))
    user.wheel(user.pixel("b2"), 4)
    QTest.qWait(250)
    user.settle()
    assert len(asked(server, "/tiles")) == before < len(list(tiles_in(user.canvas.view)))
    assert not user.canvas.scene.tiles
    assert not user.workspace.messages.current

    server.script("/tiles", Answer(refusal))
    user.press("Ctrl+B")
    user.press("Ctrl+B")
    user.wait_for(lambda: user.canvas.scene.tiles)


def test_the_search_links_its_usage_policy(user):
    opened = []

    class Browser(QObject):
        @Slot(QUrl)
        def show(self, url):
            opened.append(url.toString())

    user.press("Ctrl+L")
    QDesktopServices.setUrlHandler("https", browser := Browser(), "show")
    user.click(user.dialog(PlaceDialog).policy)
    QDesktopServices.unsetUrlHandler("https")
    del browser
    assert opened == ["https://operations.osmfoundation.org/policies/nominatim/"]


def test_service_addresses_are_checked_and_remembered(online, user, new_user):
    user.menu("File", "Online services")
    dialog = user.dialog(ServicesDialog)
    user.type(dialog.addresses["tile_url"], f"{online.url}/no-numbers.png")
    assert "{z}" in dialog.problem.text()
    dialog.addresses["tile_url"].clear()
    user.type(dialog.addresses["nominatim_url"], f"{online.url}/search/own")

    search(new_user(), "Grid")
    assert [seen.path for seen in online.seen] == ["/search/own"]
