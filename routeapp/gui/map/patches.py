"""The territories of a week, cut so that each place is drawn once however often it is collected."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from routeapp.arrays import Floats
from routeapp.gui.map.day_sets import DaySet, only_day
from routeapp.streets.areas import Area

SLIVER = 1e-9
"""In square degrees: some ten square metres. Less is left where two borders nearly coincide."""


@dataclass(frozen=True, eq=False)
class Patch:
    """The part of a round's territory that has one set of days, of which the round's is first."""

    round: int
    days: DaySet
    area: Area
    """In longitude and latitude."""

    @cached_property
    def inner_places(self) -> Floats:
        """Longitudes and latitudes in its largest part, the farthest from the border first."""
        if self.area.is_empty:
            return np.zeros((0, 2))
        largest = max(shapely.get_parts(self.area), key=lambda part: part.area)
        west, south, east, north = largest.bounds
        lon, lat = np.meshgrid(np.linspace(west, east, 13), np.linspace(south, north, 13))
        inside = shapely.contains_xy(largest, lon, lat)
        places = np.column_stack([lon[inside], lat[inside]])
        depth = shapely.distance(largest.boundary, shapely.points(places))
        return places[np.argsort(-depth)]


def cut_by_days(by_day: Mapping[int, Mapping[int, Area]]) -> list[Patch]:
    """Cut the territories of one fraction, given by weekday, in order, and then by round."""
    ground: dict[DaySet, Area] = {}
    first_day: dict[DaySet, int] = {}
    for day, territories in by_day.items():
        unseen = collected = shapely.union_all(list(territories.values()))
        for days, area in list(ground.items()):
            ground[days | only_day(day)] = _solid(area & collected)
            first_day[days | only_day(day)] = first_day[days]
            ground[days], unseen = _solid(area - collected), _solid(unseen - area)
        ground[only_day(day)], first_day[only_day(day)] = unseen, day
        ground = {days: area for days, area in ground.items() if not area.is_empty}
    patches = (
        Patch(index, days, _solid(territory & area))
        for days, area in ground.items()
        for index, territory in by_day[first_day[days]].items()
    )
    return [patch for patch in patches if not patch.area.is_empty]


def outside(areas: Sequence[Area], taken: Sequence[Area]) -> list[Area]:
    """Return what is left of `areas` beside those that are `taken`."""
    covered = shapely.union_all(taken)
    shapely.prepare(covered)
    left = (_solid(area - covered) if covered.intersects(area) else area for area in areas)
    return [area for area in left if not area.is_empty]


def _solid(shape: shapely.Geometry) -> Area:
    """Drop the lines, points and slivers that cutting leaves."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    return shapely.MultiPolygon([part for part in parts if part.area > SLIVER])
