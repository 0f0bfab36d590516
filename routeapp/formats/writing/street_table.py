"""The table of streets, which a planner edits in a spreadsheet and `read_edits` takes back."""

from collections import defaultdict
from pathlib import Path

from routeapp.driving.survey import survey
from routeapp.formats.writing.csv_file import write_csv
from routeapp.formats.writing.export_table import ColumnValues, ExportTable
from routeapp.project.calendar.frequencies import DAILY
from routeapp.project.project import Project, StreetEdit
from routeapp.project.week import RoundKey
from routeapp.route.reports.board import working_days
from routeapp.route.reports.round_words import has_names, has_shifts
from routeapp.route.route import Route

_STATUS = {
    "driven": "driven",
    "corner": "from a corner",
    "unreachable": "out of reach",
    "none": "not collected",
}
"""The coded cell for each way in which a route serves a street."""


def write_street_table(
    project: Project, route: Route | None, path: Path, semicolons: bool = False
) -> None:
    write_csv(path, street_table(project, route), semicolons)


def street_table(project: Project, route: Route | None) -> ExportTable:
    """Return a row for each street: what is known of it, its edits, and when it is collected."""
    edits = [project.edit_of(street) for street in range(len(project.network.streets))]
    values = _fact_columns(project, route) | _edit_columns(edits)
    if route and route.shifts:
        values |= _planned_columns(route, len(edits))
    if project.settings.fleet.days > 1 or any(edit.per_week for edit in project.edits.values()):
        values["per_week"] = [
            "daily" if edit.per_week == DAILY else edit.per_week for edit in edits
        ]
    if any(edit.round for edit in project.edits.values()):
        values["round"] = [edit.round for edit in edits]
    return ExportTable(values)


def _fact_columns(project: Project, route: Route | None) -> ColumnValues:
    """Return the columns that are only for reading. Some are empty without a route."""
    streets, facts = project.network.streets, survey(project)
    indices = range(len(streets))
    unreachable = route.unreachable if route else {}
    stops_of = route.stops_of if route else {}
    return {
        "id": [street.id for street in streets],
        "name": [street.name for street in streets],
        "road_class": [street.road_class for street in streets],
        "one_way": [street.one_way for street in streets],
        "length_m": [street.length_m for street in streets],
        "grade_percent": [100 * grade for grade in facts.grade],
        "forward_cost": list(facts.forward_cost),
        "backward_cost": list(facts.backward_cost),
        "status": [_STATUS[route.service(index)] if route else "" for index in indices],
        "reason": [
            unreachable.get(index) or facts.excluded[index] or facts.notes[index]
            for index in indices
        ],
        "stops": [[stop + 1 for stop in stops_of.get(index, ())] for index in indices],
    }


def _edit_columns(edits: list[StreetEdit]) -> ColumnValues:
    def unless_one(factor: float) -> float | None:
        return None if factor == 1 else factor

    return {
        "forward_factor": [unless_one(edit.forward.factor) for edit in edits],
        "backward_factor": [unless_one(edit.backward.factor) for edit in edits],
        "forward_fixed_cost_m": [edit.forward.fixed_cost_m for edit in edits],
        "backward_fixed_cost_m": [edit.backward.fixed_cost_m for edit in edits],
        "forward_closed": [edit.forward.closed for edit in edits],
        "backward_closed": [edit.backward.closed for edit in edits],
        "opened": [edit.opened for edit in edits],
        "collect": [edit.collect for edit in edits],
        "waste_kg": [edit.waste_kg for edit in edits],
        "traffic": [edit.traffic for edit in edits],
        "fixed_days": [edit.day for edit in edits],
        "truck": [edit.truck for edit in edits],
        "hours": [edit.hours for edit in edits],
    }


def _planned_columns(route: Route, street_count: int) -> ColumnValues:
    """Return each street's days, truck and round. Those that differ are in the days' order."""
    by_street, with_shift = _round_keys_by_street(route), has_shifts(route)
    trucks, days, names = [], [], []
    for street in range(street_count):
        round_keys = by_street.get(street, [])
        own_trucks = [round_key.truck for round_key in round_keys]
        trucks.append(own_trucks[:1] if len(set(own_trucks)) == 1 else own_trucks)
        days.append(" and ".join(_day_cell(round_key, with_shift) for round_key in round_keys))
        names.append(list(dict.fromkeys(key.name for key in round_keys if key.name)))
    columns: ColumnValues = {"planned_truck": trucks, "planned_day": days}
    return columns | {"planned_round": names} if has_names(route) else columns


def _round_keys_by_street(route: Route) -> dict[int, list[RoundKey]]:
    """Return the keys of the rounds that collect each street's waste or points, earliest first."""
    days = working_days(route)

    def working_order(round_route: Route) -> tuple[int, str, int, int]:
        round_key = round_route.round_key
        return days.index(round_key.day), round_key.week, round_key.shift, round_key.truck

    round_keys = defaultdict(list)
    for round_route in sorted(route.by_truck, key=working_order):
        streets = {step.street for step in round_route.steps if step.kerbside}
        streets.update(street for stop in round_route.stops for street in stop.streets)
        streets.update(stop.position.street for stop in round_route.stops if stop.lifts)
        for street in streets:
            round_keys[street].append(round_route.round_key)
    return round_keys


def _day_cell(round_key: RoundKey, with_shift: bool) -> str:
    """Return a coded cell such as 'Tuesday, week C of four, shift 2 (glass)', always in English."""
    cell = round_key.day_as_data
    if with_shift:
        cell += f", shift {round_key.shift}"
    return f"{cell} ({round_key.fraction})" if round_key.fraction else cell
