"""What a user may have to say about a file of traces."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias, get_args

from routeapp.errors import InputError
from routeapp.words import tr

DateOrder: TypeAlias = Literal["day-first", "month-first"]
LONGEST_INTERVAL_S = 3600.0


@dataclass(frozen=True)
class TraceOptions:
    columns: Mapping[str, str] = field(default_factory=dict)
    """The header for some of `columns.NAMES`. An empty one means that no column holds it."""
    crs: str | None = None
    date_order: DateOrder | None = None
    interval_s: float | None = None
    """Between the fixes of a file that has no time for each."""

    def __post_init__(self) -> None:
        if self.date_order not in (None, *get_args(DateOrder)):
            raise InputError(
                tr(
                    "The order of dates is '{order}'; use day-first or month-first.",
                    order=self.date_order,
                )
            )
        if self.interval_s is not None and not 0 < self.interval_s <= LONGEST_INTERVAL_S:
            raise InputError(
                tr(
                    "The interval between fixes is {seconds:g} s; use a number above 0, up to "
                    "{most:,.0f}.",
                    seconds=self.interval_s,
                    most=LONGEST_INTERVAL_S,
                )
            )


class AmbiguousDatesError(InputError):
    """The user must say whether a file's dates have the day or the month first."""

    def __init__(self, name: str, row: int, example: str) -> None:
        super().__init__(
            tr(
                "{name}, row {row}: the date '{date}' may have the day or the month first. Say "
                "which, with --trace-dates day-first or month-first.",
                name=name,
                row=row,
                date=example,
            )
        )
        self.example = example
