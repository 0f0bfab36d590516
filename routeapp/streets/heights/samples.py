"""Height samples: the points along the streets at which heights are worked out."""

from dataclasses import dataclass

import numpy as np

from routeapp.arrays import Bools, Floats, Ints, runs
from routeapp.streets.network import StreetNetwork
from routeapp.streets.shapes import NO_NODE
from routeapp.streets.tags import is_off_ground


@dataclass(frozen=True, eq=False)
class HeightSamples:
    """The samples as a graph. Streets that meet share a sample, so their profiles agree there.

    A segment joins two neighbouring samples. Segments are in order of street, then along it.
    """

    xy: Floats
    """The location of each sample. The other arrays have an entry for each segment."""
    tails: Ints
    heads: Ints
    streets: Ints
    ends_m: Floats
    """How far along its street the segment ends."""
    lengths_m: Floats
    off_ground: Bools
    """A bridge or tunnel. It is one segment from each shared node to the next."""


def place_samples(network: StreetNetwork, spacing_m: float) -> HeightSamples:
    """Put a sample wherever streets or ways meet, and at most `spacing_m` apart on the ground."""
    links, shapes = network.streets.links, network.streets.shapes
    nodes, offsets_m, owners = shapes.nodes, shapes.offsets_m, shapes.street
    link_ends = links.nodes_at(owners, offsets_m) != NO_NODE
    off_ground = links.where(is_off_ground)[links.holding(owners, offsets_m)]

    anchors = np.flatnonzero(link_ends | (np.bincount(nodes)[nodes] > 1))
    same_street = owners[anchors[:-1]] == owners[anchors[1:]]
    first, last = anchors[:-1][same_street], anchors[1:][same_street]
    spans_m = offsets_m[last] - offsets_m[first]
    segments = np.where(off_ground[first], 1, np.maximum(np.ceil(spans_m / spacing_m), 1)).astype(
        int
    )

    span, segment = runs(segments)
    lengths_m, streets = (spans_m / segments)[span], owners[first][span]
    inner = segment + 1 < segments[span]
    ends_m = offsets_m[last][span] - (segments[span] - 1 - segment) * lengths_m

    inner_xy = network.xy_at(streets[inner], ends_m[inner])
    shared = np.unique(nodes[anchors])
    heads = np.searchsorted(shared, nodes[last])[span]
    heads[inner] = len(shared) + np.arange(len(inner_xy))
    tails = np.where(segment == 0, np.searchsorted(shared, nodes[first])[span], np.roll(heads, 1))
    xy = np.vstack([network.xy[shared], inner_xy])
    return HeightSamples(xy, tails, heads, streets, ends_m, lengths_m, off_ground[first][span])
