"""The shapes of all streets, as flat arrays that answer questions about many positions at once.

A street's shape is its nodes in forward order. An entry is one place in the flat arrays, and a hop
is the straight line from one entry to the next. An offset is a distance from a street's start.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.streets.geo import WGS84

SHORTEST_HOP_M = 1e-4
"""Two nodes at one location count as this far apart, so that an offset names at most one node."""
NO_NODE = -1


def hop_lengths_m(lat: Floats, lon: Floats) -> Floats:
    """Measure the distance from each location to the next, which is at least `SHORTEST_HOP_M`."""
    lengths_m: Floats = WGS84.inv(lon[:-1], lat[:-1], lon[1:], lat[1:])[2]
    return np.maximum(lengths_m, SHORTEST_HOP_M)


@dataclass(frozen=True, eq=False)
class Shapes:
    """Street s has the entries from `starts[s]` up to `starts[s + 1]`, in its forward order."""

    starts: Ints
    nodes: Ints
    offsets_m: Floats
    """From the street's start. They rise strictly along it."""

    @cached_property
    def street(self) -> Ints:
        """Return the street of each entry."""
        return np.repeat(np.arange(len(self.starts) - 1), np.diff(self.starts))

    @cached_property
    def length_m(self) -> Floats:
        """Return the length of each street."""
        return self.offsets_m[self.starts[1:] - 1]

    @cached_property
    def ends(self) -> Ints:
        """Return two columns: the node at which each street starts, and that at which it ends."""
        return np.column_stack([self.nodes[self.starts[:-1]], self.nodes[self.starts[1:] - 1]])

    @cached_property
    def hop_starts(self) -> Ints:
        """Return the entries from which a hop leads to the next: all but each street's last."""
        return np.flatnonzero(self.street[:-1] == self.street[1:])

    @cached_property
    def global_offsets_m(self) -> Floats:
        """Return the global offset of each entry."""
        return self.global_offset_m(self.street, self.offsets_m)

    @cached_property
    def _bases_m(self) -> Floats:
        """Return the global offset of each street's start."""
        return np.append(0.0, np.cumsum(np.ceil(self.length_m) + 1))

    def global_offset_m(self, street: Ints, offset_m: Floats) -> Floats:
        """Return positions as global offsets: distances on one axis along which all streets lie.

        The streets have gaps between them. One search or interpolation on that axis does the work
        of one for each street.
        """
        return self._bases_m[street] + offset_m

    def nodes_at(self, street: Ints, offset_m: Floats) -> Ints:
        """Return the node at each position, or `NO_NODE` where it lies between two."""
        wanted_m = self.global_offset_m(street, offset_m)
        entry = np.minimum(np.searchsorted(self.global_offsets_m, wanted_m), len(self.nodes) - 1)
        return np.where(self.global_offsets_m[entry] == wanted_m, self.nodes[entry], NO_NODE)

    def nodes_ahead(self, street: Ints, from_m: Floats, to_m: Floats) -> Ints:
        """Return the first node that each move heads for."""
        start_m = self.global_offset_m(street, from_m)
        after = np.searchsorted(self.global_offsets_m, start_m, side="right")
        before = np.searchsorted(self.global_offsets_m, start_m, side="left") - 1
        return self.nodes[np.where(to_m > from_m, after, before)]

    def between_nodes(self, street: Ints, offset_m: Floats) -> tuple[Ints, Ints, Floats]:
        """Return the nodes before and after each position, and its share of the way between."""
        found = np.searchsorted(
            self.global_offsets_m, self.global_offset_m(street, offset_m), side="right"
        )
        first = np.clip(found - 1, self.starts[street], self.starts[street + 1] - 2)
        from_m, to_m = self.offsets_m[first], self.offsets_m[first + 1]
        return self.nodes[first], self.nodes[first + 1], (offset_m - from_m) / (to_m - from_m)
