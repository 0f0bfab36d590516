"""Finds out what a map file is, by its content: browsers unpack and rename what they download."""

import re
from collections.abc import Callable, Iterator
from contextlib import closing
from itertools import chain
from pathlib import Path

from routeapp.errors import InputError, RouteappError, TooLargeError, damage_in_words
from routeapp.intake import limits
from routeapp.intake.decoding import Decoder, encoding_of, glimpse
from routeapp.runtime.progress import Watcher
from routeapp.streets.geo import BoundingBox
from routeapp.streets.reading.collector import Collector, OsmData
from routeapp.streets.reading.graphml import read_graphml
from routeapp.streets.reading.osm_json import read_json
from routeapp.streets.reading.osm_xml import read_xml
from routeapp.streets.reading.unpacking import chunks_of, is_packed, is_pbf
from routeapp.words import Message, code_of, tr

_XML_BYTES_PER_BYTE = {"pbf": 20, "packed": 10, "plain": 1}
"""Roughly: so that one limit on size means the same for every format."""
_DECLARATION = re.compile(r"^\s*<\?xml[^>]*?(?:encoding=[\"']([\w.-]+)[\"'][^>]*)?>")
_PbfReader = Callable[[Iterator[bytes], Collector], None]


def window_to_keep(path: Path, window: BoundingBox | None) -> BoundingBox | None:
    """Return `window` for a large file and None for a small one. Refuse one that is too large."""
    try:
        with path.open("rb") as file:
            head = file.read(64)
        size = path.stat().st_size
    except OSError as error:
        raise InputError.unreadable(path, error) from error
    kind = "pbf" if is_pbf(head) else "packed" if is_packed(head) else "plain"
    per_byte = _XML_BYTES_PER_BYTE[kind]
    window = window if size * per_byte > limits.SMALL_MAP_BYTES else None
    if not window and size * per_byte > limits.MAP_BYTES:
        raise TooLargeError(tr("{name} is too large to read whole.", name=path.name))
    limits.require_size(path.name, size, limits.EXTRACT_BYTES)
    return window


def _read_pbf(chunks: Iterator[bytes], collector: Collector) -> None:
    from routeapp.streets.reading.pbf import read_pbf  # Only a PBF needs osmium.

    read_pbf(chunks, collector)


def read_map(
    path: Path,
    watcher: Watcher,
    window: BoundingBox | None,
    collector_type: type[Collector] = Collector,
    pbf_reader: _PbfReader = _read_pbf,
) -> OsmData:
    """Read a map file of any format into a collector, and return what that has kept.

    Of a large file only `window` is kept. A small one is always read whole.
    """
    window = window_to_keep(path, window)
    collector = collector_type(path.name, watcher, window)
    most_bytes = limits.EXTRACT_BYTES if window else limits.MAP_BYTES
    try:
        size = path.stat().st_size
        for before, share in collector.passes():
            on_read = _reporter(watcher, before, share / max(size, 1))
            with closing(chunks_of(path, most_bytes, on_read)) as chunks:
                _read_content(chunks, collector, pbf_reader)
        return collector.finish()
    except (RouteappError, MemoryError):
        raise
    except Exception as error:  # osmium, expat, json, zlib, PROJ and GEOS each have their own.
        raise InputError(
            tr(
                "{name} is cut off or damaged ({cause}). Download or export it again.",
                name=path.name,
                cause=damage_in_words(error),
            )
        ) from error


def _reporter(watcher: Watcher, before: float, per_byte: float) -> Callable[[int], None]:
    """Make a callback that takes the bytes read so far, and reports each new percent."""
    shown = -1.0

    def on_read(read_bytes: int) -> None:
        nonlocal shown
        watcher.check()
        if (done := round(before + per_byte * read_bytes, 2)) != shown:
            watcher.report(Message("reading-map"), shown := done)

    return on_read


def _read_content(rest: Iterator[bytes], collector: Collector, pbf_reader: _PbfReader) -> None:
    """Tell the format from the first chunk, and hand all chunks to its reader."""
    first, name = next(rest, b""), collector.name
    chunks = chain([first], rest)
    if is_pbf(first):
        pbf_reader(chunks, collector)
        return
    start = glimpse(first).lstrip(" \t\r\n")
    root = re.search(r"<([A-Za-z][\w:]*)", re.sub(r"(?s)<!--.*?-->", "", start))
    decoder = Decoder(_encoding(first, start))
    if start.startswith(("{", "[")):
        read_json(_whole_text(chunks, decoder, name), collector)
    elif start.startswith("<") and root and root[1] in ("osm", "graphml"):
        (read_xml if root[1] == "osm" else read_graphml)(_as_utf8(chunks, decoder), collector)
    else:
        raise InputError(_why_no_map(name, start, root[1] if root else ""))
    warnings = collector.data.warnings
    if decoder.guessed and "map-encoding-guessed" not in map(code_of, warnings):
        warnings.append(Message("map-encoding-guessed"))


def _why_no_map(name: str, start: str, root: str) -> str:
    """Say what a file is instead of a map, from its first text and the name of its XML root."""
    if not start:
        return tr("{name} is empty. Download or export it again.", name=name)
    if root.lower() == "html" or re.search(r"slots? available", start.lower()):
        return tr(
            "{name} is a server's error or status page, not a map: the download failed. "
            "Download it again.",
            name=name,
        )
    return tr(
        "{name} is not an OpenStreetMap file; routeapp reads .osm, .osm.pbf, Overpass JSON and "
        "osmnx GraphML, packed or not.",
        name=name,
    )


def _encoding(first: bytes, start: str) -> str:
    """Choose the encoding: that of a byte-order mark, or else the one that XML declares.

    The mark wins, since an editor that saves in another encoding seldom mends the declaration.
    """
    encoding, declared = encoding_of(first), _DECLARATION.match(start)
    if encoding == "utf-8" and declared and declared[1] and "16" not in declared[1]:
        return declared[1]
    return encoding


def _whole_text(chunks: Iterator[bytes], decoder: Decoder, name: str) -> str:
    content = bytearray()
    for chunk in chunks:
        content += chunk
        limits.require_size(name, len(content), limits.MAP_JSON_BYTES)
    return decoder.text(bytes(content), last=True).lstrip("\ufeff")


def _as_utf8(chunks: Iterator[bytes], decoder: Decoder) -> Iterator[bytes]:
    """Yield XML as UTF-8, without the declaration that may name another encoding."""
    yield _DECLARATION.sub("", decoder.text(next(chunks)).lstrip("\ufeff")).encode()
    yield from (decoder.text(chunk).encode() for chunk in chunks)
