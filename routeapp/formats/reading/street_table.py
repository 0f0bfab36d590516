"""Street edits, out of a street table that a planner has filled in."""

import difflib
from pathlib import Path
from typing import cast

from routeapp.errors import InputError
from routeapp.formats.tables.table import (
    Numbers,
    Table,
    Tell,
    keyword_in,
    read_flag,
    read_table,
)
from routeapp.formats.tables.units import KILOGRAMS, METRES, TIMES
from routeapp.formats.tables.week_cells import read_day, read_hours, read_times_a_week, read_truck
from routeapp.project.project import DirectionEdit, StreetEdit, Traffic
from routeapp.project.settings.general import Collect
from routeapp.streets.network import StreetNetwork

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
)
_WITH_UNITS = ("forward_fixed_cost_m", "backward_fixed_cost_m", "fixed_cost_m", "waste_kg")
_FOR_READING = (
    *("id", "name", "road_class", "one_way", "length_m", "grade_percent"),
    *("forward_cost", "backward_cost", "status", "reason", "stops"),
)
_PLANNED = ("planned_truck", "planned_day")
"""For reading too. They follow the edits, where there are rounds."""
_PER_WEEK = "per_week"
"""An edit too. It comes last, where there are several days or a street has it."""
_FAULTS_SHOWN = 10


def read_edits(
    path: Path, network: StreetNetwork, tell: Tell | None = None
) -> dict[str, StreetEdit]:
    """The whole edit of each street that is listed. One bad row, and none is returned."""
    table = read_table(path, ("id",), figures=_WITH_UNITS)
    _require_known_columns(table)
    numeric = [c for c in table.columns if c.endswith(("factor", "_m", "_cost", "_percent", "_kg"))]
    numbers = Numbers(table, numeric)
    edits: dict[str, StreetEdit] = {}
    faults = []
    for row in table.rows:
        street_id = row.cells["id"].lower()
        try:
            if street_id not in network.index_of:
                raise InputError(f"there is no street with the id '{row.cells['id']}' on this map.")
            edit = _edit(row.cells, numbers)
            if edits.setdefault(street_id, edit) != edit:
                raise InputError(f"{street_id} has other edits in an earlier row; keep one row.")
        except InputError as error:
            faults.append(str(table.fault(row, error)))
    if faults:
        more = len(faults) - _FAULTS_SHOWN
        ending = [f"… and {more:,} more."] * (more > 0) + ["Nothing was applied."]
        raise InputError("\n".join(faults[:_FAULTS_SHOWN] + ending))
    table.tell(numbers.notes, tell)
    return edits


def has_edit_columns(path: Path) -> bool:
    """Tell whether a file is a table with ids and at least one column of street edits."""
    try:
        _require_known_columns(read_table(path, ("id",), figures=_WITH_UNITS))
    except InputError:
        return False
    return True


def _require_known_columns(table: Table) -> None:
    """Other columns are the user's own; but a misspelt one would lose its edits in silence."""
    editable = (*_EDITABLE, *_PER_DIRECTION, _PER_WEEK)
    for column in set(table.columns) - {*editable, *_FOR_READING, *_PLANNED}:
        for meant in difflib.get_close_matches(column, editable, n=1, cutoff=0.8):
            raise InputError(f"{table.name} has a column '{column}'. Rename it '{meant}'?")
    if set(editable).isdisjoint(table.columns):
        raise InputError(f"{table.name} has no column of edits. Add one of: {', '.join(editable)}.")


def _edit(cells: dict[str, str], numbers: Numbers) -> StreetEdit:
    def direction(side: str) -> DirectionEdit:
        factor, fixed, closed = (
            f"{side}_{name}" if cells.get(f"{side}_{name}") else name for name in _PER_DIRECTION
        )
        times = numbers.under(factor, cells, "the factor", TIMES)
        return DirectionEdit(
            1.0 if times is None else times,
            numbers.under(fixed, cells, "the fixed cost", METRES),
            read_flag(cells.get(closed, ""), "closed"),
        )

    rule = _keyword(cells.get("collect", ""))
    rule = {"curbside": "kerbside", "not-collected": "none"}.get(rule, rule)
    opened = read_flag(cells.get("opened", ""), "opened")
    collect = cast(Collect, rule) if rule else None
    waste_kg = numbers.under("waste_kg", cells, "the waste", KILOGRAMS)
    traffic = _keyword(cells.get("traffic", ""))
    traffic = {"two-way": "both-ways", "both": "both-ways"}.get(traffic, traffic)
    truck = read_truck(cells.get("truck", ""))
    per_week = read_times_a_week(cells.get(_PER_WEEK, ""))
    return StreetEdit(
        forward=direction("forward"),
        backward=direction("backward"),
        opened=opened,
        collect=collect,
        waste_kg=waste_kg,
        traffic=cast(Traffic, traffic) if traffic else None,
        day=read_day(cells.get("day", "")),
        truck=int(truck) if truck else None,
        hours=read_hours(cells.get("hours", "")),
        per_week=int(per_week) if per_week else None,
    )


def _keyword(cell: str) -> str:
    return "-".join(keyword_in(cell).replace("_", " ").split())
