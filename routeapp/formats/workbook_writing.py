"""Writes a table as an .xlsx workbook."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from routeapp.formats.files import replacing, xml_text


def write_workbook(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Text is marked as text, so that '007', '5-7' and '=A1' are shown as they are."""
    from openpyxl import Workbook  # Slow to import.
    from openpyxl.cell import WriteOnlyCell

    def cell_for(value: object) -> object:
        if not isinstance(value, str):
            return value
        if not value:
            return None
        cell = WriteOnlyCell(sheet, xml_text(value))
        cell.data_type = "s"
        return cell

    with replacing(path) as draft:
        workbook = Workbook(write_only=True)
        sheet = workbook.create_sheet()
        sheet.freeze_panes = "A2"
        sheet.append(list(header))
        for row in rows:
            sheet.append([cell_for(value) for value in row])
        workbook.save(draft)
