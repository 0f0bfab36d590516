"""The migration from format version 2 to version 3.

Version 3 only adds fields, but reads some of the old ones differently. So a project is rewritten to
ask for what it asked before, and its route still keeps the rules.
"""

from dataclasses import replace

import numpy as np

from routeapp.demand.fractions import fraction_of_each_point, fractions_of, unnamed_fraction
from routeapp.demand.points import point_demand_of
from routeapp.demand.schedules import ScheduleTable
from routeapp.demand.streets import street_demand_of
from routeapp.demand.week_cycles import if_readable
from routeapp.formats.project_file.network import Arrays
from routeapp.project.calendar.frequencies import parse_frequency
from routeapp.project.calendar.weekdays import Days, days_as_data, parse_days
from routeapp.project.project import Project
from routeapp.project.settings.point_defaults import loads_kg
from routeapp.project.truck_types import with_smallest_truck
from routeapp.project.week import RoundKey
from routeapp.route.route import Route
from routeapp.words import tr

_NEW_COLUMNS = tuple(f"points_{name}" for name in ("week", "hours", "round", "start", "by_hand"))


def with_new_columns(arrays: Arrays, texts: dict[str, object]) -> tuple[Arrays, dict[str, object]]:
    """Add, empty, those of the points' columns since version 2 that a file lacks."""
    blank = np.zeros(len(arrays.get("points_id", ())), np.int32)
    return (
        {**dict.fromkeys(_NEW_COLUMNS, blank), **arrays},
        {**{name: [""] for name in _NEW_COLUMNS}, **texts},
    )


def migrated(project: Project, route: Route | None) -> tuple[Project, Route | None]:
    """Return a project and its route, read from version 2, with their meaning of then."""
    if not project.settings.fleet.in_use:
        return project, route
    for step in (_unnamed_points_first, _weeks_by_fraction, _zones_in_one_week, _streets_once):
        project = step(project)
    unnamed = unnamed_fraction(project)

    def named(round_key: RoundKey) -> RoundKey:
        return round_key._replace(fraction=round_key.fraction or unnamed)

    def renamed(old: Route) -> Route:
        shifts = tuple(replace(shift, round_key=named(shift.round_key)) for shift in old.shifts)
        return replace(old, project=project, shifts=shifts, paper=old.paper and renamed(old.paper))

    locks = tuple(replace(kept, posting=named(kept.round_key)) for kept in project.locks)
    project = replace(project, locks=locks)
    return project, route and renamed(route)


def _unnamed_points_first(project: Project) -> Project:
    """Give points without a fraction the first that is listed, and not the residual one."""
    points, listed = (
        project.points,
        [fraction.name for fraction in project.settings.fleet.fractions],
    )
    if not listed or "" in listed or unnamed_fraction(project) == listed[0]:
        return project
    blank = np.array([not name.strip() for name in points.fraction], dtype=bool)
    named = replace(points, fraction=np.where(blank, listed[0], points.fraction))
    # The default weights go by the fraction's name.
    old_kg, new_kg = (loads_kg(table, project.point_defaults) for table in (points, named))
    waste_kg = np.where(old_kg == new_kg, points.waste_kg, old_kg)
    return replace(project, points=replace(named, waste_kg=waste_kg))


def _weeks_by_fraction(project: Project) -> Project:
    """Move to a point's note what was passed over: a week in a weekly fraction, and a frequency."""
    points, fractions = project.points, fractions_of(project)
    if points.filled.isdisjoint({"day", "per_week"}):
        return project
    day, per_week, note = points.day.copy(), points.per_week.copy(), points.note.copy()

    def add_note(row: int, text: str) -> None:
        note[row] = "; ".join(filter(None, [note[row], text]))

    for row, index in enumerate(fraction_of_each_point(project).tolist()):
        weekdays, week = if_readable(parse_days, day[row]) or Days()
        if week in ("C", "D") or (week and not fractions[index].fortnightly):
            add_note(
                row, tr("the week of '{day}' was passed over when first planned", day=day[row])
            )
            day[row] = "" if week in ("C", "D") else days_as_data(Days(weekdays))
        if not (frequency := if_readable(parse_frequency, per_week[row])):
            continue
        if (frequency.every_weeks or 1) > 1 or frequency.is_by_the_month or frequency.is_daily:
            add_note(row, tr("'{text}' was passed over when first planned", text=per_week[row]))
            per_week[row] = ""
        elif frequency.every_weeks and fractions[index].fortnightly:
            per_week[row] = str(frequency.times)
    return replace(project, points=replace(points, day=day, per_week=per_week, note=note))


def _zones_in_one_week(project: Project) -> Project:
    """Let a zone's week hold for all fortnightly fractions, which did not take turns."""
    if sum(fraction.fortnightly for fraction in project.settings.fleet.fractions) < 2:
        return project
    zones = tuple(replace(zone, takes_turns=False) for zone in project.day_zones)
    return replace(project, day_zones=zones)


def _streets_once(project: Project) -> Project:
    """Collect a street with several days once, on any of them. Points were collected on each."""
    texts = [*(e.day for e in project.edits.values()), *(zone.day for zone in project.day_zones)]
    if all(len(parse_days(text).weekdays) < 2 for text in texts):
        return project
    if (points := point_demand_of(with_smallest_truck(project))) is None:
        fleet = replace(project.settings.fleet, per_week=1)
        return replace(project, settings=replace(project.settings, fleet=fleet))
    streets, schedules = project.network.streets, ScheduleTable(project, None).of_street(0)
    with_waste = street_demand_of(project, points.streets_with_points(len(streets))).street.tolist()
    repeated = (street for street in with_waste if schedules[street].times > 1)
    return project.with_edits(
        {streets.ids[street]: replace(project.edit_of(street), per_week=1) for street in repeated}
    )
