"""The nodes and ways in one block of a PBF file, chosen in bulk.

osmium can neither filter nodes by location nor hand over many objects at once, and its sets of ids
take gigabytes. So the usual kind of block is decoded here; `pbf` leaves any other to osmium, which
this module asks for by raising ValueError or IndexError. The numbers of the fields are those of
fileformat.proto and osmformat.proto in github.com/openstreetmap/OSM-binary.
"""

import zlib
from collections.abc import Callable, Collection
from functools import cached_property
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Bools, Floats, Ints, starts_of
from routeapp.streets.reading.protobuf import (
    PackedLists,
    ProtobufMessage,
    Repeated,
    require,
    signed,
    spans_of,
)
from routeapp.streets.tags import Tags

_HEADER_TYPE = 1
_BLOB_RAW, _BLOB_RAW_SIZE, _BLOB_ZLIB = 1, 2, 3
_BLOCK_STRINGS, _BLOCK_GROUP = 1, 2
_BLOCK_SCALE = {17: 100, 19: 0, 20: 0}
"""The granularity and the two offsets, with the defaults that make a unit 1e-7 degrees."""
_UNITS_PER_DEGREE = 1e7
_STRING = 1
_GROUP_DENSE, _GROUP_WAY, _GROUP_RELATION = 2, 3, 4
_DENSE_IDS, _DENSE_INFO, _DENSE_LAT, _DENSE_LON, _DENSE_TAGS = 1, 5, 8, 9, 10
_INFO_VISIBLE = 6
_WAY_ID, _WAY_KEYS, _WAY_VALUES, _WAY_NODES = 1, 2, 3, 8
_LARGEST_UNPACKED_BYTES = 1 << 24
_LONGEST_STRING_BYTES = 1024
"""osmium refuses a longer one."""


class BlockNodes(NamedTuple):
    ids: Ints
    lat: Floats
    lon: Floats
    tags: dict[int, Tags]
    """By id, of those that have a wanted key."""


class BlockWay(NamedTuple):
    id: int
    tags: Tags
    nodes: list[int]


class PbfBlock:
    def __init__(self, stored: bytes) -> None:
        """Unpack a block as the file has it: its header's length, the header, and packed data."""
        self._message = ProtobufMessage(_unpacked(memoryview(stored)))
        numbers = self._message.numbers
        require(all(numbers.get(field, usual) == usual for field, usual in _BLOCK_SCALE.items()))
        self._groups: dict[int, list[memoryview]] = {
            _GROUP_DENSE: [],
            _GROUP_WAY: [],
            _GROUP_RELATION: [],
        }
        for group in filter(len, self._message.parts[_BLOCK_GROUP]):
            kind = group[0] >> 3  # A group holds objects of one kind.
            require(kind in self._groups)
            self._groups[kind].append(group)

    @property
    def has_relations(self) -> bool:
        return bool(self._groups[_GROUP_RELATION])

    def nodes(
        self, are_kept: Callable[[Floats, Floats], Bools], keys: Collection[str]
    ) -> list[BlockNodes]:
        """Return the nodes that pass `are_kept`, with the tags of those that have one of `keys`."""
        found = []
        for group in map(ProtobufMessage, self._groups[_GROUP_DENSE]):
            require(group.parts.keys() == {_GROUP_DENSE})
            dense = ProtobufMessage(group.part(_GROUP_DENSE))
            require(ProtobufMessage(dense.part(_DENSE_INFO)).packed(_INFO_VISIBLE).all())
            lat = signed(dense.packed(_DENSE_LAT)).cumsum() / _UNITS_PER_DEGREE
            lon = signed(dense.packed(_DENSE_LON)).cumsum() / _UNITS_PER_DEGREE
            require(len(lat) == len(lon))
            if (kept := are_kept(lat, lon)).any():
                ids = signed(dense.packed(_DENSE_IDS)).cumsum()
                require(len(ids) == len(lat))
                tags = self._node_tags(dense.packed(_DENSE_TAGS), ids, kept, keys)
                found.append(BlockNodes(ids[kept], lat[kept], lon[kept], tags))
        return found

    def ways(
        self, are_near: Callable[[Ints], Bools], keys: Collection[str] | None
    ) -> list[BlockWay]:
        """Return the ways with a node that passes `are_near`, and with one of `keys` if given."""
        found: list[BlockWay] = []
        for group in self._groups[_GROUP_WAY]:
            ways = Repeated(group, _GROUP_WAY)
            chosen = np.arange(len(ways))
            way_keys = ways.packed(_WAY_KEYS, chosen)
            if keys is not None:
                chosen = np.unique(way_keys.owners[self._are_among(way_keys.values, keys)])
            nodes = _summed(ways.packed(_WAY_NODES, chosen))
            is_far = np.diff(nodes.starts) > 0
            is_far[nodes.owners[are_near(nodes.values)]] = False
            near = np.flatnonzero(~is_far)
            chosen = chosen[near]
            found += map(
                BlockWay,
                ways.numbers[_WAY_ID, chosen].tolist(),
                self._tags(way_keys.subset(chosen), ways.packed(_WAY_VALUES, chosen)),
                nodes.subset(near).as_lists(),
            )
        return found

    def _node_tags(
        self, listed: Ints, ids: Ints, kept: Bools, keys: Collection[str]
    ) -> dict[int, Tags]:
        """Return, by id, the tags of the kept nodes that have one of `keys`.

        `listed` has each node's keys and values in turn, and a 0 after each node.
        """
        if not len(listed):
            return {}
        counts = np.diff(np.flatnonzero(listed == 0), prepend=-1) - 1
        require(len(counts) == len(ids) and listed[-1] == 0 and not (counts % 2).any())
        starts, pairs = starts_of(counts // 2), listed[listed != 0]
        node_keys, node_values = PackedLists(starts, pairs[::2]), PackedLists(starts, pairs[1::2])
        owners = node_keys.owners
        if not kept[owners].any():
            return {}
        chosen = np.unique(owners[kept[owners] & self._are_among(node_keys.values, keys)])
        tags = self._tags(node_keys.subset(chosen), node_values.subset(chosen))
        return dict(zip(ids[chosen].tolist(), tags, strict=True))

    def _are_among(self, strings: Ints, wanted: Collection[str]) -> Bools:
        return np.isin(strings, [i for i, text in enumerate(self._strings) if text in wanted])

    def _tags(self, keys: PackedLists, values: PackedLists) -> list[Tags]:
        require(np.array_equal(keys.starts, values.starts))
        require((keys.values >= 0).all() and (values.values >= 0).all())
        strings = self._strings
        return [
            {strings[key]: strings[text] for key, text in zip(its_keys, its_values, strict=True)}
            for its_keys, its_values in zip(keys.as_lists(), values.as_lists(), strict=True)
        ]

    @cached_property
    def _strings(self) -> list[str]:
        """Return the block's table of strings, in which keys and values are indices."""
        table = self._message.part(_BLOCK_STRINGS)
        starts, ends = spans_of(table, _STRING)
        require((np.subtract(ends, starts) <= _LONGEST_STRING_BYTES).all())
        content = bytes(table)
        return [content[start:end].decode() for start, end in zip(starts, ends, strict=True)]


def _unpacked(stored: memoryview) -> memoryview:
    header_end = 4 + int.from_bytes(stored[:4], "big")
    require(bytes(ProtobufMessage(stored[4:header_end]).part(_HEADER_TYPE)) == b"OSMData")
    blob = ProtobufMessage(stored[header_end:])
    if raw := blob.part(_BLOB_RAW):
        require(len(raw) <= _LARGEST_UNPACKED_BYTES)
        return raw
    unpacker = zlib.decompressobj()
    try:
        content = unpacker.decompress(blob.part(_BLOB_ZLIB), _LARGEST_UNPACKED_BYTES)
    except zlib.error as error:
        raise ValueError(error) from error
    require(unpacker.eof and len(content) == blob.numbers.get(_BLOB_RAW_SIZE))
    return memoryview(content)


def _summed(steps: PackedLists) -> PackedLists:
    """Decode lists of ids, each of which is stored as the steps from one id to the next."""
    totals = np.append(0, signed(steps.values).cumsum())
    before = np.repeat(totals[steps.starts[:-1]], np.diff(steps.starts))
    return PackedLists(steps.starts, totals[1:] - before)
