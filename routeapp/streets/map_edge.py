"""The edge of the map: the nodes at which roads end only because the map does."""

from dataclasses import replace

import numpy as np
import shapely

from routeapp.arrays import Ints
from routeapp.streets.areas import Area
from routeapp.streets.network import StreetNetwork
from routeapp.streets.tags import NodeFeature, is_main_road

_JUNCTIONS_FOR_AN_OUTLINE = 100
"""A map with fewer junctions has no outline by which to tell its middle from its edge."""
_RIM_M = 200.0
"""How far inside that outline a loose end still counts as the edge."""


def with_map_edge(network: StreetNetwork, extent: Area) -> StreetNetwork:
    """Mark the ends of streets outside `extent` as the map's edge, since they may well go on."""
    ends = np.unique(network.streets.shapes.ends)
    outside = ends[~shapely.intersects_xy(extent, network.lon[ends], network.lat[ends])]
    edges: dict[int, NodeFeature] = dict.fromkeys(outside.tolist(), "edge")
    return replace(network, features=edges | dict(network.features))


def map_edge_nodes(network: StreetNetwork) -> Ints:
    """Return the nodes known to be at the map's edge, and the loose ends of main roads near it.

    Many extracts keep whole ways and do not say what they cover. Their main roads just stop.
    """
    known = [node for node, feature in network.features.items() if feature == "edge"]
    links = network.streets.links
    degrees = links.degrees(np.ones(len(links), dtype=bool))
    junctions = network.xy[degrees > 2]
    if len(junctions) < _JUNCTIONS_FOR_AN_OUTLINE:
        return np.array(known, dtype=np.int64)
    loose = np.flatnonzero((degrees == 1) & (links.degrees(links.where(is_main_road)) == 1))
    loose = np.setdiff1d(loose, list(network.features))
    inside = shapely.LineString(junctions).convex_hull.buffer(-_RIM_M)
    at_the_rim = loose[~shapely.contains_xy(inside, network.xy[loose])]
    return np.union1d(at_the_rim, known).astype(np.int64)
