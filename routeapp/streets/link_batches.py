"""The map as osmnx is given it: one edge for each link, in batches of some thousand links.

A batch is one band of latitude. That keeps the graph small, and clear of the tags that osmnx reads
differently from a truck router. Between two batches, loading can report and be stopped.
"""

from collections.abc import Iterator
from typing import NamedTuple

import networkx as nx
import numpy as np

from routeapp.arrays import Bools, Floats, Ints, starts_of
from routeapp.streets.raw_links import RawLinks
from routeapp.streets.reading.collector import Nodes

_BATCH_LINKS = 2000


class LinkBatch(NamedTuple):
    """Some links with their vertices. No street lies in two batches."""

    links: Ints
    """Their indices in `RawLinks`."""
    one_way: Bools
    ends: Ints
    """Two columns: the vertices at which each link starts and ends, numbered within the batch."""
    lon_lat: Floats
    """The location of each vertex."""
    forced_ends: Ints
    """The vertices at which streets end, even if the batch's own links show no reason."""


def batches_of_links(raw: RawLinks, links: Ints, nodes: Nodes) -> Iterator[LinkBatch]:
    """Yield the links in batches, from south to north.

    Public and minor roads get separate vertices, so that an alley does not end the street it joins:
    twice the node's index, plus 1 for a minor road.
    """
    ends = 2 * raw.nodes[raw.entries[links]] + raw.minor[links, None]
    degrees = np.bincount(ends.ravel(), minlength=2 * len(nodes.ids))
    is_forced = np.zeros(len(degrees), dtype=bool)
    is_forced[1::2] = degrees[::2] > 0  # The alley itself does end there.
    leader = np.arange(len(links))
    for run in _runs_without_side_roads(ends, degrees):
        leader[run] = run[0]
        if (degrees[ends[run]] == 2).all():  # A ring with no junction.
            is_forced[ends[run].min()] = True

    lat = nodes.lon_lat[ends[:, 0] // 2, 1]
    batch = (np.argsort(np.argsort(lat)) // _BATCH_LINKS)[leader]
    by_batch = np.split(np.argsort(batch, kind="stable"), starts_of(np.bincount(batch))[1:-1])
    for chosen in filter(len, by_batch):
        vertices, within, own_degrees = np.unique(
            ends[chosen].ravel(), return_inverse=True, return_counts=True
        )
        is_shared = own_degrees < degrees[vertices]
        yield LinkBatch(
            links=links[chosen],
            one_way=raw.one_way[links[chosen]],
            ends=within.reshape(-1, 2),
            lon_lat=nodes.lon_lat[vertices // 2],
            forced_ends=np.flatnonzero(is_forced[vertices] | is_shared),
        )


def _runs_without_side_roads(ends: Ints, degrees: Ints) -> Iterator[list[int]]:
    """Return the groups of links that meet in twos, and so may belong to one street."""
    link, column = np.nonzero(degrees[ends] == 2)
    pairs = link[np.argsort(ends[link, column])].reshape(-1, 2)
    graph = nx.Graph()
    graph.add_edges_from(pairs.tolist())
    return map(sorted, nx.connected_components(graph))
