import csv

import openpyxl
import pytest

from routeapp.errors import InputError
from routeapp.formats.graphs.arcs_table import read_arcs
from routeapp.formats.reading.street_table import read_edits
from routeapp.formats.writing.street_table import write_street_table
from routeapp.project.project import DirectionEdit, StreetEdit

CLEAN = "tail,head,cost\nSüd,b,1.5\nb,Süd,1200\n"


def arcs(tmp_path, content):
    (tmp_path / "arcs.csv").write_bytes(content.encode() if isinstance(content, str) else content)
    return read_arcs(tmp_path / "arcs.csv", "Süd")


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(e) for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("ü", "u\u0308", 1),
        CLEAN.replace(",", "\t").replace("\n", "\r\n"),
        "sep=;\ntail;head;cost\nSüd;b;1,5\nb;Süd;1.200\n",
        'Roads, 2026\n\n Cost ,HEAD,note,Tail,\n1.5 , b,,Süd\n,,\n"1,200.00",Süd,x,b,\n\n',
        "tail;head;cost\nSüd;b;1,50\nb;Süd;1\u00a0200\n",
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(content, tmp_path):
    named = arcs(tmp_path, content)
    assert (named.names, named.costs) == (["Süd", "b"], [1.5, 1200])
    assert named.problem.graph.costs.tolist() == [15, 12000]
    assert bool(named.warnings) == (content == CLEAN.encode("cp1252"))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        ("from,to,cost\n", "no header row with the columns tail, head, cost"),
        ("tail,head,cost\n", "no arcs"),
        ("tail,head,cost,Cost\n", "two columns named cost"),
        ("tail,head,cost\nSüd,b,-2\n", "row 2: the cost is -2; use 0 or more"),
        ("tail,head,cost\nSüd,b,nan\n", "row 2: the cost is 'nan'"),
        ("tail,head,cost\n\nSüd,b\n", "row 3: the cost is missing"),
        ("tail,head,cost\nSüd,,1\n", "row 2: the head is missing"),
        ("tail,head,cost\nSüd,b,1,5\n", "row 2: there are more cells"),
        ("tail;head;cost\nSüd;b;1.200\n", "row 2: .* thousands"),
        ("tail,head,cost\na,b,1\n", "'Süd' is not a vertex"),
        ("tail,head,cost\nSüd,b,1\nb,c,1\n", "row 3: no closed walk .* b → c"),
        ("PK\x03\x04 and no more", "damaged"),
    ],
)
def test_a_bad_table_names_its_fault(content, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        arcs(tmp_path, content)


@pytest.fixture
def table(route, tmp_path):
    write_street_table(route.project, route, tmp_path / "streets.csv")
    with (tmp_path / "streets.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def test_the_street_table_comes_back_unchanged(route, table, tmp_path):
    project = route.project
    assert project.with_edits(read_edits(tmp_path / "streets.csv", project.network)) == project
    island = dict(zip(table[0], table[-1], strict=True))
    assert (island["name"], island["status"]) == ("Island", "out of reach")
    assert "cannot get to" in island["reason"]


def test_the_street_table_survives_excel(route, table, tmp_path):
    def typed(cell):
        try:
            return float(cell)
        except ValueError:
            return True if cell == "yes" else cell or None

    book = openpyxl.Workbook()
    sheet = book.create_sheet()
    for row in [["Streets"], *table]:
        sheet.append([typed(cell) for cell in row])
    book.save(tmp_path / "streets.xlsx")
    with (tmp_path / "german.csv").open(
        "w", encoding="cp1252", errors="replace", newline=""
    ) as file:
        csv.writer(file, delimiter=";").writerows(
            [c.replace(".", ",") for c in row] for row in table
        )
    project = route.project
    for name in ("streets.xlsx", "german.csv"):
        assert project.with_edits(read_edits(tmp_path / name, project.network)) == project


def edits(route, tmp_path, text):
    first, second = (street.id for street in route.project.network.streets[:2])
    (tmp_path / "edits.csv").write_text(text.format(first, second))
    return list(read_edits(tmp_path / "edits.csv", route.project.network).values())


def test_a_bare_column_edits_both_directions(route, tmp_path):
    found = edits(route, tmp_path, "ID,Factor,Backward factor,Collect\n{},2,3,Both sides")
    assert found == [StreetEdit(DirectionEdit(2), DirectionEdit(3), collect="both-sides")]


def test_every_bad_row_is_named_and_nothing_is_applied(route, tmp_path):
    text = "id,factor,closed\n{0},2,\nw9,2,\n{1},-2,\n{1},,perhaps\n{0},3,"
    with pytest.raises(InputError) as caught:
        edits(route, tmp_path, text)
    lines = str(caught.value).splitlines()
    assert [line.split(":")[0] for line in lines[:-1]] == [
        f"edits.csv, row {n}" for n in (3, 4, 5, 6)
    ]
    assert "the factor is -2; use a number above 0" in lines[1]
    assert lines[-1] == "Nothing was applied."


@pytest.mark.parametrize(
    ("text", "cause"),
    [("id,closed,factr\n{},,2", "'factor'"), ("id,name\n{},x", "no column of edits")],
)
def test_edits_are_not_lost_to_a_wrong_header(route, tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        edits(route, tmp_path, text)
