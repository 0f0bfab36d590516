"""A map file's content in pieces, out of whatever it is packed in, and within the limits."""

import bz2
import gzip
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import IO, Any

from routeapp.errors import InputError
from routeapp.intake import limits
from routeapp.intake.archives import ZIP_MARK, files_in, open_zip
from routeapp.words import tr, tr_plural

MAP_SUFFIXES = (".osm", ".pbf", ".xml", ".json", ".graphml")
PACKED_SUFFIXES = (".gz", ".bz2", ".xz", ".zip")
_CHUNK_BYTES = 1 << 16


@contextmanager
def _only_map(raw: IO[bytes]) -> Iterator[IO[bytes]]:
    """Open the one map in a zip archive, or raise `InputError`."""
    name = Path(raw.name).name
    with open_zip(raw, name, limits.EXTRACT_BYTES) as archive:
        maps = files_in(archive, MAP_SUFFIXES)
        if not maps:
            raise InputError(
                tr("{name} holds no OpenStreetMap file, such as an .osm or an .osm.pbf.", name=name)
            )
        if len(maps) > 1:
            raise InputError(
                tr_plural(
                    "{name} holds {count:,} map. Unpack it, and open that.",
                    "{name} holds {count:,} maps. Unpack it, and open one of them.",
                    count=len(maps),
                    name=name,
                )
            )
        with archive.open(maps[0]) as file:
            yield file


def _xz(raw: IO[bytes]) -> IO[bytes]:
    import lzma  # A Python built by hand often lacks it, and should still read other maps.

    return lzma.open(raw)


_OPENERS: dict[bytes, Callable[[Any], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": _xz,
    ZIP_MARK: _only_map,
}


def is_pbf(head: bytes) -> bool:
    return head.startswith(b"\0\0") and b"OSMHeader" in head[:64]


def is_packed(head: bytes) -> bool:
    return head.startswith(tuple(_OPENERS))


def chunks_of(
    path: Path, most_bytes: int, on_read: Callable[[int], None]
) -> Generator[bytes, None, None]:
    """Yield a file's unpacked content. `on_read` is told how many stored bytes have been read."""
    with path.open("rb") as raw:
        head = raw.peek()
        opener = next((_OPENERS[mark] for mark in _OPENERS if head.startswith(mark)), nullcontext)
        with opener(raw) as file:
            while chunk := file.read(_CHUNK_BYTES):
                on_read(raw.tell())
                limits.require_size(path.name, file.tell(), most_bytes, "unpacked")
                if file.tell() > limits.UNPACKING * raw.tell() + limits.MB:
                    raise InputError(
                        tr_plural(
                            "{name} grows over {count} time when unpacked, which no map does. "
                            "Check that it is the right file.",
                            "{name} grows over {count} times when unpacked, which no map does. "
                            "Check that it is the right file.",
                            count=limits.UNPACKING,
                            name=path.name,
                        )
                    )
                yield chunk
