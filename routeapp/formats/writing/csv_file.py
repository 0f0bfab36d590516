"""Writes a table as CSV that spreadsheets open safely."""

import csv
import re
from pathlib import Path

from routeapp.formats.writing.export_table import ExportTable
from routeapp.formats.writing.safe_files import replacing

_FORMULA_STARTS = ("=", "+", "-", "@")
_FORMULA_AFTER = {
    separators: re.compile(rf"(?<=[{separators}\r\n])(?=[\s\"]*[=+@-])")
    for separators in (",;", ";")
}


def write_csv(path: Path, table: ExportTable, semicolons: bool = False) -> None:
    """Write CSV in UTF-8, with the mark by which Excel knows that. Text cannot run as a formula.

    With `semicolons` between the cells, numbers have decimal commas, as Excel then expects.
    """
    with replacing(path) as draft, draft.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file, delimiter=";" if semicolons else ",")
        writer.writerow(table.header)
        writer.writerows([_written(cell, semicolons) for cell in row] for row in table.rows())


def _written(cell: object, semicolons: bool) -> object:
    """Give a number its decimal mark, and put an apostrophe before what could be a formula."""
    if semicolons and isinstance(cell, float):
        return str(cell).replace(".", ",")
    if not (cell and isinstance(cell, str)):
        return cell
    # An Excel that expects the other separator splits there, whatever the quotes say.
    cell = _FORMULA_AFTER[",;" if semicolons else ";"].sub("'", cell)
    risky = cell.lstrip().startswith(_FORMULA_STARTS) or cell.startswith(("\t", "\r"))
    return f"'{cell}" if risky else cell
