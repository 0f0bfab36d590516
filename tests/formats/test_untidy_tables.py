"""Totals, units, digits and kinds of workbook, through each reader of tables."""

import zipfile

import openpyxl
import pyogrio
import pytest
import shapely
from numpy import array

from routeapp.errors import InputError
from routeapp.formats.graphs.arcs_table import read_arcs
from routeapp.formats.reading.file_kinds import FileKind
from routeapp.formats.reading.identify import identify
from routeapp.formats.reading.points.conversion import read_points
from routeapp.formats.reading.points.files import read_list
from routeapp.formats.reading.street_table import read_edits
from routeapp.formats.tables.markup import tables_in
from routeapp.project.project import DirectionEdit, StreetEdit
from tests.formats.spreadsheets import WRITERS, saved
from tests.maps import Sketch

every_kind = pytest.mark.parametrize("kind", WRITERS)
BINS = "id,lat,lon,count\na,45.001,9.001,2\nb,45.002,9.002,3\n"


@pytest.fixture(scope="module")
def network():
    return Sketch(a=(0, 0), b=(100, 0)).way("a b").network()


def written(folder, text):
    (path := folder / "table.csv").write_text(text, encoding="utf-8")
    return path


def skipped_rows(report):
    return [(note.code, note.arguments["rows"].items) for note in report.notes]


@every_kind
def test_points(kind, tmp_path):
    rows = [
        ["Bins of the north"],
        ["id", "lat", "lon", "count", "volume", "weight", "duration"],
        ["", "°", "°", "Stk.", "[m³]", "t", "(min)"],
        ["００７", 45.001, 9.001, 2, 1.1, 0.25, 1.5],
        ["Süd", "４５．００２", 9.002, "３", "240 L", "３５ｋｇ", "0:00:45"],
        ["Total", "", "", 5, 1.34, 0.285, ""],
    ]
    path = saved(tmp_path, rows, kind)
    assert identify(path) is FileKind.POINTS
    points, report = read_points(path)
    assert (list(points.id), list(points.source_row)) == (["００７", "Süd"], [4, 5])
    assert (list(points.lat), list(points.count)) == ([45.001, 45.002], [2, 3])
    assert (list(points.volume_l), list(points.waste_kg)) == ([1100, 240], [250, 35])
    assert list(points.service_s) == [90, 45]
    assert report.notes[1:] == (
        "Full-width or other digits were read as 0 to 9 in: lat, count, weight.",
        "Row 3 was taken for a row of units: lat in °, lon in °, count in stk, volume in m3, "
        "weight in t, duration in min.",
        "Row 6 was taken for a total, and skipped.",
        "Converted volume from m3 to l.",
        "Converted weight from t to kg.",
        "Converted duration from min to s.",
    )


@every_kind
def test_street_edits(kind, network, tmp_path):
    street, told = network.streets[0].id, []
    rows = [
        ["id", "factor", "Fixed cost (km)", "waste", "collect", "opened"],
        ["", "", "", "t", "", "yes/no"],
        [street, "150%", 1.1, 0.5, "Ｃｏｒｎｅｒ.", "Yes."],
        ["Summe", "", 1.1, 0.5],
    ]
    edits = read_edits(saved(tmp_path, rows, kind), network, told.append)
    each_way = DirectionEdit(1.5, 1100)
    expected = StreetEdit(each_way, each_way, opened=True, collect="corner", waste_kg=500)
    assert edits == {street: expected}
    assert [line.removeprefix(f"table.{kind}: ") for line in told[1:]] == [
        "row 4 was taken for a total, and skipped.",
        "converted the waste from t to kg.",
        "converted the factor from % to a factor.",
        "converted the fixed cost from km to m.",
    ]


@every_kind
def test_arcs(kind, tmp_path):
    rows = [["tail", "head", "Cost [km]"], [1, 2, 1.5], ["２", "١", "250 m"], ["合計", "", 1.75]]
    named = read_arcs(saved(tmp_path, rows, kind), "１")
    assert (named.names, named.costs) == (["1", "2"], [1.5, 0.25])
    assert "row 4 was taken for a total" in named.warnings[1]
    assert named.warnings[-1].endswith("converted the cost from m to km.")


@pytest.mark.parametrize(
    "last",
    [
        "Total,,,5",
        "Total,,,99",
        "GRAND TOTAL:,,,",
        ",,Итого,5",
        "Total (2 rows),,,",
        "Total for the north,,,5",
        "Total,90.003,18.003,5",
        "Average,,,2.5",
        ",,,5",
    ],
)
def test_a_total_is_skipped_aloud(last, tmp_path):
    points, report = read_points(written(tmp_path, BINS + last))
    assert list(points.id) == ["a", "b"]
    assert skipped_rows(report) == [("table-total-skipped", (4,))]


@pytest.mark.parametrize(
    "last",
    ["Total,45.003,9.003,5", "Total,45.003,9.003,", "Total Garage,,,4", "c,,,5", ",,,4", "7,,,5"],
)
def test_a_bin_is_not_taken_for_a_total(last, tmp_path):
    points, report = read_points(written(tmp_path, BINS + last))
    assert (len(points), report.notes) == (3, ())


def test_an_address_is_not_taken_for_a_total(tmp_path):
    points, _ = read_points(written(tmp_path, "address,count\nVia Roma 1,1\nVia Somma 3,1\n"))
    assert len(points) == 2


def test_subtotals_and_joined_files(tmp_path):
    more = "\ufeffid,lat,lon,count\nc,45.003,9.003,4\nd,45.004,9.004,4\n"
    text = f"{BINS}Monday Total,,,5\n{more}Friday Total,,,8\n,,,13\n"
    points, report = read_points(written(tmp_path, text))
    assert list(points.id) == ["a", "b", "c", "d"]
    assert skipped_rows(report) == [
        ("table-header-repeated", (5,)),
        ("table-total-skipped", (4, 8, 9)),
    ]
    assert report.notes[1] == "Rows 4, 8, 9 were each taken for a total, and skipped."


def test_vertices_may_be_called_like_units_and_totals(tmp_path):
    named = read_arcs(written(tmp_path, "tail,head,cost\nm,t,1\nt,sum,2\nsum,m,3\n"), "m")
    assert (named.costs, named.warnings) == ([1, 2, 3], ())


def test_a_row_of_units_is_not_taken_for_the_header(tmp_path):
    text = "Nord,Ost,Masse,Inhalt\n°,°,kg,litres\n45.0001,9.0001,3,120\n45.0002,9.0002,4,240\n"
    points, _ = read_points(written(tmp_path, text), columns={"waste_kg": "Masse"})
    assert (list(points.waste_kg), list(points.volume_l)) == ([3, 4], [120, 240])


def test_an_unknown_unit_is_not_taken_for_ours(tmp_path):
    text = "lat,lon,weight,volume\n,,cwt,l\n45.001,9.001,2,5 kg\n"
    _, report = read_points(written(tmp_path, text))
    assert report.bad_values[0].text == (
        "volume is '5' in 'kg'; use a number, in l; weight is '2' in 'cwt'; use a number, in kg"
    )


@pytest.mark.parametrize(
    ("costs", "cause"),
    [
        (("1 km", "2 min", "3 km"), "row 3: the cost is '2' in 'min'; use a number, in km"),
        (("1 km", "2 m", "3"), "row 4: the cost has no unit"),
        (("$1", "2 €", "$3"), "row 3: the cost is '2' in '€'"),
        (("1", "2 tons", "3"), "row 3: the cost is '2 tons'"),
    ],
)
def test_costs_that_cannot_be_compared_are_refused(costs, cause, tmp_path):
    path = written(tmp_path, "tail,head,cost\na,b,{}\nb,c,{}\nc,a,{}\n".format(*costs))
    with pytest.raises(InputError, match=cause):
        read_arcs(path, "a")


def test_a_copied_table_loses_its_fence_and_padding(tmp_path):
    text = "```csv\ntail,head,cost\na\0\0,b,1\nb,\u200ba,2\n```\n"
    assert read_arcs(written(tmp_path, text), "a").names == ["a", "b"]


def test_a_workbook_is_read_as_it_shows(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["lat", "lon", "weight"])
    for weight, shown_as in ((1.5, '0.0" t"'), (1500, '0.0," t"'), ("=C2*2", "General")):
        book.active.append([45.001, 9.001, weight])
        book.active.cell(book.active.max_row, 3).number_format = shown_as
    book.active.append(["Total", None, "=SUM(C2:C4)"])
    book.save(tmp_path / "bins.xlsx")
    points, report = read_points(tmp_path / "bins.xlsx", columns={"waste_kg": "weight"})
    assert (len(points), list(points.waste_kg[:2])) == (3, [1500, 1500])
    assert report.bad_values == ((4, "weight is '=C2*2'; use a number"),)


def test_a_formula_whose_result_is_empty_is_an_empty_cell(tmp_path):
    path = saved(tmp_path, [["lat", "lon", "count"], [45.001, 9.001, '=""']], "xlsx")
    with zipfile.ZipFile(path) as draft, zipfile.ZipFile(tmp_path / "b.xlsx", "w") as excel:
        for name in draft.namelist():
            excel.writestr(name, draft.read(name).replace(b'r="C2"', b'r="C2" t="str"'))
    assert read_list(tmp_path / "b.xlsx").columns["count"] == [""]


def test_a_second_sheet_of_the_same_kind_is_named(tmp_path):
    book = openpyxl.Workbook()
    for name in ("North", "South"):
        sheet = book.create_sheet(name)
        for row in (["tail", "head", "cost"], ["a", "b", 1], ["b", "a", 1]):
            sheet.append(row)
    book.save(tmp_path / "arcs.xlsx")
    assert read_arcs(tmp_path / "arcs.xlsx", "a").warnings == (
        "arcs.xlsx: only the sheet North was read, and not South.",
    )


def test_merged_and_skipped_cells_move_no_others():
    merged = "<table><tr><td rowspan=2>a<td colspan=2>b<td>c<tr><td>d<br>e</table>"
    assert tables_in(merged, "") == [("table 1", [["a", "b", "", "c"], ["", "d e"]])]
    skipped = '<Table><Row ss:Index="2"><Cell ss:Index="3">a<Comment>b</Comment></Cell></Row>'
    assert tables_in(skipped, "") == [("table 1", [[], ["", "", "a"]])]
    with pytest.raises(InputError, match="stray"):
        tables_in('<Table><Row ss:Index="999999999">', "far.xls")


def test_a_list_in_another_code_page(tmp_path):
    text = "住所,緯度,経度\n渋谷区道玄坂１丁目,35.658,139.698\n表参道ソフトビル,35.665,139.712\n"
    (tmp_path / "bins.csv").write_bytes(text.encode("cp932"))
    points, report = read_points(tmp_path / "bins.csv")
    assert list(points.lat) == [35.658, 35.665]
    assert points.street[1] == "表参道ソフトビル"
    assert "was read as Shift JIS (Japanese)" in report.notes[0]


def test_a_shapefile_that_names_no_code_page(tmp_path):
    streets = ["улица Ленина", "Садовая"]
    pyogrio.raw.write(
        tmp_path / "bins.shp",
        shapely.to_wkb(shapely.points([9, 9.1], [45, 45.1])),
        [array(streets, object)],
        ["street"],
        geometry_type="Point",
        crs="EPSG:4326",
        encoding="cp1251",
    )
    (tmp_path / "bins.cpg").unlink()
    points, report = read_points(tmp_path / "bins.shp")
    assert list(points.street) == streets
    assert "was read as Windows-1251" in report.notes[0]
