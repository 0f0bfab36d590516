"""The options of `routeapp plan` that give an area to a truck or a day, and lock rounds."""

import re
from argparse import Namespace
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely

from routeapp.cli.inputs.values import naming
from routeapp.cli.inputs.week import work_days_as_option
from routeapp.cli.outputs.terminal import say, warning
from routeapp.demand.assignments import give, given_streets, lock, unlock
from routeapp.demand.fractions import fractions_of
from routeapp.demand.project_demand import project_demand
from routeapp.errors import InputError
from routeapp.formats.reading.coordinates import parse_box
from routeapp.formats.reading.district import read_zones
from routeapp.planning.fleet.kept.reference import carried_over
from routeapp.project.calendar.descriptions import days_in_words
from routeapp.project.calendar.weekdays import WEEK_NAMES, Days, days_as_data, parse_days
from routeapp.project.project import Project, StreetEdit
from routeapp.project.settings.fleet import parse_truck
from routeapp.project.week import KeptRound, RoundKey
from routeapp.route.kept_rounds import kept_rounds
from routeapp.route.route import Route
from routeapp.streets.areas import Area
from routeapp.words import (
    Listing,
    listing,
    tr,
    tr_plural,
)

_TRUCK_FIRST = re.compile(r"(?i)\s*((?:truck\s*)?\d+)\b\s*(?:,|on\b)?(.*)")
_SHIFT = re.compile(r"(?i),?\s*(?:\bin\s+)?\bshift\s*(\d{1,2})\b")
_ROUNDS_NAMED = 12
_STREETS_NAMED = 3


class RoundFilter(NamedTuple):
    """Picks rounds by truck, days, week and shift. What it does not name can be anything."""

    truck: int | None = None
    days: Days = Days()
    shift: int | None = None

    def matches(self, round_key: RoundKey) -> bool:
        """Tell whether a round is picked. A week picks only rounds that not every week has."""
        weekdays, week = self.days
        return (
            self.truck in (None, round_key.truck)
            and self.shift in (None, round_key.shift)
            and (not weekdays or round_key.day in weekdays)
            and (not week or (bool(round_key.week) and round_key.is_made_in(week)))
        )


class AreaAssignment(NamedTuple):
    """One `--give`: the work in an area, and the truck or day that gets it."""

    text: str
    """The option's value."""
    to: RoundFilter
    area: Area


def _parse_rounds(text: str, neither: str) -> RoundFilter:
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
        raise InputError(
            tr(
                "write a truck's number, a day, or both as in {example}; or '{keyword}'.",
                example="2,Tue",
                keyword=neither,
            )
        )
    return RoundFilter(truck, parse_days(day), int(shift[1]) if shift else None)


def assignment_files(arguments: Namespace) -> list[Path]:
    return [_file_and_zones(text.partition("=")[2])[0] for text in arguments.give]


def _file_and_zones(text: str) -> tuple[Path, list[str]]:
    """Split FILE#ZONE, unless a file has that whole name."""
    name, mark, zone = text.rpartition("#")
    return (Path(name), [zone]) if mark and not Path(text).exists() else (Path(text), [])


def read_assignments(arguments: Namespace) -> list[AreaAssignment]:
    assignments = []
    for text in arguments.give:
        with naming("--give", text):
            to, _, where = text.partition("=")
            if not where:
                raise InputError(
                    tr("write TO=AREA, as in {example}.", example="2,Tue=estate.geojson")
                )
            rounds = _parse_rounds(to, "free")
            if rounds.shift is not None:
                raise InputError(
                    tr(
                        "work goes to a truck or a day, and its hours decide the shift. Give the "
                        "streets or points hours, or lock a round of that shift."
                    )
                )
            if re.fullmatch(r"[-+\d.,\s]+", where):
                area = parse_box(where)
            else:
                file, zones = _file_and_zones(where)
                area = read_zones(file).area(zones)
        assignments.append(AreaAssignment(text, rounds, area))
    return assignments


def with_assignments(project: Project, assignments: list[AreaAssignment]) -> Project:
    """Apply assignments to a project that has its fleet and points. A later one overrules."""
    for text, to, area in assignments:
        is_freed = to == RoundFilter()
        with naming("--give", text):
            if not is_freed:
                _require_in_the_fleet(project, to)
            streets, points = _within(project, area, is_freed)
            if not (streets or points):
                raise InputError(tr("there is nothing to collect in that area."))
        project = give(project, streets, points, truck=to.truck, day=days_as_data(to.days))
        say(_given_in_words(len(streets), len(points), to))
    return project


def _given_in_words(streets: int, points: int, to: RoundFilter) -> str:
    amounts = []
    if streets:
        amounts.append(tr_plural("{count:,} street", "{count:,} streets", count=streets))
    if points:
        amounts.append(tr_plural("{count:,} point", "{count:,} points", count=points))
    work, days = Listing(tuple(amounts), "and"), days_in_words(to.days)
    if to.truck and days.items:
        return tr("Gave {work} to truck {truck} on {days}.", work=work, truck=to.truck, days=days)
    if to.truck:
        return tr("Gave {work} to truck {truck}.", work=work, truck=to.truck)
    if days.items:
        return tr("Gave {work} to {days}.", work=work, days=days)
    return tr("Set {work} free.", work=work)


def _require_in_the_fleet(project: Project, to: RoundFilter) -> None:
    fleet = project.settings.fleet
    if not fleet.in_use:
        raise InputError(tr("there are no rounds without --capacity, --shift, --days or --fleet."))
    if to.truck and fleet.truck_count and to.truck > fleet.truck_count:
        raise InputError(
            tr_plural(
                "the fleet has only {count:,} truck.",
                "the fleet has only {count:,} trucks.",
                count=fleet.truck_count,
            )
        )
    if not to.days.weekdays <= set(fleet.weekdays):
        days = work_days_as_option(fleet)
        if fleet.work_days:
            raise InputError(
                tr("the working days are only {days}. Add it with --work-days.", days=days)
            )
        needed = max(to.days.weekdays)
        raise InputError(
            tr("the working days are only {days}. Give --days {needed}.", days=days, needed=needed)
        )
    if to.days.week:
        schedules = project_demand(project).schedules
        weeks = max(map(schedules.cycle_weeks, range(len(fractions_of(project)))))
        if weeks == 1:
            raise InputError(
                tr("no fraction is fortnightly or four-weekly, so there are no weeks.")
            )
        if to.days.week not in WEEK_NAMES[:weeks]:
            raise InputError(tr("no fraction is four-weekly, so there are only the weeks A and B."))


def _within(project: Project, area: Area, is_freed: bool) -> tuple[list[int], list[int]]:
    """Return the streets with waste of their own whose middles lie in an area, and its points.

    Any other street would take its points along, also those outside.
    """
    network, points = project.network, project.points
    streets = project_demand(project).streets.street
    if is_freed:
        streets = np.union1d(streets, np.array(given_streets(project), np.int64))
    lat, lon = network.lat_lon_at(streets, network.streets.shapes.length_m[streets] / 2)
    shapely.prepare(area)
    return (
        streets[shapely.intersects_xy(area, lon, lat)].tolist(),
        np.flatnonzero(shapely.intersects_xy(area, points.lon, points.lat)).tolist(),
    )


def with_locks(project: Project, stored: Route | None, arguments: Namespace) -> Project:
    """Lock and unlock rounds of a project as it was opened. `--unlock` overrules `--lock`.

    A new map or list comes after this, so that it carries the locks over and names what they lose.
    """
    rounds: tuple[KeptRound, ...] = ()
    if stored and arguments.lock:
        rounds = carried_over(kept_rounds(stored), stored.project, project)
    for text in arguments.lock:
        with naming("--lock", text):
            if not rounds:
                raise InputError(
                    tr("there are no stored rounds. Name a project with a planned fleet.")
                )
            round_keys = [kept.round_key for kept in rounds]
            for index in _chosen(project, text, round_keys, are_locked=False):
                project = lock(project, rounds[index])
    for text in arguments.unlock:
        round_keys = [locked.round_key for locked in project.locks]
        with naming("--unlock", text):
            for index in _chosen(project, text, round_keys, are_locked=True):
                project = unlock(project, round_keys[index])
    return project


def with_locks_carried_over(project: Project) -> Project:
    """Give the locks the fractions that a project has after all its options."""
    if not project.locks:
        return project
    return replace(project, locks=carried_over(project.locks, project, project))


def name_locks(project: Project) -> None:
    if project.locks:
        rounds = rounds_in_words(project, [locked.round_key for locked in project.locks])
        say(tr("Locked: {rounds}.", rounds=rounds))


def name_freed_streets(project: Project, edits: Mapping[str, StreetEdit], file: Path) -> None:
    """Warn of the streets whose own day or truck is about to be taken away by a table's edits."""
    streets = project.network.streets
    freed = [
        streets[street]
        for street in sorted(given_streets(project))
        if (new := edits.get(streets.ids[street]))
        and _frees(project.edits[streets.ids[street]], new)
    ]
    if freed:
        names = list(dict.fromkeys(street.label for street in freed))
        text = tr_plural(
            "{file} takes away the day or truck that {count:,} street was given: {names}.",
            "{file} takes away the day or truck that {count:,} streets were given: {names}.",
            count=len(freed),
            file=file.name,
            names=listing(names[:_STREETS_NAMED], len(names)),
        )
        say(warning(text))


def _frees(old: StreetEdit, new: StreetEdit) -> bool:
    return bool((old.day and not new.day) or (old.truck and not new.truck))


def _chosen(project: Project, text: str, round_keys: list[RoundKey], are_locked: bool) -> list[int]:
    """Return the indices of the rounds that a text names. Only 'all' may name none."""
    rounds = _parse_rounds(text, "all")
    indices = [index for index, round_key in enumerate(round_keys) if rounds.matches(round_key)]
    if indices or rounds == RoundFilter():
        return indices
    known = rounds_in_words(project, round_keys) or tr("none")
    if are_locked:
        raise InputError(tr("there is no such locked round. There are: {rounds}.", rounds=known))
    raise InputError(tr("there is no such round. There are: {rounds}.", rounds=known))


def rounds_in_words(project: Project, round_keys: list[RoundKey]) -> str:
    """Name the first few rounds, and count the others."""
    fleet = project.settings.fleet
    firsts = sorted(round_keys)[:_ROUNDS_NAMED]
    names = Listing(tuple(round_key.name_in(fleet) for round_key in firsts), "semicolons")
    if others := len(round_keys) - len(firsts):
        return tr_plural(
            "{rounds}; and {count:,} more",
            "{rounds}; and {count:,} more",
            count=others,
            rounds=names,
        )
    return str(names)
