"""The surroundings in a PBF file. osmium locates the nodes, so that few pass through Python."""

from collections.abc import Iterable
from typing import Any

import osmium
from osmium.osm import NODE, RELATION, WAY

from routeapp.streets.reading.collector import Collector, Member
from routeapp.streets.reading.pbf import batches_of, read_pbf
from routeapp.streets.surroundings.collector import PlaceCollector
from routeapp.streets.surroundings.tags import PLACE_KEYS, is_footpath, is_river


def read_pbf_places(chunks: Iterable[bytes], collector: Collector) -> None:
    assert isinstance(collector, PlaceCollector)
    # osmium's store would hold every node of a country, of which a window needs few.
    if collector.has_window or collector.lacks_nodes:
        read_pbf(chunks, collector)
        return
    reader = _Reader(collector)
    for batch in batches_of(chunks):
        reader.read(batch)


class _Reader:
    def __init__(self, collector: PlaceCollector) -> None:
        self._collector = collector
        self._pool = osmium.io.ThreadPool()
        self._batch = b""
        self._has_seen_ways = False
        self._store = osmium.index.create_map("sparse_mem_array")
        self._locator = osmium.NodeLocationsForWays(self._store)
        self._locator.ignore_errors()

    def read(self, batch: bytes) -> None:
        self._batch = batch
        self._read_nodes()
        self._read_located_ways()
        for relation in self._objects(RELATION, osmium.filter.KeyFilter(*PLACE_KEYS)):
            members = (Member(member.type, member.ref, member.role) for member in relation.members)
            self._collector.add_relation(relation.id, dict(iter(relation.tags)), members)

    def _objects(self, kind: Any, *filters: Any) -> Iterable[Any]:
        found = osmium.FileProcessor(osmium.io.FileBuffer(self._batch, "pbf"), kind, self._pool)
        for osm_filter in filters:
            found = found.with_filter(osm_filter)
        return found

    def _read_nodes(self) -> None:
        collector = self._collector
        if self._has_seen_ways and any(True for _ in self._objects(NODE)):
            collector.lacks_nodes = True
        for node in self._objects(NODE, self._locator, osmium.filter.KeyFilter(*PLACE_KEYS)):
            if self._add_node(node.id, node.location):
                collector.add_node_tags(node.id, dict(iter(node.tags)))

    def _add_node(self, node: int, location: Any) -> bool:
        lat, lon = location.lat_without_check(), location.lon_without_check()
        return self._collector.add_node(node, lat, lon)

    def _read_located_ways(self) -> None:
        collector, factory = self._collector, osmium.geom.WKBFactory()
        for way in self._objects(WAY, self._locator):
            self._has_seen_ways = True
            try:
                collector.places.way_lines[way.id] = bytes.fromhex(factory.create_linestring(way))
            except (osmium.InvalidLocationError, RuntimeError):
                self._add_node_by_node(way)
        wanted = osmium.filter.KeyFilter("highway", "waterway", *PLACE_KEYS)
        for way in self._objects(WAY, wanted, self._locator):
            if is_footpath(tags := dict(iter(way.tags))) or is_river(tags):
                self._add_node_by_node(way)
            else:
                collector.add_way_tags(way.id, tags)

    def _add_node_by_node(self, way: Any) -> None:
        """Add a way with each of its nodes: a footpath, a river, or a way that lacks some nodes."""
        refs = []
        for node in way.nodes:
            refs.append(node.ref)
            self._add_node(node.ref, node.location)
        if min(refs, default=0) < 0:  # osmium's store takes no negative ids.
            self._collector.lacks_nodes = True
        self._collector.add_way(way.id, dict(iter(way.tags)), refs)
