"""The table of truck types, out of a file."""

import json
import re
from pathlib import Path
from typing import Any

from routeapp.errors import InputError
from routeapp.formats.reading.points.cells import is_blank
from routeapp.formats.reading.points.raw_list import columns_of
from routeapp.formats.reading.truck_columns import FIELDS, FleetColumn, column_of, figure_in
from routeapp.formats.reading.vector.features import flattened
from routeapp.formats.tables.body import is_a_word_for_total
from routeapp.formats.tables.numbers import NumberReader
from routeapp.formats.tables.table import (
    Numbers,
    Table,
    Tell,
    find_table,
    read_flag,
    table_of,
)
from routeapp.intake import limits
from routeapp.intake.decoding import decode, guess_in_words
from routeapp.intake.plain_text import without_accents
from routeapp.project.settings.fleet import TruckType, fraction_key

_EVERY_FRACTION = ("all", "any", "*")
_ONE_SIDE = ("one", "one side", "kerb", "kerb side", "curb", "side", "side loader")
_BOTH_SIDES = ("both", "both sides", "two", "rear", "rear loader")


def read_truck_types(path: Path | str, tell: Tell | None = None) -> tuple[TruckType, ...]:
    """One for each row of a CSV file or a workbook, or for each object of a list in JSON.

    A column that means nothing here is refused, unless it is empty or its header says `note`.
    `tell` is given a sentence for each thing that was skipped, converted or guessed.
    """
    table = _table_in(Path(path))
    columns = _meanings(table)
    numbers = Numbers(table, [key for key, column in columns.items() if column.is_a_figure])
    types: dict[str, TruckType] = {}
    for row in table.rows:
        try:
            values = _values(row.cells, columns, numbers)
            if values.keys() <= {"name"} or is_a_word_for_total(values.get("name", "")):
                raise InputError(
                    "this looks like a heading or a total, and not a truck type. Remove the row, "
                    "or give it a name and a number of trucks."
                )
            if all(column.field != "name" for column in columns.values()):
                values["name"] = f"Type {len(types) + 1}"
            truck_type = TruckType(**{"name": "", **values})
            if types.setdefault(fraction_key(truck_type.name), truck_type) is not truck_type:
                raise InputError(
                    f"an earlier row is also called '{truck_type.name}'. Give each type one row, "
                    "with the number of its trucks under `count`."
                )
        except InputError as error:
            raise table.fault(row, error) from error
    if not types:
        raise InputError(f"{table.name} has no rows under its header. Add one for each truck type.")
    table.tell([*guess_in_words("The table", table.guess), *numbers.notes], tell)
    return tuple(types.values())


def _table_in(path: Path) -> Table:
    content = limits.read_limited(path, limits.TABLE_BYTES)
    if content.lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n").startswith((b"{", b"[")):
        return _json_table(content, path.name)
    table = find_table(content, path.name, lambda cells: sum(map(_is_known, cells)) >= 2)
    if table is None:
        raise InputError(
            f"{path.name} has no header row of truck types. It needs at least two of the columns "
            f"{', '.join(FIELDS)}."
        )
    return table


def _is_known(header: str) -> bool:
    column = column_of(header)
    return column is not None and column.field != "note"


def _json_table(content: bytes, name: str) -> Table:
    text, guess = decode(content)
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name} is damaged JSON ({error}).") from error
    if isinstance(document, dict):
        lists = [each for each in document.values() if _is_a_list_of_objects(each)]
        document = lists[0] if len(lists) == 1 else [document]
    if not _is_a_list_of_objects(document):
        raise InputError(f"{name} holds no list of truck types. Give each type an object.")
    columns = columns_of([flattened(each) for each in document], name)
    records = enumerate(zip(*columns.values(), strict=True), 1)
    return table_of(name, list(columns), records, guess=guess)


def _is_a_list_of_objects(value: object) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(v, dict) for v in value)


def _meanings(table: Table) -> dict[str, FleetColumn]:
    """By the table's own name for each column that is to be read."""
    columns = {}
    for key, header in zip(table.columns, table.headers, strict=True):
        column = column_of(header)
        if column is None and any(row.cells[key] for row in table.rows):
            which = f"a column '{header}'" if header else "a column without a header"
            raise InputError(
                f"{table.name} has {which}, which says nothing that routeapp knows of a truck. "
                f"Name it one of {', '.join(FIELDS)}; or begin its header with 'note', and it is "
                "passed over."
            )
        if column is not None and column.field != "note":
            columns[key] = column._replace(unit=table.units.get(key, column.unit))
    return columns


def _values(
    cells: dict[str, str], columns: dict[str, FleetColumn], numbers: NumberReader
) -> dict[str, Any]:
    """The fields of a `TruckType` that one row fills."""
    values: dict[str, Any] = {}
    headers: dict[str, str] = {}
    for key, column in columns.items():
        cell = cells[key]
        if not cell or (column.field != "name" and is_blank(cell)):
            continue
        field, value = _value(column, cell, numbers)
        if values.setdefault(field, value) != value:
            raise InputError(
                f"'{headers[field]}' and '{column.header}' say different things of the same "
                "figure. Remove one of the two columns."
            )
        headers[field] = column.header
    if (compaction := values.pop("compaction", None)) is not None:
        if compaction < 1 or "capacity_m3" not in values:
            raise InputError("a compaction must be 1 or more, and needs the body's volume.")
        values["capacity_m3"] *= compaction
    if "count" in values and values["count"].is_integer():  # `TruckType` refuses any other.
        values["count"] = int(values["count"])
    return values


def _value(column: FleetColumn, cell: str, numbers: NumberReader) -> tuple[str, object]:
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
