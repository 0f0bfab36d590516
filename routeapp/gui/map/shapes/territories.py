"""The territories of a week, cut so that each place is drawn once however often it is collected."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from routeapp.arrays import Floats
from routeapp.gui.map.shapes.day_sets import DaySet, ShownShare
from routeapp.route.reports.shares import Share
from routeapp.streets.areas import Area


@dataclass(frozen=True, eq=False)
class TerritoryPiece:
    """The part of a round's territory that has one set of days, of which the round's is first."""

    round: int
    days: DaySet
    area: Area
    """In longitude and latitude."""

    @cached_property
    def inner_places(self) -> Floats:
        """Return (lon, lat) pairs in its largest polygon, the farthest from the border first."""
        if self.area.is_empty:
            return np.zeros((0, 2))
        largest = max(shapely.get_parts(self.area), key=lambda part: part.area)
        west, south, east, north = largest.bounds
        lon, lat = np.meshgrid(np.linspace(west, east, 13), np.linspace(south, north, 13))
        inside = shapely.contains_xy(largest, lon, lat)
        places = np.column_stack([lon[inside], lat[inside]])
        depth = shapely.distance(largest.boundary, shapely.points(places))
        return places[np.argsort(-depth)]


def pieces_of(shares: Iterable[ShownShare], area_of: Mapping[Share, Area]) -> list[TerritoryPiece]:
    areas: dict[tuple[int, DaySet], list[Area]] = defaultdict(list)
    for share, rounds, days in shares:
        areas[rounds[0], days].append(area_of[share])
    pieces = (
        TerritoryPiece(index, days, shapely.union_all(own)) for (index, days), own in areas.items()
    )
    return [piece for piece in pieces if not piece.area.is_empty]
