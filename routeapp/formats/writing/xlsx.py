"""Writes tables as an .xlsx workbook, with numbers as numbers, times as times and text as text.

openpyxl makes the workbook, with its styles and headers. The rows are put into its sheets here,
since it would take a minute over the four million cells of a city's week.
"""

import io
import math
import zipfile
from collections.abc import Iterator, Mapping
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple
from xml.sax.saxutils import escape

from routeapp.errors import InputError
from routeapp.formats.writing.export_table import ExportTable
from routeapp.formats.writing.safe_files import replacing, xml_text
from routeapp.route.reports.round_words import TimeText
from routeapp.words import tr_plural

if TYPE_CHECKING:
    from openpyxl.worksheet.worksheet import Worksheet

_MOST_ROWS = 1_048_575
"""The most that Excel shows under a header."""
_MOST_LETTERS = 32_767
"""The most that one cell holds."""
_END_OF_ROWS = b"</sheetData>"
_MINUTES_A_DAY = 24 * 60
_ROWS_MEASURED = 200
"""A column is as wide as its longest cell in so many rows."""
_MOST_COLUMN_LETTERS = 60


class _TimeStyles(NamedTuple):
    """The numbers by which a workbook knows its two formats for times."""

    clock: int
    duration: int


def write_sheets(path: Path, sheets: Mapping[str, ExportTable]) -> None:
    """Write a workbook with a sheet for each table, under its title."""
    from openpyxl import Workbook  # Slow to import.

    for title, table in sheets.items():
        if len(table) > _MOST_ROWS:
            raise InputError(
                tr_plural(
                    "{file} cannot be written: '{sheet}' has {count:,} row, which is "
                    "more than a workbook holds. Write CSV or a GeoPackage.",
                    "{file} cannot be written: '{sheet}' has {count:,} rows, which is "
                    "more than a workbook holds. Write CSV or a GeoPackage.",
                    count=len(table),
                    file=path.name,
                    sheet=title,
                )
            )
    with replacing(path) as draft:
        workbook, headers_only = Workbook(write_only=True), io.BytesIO()
        for title, table in sheets.items():
            _lay_out(workbook.create_sheet(title), table)
        styles = _time_styles(workbook.worksheets[0])
        workbook.save(headers_only)
        tables = {sheet.path.lstrip("/"): sheets[sheet.title] for sheet in workbook.worksheets}
        _copy_with_rows(headers_only, draft, tables, styles)


def _copy_with_rows(
    workbook: io.BytesIO, path: Path, tables: Mapping[str, ExportTable], styles: _TimeStyles
) -> None:
    """Copy a workbook's archive, and add each table's rows to the member that has its name."""
    with (
        zipfile.ZipFile(workbook) as source,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as target,
    ):
        for name in source.namelist():
            with target.open(name, "w") as member:
                if name in tables:
                    before, after = source.read(name).split(_END_OF_ROWS)
                    member.write(before)
                    member.writelines(_rows_xml(tables[name], styles))
                    member.write(_END_OF_ROWS + after)
                else:
                    member.write(source.read(name))


def _rows_xml(table: ExportTable, styles: _TimeStyles) -> Iterator[bytes]:
    from openpyxl.utils import get_column_letter

    letters = [get_column_letter(number) for number in range(1, len(table.header) + 1)]
    for number, row in enumerate(table.rows(), 2):
        cells = "".join(
            f'<c r="{letter}{number}"{content}</c>'
            for letter, value in zip(letters, row, strict=True)
            if (content := _cell_xml(value, styles))
        )
        yield f'<row r="{number}">{cells}</row>'.encode()


def _cell_xml(value: object, styles: _TimeStyles) -> str:
    """Return what follows a cell's place in its element, or '' for an empty cell."""
    if value is None or (isinstance(value, float) and not math.isfinite(value)):
        return ""
    if isinstance(value, TimeText):
        style = styles.clock if value.is_by_the_clock else styles.duration
        return f' s="{style}"><v>{value.minutes / _MINUTES_A_DAY}</v>'
    if isinstance(value, str):
        return value and _text_xml(value)
    return f' t="b"><v>{value:d}</v>' if isinstance(value, bool) else f"><v>{value}</v>"


@lru_cache(maxsize=1000)
def _text_xml(text: str) -> str:
    """Mark a cell as text, so that '007', '5-7' and '=A1' are shown as they are."""
    escaped = escape(xml_text(text[:_MOST_LETTERS]), {"\r": "&#13;"})
    return f' t="inlineStr"><is><t xml:space="preserve">{escaped}</t></is>'


def _time_styles(sheet: "Worksheet") -> _TimeStyles:
    """Add the formats for clock times and durations to the sheet's workbook."""
    from openpyxl.cell import WriteOnlyCell

    clock, duration = WriteOnlyCell(sheet), WriteOnlyCell(sheet)
    clock.number_format, duration.number_format = "hh:mm", "[h]:mm"
    return _TimeStyles(clock.style_id, duration.style_id)


def _lay_out(sheet: "Worksheet", table: ExportTable) -> None:
    """Give a sheet its header, its filter and the widths of its columns."""
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    for number, (name, cells) in enumerate(table.cells.items(), 1):
        letters = max([len(name) + 2, *(len(str(cell or "")) for cell in cells[:_ROWS_MEASURED])])
        sheet.column_dimensions[get_column_letter(number)].width = min(
            letters + 2, _MOST_COLUMN_LETTERS
        )
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(table.header))}{len(table) + 1}"
    header = [WriteOnlyCell(sheet, name) for name in table.header]
    for cell in header:
        cell.font = Font(name="Calibri", size=11, bold=True)
    sheet.append(header)
