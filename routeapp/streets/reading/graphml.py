"""A street graph from osmnx, saved or in memory, turned back into ways."""

import ast
from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import pyproj
import shapely

from routeapp.errors import InputError
from routeapp.intake import limits
from routeapp.streets.reading.collector import Collector
from routeapp.streets.reading.merged_tags import merged_tags
from routeapp.streets.reading.osm_xml import XmlHandler, parse_within_limits
from routeapp.streets.reading.too_large import too_many
from routeapp.words import Message, tr

if TYPE_CHECKING:
    import networkx as nx


def read_graphml(chunks: Iterable[bytes], collector: Collector) -> None:
    graph = _Graph(collector.name)
    parse_within_limits(chunks, graph, collector.name)
    if not graph.has_positions():
        raise InputError(
            tr("{name} has no positions. Save it with osmnx.save_graphml.", name=collector.name)
        )
    _collect(graph, collector)
    collector.data.warnings[:] = [Message("graphml-lacks-rules")]


def read_graph(given: "nx.DiGraph", collector: Collector) -> None:
    """Read a graph in memory as if it had been saved, where every value is text."""

    def as_texts(attributes: Mapping[str, Any]) -> dict[str, str]:
        return {key: str(value) for key, value in attributes.items() if value is not None}

    graph = _Graph(collector.name)
    graph.attributes = as_texts(given.graph)
    graph.nodes = {int(node): as_texts(attributes) for node, attributes in given.nodes(data=True)}
    # Of an edge and its reverse the first is read, and tags such as hgv:forward go by the drawing.
    edges = sorted(given.edges(data=True), key=lambda edge: edge[2].get("reversed") is True)
    for tail, head, attributes in edges:
        unsaid = {"oneway": not given.has_edge(head, tail)}
        graph.edges.append((int(tail), int(head), as_texts(unsaid | attributes)))
    if not graph.has_positions():
        raise InputError(
            tr("{name} has no positions. Give every node an x and a y.", name=collector.name)
        )
    _collect(graph, collector)
    collector.data.warnings[:] = [Message("graph-lacks-rules")]


def _collect(graph: "_Graph", collector: Collector) -> None:
    """Give the collector each edge as a way, with made-up nodes for the points of its shape."""
    to_degrees = pyproj.Transformer.from_crs(
        graph.attributes.get("crs", 4326), 4326, always_xy=True
    )

    def add(node: int, x: float, y: float) -> bool:
        lon, lat = to_degrees.transform(x, y)
        return collector.add_node(node, round(lat, 7), round(lon, 7))

    for node, attributes in graph.nodes.items():
        if add(node, float(attributes["x"]), float(attributes["y"])):
            collector.add_node_tags(node, attributes)
    unused = min([0, *graph.nodes]) - 1
    for key, (tail, head, attributes, two_way) in enumerate(graph.streets()):
        shape = (
            shapely.from_wkt(attributes["geometry"]).coords[1:-1]
            if "geometry" in attributes
            else []
        )
        inner = range(unused, unused - len(shape), -1)
        unused -= len(shape)
        for node, (x, y) in zip(inner, shape, strict=True):
            add(node, x, y)
        ways = _values(attributes.get("osmid", "0"))
        values = {name: _values(text) for name, text in attributes.items() if name != "geometry"}
        tags = merged_tags(values | {"oneway": ["no" if two_way else "yes"]})
        if len(ways) > 1:  # osmnx spreads these over all of a merged edge.
            tags = {name: text for name, text in tags.items() if name not in ("bridge", "tunnel")}
        collector.add_way(min(map(int, ways)), tags, [tail, *inner, head], key)


def _values(text: str) -> list[str]:
    """Split an attribute into its values. Where an edge's ways differed, osmnx wrote a list."""
    if text.startswith("["):
        with suppress(ValueError, SyntaxError):
            return [str(value) for value in ast.literal_eval(text)] or [""]
    return [text]


class _Graph(XmlHandler):
    def __init__(self, name: str) -> None:
        self.attributes: dict[str, str] = {}
        self.nodes: dict[int, dict[str, str]] = {}
        self.edges: list[tuple[int, int, dict[str, str]]] = []
        self._names: dict[str, str] = {}
        self._name, self._open, self._key, self._directed = name, self.attributes, "", True

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if name == "key":
            self._names[attributes["id"]] = attributes.get("attr.name", "")
        elif name == "graph":
            self._directed = attributes.get("edgedefault") != "undirected"
        elif name == "node":
            self._open = self.nodes[int(attributes["id"])] = {}
        elif name == "edge":
            self._open = {}
            self.edges.append((int(attributes["source"]), int(attributes["target"]), self._open))
        elif name == "data":
            self._key = self._names[attributes["key"]]
        if not self._directed:
            raise InputError(tr("{name} is undirected: it has lost its one-ways.", name=self._name))
        if max(len(self.nodes), len(self.edges)) > 2 * limits.LINKS:
            raise too_many("graph", self._name, 2 * limits.LINKS)

    def text(self, text: str) -> None:
        if self._key:
            self._open[self._key] = self._open.get(self._key, "") + text

    def end(self, name: str) -> None:
        self._key = ""
        if name in ("node", "edge"):
            self._open = self.attributes

    def has_positions(self) -> bool:
        return all("x" in node and "y" in node for node in self.nodes.values())

    def streets(self) -> Iterable[tuple[int, int, dict[str, str], bool]]:
        """Yield each edge, and whether it is two-way; of an edge and its reverse, the first."""
        twins: Counter[tuple[int, int, frozenset[str]]] = Counter()
        for tail, head, attributes in self.edges:
            two_way = attributes.get("oneway", "False") != "True"
            ways = frozenset(_values(attributes.get("osmid", "")))
            shape = attributes.get("geometry", "").partition("(")[2].rstrip(")").split(", ")
            mark = ways | frozenset(shape)
            if two_way and twins[head, tail, mark]:
                twins[head, tail, mark] -= 1
            else:
                twins[tail, head, mark] += two_way
                yield tail, head, attributes, two_way
