"""Makes a `StreetNetwork` out of the roads that a file holds."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.errors import InputError
from routeapp.intake import limits
from routeapp.progress import Watcher
from routeapp.streets.chains import join_into_chains
from routeapp.streets.geo import WGS84
from routeapp.streets.network import Link, Street, StreetNetwork
from routeapp.streets.raw_links import RawLink, cut_into_raw_links
from routeapp.streets.reading.collector import OsmData, too_many
from routeapp.streets.restrictions import resolve_restrictions
from routeapp.streets.tags import has_waste, value

_LIVED_ALONG_M = 50.0
"""A street that is mostly tunnel is still collected if this much of it is not."""


def build_network(data: OsmData, name: str, watcher: Watcher) -> StreetNetwork:
    pieces = cut_into_raw_links(data)
    if not pieces:
        raise InputError(f"{name} has no drivable roads with two or more known points.")
    if len(pieces) > limits.LINKS:
        raise too_many(name, limits.LINKS, "stretches of road")
    chains = sorted(map(_oriented, join_into_chains(pieces, data, watcher)), key=_order)
    shapes = [[c[0].nodes[0], *(node for piece in c for node in piece.nodes[1:])] for c in chains]
    node_ids, nodes = np.unique(np.concatenate(shapes), return_inverse=True)
    lat, lon = np.array([data.lat_lon[node] for node in node_ids.tolist()]).T.copy()
    hops_m = WGS84.inv(lon[nodes[:-1]], lat[nodes[:-1]], lon[nodes[1:]], lat[nodes[1:]])[2]
    watcher.check()

    streets, first = [], 0
    for street_id, chain, shape in zip(_ids(chains), chains, shapes, strict=True):
        last = first + len(shape) - 1
        offsets_m = np.concatenate([[0.0], hops_m[first:last].cumsum()])
        streets.append(_street(street_id, chain, nodes[first : last + 1], offsets_m))
        first = last + 1
    barriers = {
        index: data.barriers[node]
        for index, node in enumerate(node_ids.tolist())
        if node in data.barriers
    }
    network = StreetNetwork(name, node_ids, lat, lon, tuple(streets), barriers)
    restrictions, malformed = resolve_restrictions(network, data)
    return replace(
        network,
        restrictions=restrictions,
        malformed_restrictions=malformed,
        warnings=tuple(data.warnings),
    )


def _order(chain: list[RawLink]) -> tuple[int, int, int, int]:
    first = chain[0]
    return first.nodes[0], chain[-1].nodes[-1], first.way.id, first.nodes[1]


def _oriented(chain: list[RawLink]) -> list[RawLink]:
    """Turn a two-way street by its OSM ids, so that its forward is the same on every reading."""
    if chain[0].one_way:
        return chain
    return min(chain, [piece.reversed() for piece in reversed(chain)], key=_order)


def _ids(chains: list[list[RawLink]]) -> Iterable[str]:
    """The letter in front keeps spreadsheets from taking an id for a date or a sum."""
    seen: Counter[str] = Counter()
    for chain in chains:
        start, end, way, _ = _order(chain)
        stem = f"w{way}_{start}_{end}"
        seen[stem] += 1
        yield stem if seen[stem] == 1 else f"{stem}_{seen[stem]}"


def _street(street_id: str, chain: list[RawLink], nodes: Ints, offsets_m: Floats) -> Street:
    links, first = [], 0
    names: dict[str, float] = {}
    classes: dict[str, float] = {}
    lived_along_m = 0.0
    for piece in chain:
        last = first + len(piece.nodes) - 1
        links.append(Link(piece.way, first, last, piece.aligned))
        tags, length_m = piece.way.tags, float(offsets_m[last] - offsets_m[first])
        if name := (tags.get("name") or tags.get("ref", "")).strip():
            names[name] = names.get(name, 0) + length_m
        road_class = value(tags, "highway")
        classes[road_class] = classes.get(road_class, 0) + length_m
        lived_along_m += length_m * has_waste(tags)
        first = last
    return Street(
        id=street_id,
        name=max(names, key=names.__getitem__, default=""),
        road_class=max(classes, key=classes.__getitem__),
        one_way=chain[0].one_way,
        minor=chain[0].minor,
        has_waste=any(has_waste(piece.way.tags) for piece in chain)
        and lived_along_m >= min(_LIVED_ALONG_M, float(offsets_m[-1]) / 2),
        nodes=nodes,
        offsets_m=offsets_m,
        links=tuple(links),
    )
