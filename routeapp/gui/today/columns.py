"""The rows and columns of the table of today's rounds."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from routeapp.arrays import Ints
from routeapp.gui.week.descriptions import days_in_words
from routeapp.gui.widgets.ordered_model import TableColumn
from routeapp.project.project import Project
from routeapp.project.today import RoundFigures
from routeapp.project.week import RoundKey
from routeapp.route.reports.board import overrun_s
from routeapp.route.route import Route
from routeapp.words import format_number, tr, translatable
from routeapp.words.quantities import format_duration, format_length, format_load


class RoundRow(NamedTuple):
    """One of the town's rounds, with all the days on which it is made."""

    round_key: RoundKey
    """Of its longest day, as are the `figures`."""
    figures: RoundFigures
    days: str
    first_day: int
    planned_key: RoundKey | None = None
    """Its longest day in the current plan, if that has the round. Also for the next two."""
    planned_s: float = math.nan
    planned_overrun_s: float = 0.0

    @property
    def name(self) -> str:
        name = self.round_key.name or tr("No name")
        return " · ".join(filter(None, [name, self.round_key.fraction]))


Rows: TypeAlias = Sequence[RoundRow]


def round_rows(project: Project, route: Route | None) -> list[RoundRow]:
    """List the baseline's rounds by name, each with what it takes in the current `route`."""
    if project.today is None:
        return []
    fleet = project.settings.fleet
    planned = {shift.round_key: shift for shift in route.shifts} if route else {}
    by_round: dict[RoundKey, dict[RoundKey, RoundFigures]] = defaultdict(dict)
    for kept, figures in zip(project.today.rounds, project.today.figures, strict=True):
        by_round[kept.round_key._replace(day=1, week="")][kept.round_key] = figures
    rows = []
    for days in by_round.values():
        longest, figures = max(days.items(), key=lambda day: day[1].duration_s)
        row = RoundRow(
            round_key=longest,
            figures=figures,
            days=days_in_words(list(days), fleet),
            first_day=min(round_key.day for round_key in days),
        )
        if shifts := [planned[round_key] for round_key in days if round_key in planned]:
            shift = max(shifts, key=lambda shift: shift.duration_s)
            row = row._replace(
                planned_key=shift.round_key,
                planned_s=shift.duration_s,
                planned_overrun_s=overrun_s(shift, fleet),
            )
        rows.append(row)
    return sorted(rows, key=lambda row: (_natural(row.round_key.name), row.first_day))


def _natural(name: str) -> list[int | str]:
    """Return a key by which 'Round 9' comes before 'Round 10'."""
    parts = re.split(r"(\d{1,18})", name.casefold())
    return [int(part) if place % 2 else part for place, part in enumerate(parts)]


def _figure(
    title: str, width_px: int, value: Callable[[RoundRow], float], words: Callable[[float], str]
) -> TableColumn[Rows]:
    return TableColumn(
        title=title,
        width_px=width_px,
        text=lambda rows, index: words(value(rows[index])),
        key=lambda rows: np.array([value(row) for row in rows]),
        numeric=True,
    )


def _day_ranks(rows: Rows) -> Ints:
    return np.array([row.first_day for row in rows], np.int64)


def _duration_if_any(duration_s: float) -> str:
    return format_duration(duration_s) if duration_s > 0 else "–"


COLUMNS: dict[str, TableColumn[Rows]] = {
    "name": TableColumn(
        translatable("Round"),
        190,
        lambda rows, at: rows[at].name,
        lambda rows: np.arange(len(rows)),
    ),
    "days": TableColumn(translatable("Days"), 150, lambda rows, at: rows[at].days, _day_ranks),
    "truck": _figure(translatable("Truck"), 70, lambda row: row.round_key.truck, format_number),
    "hours": _figure(
        translatable("Hours"), 100, lambda row: row.figures.duration_s, format_duration
    ),
    "load": _figure(translatable("Load"), 100, lambda row: row.figures.load_kg, format_load),
    "distance": _figure(
        translatable("Distance"), 100, lambda row: row.figures.length_m, format_length
    ),
    "overrun": _figure(
        translatable("Overrun"), 110, lambda row: row.figures.overrun_s, _duration_if_any
    ),
    "planned": _figure(
        translatable("Hours in this plan"), 140, lambda row: row.planned_s, _duration_if_any
    ),
}
