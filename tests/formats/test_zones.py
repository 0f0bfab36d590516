import json

import numpy as np
import pyogrio.raw
import pytest
import shapely

from routeapp.cli import main
from routeapp.errors import InputError
from routeapp.formats.reading.district import read_zones
from tests.maps import grid

ROWS = [
    {"OBJECTID": 1, "Name": "Église", "day": "Monday", "glass": "Friday", "crew": 7},
    {"OBJECTID": 2, "Name": "Ward 10", "day": "Friday", "glass": "Tuesday", "crew": 7},
    {"OBJECTID": 3, "Name": "Ward 2", "day": "Monday", "glass": "Tuesday", "crew": 8},
    {"OBJECTID": 4, "Name": "Ward 2", "day": "Monday", "glass": "Tuesday", "crew": 8},
]
BOXES = [shapely.box(9 + index, 45, 9.5 + index, 45.5) for index in range(4)]


def geojson(folder, rows, shapes=BOXES):
    features = [
        {"type": "Feature", "properties": row, "geometry": shape.__geo_interface__}
        for row, shape in zip(rows, shapes, strict=False)
    ]
    path = folder / "zones.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path


def boxes_in(area):
    return [index for index, box in enumerate(BOXES) if area.contains(box.centroid)]


@pytest.mark.parametrize(
    ("name", "driver"),
    [("a.geojson", "GeoJSON"), ("a.kml", "KML"), ("a.gpkg", "GPKG"), ("a.shp", "ESRI Shapefile")],
)
def test_each_format_gives_its_zones_by_name(name, driver, tmp_path):
    keys = ["Name", "day"]
    pyogrio.raw.write(
        tmp_path / name,
        shapely.to_wkb(BOXES),
        [np.array([row[key] for row in ROWS], object) for key in keys],
        keys,
        driver=driver,
        geometry_type="Polygon",
        crs="EPSG:4326",
    )
    (tmp_path / "a.cpg").unlink(missing_ok=True)
    labels = [zone.label for zone in read_zones(tmp_path / name).zones]
    assert labels == ["Église (Monday)", "Ward 2 (Monday)", "Ward 10 (Friday)"]


@pytest.mark.parametrize(
    ("rows", "names"),
    [
        ([{"day": "Mon", "zone_num": 2.0}, {"day": "Tue", "zone_num": 1.0}], ["1", "2"]),
        ([{"id": 1, "day": "Mon"}, {"id": 2, "day": "Tue"}], ["Mon", "Tue"]),
        ([{"name": "Town", "day": "Mon"}, {"name": "Town", "day": "Tue"}], ["Mon", "Tue"]),
        ([{"name": "Town", "fid": 1}, {"name": "Town", "fid": 2}], ["Town"]),
        ([{"area": 1.2345, "fill": "red"}, {"area": 2.3456, "fill": "blue"}], ["Zone 1", "Zone 2"]),
        ([{"name": "North"}, None], ["North", "Zone 2"]),
    ],
)
def test_the_attribute_that_names_them(rows, names, tmp_path):
    assert [zone.name for zone in read_zones(geojson(tmp_path, rows)).zones] == names


@pytest.mark.parametrize(
    ("wanted", "boxes"),
    [
        ([], [0, 1, 2, 3]),
        (["EGLISE"], [0]),
        ([" ward  2", "église"], [0, 2, 3]),
        (["Ward 10 (Friday)"], [1]),
        (["monday"], [0, 2, 3]),
        (["Glass=friday"], [0]),
        (["crew=7"], [0, 1]),
    ],
)
def test_choosing(wanted, boxes, tmp_path):
    assert boxes_in(read_zones(geojson(tmp_path, ROWS)).area(wanted)) == boxes


@pytest.mark.parametrize(
    ("word", "message"),
    [
        ("Ward", r"no zone 'Ward'(?s:.*)Église(?s:.*)Ward 2(?s:.*)Ward 10"),
        ("3", "no zone '3'"),
        ("", "no zone ''"),
        ("Friday", "'glass=Friday' or 'day=Friday'"),
    ],
)
def test_a_word_that_chooses_no_one_set_of_zones(word, message, tmp_path):
    with pytest.raises(InputError, match=message):
        read_zones(geojson(tmp_path, ROWS)).area(["Ward 2", word])


def test_names_in_a_guessed_encoding_come_with_a_warning(tmp_path):
    path = geojson(tmp_path, ROWS)
    path.write_text(json.dumps(json.loads(path.read_text()), ensure_ascii=False), encoding="cp1252")
    file = read_zones(path)
    assert file.zones[0].name == "Église"
    assert "Windows-1252" in file.warning


def test_the_command_line_lists_and_chooses(tmp_path, capsys):
    sketch = grid(6, 3)

    def around(south_west, north_east):
        low, high = sketch.at(south_west), sketch.at(north_east)
        return shapely.box(low.lon, low.lat, high.lon, high.lat).buffer(1e-4)

    halves = [around("a1", "c3"), around("d1", "f3")]
    zones = geojson(tmp_path, [{"name": "West"}, {"name": "East"}], halves)
    town = sketch.write(tmp_path / "town.osm")

    def plan(*options):
        status = main(["plan", str(town), "--json", *map(str, options)])
        out, err = capsys.readouterr()
        return None if status else json.loads(out)["covered"], err

    whole, said = plan("--area", zones)
    assert "has 2 zones, and all are used. Choose with --zone:\n  East\n  West\n" in said
    west, said = plan("--area", zones, "--zone", "west")
    assert 0 < west < whole
    assert "zones" not in said
    assert plan("--area", zones, "--zone", "west", "--zone", "east")[0] == whole
    assert "East" in plan("--area", zones, "--zone", "north")[1]
    assert "--area" in plan("--zone", "west")[1]


@pytest.mark.parametrize(
    ("name", "count", "word", "share"),
    [
        ("bendigo-zones.shp", 16, "monday", "Monday"),
        ("yarra-zones-esri.json", 10, "monday", "Monday"),
        ("baltimore-recycling-weeks.geojson", 5, "week a", "Week A"),
    ],
)
def test_councils_files(name, count, word, share, data):
    file = read_zones(data / "zones" / name)
    assert len(file.zones) == count
    names = [zone.name for zone in file.zones if share in zone.label]
    assert 1 < len(names) < count
    assert file.area([word]).equals(file.area(names))
