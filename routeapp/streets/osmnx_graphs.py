"""A network from a graph that osmnx holds in memory, and back."""

from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np
import shapely

from routeapp.errors import InputError, RouteappError, damage_in_words
from routeapp.runtime.progress import UNWATCHED
from routeapp.streets.network import StreetNetwork
from routeapp.streets.reading.collector import Collector
from routeapp.streets.reading.graphml import read_graph
from routeapp.streets.tags import NodeFeature, Tags, direction
from routeapp.words import tr

_FEATURE_TAGS: dict[NodeFeature | None, Tags] = {
    "turning-place": {"highway": "turning_circle"},
    "mini-roundabout": {"highway": "mini_roundabout"},
    "no-exit": {"noexit": "yes"},
}
_ONE_WAY_KEYS = ("oneway", "oneway:hgv", "oneway:motor_vehicle", "oneway:vehicle")
"""An edge's `oneway` stands for all of these."""


def network_from_osmnx(graph: nx.DiGraph, name: str = "graph") -> StreetNetwork:
    """Build a network from a directed osmnx graph, which may be simplified or projected.

    Its edges need their `highway`, as osmnx gives them.
    """
    from routeapp.streets.build import build_network  # osmnx is slow to import.

    if not graph.is_directed():
        raise InputError(tr("{name} is undirected: it has lost its one-ways.", name=name))
    collector = Collector(name, UNWATCHED)
    try:
        read_graph(graph, collector)
    except (RouteappError, MemoryError):
        raise
    except Exception as error:  # int, PROJ and GEOS each have their own.
        raise InputError(
            tr(
                "{name} is not as osmnx makes a graph ({cause}). Its nodes must be whole numbers "
                "with an x and a y, and its crs must be theirs.",
                name=name,
                cause=damage_in_words(error),
            )
        ) from error
    return build_network(collector.finish(), name, UNWATCHED)


def network_to_osmnx(network: StreetNetwork) -> nx.MultiDiGraph:
    """Make a graph with an edge for each link in each direction that its one-way allows.

    It holds every road, whether a truck may drive it or not.

    A street has several links where its tags change, or where a barrier or a minor road meets it.
    """
    graph = nx.MultiDiGraph(crs="epsg:4326", simplified=True, name=network.name)
    links = network.streets.links
    degrees = links.degrees(np.ones(len(links), dtype=bool))
    for node in np.flatnonzero(degrees).tolist():
        tags = {
            **network.barriers.get(node, {}),
            **_FEATURE_TAGS.get(network.features.get(node), {}),
        }
        graph.add_node(
            int(network.node_ids[node]),
            x=float(network.lon[node]),
            y=float(network.lat[node]),
            street_count=int(degrees[node]),
            **tags,
        )
    graph.add_edges_from(edge for link in range(len(links)) for edge in _edges(network, link))
    return graph


def _edges(network: StreetNetwork, index: int) -> Iterator[tuple[int, int, dict[str, Any]]]:
    links = network.streets.links
    link, street = links.row(index), network.streets[int(links.street[index])]
    nodes = street.nodes[(street.offsets_m >= link.from_m) & (street.offsets_m <= link.to_m)]
    one_way = direction(link.tags) != 0
    tags = {key: text for key, text in link.tags.items() if key not in _ONE_WAY_KEYS}
    for forward in (True,) if one_way else (True, False):
        path = nodes if forward else nodes[::-1]
        attributes = {
            **tags,
            "osmid": link.way,
            "oneway": one_way,
            "reversed": forward != link.aligned,
            "length": link.to_m - link.from_m,
            "geometry": shapely.linestrings(network.lon[path], network.lat[path]),
            "street_id": street.id,
        }
        yield int(network.node_ids[path[0]]), int(network.node_ids[path[-1]]), attributes
