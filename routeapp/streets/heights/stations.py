"""The points along the streets at which heights are worked out."""

from dataclasses import dataclass

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.streets.network import StreetNetwork
from routeapp.streets.tags import is_off_ground


@dataclass(frozen=True, eq=False)
class Stations:
    """Streets that share a node share its station, so their profiles agree there.

    A segment joins two neighbouring stations. Segments are in order of street, then along it.
    """

    xy: Floats
    """For each station. The other arrays have an entry for each segment."""
    tails: Ints
    heads: Ints
    streets: Ints
    ends_m: Floats
    """How far along its street the segment ends."""
    lengths_m: Floats
    off_ground: Bools
    """A bridge or tunnel. It is one segment from each shared node to the next."""


def place_stations(network: StreetNetwork, spacing_m: float) -> Stations:
    """At every node where streets or ways meet, and at most `spacing_m` apart on the ground."""
    nodes = np.concatenate([street.nodes for street in network.streets])
    offsets_m = np.concatenate([street.offsets_m for street in network.streets])
    owners = np.repeat(np.arange(len(network.streets)), [len(s.nodes) for s in network.streets])
    link_ends, off_ground = _link_marks(network, len(nodes))

    anchors = np.flatnonzero(link_ends | (np.bincount(nodes)[nodes] > 1))
    same_street = owners[anchors[:-1]] == owners[anchors[1:]]
    first, last = anchors[:-1][same_street], anchors[1:][same_street]
    spans_m = offsets_m[last] - offsets_m[first]
    pieces = np.where(off_ground[first], 1, np.maximum(np.ceil(spans_m / spacing_m), 1)).astype(int)

    span = np.repeat(np.arange(len(first)), pieces)
    piece = np.arange(len(span)) - (np.cumsum(pieces) - pieces)[span]
    lengths_m, streets = (spans_m / pieces)[span], owners[first][span]
    inner = piece + 1 < pieces[span]
    ends_m = offsets_m[last][span] - (pieces[span] - 1 - piece) * lengths_m

    # Laid end to end, a metre apart, all the streets can be interpolated in one call.
    bases_m = np.cumsum([0.0] + [street.length_m + 1 for street in network.streets])
    along_m, wanted_m = bases_m[owners] + offsets_m, (bases_m[streets] + ends_m)[inner]
    inner_xy = np.column_stack([np.interp(wanted_m, along_m, axis) for axis in network.xy[nodes].T])

    shared = np.unique(nodes[anchors])
    heads = np.searchsorted(shared, nodes[last])[span]
    heads[inner] = len(shared) + np.arange(len(inner_xy))
    tails = np.where(piece == 0, np.searchsorted(shared, nodes[first])[span], np.roll(heads, 1))
    xy = np.vstack([network.xy[shared], inner_xy])
    return Stations(xy, tails, heads, streets, ends_m, lengths_m, off_ground[first][span])


def _link_marks(network: StreetNetwork, count: int) -> tuple[Bools, Bools]:
    """For each node of each street: whether a link ends there, and goes on off the ground."""
    link_ends, off_ground = np.zeros((2, count), dtype=bool)
    base = 0
    for street in network.streets:
        for link in street.links:
            link_ends[base + link.first] = link_ends[base + link.last] = True
            off_ground[base + link.first : base + link.last] = is_off_ground(link.way.tags)
        base += len(street.nodes)
    return link_ends, off_ground
