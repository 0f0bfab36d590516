"""The street table's columns and filters, over arrays with one entry for each street."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.gui.map.street_facts import StreetFacts
from routeapp.gui.map.street_shapes import StreetShapes
from routeapp.gui.state.document import Planned
from routeapp.gui.street_words import RULES, sentence, title_of
from routeapp.planning.project import DirectionEdit, Project
from routeapp.planning.summary import format_cost, format_length, format_load

STATUSES = ("Out of reach", "Driven", "From a corner", "Not collected", "Not open to the truck", "")


@dataclass(frozen=True, eq=False)
class Sheet:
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
        if self.planned is None:
            return np.where(self.facts.excluded, 4, 5)
        route = self.planned.shapes
        cases = [route.unreachable, route.covered & route.driven, route.covered]
        return np.select([*cases, ~self.facts.excluded], [0, 1, 2, 3], default=4)

    @cached_property
    def stop(self) -> Floats:
        numbers = np.full(len(self.edited), np.nan)
        if self.planned:
            for street, stops in self.planned.route.stops_of.items():
                numbers[street] = stops[0]
        return numbers


class Column(NamedTuple):
    title: str
    width_px: int
    text: Callable[[Sheet, int], str]
    key: Callable[[Sheet], Floats | Ints]
    """What it sorts by."""
    numeric: bool = False


def _ranks(texts: list[str] | tuple[str, ...]) -> Ints:
    places = {text: place for place, text in enumerate(sorted(set(texts)))}
    return np.array([places[text] for text in texts])


def _grade(sheet: Sheet, street: int) -> str:
    steepness = sheet.facts.survey.steepness[street]
    return "" if math.isnan(steepness) else f"{steepness:.1%}"


def _cost_column(title: str, costs: Callable[[Sheet], Floats]) -> Column:
    def text(sheet: Sheet, street: int) -> str:
        cost = costs(sheet)[street]
        return (
            "–" if math.isnan(cost) else format_cost(cost, sheet.facts.project.settings.cost_unit)
        )

    return Column(title, 92, text, costs, numeric=True)


def _stops(sheet: Sheet, street: int) -> str:
    stops = sheet.planned.route.stops_of.get(street, ()) if sheet.planned else ()
    return ", ".join(str(number + 1) for number in stops)


def _change(edit: DirectionEdit) -> str:
    if edit.closed:
        return "closed"
    if edit.fixed_cost_m is not None:
        return f"fixed at {edit.fixed_cost_m:g} m"
    return "" if edit.factor == 1 else f"{edit.factor:g} ×"


def _edits(sheet: Sheet, street: int) -> str:
    edit = sheet.project.edit_of(street)
    forward, backward = _change(edit.forward), _change(edit.backward)
    parts = [forward and f"A → B: {forward}", backward and f"B → A: {backward}"]
    if forward == backward:
        parts = [forward]
    parts += ["opened" if edit.opened else "", RULES[edit.collect].lower() if edit.collect else ""]
    parts.append("" if edit.waste_kg is None else f"{format_load(edit.waste_kg)} of waste")
    return sentence(", ".join(part for part in parts if part))


def _note(sheet: Sheet, street: int) -> str:
    survey = sheet.facts.survey
    lost = sheet.planned.route.unreachable.get(street) if sheet.planned else None
    return sentence(lost or sheet.facts.obstacles[street] or survey.notes[street])


COLUMNS = (
    Column(
        "Street",
        200,
        lambda sheet, street: title_of(sheet.project.network.streets[street]),
        lambda sheet: sheet.streets.name_of,
    ),
    Column(
        "Length",
        78,
        lambda sheet, street: format_length(sheet.facts.survey.length_m[street]),
        lambda sheet: sheet.facts.survey.length_m,
        numeric=True,
    ),
    Column("Grade", 72, _grade, lambda sheet: sheet.facts.survey.steepness, numeric=True),
    _cost_column("Cost A → B", lambda sheet: sheet.facts.survey.forward_cost),
    _cost_column("Cost B → A", lambda sheet: sheet.facts.survey.backward_cost),
    Column("Status", 150, lambda sheet, s: STATUSES[sheet.status[s]], lambda sheet: sheet.status),
    Column("Stop", 64, _stops, lambda sheet: sheet.stop, numeric=True),
    Column("Your edits", 120, _edits, lambda sheet: np.where(sheet.edited, 0, 1)),
    Column("Note", 110, _note, lambda sheet: -_ranks(sheet.facts.obstacles)),
)

FILTERS: dict[str, Callable[[Sheet], Bools]] = {
    "All streets": lambda sheet: np.ones_like(sheet.edited),
    "Edited": lambda sheet: sheet.edited,
    "Out of reach": lambda sheet: sheet.status == 0,
    "Not open to the truck": lambda sheet: sheet.facts.excluded,
}
