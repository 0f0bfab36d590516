"""When a truck may be on each road, and at each tip."""

from collections.abc import Iterator, Mapping
from functools import cache

import numpy as np

from routeapp.driving.roads import Roads
from routeapp.driving.sites import Site
from routeapp.errors import InputError
from routeapp.project.calendar.clock import has_a_clock
from routeapp.project.calendar.hours import ALWAYS, DAY_S, Hours, parse_hours
from routeapp.project.project import Project
from routeapp.project.truck_types import type_limits
from routeapp.project.week import TipTerms
from routeapp.runtime.memo import remembered
from routeapp.streets.access.timed_bans import TimedBan, TimedBans, as_written
from routeapp.streets.positions import Position

_LEAST_USE_S = 3600
"""A road that the map leaves open for less of a shift than this cannot be planned round."""


@remembered(latest=1)
def hours_on_arcs(roads: Roads) -> Mapping[int, Hours]:
    """Return the hours of the arcs that the planner or the map closes at some time of a shift."""
    project, found = roads.project, dict[int, Hours]()
    if not has_a_clock(project):
        return found
    for index, bans in enumerate(roads.rules.timed_bans):
        if bans and (hours := hours_outside(project, bans)) != ALWAYS:
            found |= dict.fromkeys(np.flatnonzero(roads.ban_index == index).tolist(), hours)
    for street_id, edit in project.edits.items():
        if edit.hours and _binds(project, hours := parse_hours(edit.hours)):
            for arc in roads.arcs_of(project.network.index_of[street_id]):
                found[arc] = hours.intersection(found.get(arc, ALWAYS))
    return found


def hours_outside(project: Project, bans: TimedBans) -> Hours:
    """Return the hours that a plan keeps on a road with these timed bans.

    They are `ALWAYS` where a ban's times cannot be read, as for a season, or where the bans close
    the road for next to all of the shift. The route's notices then tell of them.
    """
    hours = _free_of(bans)
    usable = any(
        min(period.to_s, shift_s) - max(period.from_s, 0) >= _LEAST_USE_S
        for day, start_s, shift_s in _shifts(project)
        for period in hours.for_a_round(day, start_s)
    )
    return hours if usable and _binds(project, hours) else ALWAYS


def _terms_of_tip(project: Project, site: Site) -> TipTerms:
    found = (terms for terms in project.tip_terms if terms.location == site.location)
    return next(found, TipTerms(site.location))


def tip_terms_at(project: Project, sites: list[Site], position: Position) -> list[TipTerms]:
    """Return the hours and fractions of each tip at a position. The depot has none."""
    coincide = project.network.streets.coincide
    tips = (site for site in sites if site.role == "tip" and coincide(site.position, position))
    return [_terms_of_tip(project, site) for site in tips]


def _binds(project: Project, hours: Hours) -> bool:
    """Tell whether some hours are closed at any time of any shift."""
    return not all(
        any(
            period.from_s <= 0 and period.to_s >= shift_s
            for period in hours.for_a_round(day, start_s)
        )
        for day, start_s, shift_s in _shifts(project)
    )


def _shifts(project: Project) -> Iterator[tuple[int, float, float]]:
    """Yield the day, the start and the greatest length of each shift of the week."""
    fleet = project.settings.fleet
    longest_s = min(max(limits.shift_s for limits in type_limits(fleet)), DAY_S)
    for day in fleet.weekdays:
        for start_s, limit_s in zip(fleet.starts_s, fleet.shift_limits_s, strict=True):
            yield day, start_s, min(longest_s, limit_s)


@cache
def _free_of(bans: TimedBans) -> Hours:
    """Return the hours at which none of the bans holds, or `ALWAYS` if one cannot be read."""
    hours = ALWAYS
    for ban in bans:
        if (banned := _banned_hours(ban)) is None:
            return ALWAYS
        hours = hours.intersection(banned.opposite())
    return hours


def _banned_hours(ban: TimedBan) -> Hours | None:
    """Return the hours at which a ban holds, or None if they cannot be read."""
    if ban.is_seasonal:
        return None
    # A mapper may put an exception inside a condition, as in `no @ (Mo-Fr except We)`.
    times, _, excepted = as_written(ban.times).partition("except ")
    try:
        banned = parse_hours(times)
        for exception in filter(None, (excepted, *map(as_written, ban.exceptions))):
            banned = banned.intersection(parse_hours(exception).opposite())
    except InputError:
        return None
    return banned
