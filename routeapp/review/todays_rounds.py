"""Finds the town's own rounds in its trucks' traces."""

import datetime
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath
from statistics import median_low
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Floats
from routeapp.demand.fractions import fractions_of, street_share
from routeapp.demand.project_demand import ProjectDemand, project_demand
from routeapp.demand.schedules import Schedule
from routeapp.errors import InputError
from routeapp.project.calendar.hours import DAY_S
from routeapp.project.calendar.weekdays import WEEK_DAYS, Days
from routeapp.project.project import Project
from routeapp.project.today import TodaysRound
from routeapp.project.traces import Trace
from routeapp.project.truck_types import with_smallest_truck
from routeapp.review.drive import Drive
from routeapp.review.matching.traces import match_traces
from routeapp.review.serving import Merits, merits_of
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.words import Message, tr

_NO_WEEKDAY = 0
_UNDER_WAY_M = 30.0
"""A recorder may be on for long before its truck has come this far."""


class _VehicleDay(NamedTuple):
    vehicle: str
    weekday: int


def rounds_driven(
    project: Project, traces: Sequence[Trace] | Sequence[Drive], watcher: Watcher = UNWATCHED
) -> list[TodaysRound]:
    """Make a round for each vehicle and weekday, of the streets and points that it served.

    Each goes to the round that served it best, on as many weekdays as it is due. Traces that are
    not matched yet are matched first. Raises `InputError` if they served nothing.
    """
    drives = [trace for trace in traces if isinstance(trace, Drive)] or match_traces(
        project, [trace for trace in traces if isinstance(trace, Trace)], watcher
    )
    demand = project_demand(_with_whole_week(with_smallest_truck(project)))
    dates: dict[_VehicleDay, dict[datetime.date | None, list[Drive]]] = defaultdict(dict)
    for drive in drives:
        if drive.length_m:
            dates[_vehicle_day(drive.trace)].setdefault(drive.trace.date, []).append(drive)
    keys, merits = sorted(dates), list[Merits]()
    for key in keys:
        watcher.report(Message("review-finding-rounds"), len(merits) / len(keys))
        merits.append(_usual_merits(list(dates[key].values()), demand))
    streets = _shared_out(keys, [own.streets for own in merits], _street_schedules(demand))
    points = _shared_out(keys, [own.points for own in merits], demand.schedules.of_point)
    rounds = [
        TodaysRound(
            name=key.vehicle,
            points=points[key],
            streets=streets[key],
            days=Days(frozenset({key.weekday} - {_NO_WEEKDAY})),
            start_s=_usual_start_s(list(dates[key].values())),
        )
        for key in keys
        if points[key] or streets[key]
    ]
    if not rounds:
        raise InputError(
            tr(
                "These traces show no round: nowhere do they stand or go slowly at a street or a "
                "point that is to be collected."
            )
        )
    return rounds


def _with_whole_week(project: Project) -> Project:
    """Let the fleet work every day, since with one day nothing is due more than once."""
    fleet = replace(project.settings.fleet, days=WEEK_DAYS, work_days=None)
    return replace(project, settings=replace(project.settings, fleet=fleet))


def _vehicle_day(trace: Trace) -> _VehicleDay:
    name = trace.vehicle or trace.trip or PurePath(trace.source).stem
    return _VehicleDay(name, trace.date.isoweekday() if trace.date else _NO_WEEKDAY)


def _usual_merits(by_date: list[list[Drive]], demand: ProjectDemand) -> Merits:
    """Average the dates, so that one day's traffic jam counts for less than a habit."""
    streets, points = [], []
    for drives in by_date:
        merits = [merits_of(drive, demand) for drive in drives]
        streets.append(np.max([own.streets for own in merits], axis=0))
        points.append(np.max([own.points for own in merits], axis=0))
    return Merits(np.mean(streets, axis=0), np.mean(points, axis=0))


def _street_schedules(demand: ProjectDemand) -> list[Schedule]:
    """Return each street's schedule for the fraction that is collected from it most often."""
    project = demand.project
    by_fraction = [
        demand.schedules.of_street(index)
        for index, fraction in enumerate(fractions_of(project))
        if street_share(project, fraction) is not None
    ] or [[Schedule()] * len(project.network.streets)]
    return [max(own, key=lambda schedule: schedule.times) for own in zip(*by_fraction, strict=True)]


def _shared_out(
    keys: list[_VehicleDay], merits: list[Floats], schedules: Sequence[Schedule]
) -> dict[_VehicleDay, list[int]]:
    """Give each street, or each point, to its rounds. `merits` has a row for each key."""
    work: dict[_VehicleDay, list[int]] = defaultdict(list)
    table = np.array(merits).reshape(len(keys), len(schedules))
    for index in np.flatnonzero(table.any(axis=0)).tolist():
        own, schedule = table[:, index], schedules[index]
        best: dict[int, _VehicleDay] = {}
        for row in np.argsort(-own, kind="stable")[: np.count_nonzero(own)].tolist():
            best.setdefault(keys[row].weekday, keys[row])
        if next(iter(best)) == _NO_WEEKDAY:  # Such a round comes whenever the work is due.
            weekdays = [_NO_WEEKDAY]
        else:
            served = [weekday for weekday in best if weekday != _NO_WEEKDAY]
            weekdays = [weekday for weekday in served if weekday in schedule.weekdays] or served
        for weekday in weekdays[: schedule.times]:
            work[best[weekday]].append(index)
    return work


def _usual_start_s(by_date: list[list[Drive]]) -> int | None:
    """Return when the vehicle sets out, to the minute. UTC does not say that by the local clock."""
    starts_s = []
    for drives in by_date:
        timed = [drive for drive in drives if drive.trace.has_times and not drive.trace.is_utc]
        if times_s := [drive.time_s(np.array([_UNDER_WAY_M])).item() for drive in timed]:
            starts_s.append(int(min(times_s) // 60 * 60 % DAY_S))
    return median_low(starts_s) if starts_s else None
