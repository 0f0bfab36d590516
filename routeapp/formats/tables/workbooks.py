"""The sheets of .xlsx, .xls and .ods workbooks, as rows of text.

calamine reads .xlsx too, but lays a sheet out whole, and one stray cell in its far corner would
take all memory. openpyxl goes row by row.
"""

import datetime
import html
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any
from xml.parsers import expat

from routeapp.errors import InputError
from routeapp.formats.tables import units
from routeapp.intake import limits
from routeapp.intake.archives import ZIP_MARK, files_in, open_zip
from routeapp.words import tr

OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"
_WIDEST = 200
_NUMBER_FORMAT = re.compile(r'formatCode="([^"]*)"')
_UNIT_IN_FORMAT = re.compile(r'(?:General|[#0,.]*[#0])((?:"[^"]*"|\\.| )+)')
_NO_RESULT = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")


def is_workbook(names: Iterable[str]) -> bool:
    """Tell whether a zip archive with these files is an .xlsx or an .ods."""
    return not {"[Content_Types].xml", "content.xml"}.isdisjoint(names)


def sheets_of(
    content: bytes, name: str, limit_bytes: int
) -> Iterator[tuple[str, Iterator[list[str]]]]:
    """Yield each sheet's name, and its rows from the first."""
    with _reporting_damage(name):
        is_xlsx = hides_more = False
        if content.startswith(ZIP_MARK):
            with open_zip(io.BytesIO(content), name, limit_bytes) as archive:
                is_xlsx = "content.xml" not in archive.namelist()
                if is_xlsx:
                    hides_more = _has_more_than_values(archive)
                else:
                    _require_compact(archive.read("content.xml"), name)
        if is_xlsx:
            sheets = _xlsx_sheets_as_shown(content) if hides_more else _xlsx_sheets(content)
        else:
            sheets = _other_sheets(content)
    return ((title, _as_text(rows, name)) for title, rows in sheets)


@contextmanager
def _reporting_damage(name: str) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    # openpyxl passes on whatever its parsers raise, and a panic in calamine is no `Exception`.
    except BaseException as error:
        raise InputError(
            tr(
                "{name} is damaged, has a password, or is no .xlsx, .xls or .ods workbook. "
                "Save it again.",
                name=name,
            )
        ) from error


def _require_compact(ods_xml: bytes, name: str) -> None:
    """Refuse an .ods whose cells span too much.

    It can repeat a row a million times in a few bytes, and calamine would lay all of them out.
    """
    rows = columns = widest = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal rows, columns, widest
        if tag == "table:table":
            rows = widest = 0
        elif tag == "table:table-row":
            rows += abs(int(attributes.get("table:number-rows-repeated", 1)))
            columns = 0
        elif tag.endswith("table-cell"):
            columns += abs(int(attributes.get("table:number-columns-repeated", 1)))
            if any("value" in key or "formula" in key for key in attributes):
                widest = max(widest, columns)
                if rows * widest > limits.SHEET_CELLS:
                    raise InputError(
                        tr(
                            "{name} has a sheet that spans over {limit:,} cells. Delete any stray "
                            "cells far from the table, or save it as CSV.",
                            name=name,
                            limit=limits.SHEET_CELLS,
                        )
                    )

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.Parse(ods_xml, True)


def _worksheets(content: bytes, formulas: bool = False) -> list[Any]:
    import openpyxl  # Slow to import, and seldom needed.

    with warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=not formulas)
    return book.worksheets


def _xlsx_sheets(content: bytes) -> list[tuple[str, Iterable[Sequence[object]]]]:
    return [
        (sheet.title, sheet.iter_rows(max_row=2**20, max_col=_WIDEST, values_only=True))
        for sheet in _worksheets(content)
    ]


def _has_more_than_values(archive: zipfile.ZipFile) -> bool:
    """Tell whether a number's format shows a unit, or a formula was saved without its result."""
    for part in files_in(archive, (".xml",)):
        if part.filename.endswith("styles.xml"):
            formats = _NUMBER_FORMAT.findall(archive.read(part).decode("utf-8", "replace"))
            if any(_unit_shown_by(html.unescape(code)) for code in formats):
                return True
        elif "worksheets/" in part.filename and _NO_RESULT.search(archive.read(part)):
            return True
    return False


def _xlsx_sheets_as_shown(content: bytes) -> list[tuple[str, Iterable[Sequence[object]]]]:
    """Return the sheets with the units that their formats show, which takes twice as long.

    A formula without a result stays as it is written, so that it is not taken for an empty cell.
    """

    def shown(cell: Any, written: object) -> object:
        if cell.value is None:
            return None if cell.data_type in ("s", "str") else written
        is_number = type(cell.value) in (int, float)
        unit = _unit_shown_by(cell.number_format) if is_number else ""
        return f"{cell_text(cell.value)} {unit}" if unit else cell.value

    def rows(results: Any, formulas: Any) -> Iterator[Sequence[object]]:
        extent = {"max_row": 2**20, "max_col": _WIDEST}
        both = results.iter_rows(**extent), formulas.iter_rows(**extent, values_only=True)
        for cells, written in zip(*both, strict=True):
            yield list(map(shown, cells, _trimmed(written)))

    sheets = zip(_worksheets(content), _worksheets(content, formulas=True), strict=True)
    return [(results.title, rows(results, formulas)) for results, formulas in sheets]


@lru_cache(maxsize=256)
def _unit_shown_by(number_format: str) -> str:
    """Return the unit that a number format shows, such as t for `0.0 "t"`, or ''.

    In `0.0, "t"` the comma shows kilograms as tonnes, so that format gives ''.
    """
    found = _UNIT_IN_FORMAT.fullmatch(number_format.partition(";")[0])
    unit = units.unit_in(re.sub(r'["\\\s]', "", found[1])) if found else ""
    measures = (units.KILOGRAMS, units.LITRES, units.SECONDS, units.METRES)
    return unit if any(unit in measure.factors for measure in measures) else ""


def _other_sheets(content: bytes) -> list[tuple[str, Iterable[Sequence[object]]]]:
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))

    def rows(title: str) -> Iterator[Sequence[object]]:
        yield from book.get_sheet_by_name(title).to_python(skip_empty_area=False)

    return [(title, rows(title)) for title in book.sheet_names]


def _as_text(rows: Iterable[Sequence[object]], name: str) -> Iterator[list[str]]:
    with _reporting_damage(name):
        for row in rows:
            yield [cell_text(cell) for cell in _trimmed(row)]


def _trimmed(row: Sequence[object]) -> Sequence[object]:
    """Cut the empty cells off a row's end, if it has none in between."""
    filled = len(row) - row.count(None)
    return row[:filled] if row[:filled].count(None) == 0 else row


def cell_text(cell: object) -> str:
    """Write a typed value as a person would: 5 for 5.0, and 07:30 for that time of day."""
    if isinstance(cell, float):
        return format(cell, ".15g") if cell == cell else ""
    if isinstance(cell, datetime.time) and not cell.second:
        return cell.isoformat("minutes")
    return "" if cell is None else str(cell)
