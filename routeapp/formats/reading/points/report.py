"""What became of a list on its way to being points."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from routeapp.formats.reading.points.recognition import Choice


class RowNote(NamedTuple):
    row: int
    text: str


@dataclass(frozen=True)
class PointsReport:
    name: str
    rows: int
    columns: Choice
    uses_geometry: bool
    unused: tuple[str, ...]
    """Headers."""
    mended: tuple[str, ...]
    """Sentences on the list as a whole."""
    bad_values: tuple[RowNote, ...]
    """Values that were passed over, in rows that stay."""
    doubtful: tuple[RowNote, ...]
    problems: tuple[RowNote, ...]
    """The rows that cannot be planned."""

    @property
    def row_notes(self) -> dict[str, tuple[RowNote, ...]]:
        """Under their titles, the gravest first."""
        return {
            "Rows that cannot be planned": self.problems,
            "Doubtful addresses": self.doubtful,
            "Values passed over": self.bad_values,
        }

    def lines(self, most_rows: int = 10) -> Iterator[str]:
        """The report in words, with no more than `most_rows` rows of each kind."""
        usable = self.rows - len(self.problems)
        yield f"{self.name}: {usable:,} of {self.rows:,} rows have a location."
        taken = ["the geometry as location"] if self.uses_geometry else []
        taken += [f"'{header}' as {name}" for name, header in self.columns.items()]
        yield f"Read {', '.join(taken)}."
        if self.unused:
            yield f"Not used: {', '.join(self.unused)}."
        yield from self.mended
        for title, notes in reversed(self.row_notes.items()):
            if notes:
                yield f"{title}: {len(notes):,}."
                yield from (f"  row {row}: {text}" for row, text in notes[:most_rows])
                if len(notes) > most_rows:
                    yield f"  and {len(notes) - most_rows:,} more"
