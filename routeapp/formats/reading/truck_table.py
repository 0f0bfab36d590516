"""The table of truck types, out of a file."""

import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from routeapp.errors import InputError
from routeapp.formats.reading.points.raw_list import columns_of
from routeapp.formats.reading.truck_columns import FIELDS, TRUCK_TABLE, TruckColumn, figure_in
from routeapp.formats.reading.vector.features import flattened
from routeapp.formats.tables.body import is_a_word_for_total
from routeapp.formats.tables.cells import is_blank, read_flag
from routeapp.formats.tables.numbers import NumberReader
from routeapp.formats.tables.reader import read_table, table_of
from routeapp.formats.tables.sources import RowSource
from routeapp.formats.tables.table import Table, Tell, error_in_row
from routeapp.intake import limits
from routeapp.intake.decoding import decode, guess_notes
from routeapp.intake.plain_text import without_accents
from routeapp.project.settings.fraction import fraction_key
from routeapp.project.settings.truck_type import TruckType
from routeapp.words import Listing, tr

_EVERY_FRACTION = ("all", "any", "*")
_ONE_SIDE = ("one", "one side", "kerb", "kerb side", "curb", "side", "side loader")
_BOTH_SIDES = ("both", "both sides", "two", "rear", "rear loader")


def read_truck_types(path: Path | str, tell: Tell | None = None) -> tuple[TruckType, ...]:
    """Return a type for each row of a CSV file or a workbook, or each object of a list in JSON.

    A column that means nothing here is refused, unless it is empty or its header says `note`.
    `tell` is given a sentence for each thing that was skipped, converted or guessed.
    """
    table = _table_in(Path(path))
    columns = _columns_to_read(table)
    figures = [table.columns[at] for at, column in columns.items() if column.is_a_figure]
    numbers = NumberReader((cell for column in figures for cell in column), table.delimiter)
    types: dict[str, TruckType] = {}
    for number, cells in table.rows():
        try:
            values = _values(cells, columns, numbers)
            if values.keys() <= {"name"} or is_a_word_for_total(values.get("name", "")):
                raise InputError(
                    tr(
                        "this looks like a heading or a total, and not a truck type. Remove the "
                        "row, or give it a name and a number of trucks."
                    )
                )
            if all(column.field != "name" for column in columns.values()):
                values["name"] = f"Type {len(types) + 1}"  # Stored, so not translated.
            truck_type = TruckType(**{"name": "", **values})
            if types.setdefault(fraction_key(truck_type.name), truck_type) is not truck_type:
                raise InputError(
                    tr(
                        "an earlier row is also called '{name}'. Give each type one row, with the "
                        "number of its trucks under `count`.",
                        name=truck_type.name,
                    )
                )
        except InputError as error:
            raise error_in_row(table.name, number, error) from error
    if not types:
        raise InputError(
            tr("{name} has no rows under its header. Add one for each truck type.", name=table.name)
        )
    table.tell([*guess_notes(table.guess, "table"), *numbers.notes], tell)
    return tuple(types.values())


def _table_in(path: Path) -> Table:
    content = limits.read_limited(path, TRUCK_TABLE.limit_bytes)
    if content.lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n").startswith((b"{", b"[")):
        return _json_table(content, path.name)
    table = read_table(content, path.name, TRUCK_TABLE)
    if table is None:
        raise InputError(
            tr(
                "{name} has no header row of truck types. It needs at least two of the columns "
                "{fields}.",
                name=path.name,
                fields=Listing(FIELDS),
            )
        )
    return table


def _json_table(content: bytes, name: str) -> Table:
    text, guess = decode(content)
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(tr("{name} is damaged JSON ({cause}).", name=name, cause=error)) from error
    if isinstance(document, dict):
        lists = [value for value in document.values() if _is_a_list_of_objects(value)]
        document = lists[0] if len(lists) == 1 else [document]
    if not _is_a_list_of_objects(document):
        raise InputError(
            tr("{name} holds no list of truck types. Give each type an object.", name=name)
        )
    columns = columns_of([flattened(record) for record in document], name)
    rows = map(list, zip(*columns.values(), strict=True))
    return table_of(RowSource(rows, guess=guess), list(columns), name, TRUCK_TABLE)


def _is_a_list_of_objects(value: object) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(item, dict) for item in value)


def _columns_to_read(table: Table) -> dict[int, TruckColumn]:
    """Return the columns that say something of a truck, by their indices."""
    columns = {}
    for at, (header, meaning) in enumerate(zip(table.headers, table.meanings, strict=True)):
        if not meaning.name and any(table.columns[at]):
            raise _unknown_column_error(table.name, header)
        if meaning.name not in ("", "note"):
            columns[at] = TruckColumn(header, meaning.name, table.unit_of(at))
    return columns


def _unknown_column_error(name: str, header: str) -> InputError:
    if header:
        fault = tr(
            "{name} has a column '{header}', which says nothing that routeapp knows of a truck.",
            name=name,
            header=header,
        )
    else:
        fault = tr(
            "{name} has a column without a header, which says nothing that routeapp knows of a "
            "truck.",
            name=name,
        )
    advice = tr(
        "Name it one of {fields}; or begin its header with 'note', and it is passed over.",
        fields=Listing(FIELDS),
    )
    return InputError(f"{fault} {advice}")


def _values(
    cells: Sequence[str], columns: dict[int, TruckColumn], numbers: NumberReader
) -> dict[str, Any]:
    """Return the fields of a `TruckType` that one row fills."""
    values: dict[str, Any] = {}
    headers: dict[str, str] = {}
    for at, column in columns.items():
        cell = cells[at]
        if not cell or (column.field != "name" and is_blank(cell)):
            continue
        field, value = _value(column, cell, numbers)
        if values.setdefault(field, value) != value:
            raise InputError(
                tr(
                    "'{first}' and '{second}' say different things of the same figure. Remove one "
                    "of the two columns.",
                    first=headers[field],
                    second=column.header,
                )
            )
        headers[field] = column.header
    if (compaction := values.pop("compaction", None)) is not None:
        if compaction < 1 or "capacity_m3" not in values:
            raise InputError(tr("a compaction must be 1 or more, and needs the body's volume."))
        values["capacity_m3"] *= compaction
    if "count" in values and values["count"].is_integer():  # `TruckType` refuses any other.
        values["count"] = int(values["count"])
    return values


def _value(column: TruckColumn, cell: str, numbers: NumberReader) -> tuple[str, object]:
    if column.is_a_figure:
        return figure_in(cell, column, numbers)
    if column.field == "fractions":
        names = map(str.strip, re.split(";" if ";" in cell else "[,|]", cell))
        return "fractions", () if cell.lower() in _EVERY_FRACTION else tuple(filter(None, names))
    if column.field == "one_side":
        words = without_accents(cell).replace("-", " ")
        is_named = words in _ONE_SIDE + _BOTH_SIDES
        return "one_side", words in _ONE_SIDE if is_named else read_flag(cell, column.header)
    return "name", " ".join(cell.split())
