"""OSM's binary format, through osmium.

osmium is handed a few of the file's blocks at a time. It holds Python's lock while it skips what
is not wanted, and given a whole country it could be neither watched nor stopped meanwhile.
"""

from collections.abc import Iterable, Iterator
from typing import Any

import osmium

from routeapp.streets.access import NODE_KEYS
from routeapp.streets.reading.collector import Collector, Member
from routeapp.streets.tags import FEATURE_KEYS

_BATCH_BYTES = 150_000
# The format's own limits, and the key of the field in a block's header that gives its size.
_LARGEST_HEADER_BYTES, _LARGEST_BLOCK_BYTES = 1 << 16, 1 << 25
_SIZE_KEY = 0x18


def is_pbf(head: bytes) -> bool:
    return head.startswith(b"\0\0") and b"OSMHeader" in head[:64]


def read_pbf(chunks: Iterable[bytes], collector: Collector) -> None:
    blocks, pool = blocks_of(chunks), osmium.io.ThreadPool()
    header, batch = next(blocks), b""
    if collector.takes_ways:
        _read_bounds(header, pool, collector)
    for block in blocks:
        if len(batch := batch + block) >= _BATCH_BYTES:
            _read_batch(header + batch, pool, collector)
            batch = b""
    _read_batch(header + batch, pool, collector)


def _read_bounds(header: bytes, pool: osmium.io.ThreadPool, collector: Collector) -> None:
    file = osmium.FileProcessor(osmium.io.FileBuffer(header, "pbf"), osmium.osm.NODE, pool)
    if (box := file.header.box()).valid():
        south_west, north_east = box.bottom_left, box.top_right
        collector.add_bounds(south_west.lon, south_west.lat, north_east.lon, north_east.lat)


def _read_batch(content: bytes, pool: osmium.io.ThreadPool, collector: Collector) -> None:
    # osmium's own id filter and location store take no negative ids, and gigabytes for large ones.
    def objects(kinds: Any, *keys: str) -> Iterable[Any]:
        found = osmium.FileProcessor(osmium.io.FileBuffer(content, "pbf"), kinds, pool)
        return found.with_filter(osmium.filter.KeyFilter(*keys)) if keys else found

    if collector.takes_nodes:
        south, north = collector.latitudes
        for node in objects(osmium.osm.NODE):
            if south <= (lat := (at := node.location).lat_without_check()) <= north:
                collector.add_node(node.id, lat, at.lon_without_check())
        for node in objects(osmium.osm.NODE, *NODE_KEYS, *FEATURE_KEYS):
            at = node.location
            if collector.add_node(node.id, at.lat_without_check(), at.lon_without_check()):
                collector.add_node_tags(node.id, dict(iter(node.tags)))
    if collector.takes_ways:
        for item in objects(osmium.osm.WAY | osmium.osm.RELATION, "highway", "type"):
            if not item.is_way():
                members = (Member(each.type, each.ref, each.role) for each in item.members)
                collector.add_relation(item.id, dict(iter(item.tags)), members)
            elif collector.is_near(nodes := [node.ref for node in item.nodes]):
                collector.add_way(item.id, dict(iter(item.tags)), nodes)


def blocks_of(chunks: Iterable[bytes]) -> Iterator[bytes]:
    pending = bytearray()
    for chunk in chunks:
        pending += chunk
        while (size := _block_bytes(pending)) and size <= len(pending):
            yield bytes(pending[:size])
            del pending[:size]
    if pending:
        raise ValueError("it ends inside a block")


def _block_bytes(start: bytearray) -> int | None:
    """A block is its header's length, the header, and data. None until the header is complete."""
    at, end = 4, 4 + int.from_bytes(start[:4], "big")
    if end <= _LARGEST_HEADER_BYTES:
        if len(start) < end:
            return None
        while at < end:
            number, after = _varint(start, at + 1)
            if start[at] == _SIZE_KEY and number <= _LARGEST_BLOCK_BYTES:
                return end + number
            at = after + number  # Its other fields are strings.
    raise ValueError("a block does not say how large it is")


def _varint(content: bytearray, at: int) -> tuple[int, int]:
    """A number in seven bits to the byte, and where it ends."""
    number = 0
    for place, byte in enumerate(content[at : at + 5]):
        number |= (byte & 0x7F) << 7 * place
        if byte < 0x80:
            return number, at + place + 1
    raise ValueError("a block's header is garbled")
