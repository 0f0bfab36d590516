"""Cleans a trace: jumps go, standing still becomes one observation, and gaps are found."""

from itertools import pairwise
from math import hypot
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.review.matching.candidates import MatchCandidates

TOP_SPEED_M_S = 45.0
"""What moves faster than this, 162 km/h, is an error of the receiver."""
_JUMP_M = 60.0
"""No shorter step is taken for a jump."""
_LONGEST_JUMP = 10
"""In fixes. More than these in one place are believed."""
_SPIKE_S = 30.0
_SPIKE_M_S = 12.0
"""No truck goes out, turns and comes back within `_SPIKE_S` at a mean speed above this."""
_GAP_INTERVALS = 5
GAP_S = (45.0, 150.0)
"""A silence is a gap from `_GAP_INTERVALS` of the trace's usual interval on, held within these."""
_GAP_STEPS = 10
_GAP_M = 500.0
"""Without times, a gap is a step of over this length, and of over `_GAP_STEPS` usual ones."""
_LINE_SAMPLES = 50
_ON_THE_ROAD_M = 10.0
_PARKED_M = 60.0
"""A vehicle that is this near to where it fell silent has been parked."""
_DWELL_FIXES = 12
_STRAY = (2, 1)
_STRAY_IN_A_DWELL = (3, 5)
"""How many times further out than the others a fix may be, and how soon another must be back."""


class Observations(NamedTuple):
    """Each is some consecutive fixes in one place: mostly one, and many where the truck stood."""

    xy: Floats
    first_fix: Ints
    """Its index among the fixes that were given, like the next."""
    last_fix: Ints
    fix_count: Ints


def spread_times(time_s: Floats) -> Floats:
    """Spread out evenly the fixes that share a time, as they do in a file of whole minutes."""
    distinct, first, index, counts = np.unique(
        time_s, return_index=True, return_inverse=True, return_counts=True
    )
    if np.isnan(time_s[0]) or len(distinct) == len(time_s):
        return time_s
    room_s = np.minimum(np.diff(distinct, append=np.inf), resolution_s(time_s))
    spread: Floats = time_s + (np.arange(len(time_s)) - first[index]) * (room_s / counts)[index]
    return spread


def resolution_s(time_s: Floats) -> float:
    """Return by how much a time as written may be wrong."""
    return 1.0 if (time_s % 60).any() else 60.0


def jumps_in(xy: Floats, time_s: Floats, slack_s: float) -> Bools:
    """Mark the fixes at which the vehicle cannot have been. `slack_s` is the times' error."""
    jumped = _unreachable_runs(xy, time_s, slack_s)
    kept = np.flatnonzero(~jumped)
    jumped[kept[_spikes(xy[kept], time_s[kept], slack_s)]] = True
    return jumped


def _unreachable_runs(xy: Floats, time_s: Floats, slack_s: float) -> Bools:
    """Mark short runs of fixes that are out of reach of the last fix that was believed."""

    def is_too_far(first: Ints | int, second: Ints | int) -> Bools:
        reach_m = TOP_SPEED_M_S * (time_s[second] - time_s[first] + slack_s) + _JUMP_M
        too_far: Bools = np.linalg.norm(xy[second] - xy[first], axis=-1) > reach_m
        return too_far

    jumped, fix = np.zeros(len(xy), dtype=bool), np.arange(len(xy))
    starts = [0, *(np.flatnonzero(is_too_far(fix[:-1], fix[1:])) + 1).tolist(), len(xy)]
    believed, enough = None, min(_LONGEST_JUMP + 1, np.diff(starts).max())
    for first, end in pairwise(starts):
        if end - first >= enough or (believed is not None and not is_too_far(believed, first)):
            believed = end - 1
        else:
            jumped[first:end] = True
    return jumped


def _spikes(xy: Floats, time_s: Floats, slack_s: float) -> Ints:
    """Find single fixes that lie far out, with no time to go there and come back."""
    step_m = np.hypot(*np.diff(xy, axis=0).T)
    shorter_m = np.minimum(step_m[:-1], step_m[1:])
    comes_back = np.hypot(*(xy[2:] - xy[:-2]).T) < 0.75 * shorter_m
    taken_s = time_s[2:] - time_s[:-2] + slack_s
    too_quick = (taken_s <= _SPIKE_S + 1) & (step_m[:-1] + step_m[1:] > _SPIKE_M_S * taken_s)
    return np.flatnonzero((shorter_m > _JUMP_M) & comes_back & too_quick) + 1


def usual_interval_s(time_s: Floats) -> float:
    """Return the median time between fixes, or NaN without times."""
    return float(np.median(np.diff(time_s))) if len(time_s) > 1 else np.nan


def gaps_in(
    xy: Floats, time_s: Floats, slack_s: float, resumes: Bools, candidates: MatchCandidates
) -> Bools:
    """Tell for each step from a fix to the next whether the way between them is unknown."""
    step_m = np.hypot(*np.diff(xy, axis=0).T)
    if not len(step_m):
        return np.zeros(0, dtype=bool)
    if np.isnan(time_s[0]):
        is_gap = step_m > max(_GAP_M, _GAP_STEPS * float(np.median(step_m)))
        # A line that was drawn or simplified has one step for a straight road, however long.
        for step in np.flatnonzero(is_gap):
            line = np.linspace(xy[step], xy[step + 1], _LINE_SAMPLES)
            is_gap[step] = not np.isfinite(candidates.distances_m(line, _ON_THE_ROAD_M)).all()
    else:
        step_s = np.diff(time_s)
        # Some recorders write often in bends, and at a fixed long interval on the straight.
        longest_s = max(_GAP_INTERVALS * np.median(step_s), 1.5 * np.percentile(step_s, 90))
        is_gap = step_s > np.clip(longest_s, *GAP_S) + slack_s
    gaps: Bools = (is_gap | resumes[1:]) & (step_m > _PARKED_M)
    return gaps


def observations_of(xy: Floats, within_m: float) -> Observations:
    """Merge consecutive fixes in one place into observations.

    A fix joins the observation before it if it is `within_m` of that one's middle. So does a stray
    one, if the next is back there. The longer a truck has stood, the more it takes to show that it
    has left.
    """
    fixes, firsts = xy.tolist(), list[int]()
    middle_x = middle_y = np.inf

    def is_stray(index: int, away_m: float) -> bool:
        times, ahead = _STRAY_IN_A_DWELL if index - firsts[-1] >= _DWELL_FIXES else _STRAY
        return away_m <= times * within_m and any(
            hypot(x - middle_x, y - middle_y) <= within_m
            for x, y in fixes[index + 1 : index + 1 + ahead]
        )

    for index, (x, y) in enumerate(fixes):
        away_m = hypot(x - middle_x, y - middle_y)
        if not firsts or (away_m > within_m and not is_stray(index, away_m)):
            firsts.append(index)
            middle_x, middle_y = x, y
        else:
            share = 1 / (index - firsts[-1] + 1)
            middle_x += share * (x - middle_x)
            middle_y += share * (y - middle_y)
    first = np.array(firsts)
    count = np.diff(first, append=len(xy))
    return Observations(
        xy=np.add.reduceat(xy, first) / count[:, None],
        first_fix=first,
        last_fix=first + count - 1,
        fix_count=count,
    )
