import json
import zipfile

import numpy as np
import pyogrio.raw
import pyproj
import pytest
import shapely

from routeapp.errors import InputError
from routeapp.formats.reading.district import read_zones

HOLED = shapely.box(9, 45, 9.02, 45.02) - shapely.box(9.005, 45.005, 9.01, 45.01)
PARTS = [HOLED, shapely.box(9.03, 45, 9.04, 45.01)]
AREA = shapely.MultiPolygon(PARTS)


def read_district(path):
    return read_zones(path).area()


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
        ('{"type": "LineString", "coordinates": [[9, 45], [9, 46], [9.01, 45]]}', "788 m from its"),
        ('{"error": {"code": 499, "message": "Token Required"}}', "error reply"),
        ('{"geometryType": "", "exceededTransferLimit": true, "features": []}', "incomplete"),
        ('{"curveRings": [[[9, 45], {"c": [[9, 45], [9.1, 45]]}]]}', "true curves"),
        ('{"rings": [[[500000, 0], [500000, 90], [500090, 0]]]}', "not in degrees"),
        ('{"paths": [[[9, 45], [NaN, 45], [9, 46], [9, 45]]]}', "not a number"),
        ('{"a":' * 100_000, "damaged"),
        ('<!DOCTYPE k [<!ENTITY a "b">]><kml>&a;</kml>', "damaged"),
    ],
    ids=range(11),
)
def test_a_bad_district_names_its_fault(text, cause, tmp_path):
    (tmp_path / "a.geojson").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_district(tmp_path / "a.geojson")


def written(tmp_path, document):
    (path := tmp_path / "a.json").write_text(json.dumps(document))
    return path


def collection(*shapes):
    features = [{"type": "Feature", "geometry": shape.__geo_interface__} for shape in shapes]
    return {"type": "FeatureCollection", "features": features}


def rings_of(area):
    return [shapely.get_coordinates(ring).tolist() for ring in area.boundary.geoms]


@pytest.mark.parametrize("clockwise", [True, False])
@pytest.mark.parametrize(
    ("reference", "crs"),
    [
        ({}, 4326),
        ({"wkid": 32632}, 32632),
        ({"wkid": 102100}, 3857),
        ({"wkid": 102100, "latestWkid": 3857}, 3857),
        ({"wkt": pyproj.CRS(32632).to_wkt("WKT1_ESRI")}, 32632),
    ],
)
def test_esri_json_with_holes_and_parts(reference, crs, clockwise, tmp_path):
    project = pyproj.Transformer.from_crs(4326, crs, always_xy=True).transform
    area = shapely.transform(AREA, project, interleaved=False)
    rings = rings_of(shapely.orient_polygons(area, exterior_cw=clockwise))
    geometry = {"rings": [[[x, y, 12.0, None] for x, y in ring] for ring in reversed(rings)]}
    features = [{"attributes": {}, "geometry": geometry}, {"attributes": {}, "geometry": None}]
    for document in (
        {"spatialReference": reference, "features": features},
        {"geometry": geometry | {"spatialReference": reference}},
        geometry | {"spatialReference": reference},
    ):
        assert_is_the_area(read_district(written(tmp_path, document)))


@pytest.mark.parametrize(("name", "driver"), [("a.kml", "KML"), ("a.shp", "ESRI Shapefile")])
def test_closed_lines_are_a_district(name, driver, tmp_path):
    lines = np.array([AREA.boundary.wkb], object)
    path = tmp_path / name
    pyogrio.raw.write(
        path, lines, [], [], driver=driver, geometry_type="MultiLineString", crs="EPSG:4326"
    )
    assert_is_the_area(read_district(path))
    assert_is_the_area(read_district(written(tmp_path, collection(AREA.boundary))))
    assert_is_the_area(read_district(written(tmp_path, {"paths": rings_of(AREA)})))


@pytest.mark.parametrize(
    "lines",
    [
        [[(9, 45), (9.01, 45), (9.01, 45.01), (9, 45.01), (9, 45.0001)]],
        [[(9, 45), (9.01, 45), (9.01, 45.01)], [(9, 45), (9, 45.01), (9.01, 45.01)]],
        [[(8.999, 45), (9.01, 45), (9.01, 45.01), (9, 45.01), (9, 44.999)]],
    ],
    ids=["nearly closed", "in two pieces", "drawn past its start"],
)
def test_a_boundary_as_people_draw_it(lines, tmp_path):
    file = read_zones(written(tmp_path, collection(*map(shapely.LineString, lines))))
    assert (file.area() ^ shapely.box(9, 45, 9.01, 45.01)).area < 1e-12
    assert (len(file.zones), file.warning) == (1, "")


def test_an_open_line_beside_a_closed_one_is_reported(tmp_path):
    stray = shapely.LineString([(8, 44), (8, 44.1)])
    file = read_zones(written(tmp_path, collection(AREA.boundary, stray)))
    assert_is_the_area(file.area())
    assert (file.warning.code, file.warning.arguments) == (
        "zones-open-lines-left-out",
        {"name": "a.json", "count": 1},
    )


def test_beside_polygons_a_closed_line_is_no_district(tmp_path):
    lap = shapely.LineString(shapely.box(8, 44, 10, 46).exterior)
    assert_is_the_area(read_district(written(tmp_path, collection(AREA, lap))))
