"""Street edits, out of a street table that a planner has filled in."""

import difflib
from pathlib import Path
from typing import cast

from routeapp.errors import InputError
from routeapp.formats.tables.cells import keyword_in, read_flag
from routeapp.formats.tables.named_rows import NamedRows, read_named_rows, vocabulary_of_names
from routeapp.formats.tables.table import TableKind, Tell, error_in_row
from routeapp.formats.tables.units import FACTOR, KILOGRAMS, METRES, Measure
from routeapp.formats.tables.week_cells import (
    read_day,
    read_hours,
    read_round,
    read_times_a_week,
    read_truck,
)
from routeapp.intake.decoding import guess_notes
from routeapp.project.project import DirectionEdit, StreetEdit, Traffic
from routeapp.project.settings.general import Collect
from routeapp.streets.network import StreetNetwork
from routeapp.words import Listing, Message, tr, tr_plural

_PER_DIRECTION = ("factor", "fixed_cost_m", "closed")
"""Each as forward_… and backward_…, or bare for both directions at once."""
_EDITABLE = (
    *(f"{side}_{name}" for name in _PER_DIRECTION for side in ("forward", "backward")),
    "opened",
    "collect",
    "waste_kg",
    "traffic",
    "day",
    "truck",
    "hours",
    *_PER_DIRECTION,
    "per_week",
    "round",
)
_FOR_READING = (
    *("id", "name", "road_class", "one_way", "length_m", "grade_percent"),
    *("forward_cost", "backward_cost", "status", "reason", "stops"),
    *("planned_truck", "planned_day", "planned_round"),
)
_AMOUNTS = {
    "forward_fixed_cost_m": "forward fixed cost",
    "backward_fixed_cost_m": "backward fixed cost",
    "fixed_cost_m": "fixed cost",
    "waste_kg": "waste",
}
STREET_TABLE = TableKind(vocabulary_of_names((*_EDITABLE, *_FOR_READING), _AMOUNTS), ("id",))
_ENDS_OF_NUMERIC_NAMES = ("factor", "_m", "_cost", "_percent", "_kg")
_FAULTS_SHOWN = 10


def read_edits(
    path: Path, network: StreetNetwork, tell: Tell | None = None
) -> dict[str, StreetEdit]:
    """Return the whole edit of each street that is listed. Any bad row raises `InputError`."""
    streets = read_named_rows(path, STREET_TABLE)
    _require_known_columns(streets)
    reader = _EditReader(streets)
    edits: dict[str, StreetEdit] = {}
    errors = []
    for row in streets.rows:
        street_id = row.cells["id"].lower()
        try:
            if street_id not in network.index_of:
                raise InputError(
                    tr("there is no street with the id '{id}' on this map.", id=row.cells["id"])
                )
            edit = reader.edit_in(row.cells)
            if edits.setdefault(street_id, edit) != edit:
                raise InputError(
                    tr("{id} has other edits in an earlier row; keep one row.", id=street_id)
                )
        except InputError as error:
            errors.append(error_in_row(path.name, row.number, error))
    if errors:
        raise _one_error(errors)
    notes: list[str] = list(reader.numbers.notes)
    if not all(edit.round.isascii() for edit in edits.values()):  # No other edit is free text.
        notes += guess_notes(streets.table.guess, "table")
    streets.table.tell(notes, tell)
    return edits


def has_edit_columns(path: Path) -> bool:
    """Tell whether a file is a table with ids and at least one column of street edits."""
    try:
        _require_known_columns(read_named_rows(path, STREET_TABLE))
    except InputError:
        return False
    return True


def _one_error(errors: list[InputError]) -> InputError:
    lines = [str(error) for error in errors[:_FAULTS_SHOWN]]
    if (more := len(errors) - _FAULTS_SHOWN) > 0:
        lines.append(tr_plural("… and {count:,} more.", "… and {count:,} more.", count=more))
    return InputError("\n".join([*lines, tr("Nothing was applied.")]))


def _require_known_columns(streets: NamedRows) -> None:
    """Refuse a misspelt column, whose edits would be lost in silence. Others are the user's own."""
    name = streets.table.name
    for column in streets.names:
        if column in (*_EDITABLE, *_FOR_READING):
            continue
        for meant in difflib.get_close_matches(column, _EDITABLE, n=1, cutoff=0.8):
            raise InputError(
                tr(
                    "{name} has a column '{column}'. Rename it '{meant}'?",
                    name=name,
                    column=column,
                    meant=meant,
                )
            )
    if set(_EDITABLE).isdisjoint(streets.names):
        raise InputError(
            tr(
                "{name} has no column of edits. Add one of: {columns}.",
                name=name,
                columns=Listing(_EDITABLE),
            )
        )


class _EditReader:
    def __init__(self, streets: NamedRows) -> None:
        numeric = [name for name in streets.names if name.endswith(_ENDS_OF_NUMERIC_NAMES)]
        self.numbers = streets.number_reader(numeric)
        self._units = streets.units

    def edit_in(self, cells: dict[str, str]) -> StreetEdit:
        collect = _keyword(cells.get("collect", ""))
        collect = {"curbside": "kerbside", "not-collected": "none"}.get(collect, collect)
        opened = read_flag(cells.get("opened", ""), "opened")
        waste_kg = self._amount(cells, "waste_kg", "street-cell-waste", KILOGRAMS)
        traffic = _keyword(cells.get("traffic", ""))
        traffic = {"two-way": "both-ways", "both": "both-ways"}.get(traffic, traffic)
        truck = read_truck(cells.get("truck", ""))
        per_week = read_times_a_week(cells.get("per_week", ""))
        return StreetEdit(
            forward=self._direction(cells, "forward"),
            backward=self._direction(cells, "backward"),
            opened=opened,
            collect=cast(Collect, collect) if collect else None,
            waste_kg=waste_kg,
            traffic=cast(Traffic, traffic) if traffic else None,
            day=read_day(cells.get("day", "")),
            truck=int(truck) if truck else None,
            hours=read_hours(cells.get("hours", "")),
            per_week=int(per_week) if per_week else None,
            round=read_round(cells.get("round", "")),
        )

    def _direction(self, cells: dict[str, str], side: str) -> DirectionEdit:
        """Read one direction's edit, from its own columns or else from those for both."""
        factor_column, cost_column, closed_column = (
            f"{side}_{name}" if cells.get(f"{side}_{name}") else name for name in _PER_DIRECTION
        )
        factor = self._amount(cells, factor_column, "street-cell-factor", FACTOR)
        return DirectionEdit(
            factor=1.0 if factor is None else factor,
            fixed_cost_m=self._amount(cells, cost_column, "street-cell-fixed-cost", METRES),
            closed=read_flag(cells.get(closed_column, ""), "closed"),
        )

    def _amount(
        self, cells: dict[str, str], column: str, subject_code: str, measure: Measure
    ) -> float | None:
        """Read a row's amount in a column, or return None if the cell is empty or missing."""
        if not (cell := cells.get(column)):
            return None
        return self.numbers.amount(cell, Message(subject_code), measure, self._units[column])


def _keyword(cell: str) -> str:
    return "-".join(keyword_in(cell).replace("_", " ").split())
