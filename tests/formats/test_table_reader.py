import openpyxl
import pytest

from routeapp.errors import InputError
from routeapp.formats.tables.headers import Term, Vocabulary
from routeapp.formats.tables.reader import read_table
from routeapp.formats.tables.table import TableKind
from tests.formats.spreadsheets import WRITERS, saved

HEADERS = Vocabulary([Term("id"), Term("size", "volume")])
LIST, STRICT = TableKind(HEADERS), TableKind(HEADERS, required=("id",))
either_kind = pytest.mark.parametrize("kind", [LIST, STRICT], ids=["list", "strict"])


@either_kind
@pytest.mark.parametrize("file_format", WRITERS)
def test_every_kind_of_table_is_found_alike(kind, file_format, tmp_path):
    rows = [["Bins of 2026"], ["ID", "Volume"], ["", "m3"], ["a", 1], ["b", 2], ["Total", 3]]
    table = read_table(saved(tmp_path, rows, file_format).read_bytes(), "bins", kind)
    assert [meaning.name for meaning in table.meanings] == ["id", "size"]
    assert list(table.rows()) == [(4, ("a", "1")), (5, ("b", "2"))]
    assert (table.title_rows, table.unit_of(1)) == (1, "m3")
    assert [note.code for note in table.notes] == ["table-row-of-units", "table-total-skipped"]


def test_only_a_list_may_lack_a_header():
    assert read_table(b"1;2\n3;4\n", "bins", LIST).columns == [["1", "3"], ["2", "4"]]
    assert read_table(b"1;2\n3;4\n", "bins", STRICT) is None
    assert read_table(b"\n\n", "bins", LIST) is None


def test_too_many_cells_spoil_a_row_of_a_list_and_all_of_a_strict_table():
    content = b"id,size\na,1\nb,1,5\nc,2\n"
    assert read_table(content, "bins", LIST).overfull == {3}
    with pytest.raises(InputError, match="bins, row 3: there are more cells"):
        read_table(content, "bins", STRICT)


@either_kind
def test_a_remark_beside_a_workbooks_table_does_no_harm(kind, tmp_path):
    path = saved(tmp_path, [["id", "size"], ["a", 1, "ask Kim"], ["b", 2]], "xlsx")
    table = read_table(path.read_bytes(), "bins", kind)
    assert (table.columns[:2], table.overfull) == ([["a", "b"], ["1", "2"]], set())


@pytest.mark.parametrize(("kind", "sheet"), [(LIST, "Both"), (STRICT, "Ids")])
def test_a_list_takes_the_best_sheet_and_a_strict_table_the_first_that_will_do(
    kind, sheet, tmp_path
):
    book = openpyxl.Workbook()
    for title, header in (("Ids", ["id", "other"]), ("Both", ["id", "size"])):
        book.create_sheet(title).append(header)
        book[title].append(["a", 1])
    book.save(tmp_path / "bins.xlsx")
    (note,) = read_table((tmp_path / "bins.xlsx").read_bytes(), "bins", kind).notes
    assert (note.code, note.arguments["sheet"]) == ("table-one-sheet-read", sheet)


def test_a_quick_look_reads_only_the_top():
    content = b"id,size\n" + b"a,1\n" * 100
    assert read_table(content, "bins", LIST, most_rows=2).row_numbers == [2, 3]


def test_the_users_own_columns_may_differ_in_just_an_accent():
    assert read_table("id,año,ano\na,1,2\n".encode(), "bins", STRICT) is not None
    with pytest.raises(InputError, match="two columns named size"):
        read_table(b"id,size,Size.\na,1,2\n", "bins", STRICT)
