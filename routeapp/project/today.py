"""The town's own rounds: who has which work today, and what that takes once it is routed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from routeapp.project.calendar.weekdays import Days
from routeapp.project.week import KeptRound


class TodaysRound(NamedTuple):
    """One of the town's rounds, as a list, a zone, the street table or a trace gives it."""

    name: str
    points: Sequence[int] = ()
    streets: Sequence[int] = ()
    """Both by index."""
    days: Days = Days()
    """If it names none, its points and streets have their own."""
    start_s: int | None = None
    """When it leaves the depot, in seconds from midnight."""


class RoundFigures(NamedTuple):
    length_m: float
    duration_s: float
    load_kg: float
    fuel_l: float
    overrun_s: float
    """How long after the end of its shift it is home, or 0."""


@dataclass(frozen=True)
class Baseline:
    """The town's rounds, each routed as it is. Later plans are measured against it."""

    rounds: tuple[KeptRound, ...]
    figures: tuple[RoundFigures, ...]
    """Of each round."""

    @property
    def length_m(self) -> float:
        return sum(figures.length_m for figures in self.figures)

    @property
    def duration_s(self) -> float:
        return sum(figures.duration_s for figures in self.figures)

    @property
    def fuel_l(self) -> float:
        return sum(figures.fuel_l for figures in self.figures)

    @property
    def truck_count(self) -> int:
        return len({kept.round_key.truck for kept in self.rounds})

    @property
    def overruns(self) -> list[int]:
        """List the indices of the rounds that are home after their shift's end."""
        return [index for index, figures in enumerate(self.figures) if figures.overrun_s > 0]
