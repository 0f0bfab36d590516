"""Makes a `StreetNetwork` out of the roads that a file holds."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np
import shapely

from routeapp.arrays import Floats, Ints, starts_of
from routeapp.errors import InputError
from routeapp.intake import limits
from routeapp.progress import Watcher
from routeapp.streets.chains import Chain, join_into_chains
from routeapp.streets.edges import with_edges_beyond
from routeapp.streets.geo import WGS84
from routeapp.streets.links import Links, TagSets, links_between
from routeapp.streets.network import StreetNetwork
from routeapp.streets.raw_links import cut_into_raw_links
from routeapp.streets.reading.collector import OsmData, too_many
from routeapp.streets.relations import resolve_restrictions
from routeapp.streets.shapes import SHORTEST_HOP_M, Shapes
from routeapp.streets.table import Streets
from routeapp.streets.tags import value

T = TypeVar("T")


def build_network(data: OsmData, name: str, watcher: Watcher) -> StreetNetwork:
    roads, driveways = cut_into_raw_links(data)
    if not roads:
        raise InputError(f"{name} has no drivable roads with two or more known points.")
    if len(roads) > limits.LINKS:
        raise too_many(name, limits.LINKS, "stretches of road")
    # Driveways come last, and end no street, so no other street's id or index depends on them.
    chains = _in_order(join_into_chains(roads, data, watcher))
    first_driveway = len(chains)
    chains += _in_order([link] for link in driveways)

    paths = [_path(chain) for chain in chains]
    node_ids, nodes = np.unique(np.concatenate(paths), return_inverse=True)
    lat, lon = np.array([data.lat_lon[node] for node in node_ids.tolist()]).T.copy()
    starts = starts_of(np.array([len(path) for path in paths]))
    shapes = Shapes(starts, nodes, _offsets_m(starts, lat[nodes], lon[nodes]))
    watcher.check()

    links = _links(chains, shapes, len(node_ids))
    mouths = np.isin(nodes, shapes.ends[first_driveway:])
    links = links.cut_at(shapes.street[mouths], shapes.offsets_m[mouths])
    network = StreetNetwork(
        name=name,
        node_ids=node_ids,
        lat=lat,
        lon=lon,
        streets=_streets(chains, links),
        barriers=_by_index(data.barriers, node_ids),
        features=_by_index(data.features, node_ids),
    )
    if data.bounds:
        network = with_edges_beyond(
            network, shapely.union_all(shapely.box(*np.array(data.bounds).T))
        )
    restrictions, malformed = resolve_restrictions(network, data)
    return replace(
        network,
        restrictions=restrictions,
        malformed_restrictions=malformed,
        warnings=tuple(data.warnings),
    )


def _by_index(by_id: Mapping[int, T], node_ids: Ints) -> dict[int, T]:
    """Without the nodes that are on no street."""
    indices = np.flatnonzero(np.isin(node_ids, list(by_id)))
    return {int(index): by_id[int(node_ids[index])] for index in indices}


def _in_order(chains: Iterable[Chain]) -> list[Chain]:
    return sorted(map(_oriented, chains), key=_order)


def _order(chain: Chain) -> tuple[int, int, int, int]:
    first = chain[0]
    return first.nodes[0], chain[-1].nodes[-1], first.way.id, first.nodes[1]


def _oriented(chain: Chain) -> Chain:
    """Turn a two-way street by its OSM ids, so that its forward is the same on every reading."""
    if chain[0].one_way:
        return chain
    return min(chain, [link.reversed() for link in reversed(chain)], key=_order)


def _path(chain: Chain) -> list[int]:
    return [chain[0].nodes[0], *(node for link in chain for node in link.nodes[1:])]


def _offsets_m(starts: Ints, lat: Floats, lon: Floats) -> Floats:
    """From the locations of all streets' nodes, one street after another."""
    hops_m = np.maximum(WGS84.inv(lon[:-1], lat[:-1], lon[1:], lat[1:])[2], SHORTEST_HOP_M)
    offsets_m = np.zeros(len(lat))
    # Street by street: the rounding errors of one long sum would depend on the rest of the map.
    for first, end in zip(starts[:-1].tolist(), starts[1:].tolist(), strict=True):
        hops_m[first : end - 1].cumsum(out=offsets_m[first + 1 : end])
    return offsets_m


def _links(chains: list[Chain], shapes: Shapes, node_count: int) -> Links:
    flat = [link for chain in chains for link in chain]
    street = np.repeat(np.arange(len(chains)), [len(chain) for chain in chains])
    known: dict[tuple[tuple[str, str], ...], int] = {}
    tag_set = [known.setdefault(tuple(link.way.tags.items()), len(known)) for link in flat]
    return links_between(
        shapes=shapes,
        tag_sets=TagSets(tuple(map(dict, known))),
        node_count=node_count,
        firsts=starts_of(np.array([len(link.nodes) - 1 for link in flat]))[:-1] + street,
        way=np.array([link.way.id for link in flat]),
        tag_set=np.array(tag_set),
        aligned=np.array([link.aligned for link in flat]),
    )


def _streets(chains: list[Chain], links: Links) -> Streets:
    sets = links.tag_sets.sets
    names = [(tags.get("name") or tags.get("ref", "")).strip() for tags in sets]
    return Streets(
        ids=tuple(_ids(chains)),
        names=_prevailing(links, names),
        road_classes=_prevailing(links, [value(tags, "highway") for tags in sets]),
        one_way=np.array([chain[0].one_way for chain in chains]),
        minor=np.array([chain[0].minor for chain in chains]),
        links=links,
    )


def _ids(chains: list[Chain]) -> Iterable[str]:
    """The letter in front keeps spreadsheets from taking an id for a date or a sum."""
    seen: Counter[str] = Counter()
    for chain in chains:
        start, end, way, _ = _order(chain)
        stem = f"w{way}_{start}_{end}"
        seen[stem] += 1
        yield stem if seen[stem] == 1 else f"{stem}_{seen[stem]}"


def _prevailing(links: Links, words: Sequence[str]) -> tuple[str, ...]:
    """For each street, the word that most of its length has, from a word for each set of tags."""
    totals_m: list[dict[str, float]] = [{} for _ in links.street_starts[1:]]
    rows = zip(links.street.tolist(), links.tag_set.tolist(), links.length_m.tolist(), strict=True)
    for street, tag_set, length_m in rows:
        if word := words[tag_set]:
            totals_m[street][word] = totals_m[street].get(word, 0) + length_m
    return tuple(max(each, key=each.__getitem__, default="") for each in totals_m)
