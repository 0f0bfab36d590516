"""OSM's binary format. `pbf_block` takes the usual nodes and ways in bulk, and osmium the rest.

osmium reads the header, the relations, and every block that is unusual or damaged. It is handed
little at a time: it holds Python's lock while it skips what is not wanted, and given a whole
country it could be neither watched nor stopped meanwhile.
"""

from collections.abc import Iterable, Iterator
from typing import Any

import osmium
from osmium.osm import NODE, RELATION, WAY

from routeapp.streets.reading.collector import Collector, Member
from routeapp.streets.reading.pbf_block import PbfBlock
from routeapp.streets.reading.protobuf import varint_at
from routeapp.words import tr

_BATCH_BYTES = 150_000
# The format's own limits, and the key of the field in a block's header that gives its size.
_LARGEST_HEADER_BYTES, _LARGEST_BLOCK_BYTES = 1 << 16, 1 << 25
_SIZE_KEY = 0x18


def read_pbf(chunks: Iterable[bytes], collector: Collector) -> None:
    blocks = blocks_of(chunks)
    by_osmium = _OsmiumReader(next(blocks), collector)
    by_osmium.read_header()
    for stored in blocks:
        try:
            block = PbfBlock(stored)
            nodes, ways = [], []
            if collector.takes_nodes:
                nodes = block.nodes(collector.are_kept, collector.NODE_KEYS)
            if collector.takes_ways:
                ways = block.ways(collector.are_near, collector.WAY_KEYS)
        except (ValueError, IndexError):
            by_osmium.read_nodes(stored)
            by_osmium.read_ways(stored)
            by_osmium.read_relations(stored)
            continue
        for group in nodes:
            collector.add_nodes(group.ids, group.lat, group.lon)
            for node, tags in group.tags.items():
                collector.add_node_tags(node, tags)
        for way in ways:
            collector.add_way(way.id, way.tags, way.nodes)
        if block.has_relations:
            by_osmium.read_relations(stored)


class _OsmiumReader:
    """Reads a block as a small file of its own, and passes over what the pass does not take."""

    def __init__(self, header: bytes, collector: Collector) -> None:
        self._header, self._collector = header, collector
        self._pool = osmium.io.ThreadPool(1)

    def read_header(self) -> None:
        """Read the file's bounds, and refuse a file that needs a feature which osmium lacks."""
        box = self._objects(b"", NODE).header.box()
        if box.valid() and self._collector.takes_ways:
            south_west, north_east = box.bottom_left, box.top_right
            self._collector.add_bounds(
                west=south_west.lon, south=south_west.lat, east=north_east.lon, north=north_east.lat
            )

    def read_nodes(self, block: bytes) -> None:
        collector = self._collector
        if not collector.takes_nodes:
            return
        south, north = collector.latitudes
        for node in self._objects(block, NODE):
            if south <= (lat := (at := node.location).lat_without_check()) <= north:
                collector.add_node(node.id, lat, at.lon_without_check())
        for node in self._objects(block, NODE, collector.NODE_KEYS):
            at = node.location
            if collector.add_node(node.id, at.lat_without_check(), at.lon_without_check()):
                collector.add_node_tags(node.id, dict(iter(node.tags)))

    def read_ways(self, block: bytes) -> None:
        if not self._collector.takes_ways:
            return
        for way in self._objects(block, WAY, self._collector.WAY_KEYS):
            if self._collector.is_near(nodes := [node.ref for node in way.nodes]):
                self._collector.add_way(way.id, dict(iter(way.tags)), nodes)

    def read_relations(self, block: bytes) -> None:
        if not self._collector.takes_ways:
            return
        for relation in self._objects(block, RELATION, ["type"]):
            if relation.tags["type"].startswith(self._collector.RELATION_TYPE):
                members = (
                    Member(member.type, member.ref, member.role) for member in relation.members
                )
                self._collector.add_relation(relation.id, dict(iter(relation.tags)), members)

    def _objects(self, block: bytes, kind: Any, keys: Iterable[str] | None = None) -> Any:
        content = osmium.io.FileBuffer(self._header + block, "pbf")
        found = osmium.FileProcessor(content, kind, self._pool)
        return found.with_filter(osmium.filter.KeyFilter(*keys)) if keys else found


def batches_of(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Yield the file as a series of small files, each with its header."""
    blocks = blocks_of(chunks)
    header, batch = next(blocks), b""
    for block in blocks:
        if len(batch := batch + block) >= _BATCH_BYTES:
            yield header + batch
            batch = b""
    yield header + batch


def blocks_of(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Yield the file's blocks as they are stored. The first is its header."""
    pending = bytearray()
    for chunk in chunks:
        pending += chunk
        while (size := _block_bytes(pending)) and size <= len(pending):
            yield bytes(pending[:size])
            del pending[:size]
    if pending:
        raise ValueError(tr("it ends inside a block"))


def _block_bytes(start: bytearray) -> int | None:
    """Return the size of the block at `start`, or None until its header is complete.

    A block is its header's length, the header, and data.
    """
    at, end = 4, 4 + int.from_bytes(start[:4], "big")
    if end <= _LARGEST_HEADER_BYTES:
        if len(start) < end:
            return None
        while at < end:
            number, after = varint_at(start, at + 1)
            if start[at] == _SIZE_KEY and number <= _LARGEST_BLOCK_BYTES:
                return end + number
            at = after + number  # Its other fields are strings.
    raise ValueError(tr("a block does not say how large it is"))
