"""Matches a trace: cleans its fixes, finds the likeliest path past them, and names the gaps."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Bools, Floats, Ints, runs, starts_of
from routeapp.project.project import Project
from routeapp.project.road_rules import road_rules_of
from routeapp.project.traces import Trace
from routeapp.review.drive import MATCHED_WITHIN_M, Drive, Gap, GapCause, Timeline
from routeapp.review.matching import cleaning
from routeapp.review.matching.candidates import MatchCandidates
from routeapp.review.matching.cleaning import TOP_SPEED_M_S, Observations
from routeapp.review.matching.link_graph import link_graph_of
from routeapp.review.matching.segments import BackPointers, MatchedSegment, segment_of
from routeapp.review.matching.viterbi import NONE, Evidence, likeliest_path, new_search
from routeapp.review.matching.warmup import KERNELS
from routeapp.runtime.memo import remembered
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.streets.geo import LatLon
from routeapp.streets.network import StreetNetwork
from routeapp.streets.positions import Moves
from routeapp.words import Message

NOISE_M = (5.0, 25.0)
"""The least and the most that is assumed. Even a perfect fix is half a road from its middle."""
NOISE_PER_MEDIAN = 1.7
"""Of the distances to the nearest road. It would be 1.48 if that were always the right one."""
TOGETHER = 2.0
"""Fixes within so many times the noise of each other make one observation."""
TAIL = 10.0
"""The degrees of freedom of the errors' t-distribution, whose tail lets a stray fix be outvoted."""
DETOUR_M = 10.0
DETOUR_M_PER_S = 0.5
"""A path is e times less likely for each `DETOUR_M` of its length. The further apart a trace's
fixes are, the more may lie between them, so that grows with its usual interval."""
UNOBSERVED_TURN = 1.5
_TURNING_S = 10.0
"""See `Evidence.unobserved_turn_per_m`. It falls as the time between two observations grows."""
_UNTIMED_S = 20.0
"""Without times, so long is assumed to lie between two observations."""
_WINDOW = 2000
_OVERLAP = 50
"""Observations are matched `_WINDOW` at a time, and the last `_OVERLAP` again with the next."""
_UNTIMED_FACTOR = 3.0
_UNTIMED_M = 300.0
"""Without times, a way may be `_UNTIMED_FACTOR` times the straight line, and so much more."""


class _Fixes(NamedTuple):
    """The fixes of a trace, less its jumps."""

    in_trace: Ints
    xy: Floats
    time_s: Floats
    slack_s: float


class _Timing(NamedTuple):
    """The columns of `Evidence` that follow from the times."""

    range_m: Floats
    unobserved_turn_per_m: Floats
    cost_per_m: float


class TraceMatcher:
    """Matches many traces to one project's map. Use it on one thread."""

    def __init__(self, project: Project, watcher: Watcher = UNWATCHED) -> None:
        if not KERNELS.load():
            watcher.report(Message("review-compiling-matcher"))
            KERNELS.wait(watcher.should_stop or (lambda: False))
        self._network, self._watcher = project.network, watcher
        self._links = project.network.streets.links
        self._graph = link_graph_of(project, road_rules_of(project, self._links))
        self._search = new_search(2 * len(self._links))
        self.candidates = _candidates_of(project.network)

    def match(self, trace: Trace) -> Drive:
        """Put a trace on the streets. One that misses the map gives a drive with no length."""
        xy = self._network.plane.xy(trace.lat, trace.lon)
        time_s, slack_s = cleaning.spread_times(trace.time_s), cleaning.resolution_s(trace.time_s)
        kept = np.flatnonzero(~cleaning.jumps_in(xy, time_s, slack_s))
        fixes = _Fixes(kept, xy[kept], time_s[kept], slack_s)
        off_road_m = self.candidates.distances_m(fixes.xy, 4 * NOISE_M[1])
        noise_m = _noise_m(off_road_m)
        is_gap = cleaning.gaps_in(
            fixes.xy, fixes.time_s, slack_s, trace.resumes[kept], self.candidates
        )
        cuts = np.flatnonzero(is_gap) + 1
        found = []
        for first, end in pairwise([0, *cuts.tolist(), len(kept)]):
            observations = cleaning.observations_of(fixes.xy[first:end], TOGETHER * noise_m)
            observations = observations._replace(
                first_fix=observations.first_fix + first, last_fix=observations.last_fix + first
            )
            found += [
                (segment, observations) for segment in self._segments(observations, fixes, noise_m)
            ]
        is_off_the_map = off_road_m > _radius_m(noise_m)
        return _DriveBuilder(self._network, trace, fixes, found).drive(is_off_the_map, noise_m)

    def _segments(
        self, observations: Observations, fixes: _Fixes, noise_m: float
    ) -> Iterator[MatchedSegment]:
        """Yield the segments of some observations. Each ends where no path leads on.

        One observation alone shows no direction, and so makes no segment.
        """
        on_a_road = np.flatnonzero(
            np.isfinite(self.candidates.distances_m(observations.xy, _radius_m(noise_m)))
        )
        timing, first = _timing(observations, fixes), 0
        while (place := np.searchsorted(on_a_road, first)) < len(on_a_road):
            back_pointers = self._path_from(int(on_a_road[place]), observations, timing, noise_m)
            segment = segment_of(self._links, back_pointers)
            if len(segment.observation) > 1:
                yield segment
            first = int(segment.observation[-1]) + 1

    def _path_from(
        self, first: int, observations: Observations, timing: _Timing, noise_m: float
    ) -> BackPointers:
        """Find the likeliest path from an observation on, one window at a time."""
        parts: list[BackPointers] = []
        start, start_m = NONE, 0.0
        # A short first window wastes little on a path that ends soon.
        size = 4 * _OVERLAP
        while True:
            self._watcher.check()
            window = slice(first, first + size)
            evidence = self._evidence(observations, window, timing, noise_m)
            directed, along_m, observation = likeliest_path(
                self._graph, evidence, self._search, start, start_m
            )
            back_pointers = BackPointers(
                directed, along_m, np.where(observation == NONE, NONE, observation + first)
            )
            if window.stop >= len(observations.xy) or observation[-1] < size - _OVERLAP:
                return BackPointers(*map(np.concatenate, zip(*parts, back_pointers, strict=True)))
            joint = int(np.argmax(observation >= size - _OVERLAP))
            # A window cannot turn at its first observation, so the next starts after any turn.
            joint += joint + 1 < len(observation) and observation[joint + 1] == observation[joint]
            parts.append(back_pointers.before(joint + 1))
            start, start_m = int(directed[joint]), float(along_m[joint])
            first, size = int(back_pointers.observation[joint]), min(2 * size, _WINDOW)

    def _evidence(
        self, observations: Observations, window: slice, timing: _Timing, noise_m: float
    ) -> Evidence:
        xy, radius_m = observations.xy[window], _radius_m(noise_m)
        near = self.candidates.near(xy, radius_m)
        # Errors in one place are much alike, so many fixes there say little more than two.
        weight = np.minimum(observations.fix_count[window], 2)[:, None]
        squared = weight * (near.distance_m / noise_m) ** 2
        return Evidence(
            link=near.link,
            along_m=near.along_m,
            cost=(TAIL + 2) / 2 * np.log1p(squared / TAIL),
            xy=xy,
            radius_m=np.minimum(near.distance_m[:, -1], radius_m),
            range_m=timing.range_m[window],
            unobserved_turn_per_m=timing.unobserved_turn_per_m[window],
            cost_per_m=timing.cost_per_m,
        )


@remembered(latest=1)
def _candidates_of(network: StreetNetwork) -> MatchCandidates:
    return MatchCandidates(network)


def _noise_m(off_road_m: Floats) -> float:
    near_m = off_road_m[np.isfinite(off_road_m)]
    return float(np.clip(NOISE_PER_MEDIAN * np.median(near_m) if len(near_m) else 0, *NOISE_M))


def _radius_m(noise_m: float) -> float:
    return max(MATCHED_WITHIN_M, 4 * noise_m)


def _timing(observations: Observations, fixes: _Fixes) -> _Timing:
    if np.isnan(fixes.time_s[0]):
        step_m = _UNTIMED_FACTOR * np.hypot(*np.diff(observations.xy, axis=0).T) + _UNTIMED_M
        range_m = np.repeat(np.append(0.0, np.cumsum(step_m))[:, None], 2, axis=1)
        between_s = np.full(len(observations.xy), _UNTIMED_S)
    else:
        from_s, until_s = fixes.time_s[observations.first_fix], fixes.time_s[observations.last_fix]
        range_m = TOP_SPEED_M_S * np.column_stack([from_s + fixes.slack_s, until_s])
        between_s = np.append(0.0, from_s[1:] - until_s[:-1])
    return _Timing(
        range_m=range_m,
        unobserved_turn_per_m=UNOBSERVED_TURN / (between_s + _TURNING_S),
        cost_per_m=1 / (DETOUR_M + DETOUR_M_PER_S * float(np.median(between_s))),
    )


class _DriveBuilder:
    """Puts a trace's segments end to end, with a gap between each two."""

    def __init__(
        self,
        network: StreetNetwork,
        trace: Trace,
        fixes: _Fixes,
        found: list[tuple[MatchedSegment, Observations]],
    ) -> None:
        self._network, self._trace, self._fixes = network, trace, fixes
        self._segments = [segment for segment, _ in found]
        self._first_fix = [
            observations.first_fix[segment.observation] for segment, observations in found
        ]
        self._last_fix = [
            observations.last_fix[segment.observation] for segment, observations in found
        ]
        self._counts = np.array([len(segment.moves.street) for segment in self._segments], np.int64)
        self._moves_before = starts_of(self._counts)

    def drive(self, is_off_the_map: Bools, noise_m: float) -> Drive:
        segments, time_s = self._segments, self._fixes.time_s
        moves = Moves.of(move for segment in segments for move in segment.moves.each())
        first_fix, last_fix = _joined(self._first_fix), _joined(self._last_fix)
        timeline = Timeline(
            move=_joined(
                [
                    segment.move + before
                    for segment, before in zip(segments, self._moves_before, strict=False)
                ]
            ),
            offset_m=np.concatenate([np.zeros(0), *(segment.offset_m for segment in segments)]),
            from_s=time_s[first_fix],
            until_s=time_s[last_fix],
        )
        drive = Drive(
            trace=self._trace,
            moves=moves,
            segment=np.repeat(np.arange(len(segments)), self._counts),
            timeline=timeline,
            gaps=tuple(self._gaps(is_off_the_map)),
            distance_m=self._distances_m(moves, timeline, first_fix, last_fix),
            jumps=len(self._trace) - len(time_s),
            noise_m=noise_m,
        )
        return drive.with_moves(moves)

    def _distances_m(
        self, moves: Moves, timeline: Timeline, first_fix: Ints, last_fix: Ints
    ) -> Floats:
        """Return each fix's distance from the position to which its observation was matched."""
        distance_m = np.full(len(self._trace), np.inf)
        matched_xy = self._network.xy_at(moves.street[timeline.move], timeline.offset_m)
        entry, within = runs(last_fix - first_fix + 1)
        fix = first_fix[entry] + within
        distance_m[self._fixes.in_trace[fix]] = np.hypot(
            *(self._fixes.xy[fix] - matched_xy[entry]).T
        )
        return distance_m

    def _gaps(self, is_off_the_map: Bools) -> Iterator[Gap]:
        """Yield the gaps between segments, and at either end if the truck moved there."""
        fixes = self._fixes
        lost = [0, *(int(last_fix[-1]) for last_fix in self._last_fix)]
        regained = [*(int(first_fix[0]) for first_fix in self._first_fix), len(fixes.xy) - 1]
        for number, (first, last) in enumerate(zip(lost, regained, strict=True)):
            between = slice(first, last + 1)
            is_inner = 0 < number < len(self._segments)
            if not is_inner and np.ptp(fixes.xy[between], axis=0).max() < 2 * MATCHED_WITHIN_M:
                continue
            off, step_s = is_off_the_map[between], np.diff(fixes.time_s[between])
            cause: GapCause = "no way"
            if off.sum() > (last - first - 1) / 2 and off.any():
                cause = "off the map"
            elif step_s.max() > step_s.sum() / 2 or last == first + 1:
                cause = "no fixes"
            yield Gap(
                cause=cause,
                start=self._location(first),
                end=self._location(last),
                from_s=float(fixes.time_s[first]),
                until_s=float(fixes.time_s[last]),
                unobserved_s=float((step_s * ~(off[:-1] & off[1:])).sum()),
                moves_before=int(self._moves_before[number]),
            )

    def _location(self, fix: int) -> LatLon:
        index = self._fixes.in_trace[fix]
        return LatLon(float(self._trace.lat[index]), float(self._trace.lon[index]))


def _joined(parts: list[Ints]) -> Ints:
    return np.concatenate([np.zeros(0, dtype=np.int64), *parts])
