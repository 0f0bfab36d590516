"""Finds out what a map file is, by its content: browsers unpack and rename what they download."""

import bz2
import codecs
import gzip
import re
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from routeapp import limits
from routeapp.decoding import decode, encoding_of
from routeapp.errors import InputError, RouteappError
from routeapp.progress import Watcher
from routeapp.streets.geo import Window
from routeapp.streets.reading.collector import Collector, OsmData
from routeapp.streets.reading.graphml import read_graphml
from routeapp.streets.reading.osm_json import read_json
from routeapp.streets.reading.osm_xml import read_xml
from routeapp.streets.reading.pbf import read_pbf

_FORMATS_READ = "routeapp reads .osm, .osm.gz, .osm.bz2, .osm.pbf, Overpass JSON and osmnx GraphML"
_CHUNK_BYTES = 1 << 16
_PACKINGS: dict[bytes, Callable[[Any], Any]] = {b"\x1f\x8b": gzip.open, b"BZ": bz2.open}
_XML_BYTES_PER_BYTE = {"pbf": 20, "packed": 10, "plain": 1}
"""Roughly: so that one limit on size means the same for every format."""
_DECLARATION = re.compile(r"^\s*<\?xml[^>]*?(?:encoding=[\"']([\w.-]+)[\"'][^>]*)?>")


def read_map(path: Path, watcher: Watcher, window: Window | None) -> OsmData:
    """`window` is all that is kept of a large file. A small one is always read whole."""
    try:
        with path.open("rb") as file:
            head = file.read(64)
        size = path.stat().st_size
    except OSError as error:
        raise InputError.unreadable(path, error) from error
    kind = "pbf" if b"OSMHeader" in head else "packed" if head[:2] in _PACKINGS else "plain"
    per_byte = _XML_BYTES_PER_BYTE[kind]
    window = window if size * per_byte > limits.SMALL_MAP_BYTES else None
    if not window and size * per_byte > limits.MAP_BYTES:
        raise InputError(f"{path.name} is too large to read whole. {limits.USE_DISTRICT}")
    limits.require_size(path.name, size, limits.EXTRACT_BYTES)

    collector = Collector(path.name, watcher, window)
    try:
        for _ in collector.passes():
            if kind == "pbf":
                read_pbf(path, collector)
            else:
                most_bytes = limits.EXTRACT_BYTES if window else limits.MAP_BYTES
                _read_text(_chunks(path, head, most_bytes, watcher), collector)
        return collector.finish()
    except (RouteappError, MemoryError):
        raise
    except Exception as error:  # osmium, expat, json, zlib, PROJ and GEOS each have their own.
        cause = f"{error} is missing" if isinstance(error, KeyError) else str(error)[:100]
        raise InputError(
            f"{path.name} is cut off or damaged ({cause}). Download or export it again."
        ) from error


def _chunks(path: Path, head: bytes, most_bytes: int, watcher: Watcher) -> Iterator[bytes]:
    with path.open("rb") as raw, _PACKINGS.get(head[:2], nullcontext)(raw) as file:
        while chunk := file.read(_CHUNK_BYTES):
            watcher.check()
            limits.require_size(path.name, file.tell(), most_bytes, "unpacked")
            if file.tell() > limits.UNPACKING * raw.tell() + limits.MB:
                raise InputError(
                    f"{path.name} grows over {limits.UNPACKING} times when unpacked, which no map "
                    "does. Check that it is the right file."
                )
            yield chunk


def _read_text(chunks: Iterator[bytes], collector: Collector) -> None:
    first, name = next(chunks, b""), collector.name
    start = first.decode(encoding_of(first), errors="replace").lstrip("\ufeff \t\r\n")
    root = re.search(r"<([A-Za-z][\w:]*)", re.sub(r"(?s)<!--.*?-->", "", start))
    if not start:
        raise InputError(f"{name} is empty. Download or export it again.")
    if start.startswith(("{", "[")):
        content = bytearray(first)
        for chunk in chunks:
            content += chunk
            limits.require_size(name, len(content), limits.MAP_JSON_BYTES)
        read_json(decode(bytes(content))[0], collector)
    elif start.startswith("<") and root and root[1] in ("osm", "graphml"):
        (read_xml if root[1] == "osm" else read_graphml)(_as_utf8(first, start, chunks), collector)
    elif (root and root[1].lower() == "html") or re.search(r"slots? available", start.lower()):
        raise InputError(
            f"{name} is a server's error or status page, not a map: the download failed. "
            "Download it again."
        )
    elif first.startswith(b"PK\x03\x04"):
        raise InputError(f"{name} is a zip archive. Unpack it, and open the map inside.")
    else:
        raise InputError(f"{name} is not an OpenStreetMap file; {_FORMATS_READ}.")


def _as_utf8(first: bytes, start: str, rest: Iterator[bytes]) -> Iterator[bytes]:
    """An editor that saves in another encoding seldom mends the declaration, so a mark wins."""
    encoding, declared = encoding_of(first), _DECLARATION.match(start)
    if encoding == "utf-8" and declared and declared[1] and "16" not in declared[1]:
        encoding = declared[1]
    decoder = codecs.getincrementaldecoder(encoding)()
    yield _DECLARATION.sub("", decoder.decode(first).lstrip("\ufeff")).encode()
    yield from (decoder.decode(chunk).encode() for chunk in rest)
