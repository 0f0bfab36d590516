"""Writes tables as an .xlsx workbook, with numbers as numbers, times as times and text as text.

openpyxl makes the workbook, with its styles and headers. The rows are put into its sheets here,
since it would take a minute over the four million cells of a city's week.
"""

import io
import math
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple
from xml.sax.saxutils import escape

from routeapp.errors import InputError
from routeapp.formats.writing.safe_files import replacing, xml_text
from routeapp.route.reports.round_words import TimeText

if TYPE_CHECKING:
    from openpyxl.worksheet.worksheet import Worksheet

_MOST_ROWS = 1_048_575
"""What Excel shows under a header."""
_MOST_LETTERS = 32_767
"""In one cell."""
_END_OF_ROWS = b"</sheetData>"
_MINUTES_A_DAY = 24 * 60
_ROWS_MEASURED = 200
_WIDEST = 60
"""Of a column, in letters."""


class Grid(NamedTuple):
    """A table to be written. An empty cell is None or ''."""

    header: Sequence[str]
    rows: Sequence[Sequence[object]]

    @classmethod
    def of_columns(cls, columns: Mapping[str, Sequence[object]]) -> "Grid":
        return cls(list(columns), list(zip(*columns.values(), strict=True)))

    @property
    def columns(self) -> dict[str, list[object]]:
        return {name: [row[at] for row in self.rows] for at, name in enumerate(self.header)}


class _TimeStyles(NamedTuple):
    """The numbers by which a workbook knows its two formats for times."""

    clock: int
    duration: int


def write_sheets(path: Path, sheets: Mapping[str, Grid]) -> None:
    from openpyxl import Workbook  # Slow to import.

    for title, grid in sheets.items():
        if len(grid.rows) > _MOST_ROWS:
            raise InputError(
                f"{path.name} cannot be written: '{title}' has {len(grid.rows):,} rows, which is "
                "more than a workbook holds. Write CSV or a GeoPackage."
            )
    with replacing(path) as draft:
        workbook, headers_only = Workbook(write_only=True), io.BytesIO()
        for title, grid in sheets.items():
            _lay_out(workbook.create_sheet(title), grid)
        styles = _time_styles(workbook.worksheets[0])
        workbook.save(headers_only)
        grids = {sheet.path.lstrip("/"): sheets[sheet.title] for sheet in workbook.worksheets}
        _copy_with_rows(headers_only, draft, grids, styles)


def _copy_with_rows(
    workbook: io.BytesIO, path: Path, grids: Mapping[str, Grid], styles: _TimeStyles
) -> None:
    """Copy a workbook's parts, with each grid's rows after the header in the part of its name."""
    with (
        zipfile.ZipFile(workbook) as source,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as target,
    ):
        for name in source.namelist():
            with target.open(name, "w") as part:
                if name in grids:
                    before, after = source.read(name).split(_END_OF_ROWS)
                    part.write(before)
                    part.writelines(_rows_xml(grids[name], styles))
                    part.write(_END_OF_ROWS + after)
                else:
                    part.write(source.read(name))


def _rows_xml(grid: Grid, styles: _TimeStyles) -> Iterator[bytes]:
    from openpyxl.utils import get_column_letter

    letters = [get_column_letter(number) for number in range(1, len(grid.header) + 1)]
    for number, row in enumerate(grid.rows, 2):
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
    """Mark it as text, so that '007', '5-7' and '=A1' are shown as they are."""
    escaped = escape(xml_text(text[:_MOST_LETTERS]), {"\r": "&#13;"})
    return f' t="inlineStr"><is><t xml:space="preserve">{escaped}</t></is>'


def _time_styles(sheet: "Worksheet") -> _TimeStyles:
    """Add them to the sheet's workbook."""
    from openpyxl.cell import WriteOnlyCell

    clock, duration = WriteOnlyCell(sheet), WriteOnlyCell(sheet)
    clock.number_format, duration.number_format = "hh:mm", "[h]:mm"
    return _TimeStyles(clock.style_id, duration.style_id)


def _lay_out(sheet: "Worksheet", grid: Grid) -> None:
    """Give a sheet its header, its filter and the widths of its columns."""
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    measured = Grid(grid.header, grid.rows[:_ROWS_MEASURED]).columns
    for number, (name, values) in enumerate(measured.items(), 1):
        letters = max([len(name) + 2, *(len(str(value or "")) for value in values)])
        sheet.column_dimensions[get_column_letter(number)].width = min(letters + 2, _WIDEST)
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(grid.header))}{len(grid.rows) + 1}"
    header = [WriteOnlyCell(sheet, name) for name in grid.header]
    for cell in header:
        cell.font = Font(name="Calibri", size=11, bold=True)
    sheet.append(header)
