import json

import pytest
import shapely

from routeapp.formats.reading.file_kinds import FileKind, kind_by_name
from routeapp.formats.reading.identify import identify
from tests.formats.test_points import CSV, geojson, zipped
from tests.maps import grid

MAP_XML = grid(2, 2).xml()
ZONES = geojson([shapely.box(9, 45, 9.1, 45.1).__geo_interface__] * 2)
FIXES = "".join(f"2024-06-13 07:0{n},45.00{n},9.001\n" for n in range(5))
FILES = {
    "bins.csv": (CSV, FileKind.POINTS),
    "bins.zip": (zipped({"bins.csv": CSV}), FileKind.POINTS),
    "bins.json": ('[{"lat": 45.1, "lon": 9.1}]', FileKind.POINTS),
    "fixes.csv": (f"time,lat,lon\n{FIXES}", FileKind.TRACES),
    "edits.csv": ("id,name,length_m,factor\nw1,High Street,12,2\n", FileKind.STREET_TABLE),
    "misspelt.csv": ("id,name,factr\nw1,a,2\n", FileKind.STREET_TABLE),
    "hours.csv": ("id,hours\nw1,07:00-09:00\n", FileKind.STREET_TABLE),
    "cleared.csv": ("id,length_m,truck\nw1,12,\n", FileKind.STREET_TABLE),
    "trucks.csv": ("name,count,payload t\nBig,2,9\n", FileKind.TRUCK_TABLE),
    "trucks.json": (json.dumps([{"name": "Big", "count": 2}]), FileKind.TRUCK_TABLE),
    "zones.geojson": (ZONES, FileKind.ZONES),
    "zones.json": (ZONES, FileKind.ZONES),
    "zones.zip": (zipped({"zones.json": ZONES, "about.xml": "<a/>"}), FileKind.ZONES),
    "town.json": ('{"elements": [{"type": "node", "id": 1, "lat": 45, "lon": 9}]}', FileKind.MAP),
    "town.zip": (zipped({"town.osm": MAP_XML}), FileKind.MAP),
    "town": (MAP_XML, FileKind.MAP),
}


@pytest.mark.parametrize("name", FILES)
def test_the_content_decides_where_the_name_does_not(name, tmp_path):
    content, kind = FILES[name]
    (path := tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    assert kind_by_name(path) is None
    assert identify(path) is kind


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("a.ROUTEAPP", FileKind.PROJECT),
        ("a.osm.pbf", FileKind.MAP),
        ("a.osm.zip", FileKind.MAP),
        ("N45E009.hgt.zip", FileKind.HEIGHTS),
        ("a.tif.aux.xml", FileKind.SIDECAR),
        ("a.dbf", FileKind.SIDECAR),
    ],
)
def test_some_names_are_enough(name, kind, tmp_path):
    assert kind_by_name(tmp_path / name) is identify(tmp_path / name) is kind


@pytest.mark.parametrize(
    ("name", "kind"),
    [("a.xlsx", FileKind.STREET_TABLE), ("a.kmz", FileKind.ZONES), ("a.json", FileKind.MAP)],
)
def test_a_missing_or_damaged_file_is_left_to_the_likeliest_reader(name, kind, tmp_path):
    assert identify(tmp_path / name) is kind
    (tmp_path / name).write_bytes(b"PK\x03\x04 and no more")
    assert identify(tmp_path / name) is kind
