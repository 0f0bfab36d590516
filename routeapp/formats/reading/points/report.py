"""What became of a list on its way to being points."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from routeapp.formats.reading.points.recognition import ColumnChoice
from routeapp.words import Listing, in_words, tr, tr_plural


class RowNote(NamedTuple):
    row: int
    text: str
    """A message."""


@dataclass(frozen=True)
class PointsReport:
    name: str
    rows: int
    columns: ColumnChoice
    uses_geometry: bool
    unused: tuple[str, ...]
    """The headers of the columns that were not read."""
    notes: tuple[str, ...]
    """Messages on the list as a whole."""
    bad_values: tuple[RowNote, ...]
    """Values that were passed over, in rows that stay."""
    doubtful: tuple[RowNote, ...]
    problems: tuple[RowNote, ...]
    """The rows that cannot be planned."""

    @property
    def row_notes(self) -> list[tuple[str, tuple[RowNote, ...]]]:
        """Return each kind of note on rows with its title, the gravest first."""
        return [
            (tr("Rows that cannot be planned"), self.problems),
            (tr("Doubtful addresses"), self.doubtful),
            (tr("Values passed over"), self.bad_values),
        ]

    def lines(self, most_rows: int = 10) -> Iterator[str]:
        """Yield the report in words, with no more than `most_rows` rows of each kind."""
        yield tr_plural(
            "{name}: {located:,} of {count:,} row has a location.",
            "{name}: {located:,} of {count:,} rows have a location.",
            count=self.rows,
            located=self.rows - len(self.problems),
            name=self.name,
        )
        taken = [tr("the geometry as location")] if self.uses_geometry else []
        for name, header in self.columns.items():
            taken.append(tr("'{header}' as {name}", header=header, name=name))
        yield tr("Read {columns}.", columns=Listing(tuple(taken)))
        if self.unused:
            yield tr("Not used: {headers}.", headers=Listing(self.unused))
        yield from map(in_words, self.notes)
        for title, notes in reversed(self.row_notes):
            if notes:
                yield tr("{title}: {rows:,}.", title=title, rows=len(notes))
            for row, note in notes[:most_rows]:
                yield "  " + tr("row {row}: {note}", row=row, note=note)
            if (more := len(notes) - most_rows) > 0:
                yield "  " + tr_plural("and {count:,} more", "and {count:,} more", count=more)
