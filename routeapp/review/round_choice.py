"""The planner's choice of the rounds that traces are held against.

The window imports this module as it starts, so it stays light.
"""

from dataclasses import dataclass

from routeapp.errors import InputError
from routeapp.project.calendar.weekdays import parse_days
from routeapp.words import tr


@dataclass(frozen=True)
class RoundChoice:
    """With neither a day nor a truck, a trace is held against all rounds of its own weekday."""

    day: str = ""
    """As `parse_days` reads it. It may name only the week."""
    truck: int | None = None

    def __post_init__(self) -> None:
        if len(parse_days(self.day).weekdays) > 1:
            raise InputError(
                tr("'{day}' is several days; hold the traces against one.", day=self.day)
            )
