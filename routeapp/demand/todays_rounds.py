"""Finds the town's own rounds: in the list, in the streets' edits, or in zones."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from routeapp.demand.points import point_demand_of
from routeapp.demand.week_cycles import if_readable
from routeapp.project.calendar.hours import DAY_S, parse_time
from routeapp.project.calendar.weekdays import Days, days_as_data
from routeapp.project.project import Project
from routeapp.project.today import TodaysRound
from routeapp.project.truck_types import with_smallest_truck
from routeapp.project.week import DayZone
from routeapp.streets.areas import Area


class RoundZone(NamedTuple):
    """The area of one of the town's rounds."""

    name: str
    area: Area
    """In longitude and latitude."""
    days: Days = Days()
    start_s: int | None = None


def named_rounds(project: Project) -> list[TodaysRound]:
    """List the rounds that the list and the streets' edits name.

    A point that names none has that of its street. A round starts when most of its points say.
    """
    points, index_of = project.points, project.network.index_of
    of_street = {index_of[key]: edit.round.strip() for key, edit in project.edits.items()}
    streets, rows = defaultdict(list), defaultdict(list)
    for street, name in sorted(of_street.items()):
        streets[name].append(street)
    if demand := point_demand_of(with_smallest_truck(project)):
        for row, street in enumerate(demand.street.tolist()):
            rows[points.round[row].strip() or of_street.get(street, "")].append(row)
    return [
        TodaysRound(
            name, rows[name], streets[name], start_s=_usual_start_s(points.start[rows[name]])
        )
        for name in sorted({*rows, *streets} - {""})
    ]


def with_days_of_zones(project: Project, zones: Sequence[RoundZone]) -> Project:
    """Make the rounds' zones that have days into day zones, so that their work is due on those.

    They follow the project's own day zones, and take the place of any with the same name.
    """
    new = [
        DayZone(zone.name, zone.area, days_as_data(zone.days))
        for zone in zones
        if zone.days != Days()
    ]
    names = {zone.name for zone in new}
    others = (zone for zone in project.day_zones if zone.name not in names)
    return replace(project, day_zones=(*others, *new))


def rounds_in_zones(project: Project, zones: Sequence[RoundZone]) -> list[TodaysRound]:
    """Give each zone the points in it, and the streets whose middle is. Later zones overrule.

    After `with_days_of_zones` the work has its zone's days, unless it names its own. The round then
    names none, and comes to each point and street when that is due.
    """
    network, points = project.network, project.points
    every_street = np.arange(len(network.streets))
    middles = network.lat_lon_at(every_street, network.streets.shapes.length_m / 2)
    zone_of_street, zone_of_point = np.full(len(every_street), -1), np.full(len(points), -1)
    for index, zone in enumerate(zones):
        for zone_of, (lat, lon) in (
            (zone_of_street, middles),
            (zone_of_point, (points.lat, points.lon)),
        ):
            zone_of[shapely.intersects_xy(zone.area, lon, lat)] = index
    rounds: dict[tuple[str, Days, int | None], TodaysRound] = {}
    day_zones = {(zone.name, zone.day) for zone in project.day_zones}
    for index, (name, _area, own_days, start_s) in enumerate(zones):
        days = Days() if (name, days_as_data(own_days)) in day_zones else own_days
        so_far = rounds.get((name, days, start_s), TodaysRound(name, days=days, start_s=start_s))
        rounds[name, days, start_s] = so_far._replace(
            points=[*so_far.points, *np.flatnonzero(zone_of_point == index).tolist()],
            streets=[*so_far.streets, *np.flatnonzero(zone_of_street == index).tolist()],
        )
    return list(rounds.values())


def _usual_start_s(texts: Iterable[str]) -> int | None:
    starts_s = (if_readable(parse_time, text) for text in texts if text.strip())
    counts = Counter(start_s % DAY_S for start_s in starts_s if start_s is not None)
    return counts.most_common(1)[0][0] if counts else None
