"""How surely a drive served each street and point, judged by where it was slow and where it stood.

A review counts all that a truck passed as served. To tell whose round a place is in, that is not
enough: every truck passes other rounds' streets on its way.
"""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from routeapp.arrays import Floats, Ints, sums
from routeapp.demand.points import EITHER_WAY
from routeapp.demand.project_demand import ProjectDemand
from routeapp.review.drive import Drive
from routeapp.review.pace import BREAK_S, FASTEST_COLLECTING_KMH, dwells_of, slow_moves_of
from routeapp.review.passes import SHORT_OF_M
from routeapp.streets.positions import BACKWARD, FORWARD

_UNTIMED = 0.5
"""The merit of a pass in a trace without times, which may or may not have collected."""
_SLOWEST = 3.0
"""A slow pass has a merit from 1 up to this: how many times slower than need be it was."""
_STANDING = 3.0
"""The merit of a full stand right beside a point. It falls with the distance."""
_FULL_STAND_S = 60.0
_AT_A_CORNER = 0.9
"""The merit of a full stand at a street's corner, which is below that of driving it slowly."""
_ON_THE_FAR_SIDE = 0.5
"""The share that counts of a pass with the point across the road, if its side matters."""
_BESIDE_M = 25.0
_LEAST_SHARE = 0.3
"""Of a street's length. A truck that was slow on less of it only waited or turned there."""


class Merits(NamedTuple):
    """By index in the project. 0 is for what was not served, and more is surer."""

    streets: Floats
    points: Floats


class _Stands(NamedTuple):
    xy: Floats
    fullness: Floats
    """From a half for the shortest stand, up to 1."""


def merits_of(drive: Drive, demand: ProjectDemand) -> Merits:
    """Rate how surely a drive with some length served each street and each point with waste."""
    pace, stands = _pace_of(drive), _stands_of(drive, demand)
    return Merits(_of_streets(drive, demand, pace, stands), _of_points(drive, demand, pace, stands))


def _pace_of(drive: Drive) -> Floats:
    """Return the merit of each move, which is 0 for one at the speed of traffic."""
    if not drive.trace.has_times:
        return np.full(len(drive.segment), _UNTIMED)
    pace, slow = np.zeros(len(drive.segment)), slow_moves_of(drive)
    needed_s = np.maximum(slow.length_m, 1) * 3.6 / FASTEST_COLLECTING_KMH
    pace[slow.move] = np.clip(slow.duration_s / needed_s, 1, _SLOWEST)
    return pace


def _stands_of(drive: Drive, demand: ProjectDemand) -> _Stands:
    """Find where the truck stood, but for its breaks."""
    dwells = dwells_of(drive)
    driven_m, duration_s = (column[dwells.duration_s <= BREAK_S] for column in dwells)
    move = np.searchsorted(drive.start_m[1:-1], driven_m, side="right")
    moves = drive.moves.take(move)
    ahead_m = np.minimum(driven_m - drive.start_m[move], moves.length_m)
    offset_m = moves.from_m + np.where(moves.forward, ahead_m, -ahead_m)
    xy = demand.project.network.xy_at(moves.street, offset_m)
    return _Stands(xy, (1 + np.minimum(duration_s / _FULL_STAND_S, 1)) / 2)


def _of_streets(drive: Drive, demand: ProjectDemand, pace: Floats, stands: _Stands) -> Floats:
    network, moves, waste = demand.project.network, drive.moves, demand.streets
    length_m = network.streets.shapes.length_m
    slow_m = sums(moves.street, moves.length_m * (pace > 0), len(length_m))
    paced_m = sums(moves.street, moves.length_m * pace, len(length_m))
    # Two passes along one street, as for its two sides, count for more than one.
    along = np.where(slow_m >= _LEAST_SHARE * length_m, paced_m / np.maximum(length_m, 1), 0)
    merits = np.zeros(len(length_m))
    merits[waste.street] = along[waste.street]
    owner, end = np.nonzero(waste.open_corners)
    street = waste.street[owner]
    corners_xy = network.xy_at(street, end * length_m[street])
    at_corners = _beside(stands, corners_xy, np.full(len(street), _BESIDE_M))
    np.maximum.at(merits, street, _AT_A_CORNER * at_corners)
    return merits


def _of_points(drive: Drive, demand: ProjectDemand, pace: Floats, stands: _Stands) -> Floats:
    project, points = demand.project, demand.points
    merits = np.zeros(len(project.points))
    if points is None:
        return merits
    rows = np.flatnonzero(points.at_the_kerb | points.carried)
    feet_xy = project.network.xy_at(points.street[rows], points.offset_m[rows])
    walk_m = max(_BESIDE_M, project.settings.walk_limit_m)
    reach_m = np.where(points.carried[rows], walk_m, _BESIDE_M)
    merits[rows] = _STANDING * _beside(stands, feet_xy, reach_m)
    passing, facing = np.zeros(len(merits)), points.direction == EITHER_WAY
    moves, rows = drive.moves, rows[np.argsort(points.street[rows])]
    first, end = (np.searchsorted(points.street[rows], moves.street + step) for step in (0, 1))
    for move in np.flatnonzero(end > first).tolist():
        own: Ints = rows[first[move] : end[move]]
        from_m, to_m = moves.from_m[move], moves.to_m[move]
        from_middle_m = np.abs(points.offset_m[own] - (from_m + to_m) / 2)
        own = own[from_middle_m <= abs(to_m - from_m) / 2 + SHORT_OF_M]
        passing[own] = np.maximum(passing[own], pace[move])
        facing[own] |= points.direction[own] == (FORWARD if to_m > from_m else BACKWARD)
    return (merits + passing) * np.where(facing, 1, _ON_THE_FAR_SIDE)


def _beside(stands: _Stands, places_xy: Floats, reach_m: Floats) -> Floats:
    """Rate the nearest stand within reach of each place, from 0 for none to 1."""
    if not (len(stands.xy) and len(places_xy)):
        return np.zeros(len(places_xy))
    away_m, nearest = KDTree(stands.xy).query(places_xy)
    return np.where(away_m <= reach_m, stands.fullness[nearest] * (1 - away_m / reach_m / 2), 0)
