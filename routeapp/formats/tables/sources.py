"""The ways to take a file for rows of cells: each of its sheets, or each delimiter of its text."""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from routeapp.errors import InputError
from routeapp.formats.tables.markup import is_markup_table, tables_in
from routeapp.formats.tables.workbooks import OLD_EXCEL_MARK, sheets_of
from routeapp.intake.archives import ZIP_MARK
from routeapp.intake.decoding import decode_xml
from routeapp.words import tr

_DELIMITERS = (",", ";", "\t", "|")
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_FENCED = re.compile(r"\s*```[^\r\n]*(.*)```\s*", re.DOTALL)
"""A table that was copied out of a chat or a wiki."""


class RowSource(NamedTuple):
    rows: Iterator[list[str]]
    """As they are written, empty ones too."""
    delimiter: str = ""
    sheet: str = ""
    guess: str = ""
    """The code page, if it had to be guessed."""


def sources_of(content: bytes, name: str, limit_bytes: int) -> Iterator[RowSource]:
    """Yield each way to read a file. Each is parsed only as far as its rows are asked for."""
    if content.startswith((OLD_EXCEL_MARK, ZIP_MARK)):
        for sheet, rows in sheets_of(content, name, limit_bytes):
            yield RowSource(rows, sheet=sheet)
        return
    text, guess = decode_xml(content)
    if is_markup_table(text):
        for sheet, table in tables_in(text, name):
            yield RowSource(iter(table), sheet=sheet, guess=guess)
    else:
        for delimiter in _DELIMITERS:
            yield RowSource(_csv_rows(text, delimiter, name), delimiter=delimiter, guess=guess)


def _csv_rows(text: str, delimiter: str, name: str) -> Iterator[list[str]]:
    if fenced := _FENCED.fullmatch(text):
        text = fenced[1]
    lines = (line[0] for line in _LINE.finditer(text.rstrip("\x1a")))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        yield from reader
    except csv.Error as error:
        raise InputError(
            tr(
                "{name}, row {row}: this is no table ({cause}).",
                name=name,
                row=reader.line_num,
                cause=error,
            )
        ) from error
