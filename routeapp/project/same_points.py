"""Tells which points of a new list are those of an older one.

A point is known by its id, or else by its place, and never by its row.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.arrays.columns import cells_differ
from routeapp.project.points import KEPT_AS_READ, LARGEST_AMOUNTS, Points
from routeapp.project.settings.fraction import fraction_key
from routeapp.project.week import KeptRound
from routeapp.streets.geo import Plane

GONE = -1
_SAME_PLACE_M = 10.0
"""A list that was surveyed or geocoded again puts a bin about this far from where it was."""
_LEAST_IN_PLACE = 0.5
"""If fewer of the ids that two lists share are at the same place, they were numbered anew."""
_MOST_AT_ONE_PLACE = 16


def same_points(older: Points, newer: Points) -> Ints:
    """Return the row in `newer` of each point of `older`, or `GONE`."""
    if older.id is newer.id:
        return np.arange(len(older))
    rows = np.full(len(older), GONE)
    if not (older.usable.any() and newer.usable.any()):
        return rows
    plane = Plane.around(newer.lat[newer.usable], newer.lon[newer.usable])
    older_xy, newer_xy = plane.xy(older.lat, older.lon), plane.xy(newer.lat, newer.lon)
    row_of = {newer.id[row]: row for row in np.flatnonzero(_has_an_id(newer)).tolist()}
    named = np.flatnonzero(_has_an_id(older))
    rows[named] = [row_of.get(point_id, GONE) for point_id in older.id[named]]
    shared = np.flatnonzero(rows != GONE)
    apart_m = np.hypot(*(older_xy[shared] - newer_xy[rows[shared]]).T)
    has_moved = apart_m > _SAME_PLACE_M
    if (
        len(shared) > 1
        and has_moved.mean() > 1 - _LEAST_IN_PLACE
        and _were_there(older_xy[shared[has_moved]], newer_xy[newer.usable])
    ):
        rows[:] = GONE
    _match_by_place(older, newer, older_xy, newer_xy, rows)
    return rows


def with_new_ids(
    rounds: Iterable[KeptRound], older: Points, newer: Points
) -> tuple[KeptRound, ...]:
    """Give rounds the ids that their points have in a new list. Those that are gone are dropped."""
    if older.id is newer.id:
        return tuple(rounds)
    rows = same_points(older, newer)
    new_id = dict(zip(older.id[rows != GONE], newer.id[rows[rows != GONE]], strict=True))

    def renamed(kept: KeptRound) -> KeptRound:
        activities = (
            activity._replace(points=tuple(new_id[old] for old in activity.points if old in new_id))
            for activity in kept.activities
        )
        # A pass with no points would stand for its street's own waste.
        pairs = zip(kept.activities, activities, strict=True)
        return replace(
            kept,
            marks=tuple(new for old, new in pairs if new.points or new.demands or not old.points),
        )

    return tuple(map(renamed, rounds))


def _has_an_id(points: Points) -> Bools:
    """Tell for each point whether its id is more than the number of its row."""
    pairs = zip(points.id, points.source_row.tolist(), strict=True)
    return np.array(
        [name.partition(" (")[0].removeprefix("row ") != str(row) for name, row in pairs], bool
    )


def _tree_of(xy: Floats) -> Any:
    from scipy.spatial import KDTree  # Slow to import, and the window starts without it.

    return KDTree(xy)


def _were_there(left_xy: Floats, newer_xy: Floats) -> bool:
    """Tell whether most of the places that some ids have left still have a point."""
    away_m, _ = _tree_of(newer_xy).query(left_xy)
    return bool(np.mean(away_m <= _SAME_PLACE_M) > _LEAST_IN_PLACE)


def _match_by_place(
    older: Points, newer: Points, older_xy: Floats, newer_xy: Floats, rows: Ints
) -> None:
    """Fill in `rows` for the points that have none, the nearest pairs first.

    Two points that name different fractions are not the same. Of several at one place, those that
    agree in most columns, and then in their id, go together.
    """
    is_free = newer.usable.copy()
    is_free[rows[rows != GONE]] = False
    waiting, free = np.flatnonzero((rows == GONE) & older.usable), np.flatnonzero(is_free)
    if not (len(waiting) and len(free)):
        return
    tree = _tree_of(newer_xy[free])
    while len(waiting) and len(free):
        away_m, nearest = tree.query(
            older_xy[waiting], k=_MOST_AT_ONE_PLACE, distance_upper_bound=_SAME_PLACE_M
        )
        index, rank = np.nonzero(np.isfinite(away_m))
        old, new = waiting[index], free[nearest[index, rank]]
        unlike = np.zeros(len(old), dtype=np.int64)
        for column in ("number", *LARGEST_AMOUNTS, *KEPT_AS_READ):
            unlike += cells_differ(getattr(older, column)[old], getattr(newer, column)[new])
        order = np.lexsort((older.id[old] != newer.id[new], unlike, away_m[index, rank].round(1)))
        for old_row, new_row in zip(old[order].tolist(), new[order].tolist(), strict=True):
            is_open = rows[old_row] == GONE and is_free[new_row]
            if is_open and _may_be_one_fraction(older.fraction[old_row], newer.fraction[new_row]):
                rows[old_row], is_free[new_row] = new_row, False
        if is_free[free].all():
            return
        waiting, free = waiting[rows[waiting] == GONE], np.flatnonzero(is_free)
        tree = _tree_of(newer_xy[free])


def _may_be_one_fraction(first: str, second: str) -> bool:
    return not (first.strip() and second.strip()) or fraction_key(first) == fraction_key(second)
