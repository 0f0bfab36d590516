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
from routeapp.streets.geo import WGS84, LatLon, Window
from routeapp.streets.network import StreetNetwork
from routeapp.words.quantities import compass_point, format_duration, format_length

_OUTSIDE_M = 200.0
_STANDING_M = 100.0
_POOR_SHARE = 0.8
"""Of a trace's fixes. If fewer are matched, the planner is told the likely cause."""
_MIXED_SHARE = 0.25
"""Of a trace's fixes. If more are jumps, they are likely another vehicle's."""


def match_traces(
    project: Project, traces: Sequence[Trace], watcher: Watcher = UNWATCHED
) -> tuple[Drive, ...]:
    """A drive for each trace. Raises `InputError` if none of them has any length."""
    if not traces:
        raise InputError("There are no traces to review.")
    matcher = TraceMatcher(project, watcher)
    drives, done, fixes = [], 0, sum(map(len, traces))
    for trace in traces:
        watcher.report("Matching the traces", done / fixes)
        drives.append(matcher.match(trace))
        done += len(trace)
    if not any(drive.length_m for drive in drives):
        longest = max(drives, key=lambda drive: len(drive.trace))
        cause = why_unmatched(project.network, longest)
        raise InputError(f"{longest.trace.source} cannot be put on the streets. {cause}")
    return tuple(drives)


def is_poorly_matched(drive: Drive) -> bool:
    return not drive.length_m or drive.matched < _POOR_SHARE * len(drive.trace)


def why_unmatched(network: StreetNetwork, drive: Drive) -> str:
    """The likeliest cause, and what to do."""
    trace = drive.trace
    outside = ~Window.around(network.lat, network.lon, _OUTSIDE_M).holds(trace.lat, trace.lon)
    if outside.all():
        middle = LatLon(float(np.median(trace.lat)), float(np.median(trace.lon)))
        centre = network.plane.centre
        azimuth_deg, _, away_m = WGS84.inv(centre.lon, centre.lat, middle.lon, middle.lat)
        return (
            f"Its fixes lie around {middle}, {format_length(away_m)} {compass_point(azimuth_deg)} "
            f"of the middle of {network.name}. Open the map of that place, or check the "
            "coordinate system and the columns."
        )
    if np.ptp(network.plane.xy(trace.lat, trace.lon), axis=0).max() < _STANDING_M:
        return f"The vehicle never moves as much as {format_length(_STANDING_M)}."
    if (interval_s := usual_interval_s(trace.time_s)) > GAP_S[1]:
        return (
            f"Its fixes are {format_duration(interval_s)} apart, which leaves the way between them "
            "unknown. Export one at least every two minutes."
        )
    if drive.jumps > _MIXED_SHARE * len(trace):
        return (
            f"{drive.jumps:,} of its {len(trace):,} fixes are impossible jumps. If it holds "
            "several vehicles, name their column, as in --trace-column vehicle=HEADER."
        )
    if outside.sum() > (len(trace) - drive.matched) / 2:
        return f"{outside.mean():.0%} of its fixes lie beyond the map's edge. Use a larger map."
    return (
        f"{1 - drive.matched / len(trace):.0%} of its fixes are on no way within "
        f"{format_length(MATCHED_WITHIN_M)}. The map may lack the roads, or the coordinate system "
        "may be wrong."
    )
