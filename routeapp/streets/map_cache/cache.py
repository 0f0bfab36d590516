"""Built maps kept on disk. The cache only ever saves time: no fault in it is an error."""

import hashlib
import logging
import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from routeapp.runtime.folders import cache_folder, keep_newest, write_at_once
from routeapp.runtime.progress import Watcher
from routeapp.streets.geo import BoundingBox
from routeapp.streets.map_cache.key import key_of
from routeapp.streets.map_cache.packing import packed, unpacked
from routeapp.streets.network import StreetNetwork

LARGEST_BYTES = 500_000_000
"""The size of all entries together."""
SMALLEST_FILE_BYTES = 100_000
"""A smaller map is built every time."""
_CHECKSUM_BYTES = hashlib.sha256().digest_size

log = logging.getLogger(__name__)


def cached_or_built(
    path: Path, window: BoundingBox | None, watcher: Watcher, build: Callable[[], StreetNetwork]
) -> StreetNetwork:
    """Return the cached network of this file and window, or else call `build` and cache that.

    What `build` makes may depend on nothing but the file and the window.
    """
    key = _key_if_cached(path, window, watcher)
    if key and (content := _read(key)):
        return unpacked(content, path.name)
    network = build()
    # A file that changed while it was read must not be filed under its former content.
    if key and key == _key_if_cached(path, window, watcher):
        _write(key, packed(network))
    return network


def _key_if_cached(path: Path, window: BoundingBox | None, watcher: Watcher) -> str | None:
    """Return the key; or None for a small file, or one whose fault the reader is about to name."""
    try:
        return key_of(path, window, watcher) if path.stat().st_size >= SMALLEST_FILE_BYTES else None
    except OSError:
        return None


def _entry(key: str) -> Path:
    return cache_folder() / "maps" / key


def _checksum(key: str, content: bytes) -> bytes:
    """Return what an entry starts with. It reveals damage, and an entry under another's name."""
    digest = hashlib.sha256(key.encode())
    digest.update(content)
    return digest.digest()


def _read(key: str) -> bytes | None:
    try:
        with _entry(key).open("rb") as file:
            checksum, content = file.read(_CHECKSUM_BYTES), file.read()
    except OSError:
        return None
    if checksum != _checksum(key, content):
        return None
    with suppress(OSError):
        os.utime(_entry(key))  # Those that were used last are kept longest.
    return content


def _write(key: str, content: bytes) -> None:
    if _CHECKSUM_BYTES + len(content) > LARGEST_BYTES:
        return
    try:
        write_at_once(_entry(key), _checksum(key, content) + content)
        keep_newest(_entry(key).parent, LARGEST_BYTES)
    except OSError as error:
        log.info("A built map could not be cached: %s", error)
