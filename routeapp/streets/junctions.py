"""Joins links into streets: osmnx builds the directed graph and finds its junctions.

The two functions that are called lie just beneath osmnx's public ones, which is why pyproject.toml
holds it to one minor version. `graph_from_xml` would need the map written to a file, and
`simplify_graph` spends most of its time on a copy of the graph and on shapes that are not needed.
"""

from collections.abc import Iterator, Mapping
from itertools import groupby, pairwise
from typing import Any, TypeAlias

import networkx as nx
import numpy as np
import osmnx as ox

from routeapp.arrays import Ints, starts_of
from routeapp.runtime.progress import Watcher
from routeapp.streets.chains import Chains
from routeapp.streets.link_batches import LinkBatch, batches_of_links
from routeapp.streets.positions import reverse
from routeapp.streets.raw_links import RawLinks
from routeapp.streets.reading.collector import Nodes
from routeapp.words import Message

# osmnx makes no request for us. Should it ever, it must not turn to a public DNS server.
ox.settings.doh_url_template = None

_ONE_WAY = {"oneway": "yes"}
_LinkAt: TypeAlias = dict[tuple[int, int], int]
"""The directed link that leads from one vertex to another."""


def join_into_chains(raw: RawLinks, links: Ints, nodes: Nodes, watcher: Watcher) -> Chains:
    """Join raw links into chains between junctions. Each of `links` comes in exactly one."""
    found, done = [], 0
    for batch in batches_of_links(raw, links, nodes):
        watcher.report(Message("finding-junctions"), done / len(links))
        graph, link_at = _directed_graph(batch)
        found.append(_chains_along(_paths_between_junctions(graph, batch), link_at))
        assert len(found[-1].links) == len(batch.links), "joining lost a road"
        done += len(batch.links)
        graph.clear()  # It refers to itself, and the collector of cycles is paused.
    return Chains.of(found)


def _directed_graph(batch: LinkBatch) -> tuple[nx.MultiDiGraph, _LinkAt]:
    """Build osmnx's graph of a batch, and the table from its edges back to directed links.

    Loops and parallel links get two more vertices, so that a pair of vertices names one link.
    """
    lon_lat = batch.lon_lat.tolist()
    link_at: _LinkAt = {}
    elements: list[dict[str, Any]] = []
    rows = zip(batch.links.tolist(), batch.ends.tolist(), batch.one_way.tolist(), strict=True)
    for link, (start, end), one_way in rows:
        path = [start, end]
        if start == end or (start, end) in link_at:
            path[1:1] = len(lon_lat), len(lon_lat) + 1
            lon_lat += lon_lat[start], lon_lat[end]
        for tail, head in pairwise(path):
            link_at[tail, head], link_at[head, tail] = 2 * link, 2 * link + 1
        tags = _ONE_WAY if one_way else {}
        elements.append({"type": "way", "id": link, "nodes": path, "tags": tags})
    for vertex, (lon, lat) in enumerate(lon_lat):
        elements.append({"type": "node", "id": vertex, "lat": lat, "lon": lon})
    return ox.graph._create_graph([{"elements": elements}], bidirectional=False), link_at


def _paths_between_junctions(graph: nx.MultiDiGraph, batch: LinkBatch) -> Iterator[list[int]]:
    """Yield each street's vertices, once for each direction in which it runs."""
    nx.set_node_attributes(graph, dict.fromkeys(batch.forced_ends.tolist(), True), "end")
    inner: set[int] = set()
    for path in ox.simplification._get_paths_to_simplify(
        graph, node_attrs_include=["end"], edge_attrs_differ=None
    ):
        inner.update(path[1:-1])
        yield path
    for tail, heads in graph.adjacency():
        if tail not in inner:
            yield from ([tail, head] for head in heads if head not in inner)


def _chains_along(paths: Iterator[list[int]], link_at: Mapping[tuple[int, int], int]) -> Chains:
    """Turn paths of vertices into chains of links, with one chain for a two-way street."""
    links: list[int] = []
    counts = []
    last_links: set[int] = set()
    for path in paths:
        if reverse(link_at[path[0], path[1]]) in last_links:
            continue  # The way back along a two-way street.
        chain = [link for link, _ in groupby(link_at[hop] for hop in pairwise(path))]
        last_links.add(chain[-1])
        links += chain
        counts.append(len(chain))
    return Chains(starts_of(np.array(counts)), np.array(links))
