"""Where a street is cut into sections, with no two cuts so close that a step would have no length.

Sites, turning places, stops and the ends of kerbs are each placed without regard to the others. Two
that are meant for one spot, such as the middle of a street, then differ by the rounding of degrees.
"""

from collections.abc import Sequence

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.streets.links import Links
from routeapp.streets.positions import Position, as_arrays
from routeapp.streets.shapes import NO_NODE, SHORTEST_HOP_M


class StreetCuts:
    """Gathers cuts. One that all but meets a link's end, or an earlier cut, is moved on to that."""

    def __init__(self, links: Links) -> None:
        self._links = links
        self.street: Ints = np.zeros(0, dtype=np.int64)
        self.offset_m: Floats = np.zeros(0)

    def add(self, street: Ints, offset_m: Floats) -> Floats:
        """Cut at some positions, and return the offsets at which the cuts are made."""
        if not len(street):
            return offset_m
        offset_m = self._drawn_to_ends(street, offset_m)
        inside = np.flatnonzero(self._links.nodes_at(street, offset_m) == NO_NODE)
        offset_m[inside] = _merged(street[inside], offset_m[inside])
        self._links = self._links.cut_at(street, offset_m)
        self.street = np.append(self.street, street)
        self.offset_m = np.append(self.offset_m, offset_m)
        return offset_m

    def add_each(self, positions: Sequence[Position]) -> list[Position]:
        """Cut at some positions, and return them as they are cut."""
        offsets_m = self.add(*as_arrays(positions)).tolist()
        return [
            position._replace(offset_m=offset_m)
            for position, offset_m in zip(positions, offsets_m, strict=True)
        ]

    def _drawn_to_ends(self, street: Ints, offset_m: Floats) -> Floats:
        from_m, to_m = self._links.span_m[self._links.holding(street, offset_m)].T
        end_m = np.where(offset_m - from_m <= to_m - offset_m, from_m, to_m)
        return np.where(np.abs(end_m - offset_m) < SHORTEST_HOP_M, end_m, offset_m)


def _merged(street: Ints, offset_m: Floats) -> Floats:
    """Give each run of positions that all but meet the offset of the one that is listed first."""
    order = np.lexsort((offset_m, street))
    begins = np.diff(street[order], prepend=-1) != 0
    begins |= np.diff(offset_m[order], prepend=0) >= SHORTEST_HOP_M
    firsts = np.minimum.reduceat(order, np.flatnonzero(begins))
    merged_m = np.empty_like(offset_m)
    merged_m[order] = offset_m[firsts[np.cumsum(begins) - 1]]
    return merged_m
