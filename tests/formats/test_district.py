import json
import zipfile

import numpy as np
import pyogrio.raw
import pyproj
import pytest
import shapely

from routeapp.errors import InputError
from routeapp.formats.district import read_district

HOLED = shapely.box(9, 45, 9.02, 45.02) - shapely.box(9.005, 45.005, 9.01, 45.01)
PARTS = [HOLED, shapely.box(9.03, 45, 9.04, 45.01)]
AREA = shapely.MultiPolygon(PARTS)


def in_utm(shape):
    project = pyproj.Transformer.from_crs(4326, 32632, always_xy=True).transform
    return shapely.transform(shape, project, interleaved=False)


def by_gdal(path, driver, crs="EPSG:32632"):
    shapes = np.array(
        [(in_utm(part) if crs == "EPSG:32632" else part).wkb for part in PARTS], object
    )
    pyogrio.raw.write(path, shapes, [], [], driver=driver, geometry_type="Polygon", crs=crs)
    return path


def assert_is_the_area(found):
    assert (found ^ AREA).area < 1e-3 * AREA.area


@pytest.mark.parametrize(
    ("name", "driver", "crs"),
    [
        ("a.geojson", "GeoJSON", "EPSG:4326"),
        ("a.json", "GeoJSON", "EPSG:32632"),
        ("a.kml", "KML", "EPSG:4326"),
        ("a.gpkg", "GPKG", "EPSG:32632"),
        ("округ 1.shp", "ESRI Shapefile", "EPSG:32632"),
    ],
)
def test_each_format_with_holes_and_parts_plain_and_zipped(name, driver, crs, tmp_path):
    assert_is_the_area(read_district(by_gdal(tmp_path / name, driver, crs)))
    files = list(tmp_path.iterdir())
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        for file in files:
            archive.write(file, f"folder/{file.name}")
    assert_is_the_area(read_district(tmp_path / "all.zip"))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_bare_geometry_as_windows_saves_it(encoding, tmp_path):
    (tmp_path / "A.GEOJSON").write_text(shapely.to_geojson(AREA), encoding=encoding)
    assert_is_the_area(read_district(tmp_path / "A.GEOJSON"))


@pytest.mark.parametrize("east", [-179.99, 180.01])
def test_a_district_across_180_degrees(east, tmp_path):
    ring = [[179.99, -17], [east, -17], [east, -16.99], [179.99, -16.99], [179.99, -17]]
    (tmp_path / "a.geojson").write_text(json.dumps({"type": "Polygon", "coordinates": [ring]}))
    area = read_district(tmp_path / "a.geojson")
    assert area.area == pytest.approx(0.0002)
    assert shapely.contains_xy(area, [179.995, -179.995, 0], -16.995).tolist() == [
        True,
        True,
        False,
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"type": "Point", "coordinates": [9, 45]}', "no polygon"),
        (shapely.to_geojson(in_utm(HOLED)), "not in degrees"),
        ('{"type": "Polygon", "coord', "damaged"),
        ('{"a":' * 100_000, "damaged"),
        ('<!DOCTYPE k [<!ENTITY a "b">]><kml>&a;</kml>', "damaged"),
    ],
    ids=range(5),
)
def test_a_bad_district_names_its_fault(text, cause, tmp_path):
    (tmp_path / "a.geojson").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_district(tmp_path / "a.geojson")
