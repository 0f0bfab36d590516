"""Joins links into streets: osmnx builds the directed graph and finds its junctions.

osmnx is given a skeleton of the map, one edge for each link and with one-ways already decided.
That keeps it small, and clear of the tags that osmnx reads differently from a truck router.
"""

import tempfile
from collections.abc import Iterator
from itertools import groupby, pairwise
from pathlib import Path
from typing import TypeAlias

import networkx as nx
import osmnx as ox

from routeapp.progress import Watcher
from routeapp.streets.raw_links import RawLink
from routeapp.streets.reading.collector import OsmData

# osmnx makes no request for us. Should it ever, it must not turn to a public DNS server.
ox.settings.doh_url_template = None

Chain: TypeAlias = list[RawLink]
"""A street in the making: its links in order, all turned the same way."""


class _Skeleton:
    """A simple graph of the links, in which a pair of vertices names one link.

    Public and minor roads get separate vertices, so that an alley does not end the street it joins.
    """

    def __init__(self, links: list[RawLink]) -> None:
        self.nodes: list[int] = []
        self.paths: list[list[int]] = []
        self.link_at: dict[tuple[int, int], tuple[int, bool]] = {}
        self.vertex_of: dict[tuple[int, bool], int] = {}
        for number, link in enumerate(links):
            path = [self._end(link.nodes[end], link.minor) for end in (0, -1)]
            if path[0] == path[1] or (path[0], path[1]) in self.link_at:
                path[1:1] = self._vertex(link.nodes[0]), self._vertex(link.nodes[-1])
            self.paths.append(path)
            for tail, head in pairwise(path):
                self.link_at[tail, head] = number, True
                self.link_at[head, tail] = number, False

    def _vertex(self, node: int) -> int:
        self.nodes.append(node)
        return len(self.nodes) - 1

    def _end(self, node: int, minor: bool) -> int:
        if (node, minor) not in self.vertex_of:
            self.vertex_of[node, minor] = self._vertex(node)
        return self.vertex_of[node, minor]

    def forced_ends(self) -> Iterator[int]:
        """Where a minor road meets a public one, and a point on each ring that has no junction."""
        for (node, minor), vertex in self.vertex_of.items():
            if minor and (node, False) in self.vertex_of:
                yield vertex
        ends = {vertex: node for (node, _), vertex in self.vertex_of.items()}
        graph = nx.Graph(list(self.link_at))
        for part in nx.connected_components(graph):
            if all(len(graph[vertex]) == 2 for vertex in part):
                yield min((vertex for vertex in part if vertex in ends), key=ends.__getitem__)


def join_into_chains(links: list[RawLink], data: OsmData, watcher: Watcher) -> list[Chain]:
    skeleton = _Skeleton(links)
    graph = _directed_graph(skeleton, links, data)
    watcher.check()
    nx.set_node_attributes(graph, dict.fromkeys(skeleton.forced_ends(), True), "end")
    watcher.check()
    graph = ox.simplify_graph(graph, node_attrs_include=["end"], track_merged=True)
    chains = []
    taken: set[int] = set()
    for tail, head, hops in graph.edges(data="merged_edges"):
        along_hops = (skeleton.link_at[hop] for hop in hops or [(tail, head)])
        chain = [found for found, _ in groupby(along_hops)]
        if chain[0][0] not in taken:  # A two-way street comes once in each direction.
            taken.update(number for number, _ in chain)
            chains.append([links[n] if along else links[n].reversed() for n, along in chain])
    assert len(taken) == len(links), "simplifying lost a road"
    return chains


def _directed_graph(skeleton: _Skeleton, links: list[RawLink], data: OsmData) -> nx.MultiDiGraph:
    with tempfile.TemporaryDirectory(prefix="routeapp-") as folder:
        path = Path(folder) / "skeleton.osm"
        with path.open("w", encoding="utf-8") as file:
            file.write('<osm version="0.6">\n')
            for vertex, node in enumerate(skeleton.nodes):
                lat, lon = data.lat_lon[node]
                file.write(f'<node id="{vertex}" lat="{lat}" lon="{lon}"/>\n')
            for number, (link, vertices) in enumerate(zip(links, skeleton.paths, strict=True)):
                refs = "".join(f'<nd ref="{vertex}"/>' for vertex in vertices)
                oneway = '<tag k="oneway" v="yes"/>' if link.one_way else ""
                file.write(f'<way id="{number}">{refs}{oneway}</way>\n')
            file.write("</osm>\n")
        return ox.graph_from_xml(path, simplify=False, retain_all=True)
