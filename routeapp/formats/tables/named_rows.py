"""Tables whose headers are routeapp's own names, as those of streets and of arcs are."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from routeapp.errors import InputError
from routeapp.formats.tables.headers import Certainty, Phrase, Term, Vocabulary, any_of, plain_name
from routeapp.formats.tables.numbers import NumberReader
from routeapp.formats.tables.reader import read_table
from routeapp.formats.tables.table import Table, TableKind
from routeapp.formats.tables.units import UNITS, is_unit
from routeapp.intake import limits
from routeapp.words import Listing, tr


class NamedRow(NamedTuple):
    number: int
    """As a spreadsheet shows it."""
    cells: dict[str, str]
    """By the name of each column."""


def vocabulary_of_names(names: Iterable[str], amounts: Mapping[str, str]) -> Vocabulary:
    """Make the vocabulary in which a column goes by its name alone.

    `amounts` gives some names without their units. Such a column may be headed with any unit, so
    that 'Waste (t)' counts as waste_kg, or with none if a row of units follows.
    """
    rules: list[Term | Phrase] = [Term(name) for name in names]
    for name, stem in amounts.items():
        rules.append(Phrase(name, f"{stem} (in )?{any_of(UNITS)}"))
        rules.append(Phrase(name, stem, Certainty.POSSIBLE))
    return Vocabulary(rules, units=dict.fromkeys(amounts, UNITS))


class NamedRows:
    """A table's rows, in which each cell is found by the name of its column."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.names = _names_of(table)
        """Of each column. One that the vocabulary does not know has its header's plain name."""
        self.units = {name: table.unit_of(at) for at, name in enumerate(self.names)}
        """By name, the unit of a column's cells that give none themselves, or ''."""
        self.rows = [
            NamedRow(number, dict(zip(self.names, cells, strict=True)))
            for number, cells in table.rows()
        ]

    def number_reader(self, names: Iterable[str]) -> NumberReader:
        """Make a reader for the decimal mark that these columns use."""
        cells = (row.cells[name] for name in names for row in self.rows)
        return NumberReader(cells, self.table.delimiter)


def read_named_rows(path: Path, kind: TableKind) -> NamedRows:
    """Read a file whose header has the kind's required columns, in any order and spelling."""
    table = read_table(limits.read_limited(path, kind.limit_bytes), path.name, kind)
    if table is None:
        raise InputError(
            tr(
                "{name} has no header row with the columns {columns}.",
                name=path.name,
                columns=Listing(tuple(kind.required)),
            )
        )
    return NamedRows(table)


def _names_of(table: Table) -> list[str]:
    """Name each column. An amount in another unit gets routeapp's name unless that is taken."""
    names = [plain_name(header) for header in table.headers]
    for at, meaning in enumerate(table.meanings):
        has_a_unit = meaning.unit or is_unit(table.units[at])
        if meaning.name and meaning.name not in names and has_a_unit:
            names[at] = meaning.name
    return names
