"""Makes a `StreetNetwork` out of the roads that a file holds."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np
import shapely

from routeapp.arrays import Floats, Ints, runs, starts_of
from routeapp.errors import InputError
from routeapp.intake import limits
from routeapp.runtime.progress import Watcher
from routeapp.streets.chains import Chains, in_order, single_links
from routeapp.streets.junctions import join_into_chains
from routeapp.streets.links import Links, TagSets, links_between
from routeapp.streets.map_edge import with_map_edge
from routeapp.streets.network import StreetNetwork
from routeapp.streets.raw_links import RawLinks, cut_into_raw_links
from routeapp.streets.reading.collector import OsmData
from routeapp.streets.reading.too_large import too_many
from routeapp.streets.restriction_relations import resolve_restrictions
from routeapp.streets.shapes import Shapes, hop_lengths_m
from routeapp.streets.table import Streets
from routeapp.streets.tags import value
from routeapp.words import tr

T = TypeVar("T")


def build_network(data: OsmData, name: str, watcher: Watcher) -> StreetNetwork:
    """Cut a file's ways into links, join those into streets, and resolve the turn restrictions."""
    watcher.check()
    raw = cut_into_raw_links(data)
    watcher.check()
    roads, driveways = np.flatnonzero(~raw.driveway), np.flatnonzero(raw.driveway)
    if not len(roads):
        raise InputError(
            tr("{name} has no drivable roads with two or more known points.", name=name)
        )
    if len(roads) > limits.LINKS:
        raise too_many("links", name, limits.LINKS)
    # Driveways come last, and end no street, so no other street's id or index depends on them.
    road_chains = in_order(join_into_chains(raw, roads, data.nodes, watcher), raw)
    chains = Chains.of([road_chains, in_order(single_links(driveways), raw)])
    watcher.check()

    starts, path, link_firsts = _paths(chains, raw)
    used, nodes = np.unique(path, return_inverse=True)
    node_ids = data.nodes.ids[used]
    lon, lat = data.nodes.lon_lat[used].T.copy()
    watcher.check()
    shapes = Shapes(starts, nodes, _offsets_m(starts, lat[nodes], lon[nodes]))
    watcher.check()

    links = _links(chains, raw, shapes, link_firsts, len(node_ids))
    driveway_ends = np.isin(nodes, shapes.ends[len(road_chains) :])
    links = links.cut_at(shapes.street[driveway_ends], shapes.offsets_m[driveway_ends])
    network = StreetNetwork(
        name=name,
        node_ids=node_ids,
        lat=lat,
        lon=lon,
        streets=_streets(chains, raw, links, node_ids),
        barriers=_by_index(data.barriers, node_ids),
        features=_by_index(data.features, node_ids),
    )
    watcher.check()
    if data.bounds:
        network = with_map_edge(network, shapely.union_all(shapely.box(*np.array(data.bounds).T)))
    restrictions, malformed = resolve_restrictions(network, data)
    return replace(
        network,
        restrictions=restrictions,
        malformed_restrictions=malformed,
        warnings=tuple(data.warnings),
    )


def _by_index(by_id: Mapping[int, T], node_ids: Ints) -> dict[int, T]:
    """Key a mapping by node index in place of OSM id, and drop the nodes that are on no street."""
    indices = np.flatnonzero(np.isin(node_ids, list(by_id)))
    return {int(index): by_id[int(node_ids[index])] for index in indices}


def _paths(chains: Chains, raw: RawLinks) -> tuple[Ints, Ints, Ints]:
    """Return the `starts` and nodes of all shapes, and the entry at which each link begins."""
    from_entry, to_entry = raw.entries_of(chains.links)
    counts = np.abs(to_entry - from_entry)
    counts[chains.starts[1:] - 1] += 1  # Only a street's last link brings its own end.
    link, within = runs(counts)
    path = raw.nodes[from_entry[link] + np.sign(to_entry - from_entry)[link] * within]
    firsts = starts_of(counts)
    return firsts[chains.starts], path, firsts[:-1]


def _offsets_m(starts: Ints, lat: Floats, lon: Floats) -> Floats:
    """Measure each node's distance along its street. The nodes come one street after another."""
    hops_m = hop_lengths_m(lat, lon)
    offsets_m = np.zeros(len(lat))
    # Street by street: the rounding errors of one long sum would depend on the rest of the map.
    # Those with equally many hops are the rows of one table.
    hop_counts = np.diff(starts) - 1
    for count in np.unique(hop_counts).tolist():
        hops = starts[:-1][hop_counts == count, None] + np.arange(count)
        offsets_m[hops + 1] = hops_m[hops].cumsum(axis=1)
    return offsets_m


def _links(chains: Chains, raw: RawLinks, shapes: Shapes, firsts: Ints, node_count: int) -> Links:
    """Make the final links, which begin at the entries `firsts` of `shapes`."""
    link = chains.links // 2
    from_entry, to_entry = raw.entries_of(chains.links)
    # The sets of tags are numbered as the streets first have them.
    used, first_use, among_used = np.unique(
        raw.tag_set[link], return_index=True, return_inverse=True
    )
    order = np.argsort(first_use)
    return links_between(
        shapes=shapes,
        tag_sets=TagSets(tuple(raw.tag_sets[index] for index in used[order].tolist())),
        node_count=node_count,
        firsts=firsts,
        way=raw.way[link],
        tag_set=np.argsort(order)[among_used],
        aligned=from_entry < to_entry,
    )


def _streets(chains: Chains, raw: RawLinks, links: Links, node_ids: Ints) -> Streets:
    first_links = chains.first_links // 2
    sets = links.tag_sets.sets
    names = [(tags.get("name") or tags.get("ref", "")).strip() for tags in sets]
    return Streets(
        ids=tuple(_ids(raw.way[first_links], node_ids[links.shapes.ends])),
        names=_most_common_by_length(links, names),
        road_classes=_most_common_by_length(links, [value(tags, "highway") for tags in sets]),
        one_way=raw.one_way[first_links],
        minor=raw.minor[first_links],
        links=links,
    )


def _ids(first_ways: Ints, end_ids: Ints) -> Iterator[str]:
    """Yield each street's id, made of the OSM ids of its first way and its two end nodes.

    The letter in front keeps spreadsheets from taking an id for a date or a sum.
    """
    seen: dict[str, int] = {}
    for way, start, end in zip(first_ways.tolist(), *end_ids.T.tolist(), strict=True):
        stem = f"w{way}_{start}_{end}"
        seen[stem] = seen.get(stem, 0) + 1
        yield stem if seen[stem] == 1 else f"{stem}_{seen[stem]}"


def _most_common_by_length(links: Links, words: Sequence[str]) -> tuple[str, ...]:
    """Return, for each street, the value that most of its length has, such as its name.

    `words` has the value for each set of tags. An empty one is taken only if there is no other.
    """
    numbers = {"": 0}
    word = np.array([numbers.setdefault(text, len(numbers)) for text in words])[links.tag_set]
    _, first_link, pair = np.unique(
        links.street * len(numbers) + word, return_index=True, return_inverse=True
    )
    totals_m = np.bincount(pair, np.where(word > 0, links.length_m, 0))
    # Street by street, the longest comes first, and of two that are as long, the earlier.
    ranked = first_link[np.lexsort((first_link, -totals_m, links.street[first_link]))]
    best = ranked[np.flatnonzero(np.diff(links.street[ranked], prepend=-1))]
    listed = list(numbers)
    return tuple(listed[number] for number in word[best].tolist())
