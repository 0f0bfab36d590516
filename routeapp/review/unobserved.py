"""Where a truck could have been without being seen: in a gap, or between two fixes."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

from routeapp.arrays import Bools, Floats, either_way
from routeapp.driving.roads import Roads
from routeapp.driving.truck_model import REFERENCE_KMH
from routeapp.review.drive import Drive, Gap
from routeapp.review.matching.cleaning import GAP_S, spread_times
from routeapp.review.pace import DWELL_S, interval_s
from routeapp.review.passes import Passes
from routeapp.streets.geo import Plane
from routeapp.streets.positions import reverse
from routeapp.streets.shapes import NO_NODE

_DETOUR = 1.3
_DETOUR_M = 100.0
"""A way through a gap may always be `_DETOUR` times as long as the shortest, and so much more."""
_FURTHEST = 3.0
"""The shortest is sought up to so many times the straight line."""
_PACE_PERCENTILE = 95
_PACE_MARGIN = 1.25
_LONG_ENOUGH = 4
"""A trace shows its truck's pace if it lasts so many times as long as the gap."""
_HIDDEN_NOISES = 2.0
_HIDDEN_M_S = 1.5
_HIDDEN_STEPS = 0.25
"""A detour can hide within so many times the noise, plus this speed for the time between two
fixes; or, without times, plus this share of the usual step between them."""
_HIDDEN_ROUNDED_TO_M = 5.0


class PossiblyVisited(NamedTuple):
    """The arcs that some truck could have driven, and the spots that it could have been at."""

    arcs: Bools
    spots: Bools


def possibly_visited(passes: Passes) -> PossiblyVisited:
    """Find where the trucks could have been between their fixes, and during their gaps."""
    roads, graph = passes.roads, _graph(passes.roads)
    visited = PossiblyVisited(
        np.zeros(len(roads.tail), bool), np.zeros(len(roads.endpoint_node), bool)
    )
    _mark_between_fixes(passes, graph, visited)
    _mark_within_gaps(passes, graph, visited)
    return visited


def _hidden_detour_m(drive: Drive) -> float:
    """Return how far the truck could go into a side road, and come back, between two fixes."""
    between_m = _HIDDEN_STEPS * float(np.median(np.diff(drive.observed_m)))
    if drive.trace.has_times:
        between_m = _HIDDEN_M_S * min(interval_s(drive), GAP_S[1])
    whole_m = _HIDDEN_NOISES * drive.noise_m + between_m
    return _HIDDEN_ROUNDED_TO_M * round(whole_m / _HIDDEN_ROUNDED_TO_M)


def _mark_between_fixes(passes: Passes, graph: csr_array, visited: PossiblyVisited) -> None:
    roads, (arcs, spots) = passes.roads, visited
    length_m = roads.moves.length_m
    detours_m = np.array(list(map(_hidden_detour_m, passes.drives)))[passes.drive]
    may_have_stopped = _may_have_stopped(passes)
    nearly_whole = passes.arc[length_m[passes.arc] - passes.moves.length_m <= detours_m]
    arcs[nearly_whole] = spots[roads.head[nearly_whole]] = True
    for detour_m in np.unique(detours_m).tolist():
        passed = roads.head[passes.arc[(detours_m == detour_m) & (passes.end_node != NO_NODE)]]
        if len(passed):
            away_m = dijkstra(graph, indices=np.unique(passed), limit=detour_m, min_only=True)
            spots |= (away_m <= detour_m) & may_have_stopped
            arcs |= np.minimum(away_m[roads.tail], away_m[roads.head]) + length_m <= detour_m


def _may_have_stopped(passes: Passes) -> Bools:
    """Tell for each spot whether a truck may have stopped there.

    Loading takes time, so frequent fixes show everywhere that it is done.
    """
    roads = passes.roads
    if not all(interval_s(drive) <= DWELL_S for drive in passes.drives):
        return np.ones(len(roads.endpoint_node), dtype=bool)
    spots = KDTree(roads.project.network.xy_at(roads.moves.street, roads.moves.from_m))
    stopped = np.zeros(len(roads.endpoint_node), dtype=bool)
    for drive in passes.drives:
        places_xy = _dwell_xy(drive, roads.project.network.plane)
        for arcs in spots.query_ball_point(places_xy, _HIDDEN_NOISES * drive.noise_m):
            stopped[roads.tail[arcs]] = True
    return stopped


def _dwell_xy(drive: Drive, plane: Plane) -> Floats:
    """Return the mean position of the fixes of each observation that has several."""
    trace, timeline = drive.trace, drive.timeline
    is_matched = np.isfinite(drive.distance_m)
    time_s = spread_times(trace.time_s)[is_matched]
    xy = plane.xy(trace.lat[is_matched], trace.lon[is_matched])
    first = np.searchsorted(time_s, timeline.from_s, side="left")
    end = np.searchsorted(time_s, timeline.until_s, side="right")
    first, end = first[end - first > 1], end[end - first > 1]
    sums_xy = np.vstack([np.zeros(2), np.cumsum(xy, axis=0)])
    means_xy: Floats = (sums_xy[end] - sums_xy[first]) / (end - first)[:, None]
    return means_xy


def _mark_within_gaps(passes: Passes, graph: csr_array, visited: PossiblyVisited) -> None:
    """Mark all that a truck had the time to reach between the start of a gap and its end."""
    roads, (arcs, spots) = passes.roads, visited
    length_m = roads.moves.length_m
    for number, drive in enumerate(passes.drives):
        own = passes.of_drive(number)
        for gap in drive.gaps:
            after = own.start + np.searchsorted(
                (passes.start_m[own] + passes.end_m[own]) / 2, drive.start_m[gap.moves_before]
            )
            ends = [(after - 1, passes.moves.to_m[after - 1])] if after > own.start else []
            ends += [(after, passes.moves.from_m[after])] if after < own.stop else []
            range_m = _range_m(drive, gap)
            limit_m = max(range_m, _DETOUR * _FURTHEST * gap.straight_m + _DETOUR_M)
            from_ends = [
                _distances_m(roads, graph, int(passes.arc[entry]), offset_m, limit_m)
                for entry, offset_m in ends
            ]
            there_m, on_m = [*from_ends, np.zeros(len(spots))][:2]
            if gap.cause != "off the map":
                shortest_m = (there_m + on_m).min() if len(ends) == 2 else np.inf
                shortest_m = shortest_m if np.isfinite(shortest_m) else gap.straight_m
                range_m = max(range_m, _DETOUR * shortest_m + _DETOUR_M)
            spots |= there_m + on_m <= range_m
            arcs |= there_m[roads.tail] + length_m + on_m[roads.head] <= range_m
            arcs[[passes.arc[entry] for entry, _ in ends if not passes.is_whole[entry]]] = True


def _range_m(drive: Drive, gap: Gap) -> float:
    """Return how far the truck could drive in a gap: a little more than its best in such a time."""
    if np.isnan(gap.unobserved_s):
        return 0.0
    range_m, timeline = gap.unobserved_s * REFERENCE_KMH / 3.6, drive.timeline
    # Parked hours would make any truck seem slow.
    moving_s = np.append(0.0, np.cumsum(np.minimum(np.diff(timeline.from_s), gap.unobserved_s)))
    if moving_s[-1] < _LONG_ENOUGH * gap.unobserved_s:
        return range_m
    driven_m = np.interp(moving_s + gap.unobserved_s, moving_s, drive.observed_m) - drive.observed_m
    return min(range_m, _PACE_MARGIN * float(np.percentile(driven_m, _PACE_PERCENTILE)))


def _graph(roads: Roads) -> csr_array:
    """Return the metres between spots: both ways along each road that is open in either."""
    arcs = np.flatnonzero(np.repeat(either_way(roads.drivable.reshape(-1, 2)), 2))
    arcs = arcs[np.argsort(roads.moves.length_m[arcs])]
    count = len(roads.endpoint_node)
    arcs = arcs[np.unique(roads.tail[arcs] * count + roads.head[arcs], return_index=True)[1]]
    entries = roads.moves.length_m[arcs], (roads.tail[arcs], roads.head[arcs])
    return csr_array(entries, shape=(count, count))


def _distances_m(
    roads: Roads, graph: csr_array, arc: int, offset_m: float, limit_m: float
) -> Floats:
    """Return the distance from a position on an arc to every spot."""
    to_ends_m = np.abs(roads.moves.from_m[[arc, reverse(arc)]] - offset_m)
    from_ends_m = dijkstra(graph, indices=[roads.tail[arc], roads.head[arc]], limit=limit_m)
    distances_m: Floats = (from_ends_m + to_ends_m[:, None]).min(axis=0)
    return distances_m
