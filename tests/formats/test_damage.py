"""Seeded damage to good files: each reader gives a result or our own error."""

import random
import zipfile

import openpyxl
import pytest
import shapely

from routeapp.driving.survey import survey
from routeapp.errors import InputError
from routeapp.formats.graphs.arcs_table import read_arcs
from routeapp.formats.project_file import load_project, save_project
from routeapp.formats.reading.coordinates import parse_box, parse_location
from routeapp.formats.reading.street_table import read_edits
from routeapp.formats.writing.street_table import write_street_table
from tests.damage import damaged, outcomes
from tests.formats.test_district import AREA, by_gdal, read_district
from tests.formats.test_project_file import rewritten


def test_tables(route, tmp_path):
    write_street_table(route.project, route, tmp_path / "s.csv")
    assert outcomes(tmp_path / "s.csv", lambda p: read_edits(p, route.project.network)) == {
        True,
        False,
    }
    (tmp_path / "a.csv").write_text("tail,head,cost\na,b,1.5\nb,a,2e3\nb,c,7\n")
    assert outcomes(tmp_path / "a.csv", lambda path: read_arcs(path, "a")) == {True, False}
    book = openpyxl.Workbook()
    for row in (["tail", "head", "cost"], ["a", "a", 1]):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    assert False in outcomes(tmp_path / "a.xlsx", lambda path: read_arcs(path, "a"), tries=40)


def test_districts(tmp_path):
    (tmp_path / "a.geojson").write_text(shapely.to_geojson(AREA))
    others = (
        by_gdal(tmp_path / "a.kml", "KML", "EPSG:4326"),
        by_gdal(tmp_path / "a.shp", "ESRI Shapefile"),
    )
    for path in (tmp_path / "a.geojson", *others):
        assert False in outcomes(path, read_district, tries=60)


def test_projects_and_their_parts(route, tmp_path):
    def open_and_use(path):
        project, stored = load_project(path, tell=lambda _: None)
        return survey(project), stored and stored.track

    save_project(route.project, route, path := tmp_path / "a.routeapp")
    good, rng, refused = path.read_bytes(), random.Random(0), 0
    assert False in outcomes(path, open_and_use)
    with zipfile.ZipFile(path) as archive:
        parts = [(name, archive.read(name)) for name in archive.namelist()]
    for name, content in parts * 15:
        path.write_bytes(good)
        try:
            open_and_use(rewritten(path, name, damaged(content, rng)))
        except InputError:
            refused += 1
    assert refused > len(parts)


@pytest.mark.parametrize(
    ("parse", "text"), [(parse_location, "33°30'36\"S, 18.4E"), (parse_box, "7.4,43.7,7.5,43.8")]
)
def test_coordinates(parse, text, tmp_path):
    (tmp_path / "t").write_text(text, encoding="utf-8")
    found = outcomes(tmp_path / "t", lambda p: parse(p.read_text("utf-8", "replace")), tries=500)
    assert found == {True, False}
