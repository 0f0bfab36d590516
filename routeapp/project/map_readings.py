"""What a map says, read once for each truck and kept, since every edit asks again."""

from collections.abc import Mapping

import numpy as np

from routeapp.arrays import Bools, Ints
from routeapp.runtime.memo import remembered
from routeapp.streets.access import Access, Vehicle, node_access, way_access
from routeapp.streets.links import Links, TagSets
from routeapp.streets.map_edge import map_edge_nodes
from routeapp.streets.network import StreetNetwork


def way_verdicts(links: Links, vehicle: Vehicle) -> tuple[tuple[Access, ...], Ints]:
    """Return the verdicts on the truck's access, and each directed link's index among them."""
    verdict = 2 * links.kind[:, None] + np.column_stack([links.aligned, ~links.aligned])
    return _verdicts_of_kinds(links.tag_sets, vehicle), verdict


@remembered(latest=2)
def _verdicts_of_kinds(tag_sets: TagSets, vehicle: Vehicle) -> tuple[Access, ...]:
    """Return two verdicts for each distinct set of tags: against the way, then as drawn."""
    kinds, _ = tag_sets.kinds
    return tuple(way_access(tags, vehicle, drawn) for tags in kinds for drawn in (False, True))


@remembered(latest=2)
def barrier_verdicts(network: StreetNetwork, vehicle: Vehicle) -> Mapping[int, Access]:
    """Return the verdict on each node that may stop a truck, by node."""
    return {node: node_access(tags, vehicle) for node, tags in network.barriers.items()}


@remembered(latest=8)
def streets_of_class(network: StreetNetwork, road_classes: tuple[str, ...]) -> Bools:
    """Mark the streets whose `highway` tag is one of these."""
    return np.array([name in road_classes for name in network.streets.road_classes], dtype=bool)


@remembered(latest=1)
def map_edge(network: StreetNetwork) -> Ints:
    """Return the nodes at which roads end only because the map does."""
    return map_edge_nodes(network)
