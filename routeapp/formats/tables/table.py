"""A table that has been read, and what a kind of file asks of its tables."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from routeapp.errors import InputError
from routeapp.formats.tables.headers import Certainty, Meaning, Vocabulary
from routeapp.intake import limits
from routeapp.words import in_words, tr, tr_plural
from routeapp.words.quantities import continuing

Tell: TypeAlias = Callable[[str], object]
"""Is given a sentence for each thing that a reader skips, converts or guesses."""


class TableKind(NamedTuple):
    """What the table reader must know of one kind of file."""

    vocabulary: Vocabulary
    required: Collection[str] = ()
    """The columns that the header must have."""
    least_known: int = 0
    """How many known columns the header must have."""
    verbatim: Collection[str] = ()
    """The columns whose digits are kept as they are written, as those of an id must be."""

    @property
    def is_strict(self) -> bool:
        """Tell whether a table must have a header that the vocabulary knows, and regular rows.

        Such tables are made for routeapp. Lists of points and of fixes come as other programs
        write them: they may have any header or none, a bad row spoils only itself, and they may
        be longer.
        """
        return bool(self.required or self.least_known)

    @property
    def limit_bytes(self) -> int:
        return limits.TABLE_BYTES if self.is_strict else limits.POINTS_BYTES

    @property
    def limit_rows(self) -> int:
        return limits.TABLE_ROWS if self.is_strict else limits.POINT_ROWS

    def known_names(self, cells: Iterable[str]) -> list[str]:
        """Return the names of the columns that a row would give for certain, as a header."""
        meanings = map(self.vocabulary.meaning, cells)
        return [meaning.name for meaning in meanings if meaning.certainty >= Certainty.LIKELY]

    def has_needed_columns(self, cells: Iterable[str]) -> bool:
        names = self.known_names(cells)
        return len(names) >= self.least_known and set(names).issuperset(self.required)


@dataclass(frozen=True)
class Table:
    """The cells under a header, without totals, a row of units or repeats of the header."""

    name: str
    """The file's."""
    headers: Sequence[str]
    """As the file spells them. All are '' in a table that has no header."""
    meanings: Sequence[Meaning]
    """Of each header."""
    units: Sequence[str]
    """For each column, what a row of units says of it, or ''."""
    columns: Sequence[Sequence[str]]
    """Tidied cells."""
    row_numbers: Sequence[int]
    """As a spreadsheet shows them."""
    overfull: Collection[int]
    """The numbers of the rows that have more cells than the header. A strict table has none."""
    title_rows: int
    """How many filled rows stand above the header."""
    delimiter: str
    """Empty for a workbook."""
    guess: str
    """The code page, if it had to be guessed."""
    notes: tuple[str, ...]
    """Messages on the sheets and rows that were skipped, and the digits that were converted."""

    def rows(self) -> Iterator[tuple[int, tuple[str, ...]]]:
        """Yield each row's number and its cells."""
        return zip(self.row_numbers, zip(*self.columns, strict=True), strict=True)

    def unit_of(self, column: int) -> str:
        """Return the unit that a row of units gives for a column, or else its header, or ''."""
        return self.units[column] or self.meanings[column].unit

    def tell(self, more_notes: Iterable[str], tell: Tell | None) -> None:
        """Pass the table's own notes and some more to `tell`, each after the file's name."""
        if tell:
            for note in (*self.notes, *more_notes):
                tell(tr("{name}: {note}", name=self.name, note=continuing(in_words(note))))


def error_in_row(name: str, row: int, fault: str | InputError) -> InputError:
    """Make an error that puts a file's name and a row's number before a sentence on that row."""
    return InputError(
        tr("{name}, row {row}: {fault}", name=name, row=row, fault=continuing(str(fault)))
    )


def require_size(name: str, rows: int, columns: int, limit_rows: int) -> None:
    if rows > limit_rows:
        raise InputError(
            tr_plural(
                "{name} has over {count:,} row, the most that are read.",
                "{name} has over {count:,} rows, the most that are read.",
                count=limit_rows,
                name=name,
            )
        )
    if rows * columns > limits.POINT_CELLS:
        raise InputError(
            tr(
                "{name} has over {limit:,} cells, the most that are read. Remove the columns "
                "that are not needed.",
                name=name,
                limit=limits.POINT_CELLS,
            )
        )
