import io
import json
import zipfile
from types import SimpleNamespace

import numpy as np
import openpyxl
import pyogrio
import pyproj
import pytest
import shapely

from routeapp.errors import InputError
from routeapp.formats.project_file import load_project, save_project
from routeapp.formats.reading.file_kinds import FileKind
from routeapp.formats.reading.identify import identify
from routeapp.formats.reading.points.conversion import read_points
from routeapp.formats.reading.points.locating import MissingCrsError
from routeapp.formats.reading.points.recognition import parse_overrides
from routeapp.intake import limits
from routeapp.project.project import Project
from routeapp.streets.samples import load_sample
from routeapp.streets.surroundings.model import Addresses, Surroundings
from routeapp.words import in_words
from routeapp.words.language import PSEUDO, speaking
from tests.maps import grid
from tests.words.messages import arguments_of, codes_in

BINS = [("Süd", 45.00051, 9.00012, 240), ("b", 45.00102, 9.00134, 1100)]
HEADER = ("id", "lat", "lon", "volume_l")
UTM = pyproj.Transformer.from_crs(4326, 32632).transform
NETWORK = grid(3, 3).network()


def lines(pattern, header=""):
    return header + "".join(pattern.format(*row) + "\n" for row in BINS)


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, inner in files.items():
            archive.writestr(name, inner)
    return content.getvalue()


def xlsx():
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Bins")
    for row in [["Bins of 2026"], [], HEADER, *BINS]:
        sheet.append(row)
    book.save(content)
    return content.getvalue()


def ods(more_rows=""):
    def cell(value):
        kind = "string" if isinstance(value, str) else "float"
        stated = f'office:value="{value}"' if kind == "float" else ""
        return (
            f'<table:table-cell office:value-type="{kind}" {stated}>'
            f"<text:p>{value}</text:p></table:table-cell>"
        )

    rows = (f"<table:table-row>{''.join(map(cell, r))}</table:table-row>" for r in [HEADER, *BINS])
    table = f'<table:table table:name="Bins">{"".join(rows)}{more_rows}</table:table>'
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"<office:document-content>{table}</office:document-content>",
        }
    )


def geojson(geometries):
    features = [
        {"type": "Feature", "geometry": geometry, "properties": {"id": name, "Litres": litres}}
        for (name, _, _, litres), geometry in zip(BINS, geometries, strict=True)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


KML = lines(
    '<Placemark><name>{0}</name><ExtendedData><Data name="volume"><value>{3}</value></Data>'
    "</ExtendedData><Point><coordinates>{2},{1},0</coordinates></Point></Placemark>"
).join(["<kml><Document>", "</Document></kml>"])
GPX = lines(
    '<wpt lat="{1}" lon="{2}"><name>{0}</name><extensions><size>{3}</size></extensions></wpt>'
).join(['<gpx xmlns="http://www.topografix.com/GPX/1/1">', "</gpx>"])
CSV = lines("{},{},{},{}", "id,lat,lon,volume_l\n")
FILES = {
    "plain": CSV,
    "utf-16": CSV.replace(",", "\t").encode("utf-16"),
    "german": lines("{};{};{};{} l", "Tonnen\n\nID;Breite;Länge;Volumen\n").replace(".", ","),
    "unknown headers": lines("{},{},{},{}", "id,πλάτος,μήκος,όγκος\n"),
    "swapped": lines("{0},{2},{1},{3}", "id,lat,lon,volume_l\n"),
    "degrees under UTM": lines("{0},{2},{1},{3}", "id,UTM_X,UTM_Y,capacidad\n"),
    "one cell": lines('{},"({}, {})",{}', "id,where,size\n"),
    "wkt": lines("{0},POINT ({2} {1}),{3}", "id,the_geom,size\n"),
    "hemispheres": lines("{},{}°N,{}°E,{}", "id,lat,lon,size\n"),
    "zipped": zipped({"bins.csv": CSV}),
    "xlsx": xlsx(),
    "ods": ods(),
    "json": json.dumps([dict(zip(HEADER, row, strict=True)) for row in BINS]),
    "json lines": "\n".join(json.dumps(dict(zip(HEADER, row, strict=True))) for row in BINS),
    "json rows": json.dumps({"values": [HEADER, *BINS]}),
    "json by id": json.dumps({n: {"lat": y, "lng": x, "size": v} for n, y, x, v in BINS}),
    "json nested": json.dumps(
        {
            "zones": [
                {"lat": 1, "bins": [{"id": n, "at": {"coordinates": [x, y]}, "size": v}]}
                for n, y, x, v in BINS
            ]
        }
    ),
    "geojson": geojson({"type": "Point", "coordinates": [x, y]} for _, y, x, _ in BINS),
    "esri": json.dumps(
        {
            "spatialReference": {"wkid": 32632},
            "features": [
                {"geometry": {"x": x, "y": y}, "attributes": {"id": n, "size": v}}
                for n, lat, lon, v in BINS
                for x, y in [UTM(lat, lon)]
            ],
        }
    ),
    "kml": KML,
    "kmz": zipped({"doc.kml": KML}),
    "gpx": GPX,
    "gpx in gbk": f'<?xml version="1.0" encoding="GBK"?>{GPX}'.encode("gbk"),
    "kml in gbk": f'<?xml version="1.0" encoding="GBK"?>{KML}'.encode("gbk"),
    "full-width": CSV.replace("45.", "４５．").replace("240", "２４０"),
}


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "bins"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


def assert_the_bins(path):
    points, report = read_points(path, NETWORK)
    rows = zip(points.id, points.lat.round(7), points.lon.round(7), points.volume_l, strict=True)
    assert list(rows) == BINS
    assert not report.problems + report.bad_values
    assert identify(path) is FileKind.POINTS


@pytest.mark.parametrize("kind", FILES)
def test_every_kind_of_file_gives_the_same_points(kind, saved):
    assert_the_bins(saved(FILES[kind]))


@pytest.mark.parametrize("name", ["bins.gpkg", "bins.shp", "bins.shp.zip"])
def test_a_projected_layer(name, tmp_path):
    ids, lat, lon, litres = map(np.array, zip(*BINS, strict=True))
    pyogrio.raw.write(
        tmp_path / name,
        shapely.to_wkb(shapely.points(*UTM(lat, lon))),
        [ids.astype(object), litres],
        ["id", "volume_l"],
        geometry_type="Point",
        crs="EPSG:32632",
    )
    assert_the_bins(tmp_path / name)


@pytest.mark.parametrize("kind", FILES)
def test_a_file_that_is_cut_off_gives_points_or_a_clear_error(kind, saved):
    content = saved(FILES[kind]).read_bytes()
    for end in range(1, len(content), len(content) // 12):
        try:
            outcome = next(read_points(saved(content[:end]), NETWORK)[1].lines())
        except InputError as error:
            outcome = str(error)
        assert outcome.startswith("bins")


@pytest.mark.parametrize("pattern", ["{1},{2}", "{1};{2}", "{0}\t{1}\t{2}", "{1} {2}"])
def test_a_list_without_a_header_keeps_its_first_row(pattern, saved):
    points, _ = read_points(saved(lines(pattern)))
    assert points.lat.tolist() == [45.00051, 45.00102]


def test_swaps_are_reported_by_row(saved):
    _, report = read_points(saved(FILES["swapped"]), NETWORK)
    assert report.notes[0].code == "degrees-all-swapped"
    points, report = read_points(saved(CSV + "c,9.0005,45.0005,1\nfar,12.5,50.5,1"), NETWORK)
    assert points.lat.tolist()[2:] == [45.0005, 12.5]
    assert arguments_of(report.notes[0], "degrees-swapped")["rows"].items == (4,)


def test_projected_coordinates_need_their_system(saved):
    path = saved("x,y\n" + "".join("{1},{0}\n".format(*UTM(y, x)) for _, y, x, _ in BINS))
    with pytest.raises(MissingCrsError, match="--points-crs"):
        read_points(path, NETWORK)
    with pytest.raises(InputError, match="no coordinate system"):
        read_points(path, NETWORK, crs="EPSG:1")
    points, report = read_points(path, NETWORK, crs="32632")
    assert points.lat == pytest.approx([45.00051, 45.00102])
    assert report.notes[1].code == "xy-all-swapped"


def test_no_row_is_lost(saved):
    rows = "a,45,9,-2\na,north,9,1\n,,,3\nd,0,0,\ne,45,9,1,5\nf,45,,1\ng,95,200,1\n"
    points, report = read_points(saved("id,lat,lon,count\n" + rows), NETWORK)
    assert points.id.tolist() == ["a", "a (2)", "row 4", "d", "e", "f", "g"]
    assert points.usable.tolist() == [True] + [False] * 6
    assert report.bad_values == ((2, "count is '-2'; use a number from 0 to 10,000"),)
    assert [(row, problem.code, problem.arguments) for row, problem in report.problems] == [
        (3, "cell-is-no-coordinate", {"header": "lat", "cell": "north"}),
        (4, "row-without-location", {}),
        (5, "row-without-location", {}),
        (6, "list-row-overfull", {}),
        (7, "coordinate-missing", {"header": "lon"}),
        (8, "coordinates-not-on-earth", {"x": 200, "y": 95}),
    ]
    assert points.origin(1) == "bins, row 3"


def test_notes_on_rows_are_messages_and_are_stored_as_their_text(saved, tmp_path):
    points, _ = read_points(saved("lat,lon,count,day\n45,9,few,Someday\nnorth,9,1,Mon\n"))
    assert codes_in(points.note[0])[:3] == [
        "row-several-faults",
        "cell-is-no-number",
        "fault-in-column",
    ]
    save_project(Project(NETWORK, points=points), None, tmp_path / "a.routeapp")
    stored = load_project(tmp_path / "a.routeapp")[0].points
    assert stored == points
    assert stored.problem.tolist() == ["", "lat is 'north', which is no coordinate"]
    with speaking(PSEUDO):
        assert in_words(points.problem[1]) != stored.problem[1] == in_words(stored.problem[1])


@pytest.mark.parametrize("coordinates", [[None, None], [], ["", ""], [9], "unknown"])
def test_a_broken_geometry_spoils_only_its_row(coordinates, saved):
    text = geojson({"type": "Point", "coordinates": xy} for xy in (coordinates, [9, 45]))
    assert read_points(saved(text))[0].usable.tolist() == [False, True]


def test_a_broken_placemark_spoils_only_its_row(saved):
    points, _ = read_points(saved(KML.replace("9.00012", "east")))
    assert points.usable.tolist() == [False, True]


@pytest.mark.parametrize(
    ("header", "cell", "name", "amount"),
    [
        ("volume_l", "1.100", "volume_l", 1100),
        ("Volume (m³)", "1.100", "volume_l", 1100),
        ("capacity", "3 m3", "volume_l", 3000),
        ("Service time (min)", "1.5", "service_s", 90),
        ("service_s", "0:01:30", "service_s", 90),
        ("Weight [t]", "0.25", "waste_kg", 250),
        ("Number of bins", "3", "count", 3),
    ],
)
def test_units(header, cell, name, amount, saved):
    points, _ = read_points(saved(f"lat,lon,{header}\n45,9,{cell}"))
    assert getattr(points, name) == pytest.approx([amount])


def test_the_user_overrules_the_columns(saved):
    path = saved("lat,lon,P,Q,count\n1,2,45,9,7")
    points, report = read_points(path, columns=parse_overrides(["y=p", "x = Q", "count="]))
    assert (points.lat[0], report.columns) == (45, {"x": "Q", "y": "P"})
    for override, cause in [("lat=R", "no column 'R'"), ("size=P", "no 'size'"), ("x=P", "both")]:
        with pytest.raises(InputError, match=cause):
            read_points(path, columns=parse_overrides([override]))


@pytest.mark.parametrize(
    "text",
    [
        "Straße;Hausnr.\nHauptstr.;5\nHauptstr.;7\nNebenweg;1",
        "street\nHauptstr. 5\nHauptstr. 7\nNebenweg 1",
        "Hauptstr. 5\nHauptstr. 7\nNebenweg 1",
        "Adresse\nHauptstr. 5, Dorf\nHauptstr. 7, Dorf\nNebenweg 1, Dorf",
        "Wer,Wo\nA,Hauptstr. 5\nB,Hauptstr. 7\nC,Nebenweg 1",
    ],
)
def test_addresses_are_found_on_the_map(text, saved):
    known = Addresses.of(street=["Hauptstraße"], number=["5"], lat=[45], lon=[9], building=[-1])
    points, report = read_points(saved(text), NETWORK, Surroundings(known))
    assert (points.number.tolist(), points.lat.tolist()[:2]) == (["5", "7", "1"], [45, 45])
    assert (points.doubtful != "").tolist() == [False, True, False]
    assert ["Nebenweg" in problem for _, problem in report.problems] == [True]
    assert identify(saved(text)) is FileKind.POINTS


@pytest.mark.parametrize(
    "content",
    [
        "id,name,factor,waste_kg\nw1,Street 1,2,30\nw2,Street 2,1,30",
        geojson([shapely.box(9, 45, 9.1, 45.1).__geo_interface__] * 2),
        '{"version": 0.6, "elements": [{"type": "node", "id": 1, "lat": 45, "lon": 9}]}',
        grid(2, 2).xml(),
        '<gpx><trk><trkseg><trkpt lat="45" lon="9"/></trkseg></trk></gpx>',
        b"II*\0\x08\0\0\0",
        "ncols 2\nnrows 2\n101.2345 102.3456\n101.2345 102.3456\n",
        zipped({"project.json": '{"depot": {"lat": 45, "lon": 9}}'}),
        "",
    ],
)
def test_other_files_do_not_look_like_points(content, saved):
    assert identify(saved(content)) is not FileKind.POINTS


def test_an_ods_may_repeat_empty_cells_but_not_fill_one_far_away(saved):
    empty = '<table:table-cell table:number-columns-repeated="1000"/>'
    rows = '<table:table-row table:number-rows-repeated="1000000">{}</table:table-row>'
    assert_the_bins(saved(ods(rows.format(empty))))
    filled = '<table:table-cell office:value-type="float" office:value="1"/>'
    with pytest.raises(InputError, match="stray cells"):
        read_points(saved(ods(rows.format(empty + filled))))


def test_too_many_rows(saved, monkeypatch):
    monkeypatch.setattr(limits, "POINT_ROWS", 1)
    for kind in ("plain", "json", "geojson"):
        with pytest.raises(InputError, match="over 1 row,"):
            read_points(saved(FILES[kind]))


@pytest.mark.parametrize(
    ("name", "rows", "located", "lat", "lon", "names"),
    [
        ("boston-big-belly.csv", 543, 526, 42.3, -71.1, ""),
        ("madrid-clothes.csv", 1338, 1338, 40.4, -3.7, "street number"),
        ("madrid-mobile-points.csv", 351, 351, 40.4, -3.7, "day earliest latest"),
        ("madrid-oil.csv", 122, 122, 40.4, -3.7, "street number"),
        ("nyc-litter-baskets-manhattan.csv", 9345, 9345, 40.8, -74.0, "id street"),
        ("philadelphia-big-belly/WasteBaskets_Big_Belly.shp", 968, 968, 40.0, -75.2, "id"),
        ("porto-alegre-addresses.geojson", 19557, 19557, -30.0, -51.2, "number"),
        ("porto-ecopontos.json", 8136, 8136, 41.2, -8.6, "id"),
        ("prague-stations.geojson", 5534, 5534, 50.1, 14.4, "id"),
    ],
)
def test_published_lists(data, name, rows, located, lat, lon, names):
    points, report = read_points(data / "points" / name)
    assert (len(points), points.usable.sum()) == (rows, located)
    assert np.nanmedian([points.lat, points.lon], axis=1) == pytest.approx([lat, lon], abs=0.1)
    assert set(names.split()) <= report.columns.keys()
    assert identify(data / "points" / name) is FileKind.POINTS


def test_published_lists_that_are_swapped(data):
    points, _ = read_points(data / "points/helsinki-litter-bins.json", load_sample())
    assert np.median(points.lat) == pytest.approx(60.2, abs=0.1)
    lisbon = SimpleNamespace(lat=np.array([38.70, 38.72]), lon=np.array([-9.16, -9.13]))
    points, _ = read_points(data / "points/lisbon-containers.xlsx", lisbon)
    assert (len(points), points.count[1], points.volume_l[1]) == (419, 7, 240)
    assert points.fraction[3] == "Papel e Cartão"
    assert points.lat == pytest.approx(38.71, abs=0.02)
    _, report = read_points(data / "points/lisbon-containers.xlsx", NETWORK)
    assert report.notes[0].code == "list-far-from-map"


def test_a_street_table_is_no_list_though_its_costs_look_like_degrees(tmp_path):
    rows = "".join(f"w{n},45.00{n}1,7.00{n}2\n" for n in range(1, 9))
    (path := tmp_path / "a.csv").write_text(f"id,forward_cost,backward_cost\n{rows}")
    assert identify(path) is not FileKind.POINTS
    path.write_text(f"id,one,other\n{rows}")
    assert identify(path) is FileKind.POINTS
