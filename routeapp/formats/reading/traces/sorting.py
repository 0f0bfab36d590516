"""Puts one vehicle's rows in the order in which it drove, and parts them into working days."""

from itertools import pairwise

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.project.calendar.hours import DAY_S

REST_S = 6 * 3600
"""A vehicle that does not move for so long has ended its working day."""
_LOOK_EVERY_S = 300
_MOVED_M = 100.0
_IN_ORDER = 0.95


def direction_of(time_s: Floats) -> int:
    """Return 1 if rows go forward in time, -1 if they go backward, and 0 if they are mixed."""
    steps = np.sign(np.diff(time_s[~np.isnan(time_s)]))
    forward, backward = np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)
    if max(forward, backward) < _IN_ORDER * (forward + backward):
        return 0
    return 1 if forward >= backward else -1


def with_times_filled(time_s: Floats) -> Floats:
    """Give each row without a time one between those of its neighbours. Rows must be in order."""
    row, known = np.arange(len(time_s)), ~np.isnan(time_s)
    filled: Floats = np.interp(row, row[known], time_s[known])
    return filled


def nearest_first(xy: Floats, time_s: Floats) -> Ints:
    """Order the fixes that share a time so that each is near the last. `time_s` is sorted."""
    order = np.arange(len(time_s))
    starts = [0, *(np.flatnonzero(np.diff(time_s)) + 1).tolist(), len(time_s)]
    for first, end in pairwise(starts):
        if first == 0 and 1 < end < len(order):
            order[:end] = np.argsort(-np.hypot(*(xy[:end] - xy[end]).T))
        elif first:
            for place in range(first, end - 1):
                away_m = np.hypot(*(xy[order[place:end]] - xy[order[place - 1]]).T)
                nearest = place + int(np.argmin(away_m))
                order[[place, nearest]] = order[[nearest, place]]
    return order


def repeats_in(xy: Floats, time_s: Floats) -> Bools:
    """Tell which fixes have the time and the location of an earlier one."""
    repeats = np.ones(len(time_s), dtype=bool)
    repeats[np.unique(np.column_stack([time_s, xy]), axis=0, return_index=True)[1]] = False
    return repeats


def working_days(xy: Floats, time_s: Floats) -> list[tuple[slice, float]]:
    """Return each working day's fixes and its start. `time_s` is local time, and sorted.

    A night shift stays whole. A vehicle that never rests starts a new day at midnight.
    """
    busy_s = time_s[_is_moving(xy, time_s)]
    busy_s = busy_s if len(busy_s) else time_s[:1]
    days = np.split(busy_s, np.flatnonzero(np.diff(busy_s) >= REST_S) + 1)
    starts_s, cuts_s = [], []
    for before, day in pairwise([busy_s[:0], *days]):
        cuts_s += [(before[-1] + day[0]) / 2] if len(before) else []
        starts_s.append(day[0])
        if day[-1] - day[0] > DAY_S:
            midnights_s = (DAY_S * np.unique(day // DAY_S)[1:]).tolist()
            cuts_s += midnights_s
            starts_s += midnights_s
    bounds = [0, *np.searchsorted(time_s, cuts_s).tolist(), len(time_s)]
    return [
        (slice(first, end), float(start_s))
        for (first, end), start_s in zip(pairwise(bounds), starts_s, strict=True)
        if first < end
    ]


def _is_moving(xy: Floats, time_s: Floats) -> Bools:
    """Tell which fixes are away from where the vehicle was some minutes before.

    A fix is compared with the first of its period of `_LOOK_EVERY_S`, and that with the one before.
    """
    _, looks, look = np.unique(time_s // _LOOK_EVERY_S, return_index=True, return_inverse=True)
    earlier = looks[look]
    earlier[looks[1:]] = looks[:-1]
    moving: Bools = np.hypot(*(xy - xy[earlier]).T) > _MOVED_M
    return moving
