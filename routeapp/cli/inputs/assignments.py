"""The options of `routeapp plan` that give an area to a truck or a day, and lock rounds."""

import re
from argparse import Namespace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely

from routeapp.cli.inputs.values import naming
from routeapp.cli.inputs.week import work_days_in_words
from routeapp.cli.outputs.terminal import say
from routeapp.demand.assignments import give, given_streets, lock, unlock
from routeapp.demand.fractions import fractions_of
from routeapp.demand.points import point_demand_of
from routeapp.demand.schedules import ScheduleTable
from routeapp.demand.streets import demand_of
from routeapp.errors import InputError
from routeapp.formats.reading.coordinates import parse_box
from routeapp.formats.reading.district import read_zones
from routeapp.project.calendar.weekdays import WEEK_NAMES, Days, days_text, parse_days
from routeapp.project.project import Project
from routeapp.project.settings.fleet import parse_truck
from routeapp.project.week import RoundKey
from routeapp.route.kept_rounds import kept_round
from routeapp.route.route import Route
from routeapp.streets.areas import Area
from routeapp.words.quantities import counted

_TRUCK_FIRST = re.compile(r"(?i)\s*((?:truck\s*)?\d+)\b\s*(?:,|on\b)?(.*)")
_SHIFT = re.compile(r"(?i),?\s*(?:\bin\s+)?\bshift\s*(\d{1,2})\b")
_ROUNDS_NAMED = 12


class RoundFilter(NamedTuple):
    """Those that have all that is named of a truck, some days, a week and a shift."""

    truck: int | None = None
    days: Days = Days()
    shift: int | None = None

    def include(self, round_key: RoundKey) -> bool:
        """Say whether it is one of them. A week stands for the rounds that not every week has."""
        weekdays, week = self.days
        return (
            self.truck in (None, round_key.truck)
            and self.shift in (None, round_key.shift)
            and (not weekdays or round_key.day in weekdays)
            and (not week or (bool(round_key.week) and round_key.is_made_in(week)))
        )


class Assignment(NamedTuple):
    text: str
    """The option's value."""
    to: RoundFilter
    area: Area


def _rounds(text: str, neither: str) -> RoundFilter:
    """Read such as '2', 'Tue' or '2,Tue,week B,shift 2'. The word `neither` names nothing."""
    if text.strip().lower() == neither:
        return RoundFilter()
    shift = _SHIFT.search(text)
    text = _SHIFT.sub("", text, count=1).strip(", ")
    found = _TRUCK_FIRST.fullmatch(text)
    truck, day = (parse_truck(found[1]), found[2].strip()) if found else (None, text)
    # A second number would be read as a day, where another truck may well be meant.
    is_clear = not re.search(r"(?i)(?<!day )(?<!week )\d", day)
    if not is_clear or not (truck or shift or any(parse_days(day))):
        raise InputError(f"write a truck's number, a day, or both as in 2,Tue; or '{neither}'.")
    return RoundFilter(truck, parse_days(day), int(shift[1]) if shift else None)


def assignment_files(arguments: Namespace) -> list[Path]:
    return [_file_and_zones(text.partition("=")[2])[0] for text in arguments.give]


def _file_and_zones(text: str) -> tuple[Path, list[str]]:
    name, mark, zone = text.rpartition("#")
    return (Path(name), [zone]) if mark and not Path(text).exists() else (Path(text), [])


def read_assignments(arguments: Namespace) -> list[Assignment]:
    assignments = []
    for text in arguments.give:
        with naming("--give", text):
            to, _, where = text.partition("=")
            if not where:
                raise InputError("write TO=AREA, as in 2,Tue=estate.geojson.")
            rounds = _rounds(to, "free")
            if rounds.shift is not None:
                raise InputError(
                    "work goes to a truck or a day, and its hours decide the shift. Give the "
                    "streets or points hours, or lock a round of that shift."
                )
            if re.fullmatch(r"[-+\d.,\s]+", where):
                area = parse_box(where)
            else:
                file, zones = _file_and_zones(where)
                area = read_zones(file).area(zones)
        assignments.append(Assignment(text, rounds, area))
    return assignments


def with_assignments(project: Project, assignments: list[Assignment]) -> Project:
    """For a project that has its fleet and its points. A later assignment overrules an earlier."""
    for text, to, area in assignments:
        is_freed = to == RoundFilter()
        with naming("--give", text):
            if not is_freed:
                _require_in_the_fleet(project, to)
            streets, points = _within(project, area, is_freed)
            if not (streets or points):
                raise InputError("there is nothing to collect in that area.")
        project = give(project, streets, points, truck=to.truck, day=days_text(to.days))
        counts = (len(streets), "street"), (len(points), "point")
        what = " and ".join(counted(count, noun) for count, noun in counts if count)
        truck = f"truck {to.truck}" if to.truck else ""
        whom = " on ".join(filter(None, [truck, days_text(to.days)]))
        say(f"Set {what} free." if is_freed else f"Gave {what} to {whom}.")
    return project


def _require_in_the_fleet(project: Project, to: RoundFilter) -> None:
    fleet = project.settings.fleet
    if not fleet.in_use:
        raise InputError("there are no rounds without --capacity, --shift, --days or --fleet.")
    if to.truck and fleet.truck_count and to.truck > fleet.truck_count:
        raise InputError(f"the fleet has only {counted(fleet.truck_count, 'truck')}.")
    if not to.days.weekdays <= set(fleet.weekdays):
        how = (
            "Add it with --work-days" if fleet.work_days else f"Give --days {max(to.days.weekdays)}"
        )
        raise InputError(f"the working days are only {work_days_in_words(fleet)}. {how}.")
    if to.days.week:
        schedules = ScheduleTable(project, point_demand_of(project))
        weeks = max(map(schedules.cycle_weeks, range(len(fractions_of(project)))))
        if weeks == 1:
            raise InputError("no fraction is fortnightly or four-weekly, so there are no weeks.")
        if to.days.week not in WEEK_NAMES[:weeks]:
            raise InputError("no fraction is four-weekly, so there are only the weeks A and B.")


def _within(project: Project, area: Area, is_freed: bool) -> tuple[list[int], list[int]]:
    """The points in an area, and the streets with waste of their own whose middles lie in it.

    Any other street would take its points along, also those outside.
    """
    network, points = project.network, project.points
    of_points = point_demand_of(project)
    with_points = of_points.streets_with_points(len(network.streets)) if of_points else None
    streets = demand_of(project, with_points).street
    if is_freed:
        streets = np.union1d(streets, np.array(given_streets(project), np.int64))
    lat, lon = network.lat_lon_at(streets, network.streets.shapes.length_m[streets] / 2)
    shapely.prepare(area)
    return (
        streets[shapely.intersects_xy(area, lon, lat)].tolist(),
        np.flatnonzero(shapely.intersects_xy(area, points.lon, points.lat)).tolist(),
    )


def with_locks(project: Project, stored: Route | None, arguments: Namespace) -> Project:
    """For a project as it was opened, and its route. `--unlock` makes exceptions to `--lock`."""
    parts = stored.by_truck if stored and stored.shifts else ()
    for text in arguments.lock:
        with naming("--lock", text):
            if not parts:
                raise InputError("there are no stored rounds. Name a project with a planned fleet.")
            for index in _chosen(project, text, [part.round_key for part in parts], ""):
                project = lock(project, kept_round(parts[index]))
    for text in arguments.unlock:
        round_keys = [each.round_key for each in project.locks]
        with naming("--unlock", text):
            for index in _chosen(project, text, round_keys, "locked "):
                project = unlock(project, round_keys[index])
    if project.locks:
        say(f"Locked: {_listed(project, [each.round_key for each in project.locks])}.")
    return project


def _chosen(project: Project, text: str, round_keys: list[RoundKey], kind: str) -> list[int]:
    rounds = _rounds(text, "all")
    indices = [index for index, round_key in enumerate(round_keys) if rounds.include(round_key)]
    if not indices and rounds != RoundFilter():
        raise InputError(
            f"there is no such {kind}round. There are: {_listed(project, round_keys) or 'none'}."
        )
    return indices


def _listed(project: Project, round_keys: list[RoundKey]) -> str:
    fleet = project.settings.fleet
    firsts = sorted(round_keys)[:_ROUNDS_NAMED]
    names = "; ".join(round_key.name_in(fleet) for round_key in firsts)
    others = len(round_keys) - len(firsts)
    return f"{names}; and {others:,} more" if others else names
