"""Gives streets and points to a truck or a day, and locks rounds, as the planner asks."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from routeapp.demand.fractions import fraction_of_each_point, fractions_of
from routeapp.demand.week_cycles import every_weeks_of_points, if_readable, named_weeks
from routeapp.project.calendar.weekdays import Days, days_as_data, parse_days, week_in_cycle
from routeapp.project.points import Points, edited_by_hand, without_choices
from routeapp.project.project import Project, StreetEdit
from routeapp.project.week import KeptRound, RoundKey


def give(
    project: Project,
    streets: Collection[int] = (),
    points: Collection[int] = (),
    *,
    truck: int | None = None,
    day: str = "",
) -> Project:
    """Return the project with some streets and points, by index, fixed to a truck, a day or both.

    What is not named is set free, so with neither they are all planned as is best again.
    """
    StreetEdit(truck=truck, day=day)  # It checks them, also where only points are given.
    ids = project.network.streets.ids
    edits = {ids[street]: _given_street(project, street, truck, day) for street in streets}
    given = _given_points(project, list(points), truck, day) if len(points) else project.points
    return replace(project.with_edits(edits), points=given)


def _given_street(project: Project, street: int, truck: int | None, day: str) -> StreetEdit:
    edit = project.edit_of(street)
    per_week = edit.per_week
    if not (per_week or project.settings.fleet.per_week):
        per_week = _times_to_keep(edit.day, day)
    return replace(edit, truck=truck, day=day, per_week=per_week)


def _given_points(project: Project, rows: list[int], truck: int | None, day: str) -> Points:
    """Give points their truck and day, and leave each collected as often as it was."""
    points, given = project.points, parse_days(day)
    columns: dict[str, Any] = {
        name: getattr(points, name).copy() for name in ("truck", "day", "per_week", "week")
    }
    every_weeks, weeks = every_weeks_of_points(project), named_weeks(project)
    fractions, fraction = fractions_of(project), fraction_of_each_point(project)
    for row in rows:
        if not points.per_week[row] and (times := _times_to_keep(points.day[row], day)):
            columns["per_week"][row] = str(times)
        # To name a week, or to cease to, would change how often it is collected.
        if weeks[row] and every_weeks[row] > fractions[fraction[row]].every_weeks:
            columns["week"][row] = weeks[row]
        week = week_in_cycle(given.week, every_weeks.item(row))
        columns["day"][row] = day if week == given.week else days_as_data(given._replace(week=week))
    columns["truck"][rows] = str(truck or "")
    edited = edited_by_hand(points, columns)
    return edited if truck or day else without_choices(edited, rows, ("day", "truck"))


def _times_to_keep(before: str, after: str) -> int | None:
    """Return how often a list of days said to collect, if what replaces it says less."""
    listed = len((if_readable(parse_days, before) or Days()).weekdays)
    return listed if listed > max(len(parse_days(after).weekdays), 1) else None


def lock(project: Project, kept: KeptRound) -> Project:
    """Lock a round, in place of any lock that would need the same truck on the same day."""
    others = (other for other in project.locks if not other.round_key.clashes_with(kept.round_key))
    return replace(project, locks=(*others, kept))


def unlock(project: Project, round_key: RoundKey) -> Project:
    return replace(
        project, locks=tuple(kept for kept in project.locks if kept.round_key != round_key)
    )


def given_streets(project: Project) -> list[int]:
    """Return the streets that have a day or a truck of their own."""
    index_of = project.network.index_of
    return [index_of[key] for key, edit in project.edits.items() if edit.day or edit.truck]


def has_given_trucks(project: Project) -> bool:
    return any(edit.truck for edit in project.edits.values()) or "truck" in project.points.filled
