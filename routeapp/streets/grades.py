"""Links, cut into segments of even grade."""

from dataclasses import dataclass

import numpy as np

from routeapp.arrays import Floats, Ints, sums
from routeapp.streets.links import Links
from routeapp.streets.network import StreetNetwork

_SHORTEST_M = 1e-6


@dataclass(frozen=True, eq=False)
class GradeSegments:
    """One entry for each segment."""

    link_count: int
    link: Ints
    length_m: Floats
    rise_m: Floats
    """Forward; NaN where the height is not known."""

    def per_link(self, per_segment: Floats) -> Floats:
        """Sum a value of each segment over its link."""
        return sums(self.link, per_segment, self.link_count)


def grade_segments(network: StreetNetwork, links: Links) -> GradeSegments:
    """Cut links wherever the grade may change. Without heights, each is one segment."""
    count = len(links)
    if network.heights is None:
        return GradeSegments(count, np.arange(count), links.length_m, np.full(count, np.nan))
    spans_m = links.shapes.global_offset_m(links.street[:, None], links.span_m)
    cuts_m = np.union1d(network.sample_global_offsets_m, spans_m)
    middles_m, length_m = (cuts_m[:-1] + cuts_m[1:]) / 2, np.diff(cuts_m)
    link = np.searchsorted(spans_m[:, 0], middles_m, side="right") - 1
    inside = (middles_m < spans_m[link, 1]) & (length_m > _SHORTEST_M)
    link, length_m = link[inside], length_m[inside]
    street = links.street[link]
    from_m = links.span_m[link, 0] + (cuts_m[:-1][inside] - spans_m[link, 0])
    to_m = links.span_m[link, 0] + (cuts_m[1:][inside] - spans_m[link, 0])
    rise_m = network.heights_at(street, to_m) - network.heights_at(street, from_m)
    return GradeSegments(count, link, length_m, rise_m)
