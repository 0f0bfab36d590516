"""The table of streets that goes out to a spreadsheet and comes back as edits."""

import difflib
import math
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import cast

from routeapp.driving.survey import survey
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
from routeapp.formats.writing.table_files import number_or_list, write_table
from routeapp.formats.writing.xlsx import Grid
from routeapp.project.calendar.frequencies import DAILY
from routeapp.project.calendar.weekdays import day_name
from routeapp.project.project import DirectionEdit, Project, StreetEdit, Traffic
from routeapp.project.settings.general import Collect
from routeapp.project.week import RoundKey
from routeapp.route.reports.board import working_days
from routeapp.route.reports.round_words import has_shifts
from routeapp.route.route import Route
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
_STATUS = {
    "driven": "driven",
    "corner": "from a corner",
    "unreachable": "out of reach",
    "none": "not collected",
}
_FAULTS_SHOWN = 10


def write_street_table(
    project: Project, route: Route | None, path: Path, semicolons: bool = False
) -> None:
    write_table(path, *street_grid(project, route), semicolons)


def street_grid(project: Project, route: Route | None) -> Grid:
    planned = _PLANNED if route and route.shifts else ()
    header, rows = (*_FOR_READING, *_EDITABLE, *planned), list(_rows(project, route))
    if project.settings.fleet.days == 1 and not any(e.per_week for e in project.edits.values()):
        return Grid(header, rows)
    for index, row in enumerate(rows):
        times = project.edit_of(index).per_week
        row.append("daily" if times == DAILY else times)
    return Grid((*header, _PER_WEEK), rows)


def _rows(project: Project, route: Route | None) -> Iterator[list[object]]:
    facts, round_keys = survey(project), _round_keys_by_street(route) if route else {}
    names_shifts = route is not None and has_shifts(route)
    for index, street in enumerate(project.network.streets):
        edit = project.edit_of(index)
        sides = edit.forward, edit.backward
        yield [
            street.id,
            street.name,
            street.road_class,
            _yes(street.one_way),
            round(street.length_m, 1),
            _rounded(100 * facts.grade[index], 1),
            _rounded(facts.forward_cost[index], 4),
            _rounded(facts.backward_cost[index], 4),
            _STATUS[route.service(index)] if route else "",
            (route and route.unreachable.get(index)) or facts.excluded[index] or facts.notes[index],
            number_or_list([n + 1 for n in route.stops_of.get(index, ())]) if route else "",
            *(None if side.factor == 1 else side.factor for side in sides),
            *(side.fixed_cost_m for side in sides),
            *(_yes(side.closed) for side in sides),
            _yes(edit.opened),
            edit.collect,
            edit.waste_kg,
            edit.traffic,
            edit.day,
            edit.truck,
            edit.hours,
            *(_planned(round_keys.get(index, []), names_shifts) if route and route.shifts else ()),
        ]


def _round_keys_by_street(route: Route) -> dict[int, list[RoundKey]]:
    """Return those of the rounds that collect each street's waste or points, in working order."""
    days = working_days(route)

    def turn(part: Route) -> tuple[int, str, int, int]:
        round_key = part.round_key
        return days.index(round_key.day), round_key.week, round_key.shift, round_key.truck

    round_keys = defaultdict(list)
    for part in sorted(route.by_truck, key=turn) if route.shifts else ():
        streets = {step.street for step in part.steps if step.kerbside}
        streets.update(street for stop in part.stops for street in stop.streets)
        streets.update(stop.position.street for stop in part.stops if stop.lifts)
        for street in streets:
            round_keys[street].append(part.round_key)
    return round_keys


def _planned(round_keys: list[RoundKey], names_shifts: bool) -> tuple[int | str, str]:
    """Return the cells of `_PLANNED`. Trucks that differ each stand in the place of their day."""
    trucks = [round_key.truck for round_key in round_keys]
    days = " and ".join(_when(round_key, names_shifts) for round_key in round_keys)
    return number_or_list(trucks[:1] if len(set(trucks)) == 1 else trucks), days


def _when(round_key: RoundKey, names_shifts: bool) -> str:
    """Return such as 'Tuesday, week C of four, shift 2 (glass)'."""
    words = day_name(round_key.day, round_key.week)
    if round_key.every_weeks == 4:
        words += " of four"
    if names_shifts:
        words += f", shift {round_key.shift}"
    return f"{words} ({round_key.fraction})" if round_key.fraction else words


def _yes(flag: bool) -> str:
    return "yes" if flag else ""


def _rounded(value: float, decimals: int) -> float | None:
    return None if math.isnan(value) else round(float(value), decimals)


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
