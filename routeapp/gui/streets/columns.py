"""The street table's columns and filters. A cell is worded only when it shows."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.gui.streets.descriptions import title_of
from routeapp.gui.streets.table_data import StreetStatus, StreetTableData
from routeapp.gui.tables.changes import change_column, change_filters
from routeapp.gui.tables.layout import RowFilter, TableLayout, reason_ranks, text_ranks
from routeapp.gui.tables.round_fields import DAY, TRUCK, RoundField
from routeapp.gui.widgets.ordered_model import TableColumn
from routeapp.project.calendar.frequencies import DAILY
from routeapp.project.project import DirectionEdit, StreetEdit
from routeapp.project.settings.general import Collect
from routeapp.words import Listing, format_number, in_words, tr, tr_plural, translatable
from routeapp.words.quantities import format_cost, format_length, format_load, sentence

COLUMNS_BESIDE_THE_CHANGE = frozenset({"grade", "forward_cost", "backward_cost", "status"})
"""Those that make room for the change, while only the changed streets are listed."""
_STATUS_TITLES: dict[int, str] = {
    StreetStatus.LEFT_OUT: translatable("Left out"),
    StreetStatus.OUT_OF_REACH: translatable("Out of reach"),
    StreetStatus.DRIVEN: translatable("Driven"),
    StreetStatus.FROM_A_CORNER: translatable("From a corner"),
    StreetStatus.NOT_COLLECTED: translatable("Not collected"),
    StreetStatus.NOT_OPEN: translatable("Not open to the truck"),
    StreetStatus.UNPLANNED: "",
    StreetStatus.NOT_DRIVEN: translatable("Not driven"),
}
_RULE_EDITS: dict[Collect, str] = {
    "corner": translatable("at a corner"),
    "kerbside": translatable("kerbside, one pass"),
    "both-sides": translatable("kerbside, both sides"),
    "none": translatable("not collected"),
}
_FREQUENCY_EDITS = {
    1: translatable("once a week"),
    2: translatable("twice a week"),
    DAILY: translatable("daily"),
}


def _grade(data: StreetTableData, street: int) -> str:
    steepness = data.facts.survey.steepness[street]
    return "" if math.isnan(steepness) else format_number(steepness, ".1%")


def _cost_column(
    title: str, costs: Callable[[StreetTableData], Floats]
) -> TableColumn[StreetTableData]:
    def text(data: StreetTableData, street: int) -> str:
        cost, unit = costs(data)[street], data.facts.project.settings.cost_unit
        return "–" if math.isnan(cost) else format_cost(cost, unit)

    return TableColumn(title, 92, text, costs, numeric=True)


def _stops(data: StreetTableData, street: int) -> str:
    stops = data.planned.route.stops_of.get(street, ()) if data.planned else ()
    return ", ".join(str(number + 1) for number in stops)


def _direction_edit_text(edit: DirectionEdit) -> str:
    if edit.closed:
        return tr("closed")
    if edit.fixed_cost_m is not None:
        return tr("fixed at {metres:g} m", metres=edit.fixed_cost_m)
    return "" if edit.factor == 1 else tr("{factor:g} ×", factor=edit.factor)


def _changes(edit: StreetEdit) -> Iterator[str]:
    """Yield a phrase for each change that has no column of its own."""
    forward, backward = _direction_edit_text(edit.forward), _direction_edit_text(edit.backward)
    if forward and _in_effect(edit.forward) == _in_effect(edit.backward):
        yield forward
    else:
        if forward:
            yield tr("A → B: {change}", change=forward)
        if backward:
            yield tr("B → A: {change}", change=backward)
    if edit.opened:
        yield tr("opened")
    if edit.collect:
        yield tr(_RULE_EDITS[edit.collect])
    if edit.traffic:
        yield tr("traffic changed")
    if edit.per_week in _FREQUENCY_EDITS:
        yield tr(_FREQUENCY_EDITS[edit.per_week])
    elif edit.per_week:
        yield tr_plural("{count}× a week", "{count}× a week", count=edit.per_week)
    if edit.waste_kg is not None:
        yield tr("{load} of waste", load=format_load(edit.waste_kg))


def _in_effect(edit: DirectionEdit) -> DirectionEdit:
    """Drop what is overruled: a closure overrules a fixed cost, and both overrule a factor."""
    if edit.closed:
        return DirectionEdit(closed=True)
    return edit if edit.fixed_cost_m is None else DirectionEdit(fixed_cost_m=edit.fixed_cost_m)


def _edits(data: StreetTableData, street: int) -> str:
    return sentence(str(Listing(tuple(_changes(data.project.edit_of(street))))))


def _round_column(field: RoundField, width_px: int) -> TableColumn[StreetTableData]:
    def text(data: StreetTableData, street: int) -> str:
        if given := getattr(data.project.edit_of(street), field.name):
            return field.given_text(given)
        schedule = data.schedule
        return field.planned_text(schedule, schedule.streets, street) if schedule else ""

    def key(data: StreetTableData) -> Floats:
        if data.schedule is None:
            return np.zeros(len(data.edited))
        return field.ranks(data.schedule, data.schedule.streets, len(data.edited))

    return TableColumn(field.title, width_px, text, key)


def _hours_ranks(data: StreetTableData) -> Ints:
    """Rank the streets that have hours first."""
    project = data.project
    own = [project.network.index_of[key] for key, edit in project.edits.items() if edit.hours]
    return np.where(data.streets.mask(own), 0, 1)


def _round_ranks(data: StreetTableData) -> Floats:
    """Rank the streets by the name of their round. Those with none get NaN, and so sort last."""
    project = data.project
    names = np.full(len(data.edited), "", object)
    for key, edit in project.edits.items():
        names[project.network.index_of[key]] = edit.round
    return text_ranks(names)


def _one_way_ranks(data: StreetTableData) -> Ints:
    """Rank the forward one-ways first, and then the backward ones."""
    forward, backward = data.project.legal_directions.T
    return np.select([~backward, ~forward], [0, 1], default=2)


def _one_way(data: StreetTableData, street: int) -> str:
    forward, backward = data.project.legal_directions[street]
    if forward and backward:
        return ""
    return tr("A → B") if forward else tr("B → A")


def _note(data: StreetTableData, street: int) -> str:
    """Say why a street is out of reach or not open, or else what carries a penalty there."""
    survey = data.facts.survey
    unreachable = data.planned.route.unreachable.get(street) if data.planned else None
    return sentence(in_words(unreachable or survey.obstacles[street] or survey.notes[street]))


_COLUMNS: dict[str, TableColumn[StreetTableData]] = {
    "street": TableColumn(
        title=translatable("Street"),
        width_px=170,
        text=lambda data, street: title_of(data.project.network.streets[street]),
        key=lambda data: data.streets.name_of,
    ),
    "length": TableColumn(
        title=translatable("Length"),
        width_px=78,
        text=lambda data, street: format_length(data.facts.survey.length_m[street]),
        key=lambda data: data.facts.survey.length_m,
        numeric=True,
    ),
    "grade": TableColumn(
        translatable("Grade"), 64, _grade, lambda data: data.facts.survey.steepness, numeric=True
    ),
    "forward_cost": _cost_column(
        translatable("Cost A → B"), lambda data: data.facts.survey.forward_cost
    ),
    "backward_cost": _cost_column(
        translatable("Cost B → A"), lambda data: data.facts.survey.backward_cost
    ),
    "status": TableColumn(
        title=translatable("Status"),
        width_px=156,
        text=lambda data, street: tr(_STATUS_TITLES[data.status[street]]),
        key=lambda data: data.status,
    ),
    "stop": TableColumn(translatable("Stop"), 54, _stops, lambda data: data.stop, numeric=True),
    "day": _round_column(DAY, 120),
    "truck": _round_column(TRUCK, 74),
    "change": change_column(),
    "round": TableColumn(
        title=translatable("Today's round"),
        width_px=130,
        text=lambda data, street: data.project.edit_of(street).round,
        key=_round_ranks,
    ),
    "hours": TableColumn(
        title=translatable("Hours"),
        width_px=130,
        text=lambda data, street: data.project.edit_of(street).hours,
        key=_hours_ranks,
    ),
    "edits": TableColumn(
        translatable("Your edits"), 100, _edits, lambda data: np.where(data.edited, 0, 1)
    ),
    "note": TableColumn(
        translatable("Note"), 110, _note, lambda data: -reason_ranks(data.facts.survey.obstacles)
    ),
    "one_way": TableColumn(translatable("One-way"), 84, _one_way, _one_way_ranks),
}
_FILTERS: dict[str, RowFilter[StreetTableData]] = {
    "all": RowFilter(translatable("All streets"), lambda data: np.ones_like(data.edited)),
    "edited": RowFilter(translatable("Edited"), lambda data: data.edited),
    "out_of_reach": RowFilter(
        translatable("Out of reach"), lambda data: data.status == StreetStatus.OUT_OF_REACH
    ),
    "not_open": RowFilter(translatable("Not open to the truck"), lambda data: data.facts.excluded),
    **change_filters(),
}
STREET_LAYOUT = TableLayout(_COLUMNS, _FILTERS)
