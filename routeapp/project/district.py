"""Which parts of the streets lie in the district.

A boundary is often drawn along streets, and never exactly on them. So whatever runs within a few
metres of it counts as inside, on whichever side of the line it happens to lie.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from routeapp.arrays import Bools, Floats, Ints, runs
from routeapp.streets.areas import Area, valid_area
from routeapp.streets.network import StreetNetwork
from routeapp.streets.positions import Moves

TOLERANCE_M = 10.0
SHORTEST_PART_M = 20.0
"""Less than this of a street, inside the district or outside, is taken for an error of drawing."""
_SAMPLE_M = 1.0


@dataclass(frozen=True, eq=False)
class DistrictStreets:
    """The streets of a district."""

    parts: Moves
    """What lies inside of each street, as forward moves, sorted by street."""
    crossing: Ints
    """The streets of which only a part is inside."""
    on_the_boundary: Ints
    """The streets that run along the boundary, and so belong as much to the next district."""


@lru_cache(maxsize=1)  # Every edit asks again.
def streets_in_district(network: StreetNetwork, district: Area) -> DistrictStreets:
    """Find the streets, and the parts of streets, that lie in a district."""
    shapes, area = network.streets.shapes, _on_the_plane(network, district)
    outer, inner = area.buffer(TOLERANCE_M), area.buffer(-TOLERANCE_M)
    shapely.prepare([outer, inner])
    lines = shapely.linestrings(network.xy[shapes.nodes], indices=shapes.street)
    whole = shapely.covers(outer, lines)
    parts = _clipped(network, np.flatnonzero(shapely.intersects(outer, lines) & ~whole), outer)

    outside_m = shapes.length_m - np.bincount(parts.street, parts.length_m, len(lines))
    whole[parts.street[outside_m[parts.street] < SHORTEST_PART_M]] = True
    parts, streets = parts.take(~whole[parts.street]), np.flatnonzero(whole)
    street = np.append(streets, parts.street)
    together = Moves(
        street=street,
        from_m=np.append(np.zeros(len(streets)), parts.from_m),
        to_m=np.append(shapes.length_m[streets], parts.to_m),
    )
    return DistrictStreets(
        parts=together.take(np.argsort(street, kind="stable")),
        crossing=np.unique(parts.street),
        on_the_boundary=streets[~shapely.intersects(inner, lines[streets])],
    )


def _on_the_plane(network: StreetNetwork, district: Area) -> Area:
    """Project the part of a district that is near the map onto the network's plane."""

    def to_plane(lon_lat: Floats) -> Floats:
        return network.plane.xy(lon_lat[:, 1], lon_lat[:, 0])

    nodes = shapely.box(network.lon.min(), network.lat.min(), network.lon.max(), network.lat.max())
    near = valid_area(valid_area(district) & nodes.buffer(0.01, join_style="mitre"))
    return valid_area(shapely.transform(shapely.segmentize(near, 0.01), to_plane))


def _clipped(network: StreetNetwork, streets: Ints, outer: Area) -> Moves:
    """Return the parts of streets within `outer`, less the tolerance wherever they leave it."""
    length_m = network.streets.shapes.length_m[streets]
    counts = np.ceil(length_m / _SAMPLE_M).astype(np.int64) + 1
    owner, sample = runs(counts)
    offset_m = np.minimum(sample * _SAMPLE_M, length_m[owner])
    within: Bools = shapely.contains_xy(outer, network.xy_at(streets[owner], offset_m))
    is_first, is_last = sample == 0, sample == counts[owner] - 1
    starts = np.flatnonzero(within & (is_first | ~np.roll(within, 1)))
    ends = np.flatnonzero(within & (is_last | ~np.roll(within, -1)))
    from_m = offset_m[starts] + TOLERANCE_M * ~is_first[starts]
    to_m = offset_m[ends] - TOLERANCE_M * ~is_last[ends]
    return Moves(streets[owner[starts]], from_m, to_m).take(to_m - from_m >= SHORTEST_PART_M)
