"""Protocol Buffers' wire format, read with numpy so that no number passes through Python.

A message is a series of fields. Each has a key, and then a varint (a number in seven bits to the
byte, lowest first) or a length and that many bytes. Whatever does not fit raises ValueError or
IndexError.
"""

from collections import defaultdict
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from routeapp.arrays import Ints, runs, starts_of
from routeapp.words import tr

Bytes: TypeAlias = NDArray[np.uint8]

_VARINT, _BYTES = 0, 2
"""The wire types that OSM uses: the lowest three bits of a key. The rest is the field's number."""
_MORE = 0x80
"""Set in each byte of a varint but the last."""
_LONGEST_VARINT_BYTES = 10
_MOST_FIELDS = 15
"""The most that a message in a `Repeated` may have: as many as have a key of one byte."""
_MOST_PARTS, _MOST_REPEATS = 1000, 250_000
"""Limits on a `ProtobufMessage` and a `Repeated`, which bound time and memory. No usual block
comes near them."""


class ProtobufMessage:
    """The fields of one message, by their numbers."""

    def __init__(self, content: memoryview) -> None:
        self.numbers: dict[int, int] = {}
        self.parts: defaultdict[int, list[memoryview]] = defaultdict(list)
        at = 0
        for _ in range(_MOST_PARTS):
            if at == len(content):
                break
            key, at = varint_at(content, at)
            number, at = varint_at(content, at)
            if key & 7 == _VARINT:
                self.numbers[key >> 3] = number
            else:
                require(key & 7 == _BYTES and at + number <= len(content))
                self.parts[key >> 3].append(content[at : at + number])
                at += number
        require(at == len(content))

    def part(self, field: int) -> memoryview:
        """Return the bytes of a field that comes at most once."""
        (only,) = self.parts[field] or [memoryview(b"")]
        return only

    def packed(self, field: int) -> Ints:
        """Return the varints that are packed into a field."""
        return _varints(np.frombuffer(self.part(field), np.uint8))


class PackedLists(NamedTuple):
    """List i has the values from `starts[i]` up to `starts[i + 1]`."""

    starts: Ints
    values: Ints

    @property
    def owners(self) -> Ints:
        """Return the index of each value's list."""
        return np.repeat(np.arange(len(self.starts) - 1), np.diff(self.starts))

    def subset(self, chosen: Ints) -> "PackedLists":
        counts = np.diff(self.starts)[chosen]
        return PackedLists(starts_of(counts), _gathered(self.values, self.starts[chosen], counts))

    def as_lists(self) -> list[list[int]]:
        bounds = zip(self.starts[:-1].tolist(), self.starts[1:].tolist(), strict=True)
        return [self.values[first:end].tolist() for first, end in bounds]


class Repeated:
    """Many small messages of one kind. Their first fields are read together, then their second."""

    def __init__(self, content: memoryview, field: int) -> None:
        """Index the messages in `content`, which holds only them, each as a `field`."""
        self._bytes = np.frombuffer(content, np.uint8)
        at, ends = (np.array(bounds, np.int64) for bounds in spans_of(content, field))
        self.numbers = np.zeros((_MOST_FIELDS + 1, len(at)), np.int64)
        """A row for each field: every message's number, or its length in bytes; 0 if absent."""
        self._starts = np.zeros_like(self.numbers)
        while len(unread := np.flatnonzero(at < ends)):
            key = self._bytes[at[unread]]
            fields, has_bytes = key >> 3, key & 7 == _BYTES
            require((has_bytes | (key & 7 == _VARINT)).all())
            require(not self._starts[fields, unread].any())
            numbers, after = _varints_at(self._bytes, at[unread] + 1)
            lengths = np.where(has_bytes, numbers, 0)
            require(((lengths >= 0) & (lengths <= ends[unread] - after)).all())
            self.numbers[fields, unread] = numbers
            self._starts[fields, unread] = np.where(has_bytes, after, -1)
            at[unread] = after + lengths

    def __len__(self) -> int:
        return len(self.numbers[0])

    def packed(self, field: int, chosen: Ints) -> PackedLists:
        """Return the list of varints that each of the chosen messages has in a field."""
        firsts, lengths = self._starts[field, chosen], self.numbers[field, chosen]
        require((firsts >= 0).all())
        content = _gathered(self._bytes, firsts, lengths)
        bounds = starts_of(lengths)
        require((content[bounds[1:][lengths > 0] - 1] < _MORE).all())
        return PackedLists(
            np.searchsorted(np.flatnonzero(content < _MORE), bounds), _varints(content)
        )


def spans_of(content: memoryview, field: int) -> tuple[list[int], list[int]]:
    """Return where each part's bytes start and end, in a message that has this field alone."""
    key, size = field << 3 | _BYTES, len(content)
    starts, ends, at = [], [], 0
    for _ in range(_MOST_REPEATS):
        if at >= size or content[at] != key:
            break
        length, start = content[at + 1], at + 2
        if length >= _MORE:
            length, start = varint_at(content, at + 1)
        at = start + length
        starts.append(start)
        ends.append(at)
    require(at == size)
    return starts, ends


def varint_at(content: memoryview | bytearray, at: int) -> tuple[int, int]:
    """Read the varint that starts at `at`. Return it, and where it ends."""
    number = 0
    for place, byte in enumerate(content[at : at + _LONGEST_VARINT_BYTES]):
        number |= (byte & ~_MORE) << 7 * place
        if byte < _MORE:
            return number, at + place + 1
    raise ValueError(tr("a number is garbled"))


def signed(zigzag: Ints) -> Ints:
    """Decode the zigzag coding, in which 0, 1, 2, 3 stand for 0, -1, 1, -2."""
    return (zigzag.view(np.uint64) >> 1).view(np.int64) ^ -(zigzag & 1)


def require(condition: object) -> None:
    if not condition:
        raise ValueError(tr("a block is garbled"))


def _varints(content: Bytes) -> Ints:
    """Read all of some varints that lie end to end."""
    if not len(content):
        return np.zeros(0, np.int64)
    starts = np.append(0, np.flatnonzero(content[:-1] < _MORE) + 1)
    return _varints_at(content, starts)[0]


def _varints_at(content: Bytes, starts: Ints) -> tuple[Ints, Ints]:
    """Read the varints that start at these bytes. Return them, and where each ends."""
    byte = content[starts]
    numbers, ends = (byte & _MORE - 1).astype(np.int64), starts + 1
    longer = np.flatnonzero(byte >= _MORE)
    for place in range(1, _LONGEST_VARINT_BYTES):
        if not len(longer):
            break
        byte = content[starts[longer] + place]
        numbers[longer] |= (byte & _MORE - 1).astype(np.int64) << 7 * place
        ends[longer] += 1
        longer = longer[byte >= _MORE]
    require(not len(longer))
    return numbers, ends


def _gathered(values: NDArray[Any], firsts: Ints, counts: Ints) -> NDArray[Any]:
    run, within = runs(counts)
    return values.take(firsts[run] + within)
