"""The street table's columns and filters, over arrays with one entry for each street."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.gui.map.shapes.street_facts import StreetFacts
from routeapp.gui.map.shapes.streets import StreetShapes
from routeapp.gui.state.document import Planned
from routeapp.gui.streets.descriptions import RULES, title_of
from routeapp.gui.week.descriptions import (
    days_in_words,
    round_keys_at,
    times_a_week,
    trucks_in_words,
)
from routeapp.gui.widgets.ordered_model import Column
from routeapp.project.project import DirectionEdit, Project
from routeapp.project.settings.fleet import Fleet
from routeapp.project.week import RoundKey
from routeapp.words.quantities import format_cost, format_length, format_load, sentence

STATUSES = (
    "Left out",
    "Out of reach",
    "Driven",
    "From a corner",
    "Not collected",
    "Not open to the truck",
    "",
    "Not driven",
)
"""In the order in which they sort."""
LEFT_OUT, OUT_OF_REACH, DRIVEN, FROM_A_CORNER, NOT_COLLECTED, NOT_OPEN, UNPLANNED, NOT_DRIVEN = (
    range(8)
)


@dataclass(frozen=True, eq=False)
class StreetTableData:
    project: Project
    streets: StreetShapes
    facts: StreetFacts
    planned: Planned | None
    """Only if it is current."""

    @cached_property
    def edited(self) -> Bools:
        return self.streets.mask([self.project.network.index_of[key] for key in self.project.edits])

    @cached_property
    def status(self) -> Ints:
        """Places in `STATUSES`."""
        excluded = self.facts.excluded
        if self.planned is None:
            return np.where(excluded, NOT_OPEN, UNPLANNED)
        route, has_points = self.planned.shapes, len(self.project.points) > 0
        cases = {
            LEFT_OUT: self.streets.mask(route.route.left_out.streets),
            OUT_OF_REACH: route.unreachable,
            DRIVEN: route.driven if has_points else route.driven & route.covered,
            FROM_A_CORNER: route.covered,
            NOT_OPEN: excluded,
        }
        otherwise = NOT_DRIVEN if has_points else NOT_COLLECTED
        return np.select(list(cases.values()), list(cases), default=otherwise)

    @cached_property
    def stop(self) -> Floats:
        numbers = np.full(len(self.edited), np.nan)
        if self.planned:
            for street, stops in self.planned.route.stops_of.items():
                numbers[street] = stops[0]
        return numbers


def _ranks(texts: list[str] | tuple[str, ...]) -> Ints:
    places = {text: place for place, text in enumerate(sorted(set(texts)))}
    return np.array([places[text] for text in texts])


def _grade(listing: StreetTableData, street: int) -> str:
    steepness = listing.facts.survey.steepness[street]
    return "" if math.isnan(steepness) else f"{steepness:.1%}"


def _cost_column(title: str, costs: Callable[[StreetTableData], Floats]) -> Column[StreetTableData]:
    def text(listing: StreetTableData, street: int) -> str:
        cost = costs(listing)[street]
        return (
            "–" if math.isnan(cost) else format_cost(cost, listing.facts.project.settings.cost_unit)
        )

    return Column(title, 92, text, costs, numeric=True)


def _stops(listing: StreetTableData, street: int) -> str:
    stops = listing.planned.route.stops_of.get(street, ()) if listing.planned else ()
    return ", ".join(str(number + 1) for number in stops)


def _change(edit: DirectionEdit) -> str:
    if edit.closed:
        return "closed"
    if edit.fixed_cost_m is not None:
        return f"fixed at {edit.fixed_cost_m:g} m"
    return "" if edit.factor == 1 else f"{edit.factor:g} ×"


def _edits(listing: StreetTableData, street: int) -> str:
    edit = listing.project.edit_of(street)
    forward, backward = _change(edit.forward), _change(edit.backward)
    parts = [forward and f"A → B: {forward}", backward and f"B → A: {backward}"]
    if forward == backward:
        parts = [forward]
    parts += ["opened" if edit.opened else "", RULES[edit.collect].lower() if edit.collect else ""]
    parts.append("traffic changed" if edit.traffic else "")
    parts.append(times_a_week(edit.per_week).lower() if edit.per_week else "")
    parts.append("" if edit.waste_kg is None else f"{format_load(edit.waste_kg)} of waste")
    return sentence(", ".join(part for part in parts if part))


def _round_keys(listing: StreetTableData, street: int) -> list[RoundKey]:
    schedule = listing.planned.schedule if listing.planned else None
    return round_keys_at(schedule, schedule.streets, street) if schedule else []


def _round_key_column(
    title: str, part: str, words: Callable[[list[RoundKey], Fleet], str]
) -> Column[StreetTableData]:
    """`part` is a field of `RoundKey` and of `StreetEdit`. What the planner has fixed says so."""

    def text(listing: StreetTableData, street: int) -> str:
        given = getattr(listing.project.edit_of(street), part)
        fleet = listing.project.settings.fleet
        return f"{given}, given" if given else words(_round_keys(listing, street), fleet)

    def key(listing: StreetTableData) -> Floats:
        schedule = listing.planned.schedule if listing.planned else None
        if schedule is None:
            return np.zeros(len(listing.edited))
        of_round = [getattr(shift.round_key, part) for shift in schedule.route.shifts]
        return schedule.streets.least(of_round, len(listing.edited))

    return Column(title, 120 if part == "day" else 74, text, key)


def _has_hours(listing: StreetTableData) -> Ints:
    """Those that have sort first."""
    project = listing.project
    own = [project.network.index_of[key] for key, edit in project.edits.items() if edit.hours]
    return np.where(listing.streets.mask(own), 0, 1)


def blank_columns(project: Project) -> set[str]:
    """The titles of those that say nothing in this project."""
    fleet, edits = project.settings.fleet, project.edits.values()
    blank = {
        "Day": not fleet.has_days and not any(edit.day for edit in edits),
        "Truck": not fleet.in_use and not any(edit.truck for edit in edits),
        "Hours": not any(edit.hours for edit in edits),
    }
    return {title for title, is_blank in blank.items() if is_blank}


def _directions(listing: StreetTableData) -> Ints:
    """One-ways forward sort first, then those backward."""
    forward, backward = listing.project.legal_directions.T
    return np.select([~backward, ~forward], [0, 1], default=2)


def _one_way(listing: StreetTableData, street: int) -> str:
    forward, backward = listing.project.legal_directions[street]
    return "" if forward and backward else "A → B" if forward else "B → A"


def _note(listing: StreetTableData, street: int) -> str:
    survey = listing.facts.survey
    lost = listing.planned.route.unreachable.get(street) if listing.planned else None
    return sentence(lost or survey.obstacles[street] or survey.notes[street])


COLUMNS: tuple[Column[StreetTableData], ...] = (
    Column(
        "Street",
        170,
        lambda listing, street: title_of(listing.project.network.streets[street]),
        lambda listing: listing.streets.name_of,
    ),
    Column(
        "Length",
        78,
        lambda listing, street: format_length(listing.facts.survey.length_m[street]),
        lambda listing: listing.facts.survey.length_m,
        numeric=True,
    ),
    Column("Grade", 64, _grade, lambda listing: listing.facts.survey.steepness, numeric=True),
    _cost_column("Cost A → B", lambda listing: listing.facts.survey.forward_cost),
    _cost_column("Cost B → A", lambda listing: listing.facts.survey.backward_cost),
    Column(
        "Status",
        156,
        lambda listing, s: STATUSES[listing.status[s]],
        lambda listing: listing.status,
    ),
    Column("Stop", 54, _stops, lambda listing: listing.stop, numeric=True),
    _round_key_column("Day", "day", days_in_words),
    _round_key_column("Truck", "truck", trucks_in_words),
    Column("Hours", 130, lambda listing, street: listing.project.edit_of(street).hours, _has_hours),
    Column("Your edits", 100, _edits, lambda listing: np.where(listing.edited, 0, 1)),
    Column("Note", 110, _note, lambda listing: -_ranks(listing.facts.survey.obstacles)),
    Column("One-way", 84, _one_way, _directions),
)

FILTERS: dict[str, Callable[[StreetTableData], Bools]] = {
    "All streets": lambda listing: np.ones_like(listing.edited),
    "Edited": lambda listing: listing.edited,
    "Out of reach": lambda listing: listing.status == OUT_OF_REACH,
    "Not open to the truck": lambda listing: listing.facts.excluded,
}
