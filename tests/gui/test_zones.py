import json

import pytest
import shapely
from PySide6.QtCore import Qt

from routeapp.gui.files.zones_dialog import ZonesDialog

CORNERS = {"West": ("a1", "b3"), "<b>East</b>": ("c1", "d3")}


def box(user, name):
    low, high = map(user.sketch.at, CORNERS[name])
    return shapely.box(low.lon, low.lat, high.lon, high.lat)


def drop_zones(user, folder, names):
    """As Esri JSON, whose suffix a map may have too."""
    features = [
        {"attributes": {"name": name}, "geometry": {"rings": [box(user, name).exterior.coords[:]]}}
        for name in names
    ]
    (folder / "zones.json").write_text(json.dumps({"features": features}))
    user.drop(folder / "zones.json")
    user.settle()


@pytest.fixture
def asked(planned, tmp_path):
    drop_zones(planned, tmp_path, CORNERS)
    return planned.dialog(ZonesDialog)


def test_the_ticked_zone_becomes_the_district(planned, asked):
    assert [asked.zones.item(index).text() for index in range(2)] == ["<b>East</b>", "West"]
    assert not asked.use.isEnabled()
    asked.zones.item(1).setCheckState(Qt.CheckState.Checked)
    planned.click(asked.use)
    planned.settle()
    assert planned.document.project.district.equals(box(planned, "West"))
    assert planned.message == "The district is now “West” of zones.json."


def test_all_zones_in_one_click(planned, asked):
    planned.click(asked.all)
    planned.click(asked.use)
    planned.settle()
    whole = shapely.union_all([box(planned, name) for name in CORNERS])
    assert planned.document.project.district.equals(whole)


def test_cancelling_changes_nothing(planned, asked):
    planned.click(asked.all)
    asked.reject()
    planned.settle()
    assert planned.document.project.district is None


def test_a_file_of_one_zone_asks_nothing(planned, tmp_path):
    drop_zones(planned, tmp_path, ["West"])
    assert not planned.window.findChildren(ZonesDialog)
    assert planned.document.project.district.equals(box(planned, "West"))
