"""Matches many traces, and says why if they miss the map."""

from collections.abc import Sequence

import numpy as np

from routeapp.errors import InputError
from routeapp.project.project import Project
from routeapp.project.traces import Trace
from routeapp.review.drive import MATCHED_WITHIN_M, Drive
from routeapp.review.matching.cleaning import GAP_S, usual_interval_s
from routeapp.review.matching.matcher import TraceMatcher
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.streets.geo import WGS84, BoundingBox, LatLon
from routeapp.streets.network import StreetNetwork
from routeapp.words import Message, Quantity, tr

_OUTSIDE_M = 200.0
_STANDING_M = 100.0
_POOR_SHARE = 0.8
"""Of a trace's fixes. If fewer are matched, the planner is told the likely cause."""
_MIXED_SHARE = 0.25
"""Of a trace's fixes. If more are jumps, they are likely another vehicle's."""
_BEARING_CODES = (
    "north-of-map",
    "north-east-of-map",
    "east-of-map",
    "south-east-of-map",
    "south-of-map",
    "south-west-of-map",
    "west-of-map",
    "north-west-of-map",
)


def match_traces(
    project: Project, traces: Sequence[Trace], watcher: Watcher = UNWATCHED
) -> tuple[Drive, ...]:
    """Return a drive for each trace, or raise `InputError` if none of them has any length."""
    if not traces:
        raise InputError(tr("There are no traces to review."))
    matcher = TraceMatcher(project, watcher)
    drives, done, fixes = [], 0, sum(map(len, traces))
    for trace in traces:
        watcher.report(Message("review-matching"), done / fixes)
        drives.append(matcher.match(trace))
        done += len(trace)
    if not any(drive.length_m for drive in drives):
        longest = max(drives, key=lambda drive: len(drive.trace))
        cause = why_unmatched(project.network, longest)
        raise InputError(
            tr(
                "{file} cannot be put on the streets. {cause}",
                file=longest.trace.source,
                cause=cause,
            )
        )
    return tuple(drives)


def is_poorly_matched(drive: Drive) -> bool:
    return not drive.length_m or drive.matched < _POOR_SHARE * len(drive.trace)


def why_unmatched(network: StreetNetwork, drive: Drive) -> Message:
    """Give the likeliest cause of a poor match, and what to do about it."""
    trace = drive.trace
    outside = ~BoundingBox.around(network.lat, network.lon, _OUTSIDE_M).holds(trace.lat, trace.lon)
    if outside.all():
        middle = LatLon(float(np.median(trace.lat)), float(np.median(trace.lon)))
        centre = network.plane.centre
        azimuth_deg, _, away_m = WGS84.inv(centre.lon, centre.lat, middle.lon, middle.lat)
        bearing_code = _BEARING_CODES[round(azimuth_deg / 45) % 8]
        whereabouts = Message(bearing_code, distance=Quantity(away_m, "m"), map=network.name)
        return Message("unmatched-elsewhere", location=str(middle), whereabouts=whereabouts)
    if np.ptp(network.plane.xy(trace.lat, trace.lon), axis=0).max() < _STANDING_M:
        return Message("unmatched-never-moves", distance=Quantity(_STANDING_M, "m"))
    if (interval_s := usual_interval_s(trace.time_s)) > GAP_S[1]:
        return Message("unmatched-sparse", interval=Quantity(interval_s, "s"))
    if drive.jumps > _MIXED_SHARE * len(trace):
        return Message("unmatched-jumps", count=drive.jumps, fixes=len(trace))
    if outside.sum() > (len(trace) - drive.matched) / 2:
        return Message("unmatched-beyond-edge", share=float(outside.mean()))
    unmatched = 1 - drive.matched / len(trace)
    return Message("unmatched-off-roads", share=unmatched, distance=Quantity(MATCHED_WITHIN_M, "m"))
