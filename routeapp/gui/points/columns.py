"""The point table's columns and filters, over arrays with one entry for each point."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from operator import attrgetter

import numpy as np

from routeapp.arrays import Bools, Floats
from routeapp.arrays.columns import Texts, distinct
from routeapp.gui.map.shapes.visits import VisitIndex
from routeapp.gui.state.document import Planned
from routeapp.gui.week.descriptions import (
    days_in_words,
    offers_days,
    round_keys_at,
    trucks_in_words,
)
from routeapp.gui.widgets.ordered_model import Column
from routeapp.intake.plain_text import without_accents
from routeapp.project.calendar.clock import has_a_clock
from routeapp.project.points import Points
from routeapp.project.project import Project
from routeapp.project.settings.fleet import Fleet
from routeapp.project.settings.point_defaults import loads_kg, service_times_s
from routeapp.project.week import RoundKey
from routeapp.route.reports.point_rows import SERVED, PointRows, point_rows
from routeapp.route.route import Route
from routeapp.words.quantities import format_duration, format_length, format_time, sentence

_LETTERS_SORTED = 48
NOT_SERVED = "Not served"
OF_THE_SERVED = frozenset({"Stop", "Walk", "Side", "Day", "Truck", "From start", "At"})
"""The columns that are blank for a point that is not served."""


@dataclass(frozen=True, eq=False)
class PointListing:
    project: Project
    route: Route | None
    """Only if it is current."""
    rows: PointRows
    load_kg: Floats
    service_s: Floats
    schedule: VisitIndex | None

    @classmethod
    def of(cls, project: Project, planned: Planned | None) -> "PointListing":
        """For a worker. Without a route, all that is known is which points cannot be planned."""
        points, defaults = project.points, project.point_defaults
        route = planned.route if planned else None
        if route:
            rows = point_rows(route)
        else:
            status = np.where(np.isnan(points.lat), "no position", "bad row")
            rows = PointRows.of(status=np.where(points.usable, "", status), reason=points.problem)
        return cls(
            project=project,
            route=route,
            rows=rows,
            load_kg=loads_kg(points, defaults),
            service_s=service_times_s(points, defaults),
            schedule=planned.schedule if planned else None,
        )

    @property
    def points(self) -> Points:
        return self.project.points

    def blank_columns(self) -> set[str]:
        """The titles of those that say nothing in this project."""
        points = self.points
        blank = {
            "Street": (points.street == "").all(),
            "No.": (points.number == "").all(),
            "Truck": not self.project.settings.fleet.in_use,
            "Day": not offers_days(self.project.settings.fleet, self.route),
            "From start": has_a_clock(self.project),
            "At": not has_a_clock(self.project),
            "Count": np.isnan(points.count).all(),
            "Volume": np.isnan(points.volume_l).all(),
            "Fraction": (points.fraction == "").all(),
            "How often": "per_week" not in points.filled,
            "Week": "week" not in points.filled,
            "Hours": "hours" not in points.filled,
        }
        return {title for title, is_blank in blank.items() if is_blank}

    def matching(self, search: str) -> Bools:
        """The points that have every word of the search in their id, street or number."""
        found = np.ones(len(self.points), dtype=bool)
        if not (words := without_accents(search).split()):
            return found
        columns = map(distinct, (self.points.id, self.points.street, self.points.number))
        plain = [(list(map(without_accents, texts)), indices) for texts, indices in columns]
        for word in words:
            hits = [np.array([word in text for text in texts], bool)[at] for texts, at in plain]
            found &= np.any(hits, axis=0)
        return found


def _ranks(texts: Texts) -> Floats:
    """In which 9 comes before 10. Empty text has none, and so goes to the bottom."""
    values, indices = distinct(texts)
    padded = (re.sub(r"\d+", lambda run: run[0].zfill(12), value) for value in values)
    keys = np.array([without_accents(text)[:_LETTERS_SORTED] for text in padded], dtype=str)
    ranks = np.where(keys == "", np.nan, np.unique(keys, return_inverse=True)[1])
    return np.asarray(ranks[indices])


def _text_column(
    title: str, width_px: int, path: str, words: Callable[[str], str] = str
) -> Column[PointListing]:
    texts = attrgetter(path)
    return Column(
        title=title,
        width_px=width_px,
        text=lambda listing, index: words(texts(listing)[index]),
        key=lambda listing: _ranks(texts(listing)),
    )


def _number_column(
    title: str, width_px: int, path: str, words: Callable[[float], str]
) -> Column[PointListing]:
    numbers = attrgetter(path)

    def text(listing: PointListing, index: int) -> str:
        number = numbers(listing)[index]
        return "" if math.isnan(number) else words(number)

    return Column(title, width_px, text, numbers, numeric=True)


def _counting_column(title: str, path: str) -> Column[PointListing]:
    """For what is counted from 1, with 0 for none."""
    numbers = attrgetter(path)
    return Column(
        title=title,
        width_px=62,
        text=lambda listing, index: str(numbers(listing)[index] or ""),
        key=lambda listing: np.where(numbers(listing) > 0, numbers(listing), np.nan),
        numeric=True,
    )


def _round_key_column(
    title: str, part: str, words: Callable[[list[RoundKey], Fleet], str]
) -> Column[PointListing]:
    """`part` is a field of `RoundKey` and of `Points`. What the planner has fixed says so."""

    def text(listing: PointListing, index: int) -> str:
        schedule, given = listing.schedule, getattr(listing.points, part)[index]
        round_keys = round_keys_at(schedule, schedule.points, index) if schedule else []
        planned = words(round_keys, listing.project.settings.fleet)
        return f"{planned or given}, given" if given else planned

    def key(listing: PointListing) -> Floats:
        if (schedule := listing.schedule) is None:
            return _ranks(getattr(listing.points, part))
        of_round = [getattr(shift.round_key, part) for shift in schedule.route.shifts]
        return schedule.points.least(of_round, len(listing.points))

    return Column(title, 150 if part == "day" else 74, text, key)


def _clock_times(listing: PointListing, index: int) -> str:
    if listing.schedule is None:
        return ""
    times_s = listing.schedule.points.to(np.array([index])).time_s
    return ", ".join(dict.fromkeys(map(format_time, times_s.tolist())))


def _earliest_times_s(listing: PointListing) -> Floats:
    earliest_s = np.full(len(listing.points), np.nan)
    if listing.schedule:
        np.fmin.at(earliest_s, listing.schedule.points.thing, listing.schedule.points.time_s)
    return earliest_s


def _remark(listing: PointListing, index: int) -> str:
    doubt = listing.points.doubtful[index]
    parts = listing.rows.reason[index], doubt and f"Doubtful: {doubt}", listing.points.note[index]
    return " ".join(f"{sentence(part).rstrip('.')}." for part in parts if part)


def _remark_ranks(listing: PointListing) -> Floats:
    return _ranks(listing.rows.reason + listing.points.doubtful + listing.points.note)


COLUMNS: tuple[Column[PointListing], ...] = (
    _text_column("Id", 104, "points.id"),
    _text_column("Street", 170, "points.street"),
    _text_column("No.", 58, "points.number"),
    _text_column("Status", 136, "rows.status", sentence),
    _counting_column("Stop", "rows.stop"),
    _number_column("Walk", 66, "rows.walk_m", format_length),
    _text_column("Side", 58, "rows.side", sentence),
    _round_key_column("Day", "day", days_in_words),
    _round_key_column("Truck", "truck", trucks_in_words),
    Column("At", 64, _clock_times, _earliest_times_s),
    Column("Reason or note", 300, _remark, _remark_ranks),
    _number_column("From start", 92, "rows.time_s", format_duration),
    _number_column("Count", 64, "points.count", "{:,.5g}".format),
    _number_column("Volume", 76, "points.volume_l", "{:,.0f} l".format),
    _number_column("Waste", 82, "load_kg", "{:,.1f} kg".format),
    _number_column("Service", 74, "service_s", format_duration),
    _text_column("Fraction", 100, "points.fraction"),
    _text_column("How often", 100, "points.per_week"),
    _text_column("Week", 60, "points.week"),
    _text_column("Hours", 170, "points.hours"),
)

FILTERS: dict[str, Callable[[PointListing], Bools]] = {
    "All points": lambda listing: np.ones(len(listing.points), dtype=bool),
    NOT_SERVED: lambda listing: (listing.rows.status != SERVED) & (listing.rows.status != ""),
    "Doubtful": lambda listing: listing.points.doubtful != "",
    "With a note": lambda listing: listing.points.note != "",
}
