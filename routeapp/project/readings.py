"""What a map says, read once for each truck and kept, since every edit asks again."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from routeapp.arrays import Bools, Ints
from routeapp.memo import remembered
from routeapp.streets.access import Access, Vehicle, node_access, way_access
from routeapp.streets.edges import edge_nodes
from routeapp.streets.links import Links, TagSets
from routeapp.streets.network import StreetNetwork


def links_where(links: Links, test: Callable[..., bool], **given: object) -> Bools:
    """For each link, `test(tags, **given)`. It is known by its identity, so it is no lambda."""
    passes: Bools = _of_each_kind(links.tag_sets, test, given)[links.kind]
    return passes


def each_way(links: Links, measure: Callable[..., float], **given: object) -> NDArray[Any]:
    """Likewise with a column for each direction. `measure` also takes `as_drawn`."""
    against, as_drawn = (
        _of_each_kind(links.tag_sets, measure, {**given, "as_drawn": each})[links.kind]
        for each in (False, True)
    )
    forward = np.where(links.aligned, as_drawn, against)
    backward = np.where(links.aligned, against, as_drawn)
    return np.column_stack([forward, backward])


@remembered(latest=64)
def _of_each_kind(
    tag_sets: TagSets, measure: Callable[..., float], given: Mapping[str, object]
) -> NDArray[Any]:
    kinds, _ = tag_sets.kinds
    return np.array([measure(tags, **given) for tags in kinds])


def way_verdicts(links: Links, vehicle: Vehicle) -> tuple[tuple[Access, ...], Ints]:
    """Some verdicts on the truck's access, and the index of each link's in each direction."""
    verdict = 2 * links.kind[:, None] + np.column_stack([links.aligned, ~links.aligned])
    return _verdicts_of_kinds(links.tag_sets, vehicle), verdict


@remembered(latest=2)
def _verdicts_of_kinds(tag_sets: TagSets, vehicle: Vehicle) -> tuple[Access, ...]:
    kinds, _ = tag_sets.kinds
    return tuple(way_access(tags, vehicle, drawn) for tags in kinds for drawn in (False, True))


@remembered(latest=2)
def barrier_verdicts(network: StreetNetwork, vehicle: Vehicle) -> Mapping[int, Access]:
    """By node."""
    return {node: node_access(tags, vehicle) for node, tags in network.barriers.items()}


@remembered(latest=8)
def streets_of_class(network: StreetNetwork, road_classes: tuple[str, ...]) -> Bools:
    return np.array([each in road_classes for each in network.streets.road_classes], dtype=bool)


@remembered(latest=1)
def map_edge(network: StreetNetwork) -> Ints:
    """The nodes at which roads end only because the map does."""
    return edge_nodes(network)
