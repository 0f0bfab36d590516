"""Cuts a round's track into legs that a navigator can follow."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Floats
from routeapp.route.track import Track
from routeapp.streets.geo import Plane

_ARRIVED_WITHIN_M = 50


class TrackLeg(NamedTuple):
    """Some of a track's points. Each leg starts where the one before it ends."""

    first: int
    last: int


def legs_of(track: Track, max_points: int | None, overlap_m: float | None) -> list[TrackLeg]:
    """Cut a track into legs, each of which ends away from its start.

    A leg has at most `max_points`, and runs over itself for at most `overlap_m`. With an
    `overlap_m` of None, only the number of points cuts the track.
    """
    cuts = _cuts(track, max_points, math.inf if overlap_m is None else overlap_m)
    legs = [TrackLeg(*ends) for ends in pairwise(cuts)]
    if overlap_m is None:
        return legs
    xy = Plane.around(track.lat, track.lon).xy(track.lat, track.lon)
    return [piece for leg in legs for piece in _cut_loops(xy, leg)]


def _cut_loops(xy: Floats, leg: TrackLeg) -> Iterator[TrackLeg]:
    """Cut a leg that ends at its start at its farthest point, and its pieces likewise.

    A navigator would take such a leg for finished at once.
    """
    away_m = np.hypot(*(xy[leg.first : leg.last + 1] - xy[leg.first]).T)
    if away_m[-1] < min(_ARRIVED_WITHIN_M, away_m.max() / 2):
        farthest = leg.first + int(away_m.argmax())
        yield from _cut_loops(xy, TrackLeg(leg.first, farthest))
        yield from _cut_loops(xy, TrackLeg(farthest, leg.last))
    else:
        yield leg


def _cuts(track: Track, max_points: int | None, overlap_m: float) -> Iterator[int]:
    """Yield the indices of the track's points at which legs begin and end."""
    yield (first := 0)
    driven: set[frozenset[tuple[float, float]]] = set()
    again_m = 0.0
    points = list(zip(track.lat.tolist(), track.lon.tolist(), strict=True))
    lengths_m = np.diff(track.distance_m).tolist()
    for point, stretch in enumerate(map(frozenset, pairwise(points))):
        is_again = stretch in driven
        again_m += lengths_m[point] * is_again
        is_full = max_points is not None and point - first + 2 > max_points
        if is_full or (is_again and again_m >= overlap_m):
            yield (first := point)
            driven.clear()
            again_m = 0.0
        driven.add(stretch)
    yield len(points) - 1
