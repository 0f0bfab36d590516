"""Where a truck stood, and where it drove as slowly as it does when it collects at the kerb."""

from typing import NamedTuple

import numpy as np

from routeapp.arrays import Bools, Floats, Ints, sums
from routeapp.review.drive import Drive
from routeapp.review.matching.cleaning import spread_times, usual_interval_s

FASTEST_COLLECTING_KMH = 14.0
"""A street that is driven more slowly than this, halts included, is being collected."""
BREAK_S = 600.0
"""Standing for longer is a break, and no part of collecting."""
DWELL_S = 10.0
"""A truck that is in one place for so long is standing."""
_ONE_DWELL_M = 15.0
_CORNER_M = 15.0
"""So much of each end of a street is left out of its speed: trucks stand at junctions anyway."""
_USUAL_M_S = 7.0


class Dwells(NamedTuple):
    """An entry for each time that the truck stood still."""

    driven_m: Floats
    duration_s: Floats
    """The time lost, against driving by."""


class SlowMoves(NamedTuple):
    """An entry for each slow move."""

    move: Ints
    length_m: Floats
    """Of the part that was timed."""
    duration_s: Floats


def interval_s(drive: Drive) -> float:
    """Return the usual time between two of a drive's fixes, or NaN if it has no times."""
    return usual_interval_s(spread_times(drive.trace.time_s))


def dwells_of(drive: Drive) -> Dwells:
    """Find where the truck stood still, and for how long. A trace without times shows none."""
    timeline, observed_m = drive.timeline, drive.observed_m
    standing = np.flatnonzero(timeline.until_s - timeline.from_s >= DWELL_S)
    begins = np.diff(observed_m[standing], prepend=-np.inf) > _ONE_DWELL_M
    first, last = standing[begins], standing[np.roll(begins, -1)]
    # The truck came to a halt after the observation before, and pulled away before the one after.
    joined = _joins_the_next(drive)
    before = first - np.append(False, joined[:-1])[first]
    after = last + joined[last]
    from_s = np.where(before < first, timeline.until_s[before], timeline.from_s[first])
    until_s = np.where(after > last, timeline.from_s[after], timeline.until_s[last])
    driving_s = (observed_m[after] - observed_m[before]) / _cruising_m_s(drive)
    observed_s = timeline.until_s[last] - timeline.from_s[first]
    lost_s = np.maximum(until_s - from_s - driving_s, observed_s / 2)
    return Dwells((observed_m[first] + observed_m[last]) / 2, lost_s)


def _joins_the_next(drive: Drive) -> Bools:
    """Tell for each entry of the timeline whether the next is in the same segment."""
    return np.append(np.diff(drive.segment[drive.timeline.move]) == 0, False)


def _cruising_m_s(drive: Drive) -> float:
    timeline = drive.timeline
    step_s, step_m = timeline.from_s[1:] - timeline.until_s[:-1], np.diff(drive.observed_m)
    moving = (
        _joins_the_next(drive)[:-1]
        & (step_s > 0)
        & (step_m > step_s * FASTEST_COLLECTING_KMH / 3.6)
    )
    return float(np.median(step_m[moving] / step_s[moving])) if moving.any() else _USUAL_M_S


def slow_moves_of(drive: Drive) -> SlowMoves:
    """Find the moves that were driven at a collecting pace. A trace without times shows none."""
    length_m, timeline = drive.moves.length_m, drive.timeline
    inset_m = np.minimum(_CORNER_M, length_m / 4)
    from_m, to_m = drive.start_m[:-1] + inset_m, drive.start_m[1:] - inset_m
    duration_s = drive.time_s(to_m) - drive.time_s(from_m)
    dwell_s, move = timeline.until_s - timeline.from_s, timeline.move
    is_a_break = (
        (dwell_s > BREAK_S) & (drive.observed_m > from_m[move]) & (drive.observed_m < to_m[move])
    )
    duration_s -= sums(move[is_a_break], dwell_s[is_a_break], len(length_m))
    slow = np.flatnonzero(duration_s * FASTEST_COLLECTING_KMH / 3.6 > to_m - from_m)
    return SlowMoves(slow, (to_m - from_m)[slow], duration_s[slow])
